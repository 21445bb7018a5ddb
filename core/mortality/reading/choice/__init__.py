"""Groups series into candidate tables, and chooses one or asks the user. Start at `choosing`."""
