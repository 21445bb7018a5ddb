"""Old names in `mortality/reading`."""

RENAMED: dict[str, dict[str, str]] = {
    "mortality.reading.account": {
        "by_sex(remarks)": "caveats",
        "say_what_was_read(remarks)": "caveats",
        "warn_of_omissions(remarks)": "caveats",
    },
    "mortality.reading.candidates.age_columns": {"best_of": "best_age_column"},
    "mortality.reading.candidates.fields": {"spelled_out(around)": "key_lines"},
    "mortality.reading.candidates.series": {
        "Series.around": "surroundings",
        "Series.telling": "distinguishing_words",
        "Surroundings.band_widths": "has_band_widths",
    },
    "mortality.reading.choice": {"choose(remarks)": "caveats"},
    "mortality.reading.conversion.bands": {"read_bands(remarks)": "caveats"},
    "mortality.reading.conversion.converting": {"Converter.remarks": "caveats"},
    "mortality.reading.conversion.evidence": {
        "Evidence.check_expectancy(remarks)": "caveats",
        "report(remarks)": "caveats",
    },
    "mortality.reading.conversion.interpreting": {"interpret(remarks)": "caveats"},
    "mortality.reading.options": {"Remarks": "Caveats", "Reading.remarks": "caveats"},
    "mortality.reading.words.labels": {"telling_words": "distinguishing_words"},
}
