"""The Screening tab."""
