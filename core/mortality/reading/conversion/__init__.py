"""Turns the chosen series into yearly probabilities, checked against the rest of the file. Start at `assembling`."""
