"""Old names in Lifespan gain."""

RENAMED: dict[str, dict[str, str]] = {
    "models.gain.fast": {"LastDay.search(v)": "uniform"},
    "models.gain.flags": {"add_flags": "frame.story:add_handout_flag"},
    "models.gain.lives": {"Life.reaches": "survival"},
    "models.gain.patient_words": {"CHOICE": "frame.story:CHOICE", "GAIN_HEADING": "frame.story:GAIN_HEADING"},
}
