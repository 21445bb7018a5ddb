"""Measuring a workbook's sheets before they are loaded, and finding their stray cells.

calamine makes a sheet into a full grid, blanks and all, and aborts the process if that does not fit in memory. So each
format's module first tells a `Survey` where the filled cells are, and blanks those that it calls strays.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.base.errors import UserError
from core.base.number_text import quote
from core.storage.cells.limits import CELLS_FOR_EACH_FILLED, MOST_CELLS, MOST_SPARSE_CELLS, check_cell_count
from core.storage.cells.sheet import column_letters
from core.storage.cells.steps import Checkpoint, no_checkpoint

SMALL_SHEET_CELLS = 250_000
"""A sheet that spans no more than this is loaded whole."""
MOST_STRAYS = 30
"""More cells than this could be a table, so they are never left out."""

_LEAST_GAP_ROWS = 1000
_LEAST_GAP_COLUMNS = 20
_MOST_NAMED_STRAYS = 3
# More than loading needs at its peak, in any format.
_BYTES_FOR_EACH_CELL = 120
_MORE_BYTES_IF_FILLED = 200

_Positions = NDArray[np.int64]
_Mask = NDArray[np.bool_]


@dataclass
class Survey:
    """What has been found in one workbook's sheets so far."""

    checkpoint: Checkpoint = no_checkpoint
    caveats: dict[str, str] = field(default_factory=dict)
    """For each sheet that has strays, by its name, a sentence that says which were left out."""
    cell_count: int = 0
    """The cells that the sheets span, from A1 on and without their strays."""
    filled_count: int = 0
    repeat_count: int = 0
    """How many of the filled cells only repeat another. One stray can be repeated down a whole sheet."""

    def strays(self, sheet_name: str, rows: ArrayLike, columns: ArrayLike) -> set[tuple[int, int]]:
        """The row and column of each stray among a sheet's filled cells, all counted from 0.

        Raises UserError if the other cells are past a limit.
        """
        self.checkpoint()
        rows = np.asarray(rows, dtype=np.int64)
        columns = np.asarray(columns, dtype=np.int64)
        is_stray = _find_strays(rows, columns)
        self._add_sheet(sheet_name, rows[~is_stray], columns[~is_stray])
        strays = set(zip(rows[is_stray].tolist(), columns[is_stray].tolist(), strict=True))
        if strays:
            self.caveats[sheet_name] = _caveat(sheet_name, sorted(strays))
        return strays

    def check_memory(self) -> None:
        """Raise MemoryError if the system would refuse calamine what it needs. The trial memory is never touched."""
        np.empty(self.cell_count * _BYTES_FOR_EACH_CELL + self.filled_count * _MORE_BYTES_IF_FILLED, dtype=np.uint8)

    def _add_sheet(self, name: str, rows: _Positions, columns: _Positions) -> None:
        self.cell_count += _span(rows, columns)
        self.filled_count += len(rows)
        try:
            check_cell_count(_length(rows), _length(columns))
            self._check_totals()
        except UserError as error:
            corner = _address(_length(rows) - 1, _length(columns) - 1)
            advice = f"The sheet {quote(name)} reaches {corner}. Copy the cells that you need to a new workbook."
            raise UserError(f"{error} {advice}") from None

    def _check_totals(self) -> None:
        if self.cell_count > MOST_CELLS:
            raise UserError(f"its sheets together span more than the limit of {MOST_CELLS:,} cells.")
        written_count = self.filled_count - self.repeat_count
        if self.cell_count > max(MOST_SPARSE_CELLS, CELLS_FOR_EACH_FILLED * written_count):
            raise UserError(f"it spans more than the limit of {MOST_SPARSE_CELLS:,} cells for a mostly blank workbook.")


def _find_strays(rows: _Positions, columns: _Positions) -> _Mask:
    """Which cells are strays: the few beyond wide gaps, taken from the outside in until the sheet is small."""
    is_stray = np.zeros(len(rows), dtype=bool)

    def span_without(is_left_out: _Mask) -> int:
        return _span(rows[~is_left_out], columns[~is_left_out])

    while span_without(is_stray) > SMALL_SHEET_CELLS:
        choices = []
        for positions, least_gap in ((rows, _LEAST_GAP_ROWS), (columns, _LEAST_GAP_COLUMNS)):
            start = _start_after_last_gap(positions[~is_stray], least_gap)
            if start is None:
                continue
            choice = is_stray | (positions >= start)
            if np.count_nonzero(choice) <= MOST_STRAYS:
                choices.append(choice)
        if not choices:
            break
        is_stray = min(choices, key=span_without)
    return is_stray


def _start_after_last_gap(positions: _Positions, least_gap: int) -> int | None:
    """The first filled row, or column, after the last wide gap. A wide gap is also longer than all that precedes it."""
    filled = np.unique(positions)
    lengths_before = np.append(0, filled[:-1] + 1)
    gaps = filled - lengths_before
    starts = filled[gaps >= np.maximum(lengths_before, least_gap)]
    return int(starts[-1]) if len(starts) else None


def _length(positions: _Positions) -> int:
    return int(positions.max(initial=-1)) + 1


def _span(rows: _Positions, columns: _Positions) -> int:
    return _length(rows) * _length(columns)


def _address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def _caveat(sheet_name: str, strays: list[tuple[int, int]]) -> str:
    addresses = ", ".join(_address(*stray) for stray in strays[:_MOST_NAMED_STRAYS])
    if len(strays) == 1:
        return f"The cell {addresses} of sheet {quote(sheet_name)} lies far from the rest, and was left out."
    if len(strays) > _MOST_NAMED_STRAYS:
        addresses += f" and {len(strays) - _MOST_NAMED_STRAYS} more"
    return f"The cells {addresses} of sheet {quote(sheet_name)} lie far from the rest, and were left out."
