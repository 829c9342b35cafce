"""The `dpgh` command."""
