"""The theme, small widgets, dialogs, the job pool and settings."""
