"""Old names in Trial projection."""

RENAMED: dict[str, dict[str, str]] = {
    "models.projection.trial.participants": {"DAYS_A_YEAR": "DAYS_A_CALENDAR_YEAR"},
}
