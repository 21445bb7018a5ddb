"""Old names in Lifespan gain and Preferences."""

RENAMED: dict[str, dict[str, str]] = {
    "models.gain.fast": {"LastDay.search(v)": "uniform"},
    "models.gain.first_release_patient_words": {
        "CHOICE": "frame.story:CHOICE",
        "GAIN_HEADING": "frame.story:GAIN_HEADING",
    },
    "models.gain.flags": {"add_flags": "frame.story:add_handout_flag"},
    "models.gain.lives": {"Life.reaches": "survival"},
    "models.gain.measurements": {
        "MEANT_FOR_AGES": "models.gain.first_release_inputs:MEANT_FOR_AGES",
        "MEASUREMENTS": "models.gain.first_release_inputs:MEASUREMENTS",
        "convert": "models.gain.first_release_inputs:convert",
        "is_measured": "models.gain.first_release_inputs:is_measured",
        "risk_multiple": "models.gain.first_release_inputs:risk_multiple",
    },
    "models.gain.record": {"average_person": "models.gain.first_release_wording:average_person"},
    "models.gain.wording": {"is_outside_ages": "models.gain.first_release_wording:is_outside_ages"},
}
