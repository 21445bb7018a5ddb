"""The Trial projection tab."""
