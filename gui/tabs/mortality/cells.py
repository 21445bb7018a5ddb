"""A mortality table as the editor's cells."""

import math

import numpy as np

from core.base.number_text import format_number
from core.frame.specs import Number
from core.mortality import edits, plausibility
from core.mortality.table import CAUSES, Cause, Mortality, MortalityTable, Sex
from gui.editor.cells import CellMark, Cells, Column, Position
from gui.library.curves import causes_shown

UNITS = {0: "Probabilities", 2: "Per cent", 3: "Per 1,000", 5: "Per 100,000"}
"""The units in which risks can be shown, by their `shift`: the power of ten by which a probability is multiplied."""
_OTHER_HEADERS = {
    "cardiovascular": ("CVD", "CV"),
    "other": ("Other causes", "Non-CVD"),
    "all_causes": ("All cause", "All", "Total"),
}


def cells(table: MortalityTable, sex: Sex, original: Mortality | None, shift: int) -> Cells:
    """Return one sex's rows in one of the `UNITS`, with a mark on each value that is changed or looks like a slip."""
    rows = table.sexes[sex]
    causes = causes_shown(rows)
    columns = [column_for(cause, shift, is_derived=cause not in rows.columns) for cause in causes]
    marks: dict[Position, CellMark] = {}
    for column, cause in enumerate(causes):
        if cause in rows.columns:
            for row, mark in _marks(table, sex, original, cause, shift).items():
                marks[row, column] = mark
    lines = []
    for risks in np.column_stack([rows.risks(cause) for cause in causes]).tolist():
        lines.append([None if math.isnan(risk) else risk for risk in risks])
    return Cells(columns, _row_names(rows), lines, marks, grows=True)


def column_for(cause: Cause, shift: int, *, is_derived: bool = False) -> Column:
    """Return the editor's column for a cause, in one of the `UNITS`."""
    if is_derived:
        hint = "Both causes together. Typing here keeps their shares."
    else:
        hint = "The chance of dying within the year."
    noun = f"risk {UNITS[shift].lower()}" if shift else "probability"
    spec = Number(label=CAUSES[cause], help=hint, noun=noun, low=0, high=1, shift=shift, blank="not typed yet")
    return Column(spec, decimals=6 - shift, is_derived=is_derived, also=_OTHER_HEADERS[cause])


def _row_names(rows: Mortality) -> list[str]:
    names = [f"Age {age}" for age in rows.ages.tolist()]
    if rows.ends_open:
        names[-1] += "+"
    return names


def _marks(
    table: MortalityTable, sex: Sex, original: Mortality | None, cause: Cause, shift: int
) -> dict[int, CellMark]:
    """Return the marks in one cause's column, by row."""
    rows = table.sexes[sex]
    marks = {}
    for row, slip in enumerate(plausibility.slips_in(table, sex, cause)):
        place = (rows.first_age + row, cause)
        is_changed = edits.is_changed(rows, original, place)
        is_slip = not np.isnan(slip)
        hints = []
        if is_changed:
            old_value = edits.value_at(original, place)
            hints.append("Added." if old_value is None else f"Changed from {format_number(old_value, shift=shift)}.")
        if is_slip:
            hints.append(f"A slip? This value {plausibility.describe_slip(slip)}.")
        if hints:
            marks[row] = CellMark(" ".join(hints), is_changed, is_slip)
    return marks
