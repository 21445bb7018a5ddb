"""The Life expectancy tab."""
