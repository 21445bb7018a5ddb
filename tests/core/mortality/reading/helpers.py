"""Reading an invented file, and looking at what came of it."""

from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from tests.conftest import ROOT
from tests.core.mortality.made_up import write_xlsx

FEMALE = "female"
FILES = ROOT / "tests" / "fixtures" / "tables"
MISLEADING_NAMES = [
    "Central African Republic",
    "Isle of Man",
    "Upper Austria",
    "Lower Saxony",
    "High income",
    "Death Valley",
    "Rate Hill",
    "Hazard County",
    "Heart of England",
    "Malé",
    "Total",
    "North",
    "North East",
    'Korea, "South"',
]
"""Names of places that hold a word for a measure, a sex or a cause, or that are hard to tell apart or to quote."""


def decimal_comma(value, places=6):
    return f"{value:.{places}f}".replace(".", ",")


def read(tmp_path, content, name="table.csv", base=None, **options):
    """Write a file and read it. `content` is text, bytes, or a workbook's rows by the name of their sheet."""
    path = tmp_path / name
    if isinstance(content, dict):
        write_xlsx(path, content)
    elif isinstance(content, bytes):
        path.write_bytes(content)
    else:
        path.write_bytes(content.encode())
    return TableFile.open(path, base).read(ReadOptions(**options))


def at_72(reading):
    """Each sex's probability of death at age 72."""
    return {sex: float(rows.risks_at(72)) for sex, rows in reading.table.sexes.items()}


def said(reading):
    """All the notes and warnings, as one text."""
    return " ".join([*reading.caveats.notes, *reading.caveats.warnings])
