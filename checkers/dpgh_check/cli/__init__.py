"""The `dpgh-check` command."""
