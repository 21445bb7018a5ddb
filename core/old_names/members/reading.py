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
    "mortality.reading.choice": {
        "Candidate": "mortality.reading.choice.candidate:Candidate",
        "choose": "mortality.reading.choice.choosing:choose",
        "could_be_risks": "mortality.reading.choice.ranking:could_be_risks",
        "find_candidates": "mortality.reading.choice.choosing:find_candidates",
        "in_sight": "mortality.reading.choice.choosing:visible_series",
        "neighbour": "mortality.reading.choice.choosing:neighbour",
    },
    "mortality.reading.choice.choosing": {"choose(remarks)": "caveats"},
    "mortality.reading.conversion.bands": {"Bands.implied": "are_inferred", "read_bands(remarks)": "caveats"},
    "mortality.reading.conversion.converting": {"Converter.remarks": "caveats"},
    "mortality.reading.conversion.evidence": {
        "Evidence.check_expectancy(remarks)": "caveats",
        "Evidence.witness": "reference",
        "Witness": "Reference",
        "report(remarks)": "caveats",
        "report(witness)": "reference",
    },
    "mortality.reading.conversion.interpreting": {"interpret(remarks)": "caveats"},
    "mortality.reading.meaning": {
        "describe": "mortality.reading.meaning.describing:describe",
        "distant_labels": "mortality.reading.meaning.distant:distant_labels",
    },
    "mortality.reading.meaning.distant": {"distant_labels(around)": "surroundings"},
    "mortality.reading.options": {"Remarks": "Caveats", "Reading.remarks": "caveats"},
    "mortality.reading.words.labels": {"telling_words": "distinguishing_words"},
}
