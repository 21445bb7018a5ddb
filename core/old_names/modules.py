"""The modules of `core` that have moved since a release."""

MOVED = {
    "about": "base.about",
    "arrays": "base.arrays",
    "errors": "base.errors",
    "numbers": "base.number_text",
    "robust_line": "base.robust_line",
    "words": "base.words",
    "work": "base.work",
    "cells": "storage.cells",
    "csv_export": "storage.csv_export",
    "files": "storage.files",
    "folders": "storage.folders",
    "saved": "storage.saved",
    "tables": "mortality",
    "mortality.caveats": "frame.table_caveats",
    "mortality.reading.age_columns": "mortality.reading.candidates.age_columns",
    "mortality.reading.ages": "mortality.reading.words.ages",
    "mortality.reading.bands": "mortality.reading.conversion.bands",
    "mortality.reading.blocks": "mortality.reading.candidates.blocks",
    "mortality.reading.choosing": "mortality.reading.choice",
    "mortality.reading.converting": "mortality.reading.conversion.converting",
    "mortality.reading.fields": "mortality.reading.candidates.fields",
    "mortality.reading.headers": "mortality.reading.candidates.headers",
    "mortality.reading.interpreting": "mortality.reading.conversion.interpreting",
    "mortality.reading.labels": "mortality.reading.words.labels",
    "mortality.reading.layout": "mortality.reading.candidates.layout",
    "mortality.reading.series": "mortality.reading.candidates.series",
    "mortality.reading.vocabulary": "mortality.reading.words.vocabulary",
    "hazard_ratio": "frame.hazard_ratio",
    "inputs": "frame.inputs",
    "person": "frame.person",
    "results": "frame.results",
    "rows": "frame.rows",
    "rows_file": "frame.rows_file",
    "specs": "frame.specs",
    "stored_rows": "frame.stored_rows",
    "expectancy": "models.expectancy",
    "gain": "models.gain",
    "preferences": "models.preferences",
    "projection": "models.projection",
    "screening": "models.screening",
    "markov": "models.screening.markov",
    "models.consultation.evidence": "models.consultation.options.option",
    "models.consultation.score": "models.consultation.scores.score2",
    "models.expectancy.tables": "models.expectancy.numbers",
    "models.gain.patient_words": "models.gain.first_release_patient_words",
    "models.gain.tables": "models.gain.numbers",
    "models.preferences.tables": "models.preferences.numbers",
    "models.projection.doubts": "models.projection.caveats",
    "models.projection.reach": "models.projection.trial.reach",
    "models.projection.tables": "models.projection.numbers",
    "models.screening.tables": "models.screening.numbers",
    "recovery": "studies.recovery",
    "study": "studies.study",
    "cli.tables": "cli.mortality",
}
"""Old and new names within `core`. A module whose package moved too is listed under the package's new name."""


def new_name(old: str) -> str:
    """Today's name for a module of `core`. Both names leave out the leading "core."."""
    name = ""
    for part in old.split("."):
        name = f"{name}.{part}" if name else part
        name = MOVED.get(name, name)
    return name
