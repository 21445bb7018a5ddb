"""Old names in `base`, `storage`, `frame` and `studies`."""

RENAMED: dict[str, dict[str, str]] = {
    "frame.rows": {"Table": "RowSet", "bundled_rows": "storage.resources:bundled_rows"},
}
