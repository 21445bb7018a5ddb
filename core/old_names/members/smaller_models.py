"""Old names in Life expectancy, Screening and Preferences."""

RENAMED: dict[str, dict[str, str]] = {
    "models.screening.bands": {"check_tables": "check_bands"},
    "models.screening.edits": {"Tables": "RowSets"},
}
