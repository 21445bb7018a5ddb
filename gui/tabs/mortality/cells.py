"""A mortality table as the editor's cells."""

import numpy as np

from core.base.number_text import format_number
from core.frame.specs import Number
from core.mortality import edits, plausibility
from core.mortality.table import CAUSES, Cause, Mortality, MortalityTable, Sex
from gui.editor.cells import CellMark, Cells, Column
from gui.library.curves import causes_shown

UNITS = {0: "Probabilities", 2: "Per cent", 3: "Per 1,000", 5: "Per 100,000"}
"""By their power of ten."""
_ALSO = {
    "cardiovascular": ("CVD", "CV"),
    "other": ("Other causes", "Non-CVD"),
    "all_causes": ("All cause", "All", "Total"),
}


def cells(table: MortalityTable, sex: Sex, original: Mortality | None, shift: int) -> Cells:
    rows, columns, marks = table.sexes[sex], [], {}
    for number, cause in enumerate(causes_shown(rows)):
        is_derived = cause not in rows.columns
        hint = (
            "Both causes together. Typing here keeps their shares."
            if is_derived
            else "The chance of dying within the year."
        )
        noun = "probability" if not shift else f"risk {UNITS[shift].lower()}"
        spec = Number(label=CAUSES[cause], help=hint, noun=noun, low=0, high=1, shift=shift, blank="not typed yet")
        columns.append(Column(spec, 6 - shift, is_derived, _ALSO[cause]))
        if not is_derived:
            marks.update({(row, number): mark for row, mark in _marks(table, sex, original, cause, shift).items()})
    values = np.column_stack([rows.risks(cause) for cause in causes_shown(rows)])
    names = [f"Age {age}{'+' * (rows.ends_open and age == rows.last_age)}" for age in rows.ages.tolist()]
    return Cells(columns, names, [[None if v != v else v for v in line] for line in values.tolist()], marks, grows=True)


def _marks(
    table: MortalityTable, sex: Sex, original: Mortality | None, cause: Cause, shift: int
) -> dict[int, CellMark]:
    rows, marks = table.sexes[sex], {}
    for row, slip in enumerate(plausibility.slips_in(table, sex, cause)):
        place = rows.first_age + row, cause
        was, changed = edits.value_at(original, place), edits.is_changed(rows, original, place)
        hints = ["Added." if was is None else f"Changed from {format_number(was, shift=shift)}."] * changed
        if doubtful := not np.isnan(slip):
            hints.append(f"A slip? This value {plausibility.describe_slip(slip)}.")
        if hints:
            marks[row] = CellMark(" ".join(hints), changed, doubtful)
    return marks
