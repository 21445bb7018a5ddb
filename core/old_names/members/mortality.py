"""Old names in `mortality`, apart from its reader."""

RENAMED: dict[str, dict[str, str]] = {
    "mortality.plausibility": {"doubts": "implausibilities"},
}
