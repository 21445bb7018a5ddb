"""Choosing the trial: from its records, or from its published curves."""
