"""A mortality table as the editor's cells."""

import math

import numpy as np

from core.base.number_text import format_number
from core.frame.specs import Number
from core.mortality import edits, plausibility
from core.mortality.table import CAUSES, Cause, Mortality
from gui.editor.cells import CellMark, Cells, Column
from gui.library.curves import causes_shown

UNITS = {0: "Probabilities", 2: "Per cent", 3: "Per 1,000", 5: "Per 100,000"}
"""By their power of ten."""


def cells(rows: Mortality, original: Mortality | None, shift: int) -> Cells:
    columns, marks = [], {}
    for number, cause in enumerate(causes_shown(rows)):
        editable = cause in rows.columns
        hint = "The chance of dying within the year." if editable else "1 − (1 − cardiovascular) × (1 − other)"
        noun = "probability" if not shift else f"risk {UNITS[shift].lower()}"
        spec = Number(label=CAUSES[cause], help=hint, noun=noun, low=0, high=1, shift=shift)
        columns.append(Column(spec, 6 - shift, editable))
        if editable:
            marks.update({(row, number): mark for row, mark in _marks(rows, original, cause, shift).items()})
    values = np.column_stack([rows.risks(cause) for cause in causes_shown(rows)]).tolist()
    return Cells(columns, [f"Age {age}" for age in rows.ages], values, marks, grows=True)


def _marks(rows: Mortality, original: Mortality | None, cause: Cause, shift: int) -> dict[int, CellMark]:
    marks = {}
    slips = plausibility.slips(rows.first_age, rows.risks(cause))
    for row, value in enumerate(rows.risks(cause)):
        was = edits.value_at(original, (rows.first_age + row, cause))
        # Splitting by cause and joining again moves the last digits, which is not a change.
        changed = was is None or not math.isclose(was, value, rel_tol=1e-9, abs_tol=1e-15)
        hints = ["Added." if was is None else f"Changed from {format_number(was, shift=shift)}."] * changed
        if doubtful := not np.isnan(slips[row]):
            hints.append(f"A slip? This value {plausibility.describe_slip(slips[row])}.")
        if hints:
            marks[row] = CellMark(" ".join(hints), changed, doubtful)
    return marks
