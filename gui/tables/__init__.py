"""The mortality tables in the window: the library, importing, and the commands that change a table."""
