"""Reading the data that ships with the program."""

import csv
from importlib.resources import files


def bundled_rows(path: str) -> list[dict[str, str]]:
    """The rows of a CSV file in `resources`, each as a dict from header to text."""
    text = files("resources").joinpath(path).read_text(encoding="utf-8")
    return list(csv.DictReader(text.splitlines()))
