"""Old names in the reading and rebuilding of trials."""

RENAMED: dict[str, dict[str, str]] = {
    "models.projection.trial.checks": {
        "UNIT_DOUBT": "UNIT_CAVEAT",
        "UnitInDoubt": "UnconfirmedUnitError",
        "one_row_each": "check_one_row_each",
        "check_one_row_each(remarks)": "caveats",
        "is_death": "is_death_endpoint",
        "too_fast": "death_rate_caveat",
        "unit": "check_unit",
        "check_unit(remarks)": "caveats",
    },
    "models.projection.trial.columns": {"Columns.header": "header_row"},
    "models.projection.trial.follow_up": {
        "Remarks": "Caveats",
        "Caveats.doubts": "warnings",
        "goes_both_ways": "is_ambiguous_flag",
        "follow_up(at)": "column_of",
        "follow_up(remarks)": "caveats",
    },
    "models.projection.trial.guessing": {"guessed": "guess_mapping", "with_codes": "guess_codes"},
    "models.projection.trial.participants": {"DAYS_A_YEAR": "DAYS_A_CALENDAR_YEAR", "Trial.doubts": "caveats"},
    "models.projection.trial.reading": {
        "LeftOut": "models.projection.trial.selecting:LeftOut",
        "WORDS": "models.projection.trial.columns:WORDS",
    },
    "models.projection.trial.tracing": {"shares": "survival_curve"},
}
