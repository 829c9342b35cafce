"""What `all dpgh` adds: checks of the functions and commands that users of `dpgh` run."""
