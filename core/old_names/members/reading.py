"""Old names in `mortality/reading`."""

RENAMED: dict[str, dict[str, str]] = {}
