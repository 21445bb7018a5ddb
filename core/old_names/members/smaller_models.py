"""Old names in Life expectancy, Screening and Preferences."""

RENAMED: dict[str, dict[str, str]] = {
    "models.expectancy.baseline": {"observed": "observed_hazards"},
    "models.expectancy.numbers": {
        "by_group(parts)": "separation",
        "by_age(parts)": "separation",
        "population(parts)": "separation",
        "effective_age(parts)": "separation",
    },
    "models.preferences.interview": {"OwnNumbers": "models.preferences.own_numbers:OwnNumbers"},
    "models.screening.bands": {"check_tables": "check_bands", "query_shares": "check_not_shares"},
    "models.screening.design": {"Design.counts": "screened", "Design.strategies": "strategy_count"},
    "models.screening.edits": {"Tables": "RowSets"},
    "models.screening.numbers": {"reach": "coverage", "acceptability(ranked)": "icer_rows"},
}
