"""What one cell's text says: an age, a sex, a period, a measure. Every stage asks."""
