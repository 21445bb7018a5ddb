"""Study files, and recovering unsaved work."""
