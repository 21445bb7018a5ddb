"""The command line: its flags, and the commands that need no window."""
