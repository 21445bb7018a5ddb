"""Data that ships with the program. Read it with importlib.resources."""
