"""Old names in `base`, `storage`, `frame` and `studies`."""

RENAMED: dict[str, dict[str, str]] = {
    "frame.rows": {"Table": "RowSet", "bundled_rows": "storage.resources:bundled_rows"},
    "frame.story": {
        "DEATH": "frame.earlier_crowd:DEATH",
        "EVENT": "frame.earlier_crowd:EVENT",
        "Group": "frame.crowd:Group",
        "Outcome": "frame.earlier_crowd:Outcome",
        "crowd": "frame.earlier_crowd:crowd",
        "finer": "frame.crowd:finer",
    },
    "storage.cells.archive": {"prepared": "checked_and_mended"},
    "storage.cells.decoding": {"decode_with_doubts": "decode_with_caveats"},
    "storage.cells.sheet": {"Sheet.doubts": "caveats"},
}
