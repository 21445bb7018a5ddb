"""Mortality tables as every tab shares them: the library, choosing, importing, and the commands on a table."""
