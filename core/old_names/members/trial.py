"""Old names in the reading and rebuilding of trials."""

RENAMED: dict[str, dict[str, str]] = {
    "models.projection.trial.checks": {
        "UNIT_DOUBT": "UNIT_CAVEAT",
        "one_row_each(remarks)": "caveats",
        "unit(remarks)": "caveats",
    },
    "models.projection.trial.follow_up": {
        "Remarks": "Caveats",
        "Caveats.doubts": "warnings",
        "follow_up(remarks)": "caveats",
    },
    "models.projection.trial.participants": {"DAYS_A_YEAR": "DAYS_A_CALENDAR_YEAR", "Trial.doubts": "caveats"},
}
