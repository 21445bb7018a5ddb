"""Figures: what they hold, the views that draw them, and their arrangement in a tab."""
