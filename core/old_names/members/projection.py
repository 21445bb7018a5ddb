"""Old names in Trial projection."""

RENAMED: dict[str, dict[str, str]] = {
    "models.projection.wording": {"suggested_ratio": "models.projection.caveats:suggested_ratio"},
}
