"""Finds every series of numbers by age that could be part of a table. Start at `layout.find_series`."""
