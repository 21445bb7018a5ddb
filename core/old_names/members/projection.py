"""Old names in Trial projection."""

RENAMED: dict[str, dict[str, str]] = {}
