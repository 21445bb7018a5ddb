"""The Mortality tables tab."""
