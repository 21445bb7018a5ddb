"""What one cell's text says: an age, a sex, a period or a measure. Every stage of the reader uses this."""
