"""Mortality tables: what they hold, their edits, the library, and reading published files."""
