"""Reading the data that ships with the program."""

import csv
from importlib.resources import files


def bundled_rows(path: str) -> list[dict[str, str]]:
    """A CSV file in `resources`, as text."""
    return list(csv.DictReader(files("resources").joinpath(path).read_text(encoding="utf-8").splitlines()))
