"""A longitudinal export, such as REDCap's, has a row for each visit or form. Here each person's rows become one."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import count
from core.models.projection.trial.checks import IDENTIFIERS, id_column
from core.models.projection.trial.columns import Columns, plain_code
from core.models.projection.trial.dates import days_in
from core.models.projection.trial.selecting import locate_columns
from core.models.projection.trial.source import DATES, OPTIONAL, TIME_UNITS, Mapping
from core.storage.cells.sheet import Cell, text_of

_REDCAP_HEADERS = ("redcapeventname", "redcaprepeatinstrument", "redcaprepeatinstance")
_COVARIATES = ("age", "sex", *OPTIONAL)

_Origins = dict[tuple[int, int], int]
"""For a row and a column of a merged sheet, the row of the file that the cell came from."""


class _FilledColumns(Columns):
    """Columns in which some cells were taken from other rows. An error still names the cell in the file."""

    def __init__(self, columns: Columns, origins: _Origins) -> None:
        rows = list(columns.sheet.rows)
        for row in {row for row, _ in origins}:
            rows[row] = list(rows[row])
        for (row, column), origin in origins.items():
            rows[row][column] = columns.sheet.rows[origin][column]
        self.sheet = replace(columns.sheet, rows=rows)
        self.header_row = columns.header_row
        self.headers = columns.headers
        self.body = columns.body
        self._origins = origins
        self._unfilled = columns

    def refusal(self, row: int, column: int, why: str) -> UserError:
        return self._unfilled.refusal(self._origins.get((row, column), row), column, why)


class Merged(NamedTuple):
    """Columns in which each person's first row, of `rows`, has the values of all their rows."""

    columns: Columns
    rows: NDArray[np.intp]
    faults: dict[str, str]
    """The conflict in each column that only some runs need."""
    notes: list[str]


def redcap_identifier(columns: Columns) -> str:
    """The header of the column that identifies people in a REDCap export, where it is the first. Otherwise ""."""
    if columns.first_of(_REDCAP_HEADERS) is not None:
        return next(header for header in columns.headers if header)
    column = columns.first_of(["recordid"])
    return "" if column is None else columns.headers[column]


def with_merging(columns: Columns, mapping: Mapping) -> Mapping:
    """The mapping for a file that is being loaded anew. It merges rows if the file is longitudinal.

    That is so if most people who have several rows have one that would not do by itself. Rows that each would do are
    several endpoints or several people, and are never merged.
    """
    if "id" not in mapping.columns and columns.first_of(IDENTIFIERS) is None:
        header = redcap_identifier(columns)
        if header and _repeated_rows(columns, columns.headers.index(header), columns.body):
            mapping = mapping.model_copy(update={"columns": mapping.columns | {"id": header}})
    column_of = locate_columns(columns, mapping)
    people = _repeated_rows(columns, id_column(columns, mapping), columns.body)
    needs = [[column_of[name]] for name in ("arm", "start", *TIME_UNITS) if name in column_of]
    if "end" in column_of:
        needs.append([column_of[name] for name in ("end", "death_date") if name in column_of])

    def is_partial(row: int) -> bool:
        cells = columns.sheet.rows[row]
        return any(all(_is_blank(cells[column]) for column in any_of) for any_of in needs)

    spread_out = sum(any(map(is_partial, rows)) for rows in people)
    return mapping.model_copy(update={"merges_rows": spread_out > len(people) / 2})


def with_filters_filled(columns: Columns, mapping: Mapping) -> Columns:
    """The columns, with a value that rows are kept by, such as a site, copied to that person's rows that lack it."""
    people = _repeated_rows(columns, id_column(columns, mapping), columns.body) if mapping.where else []
    origins: _Origins = {}
    for header in mapping.where:
        column = columns.find(header)
        if column is None:
            continue
        for rows in people:
            filled = _rows_with_distinct_values(columns, column, rows)
            if len(filled) == 1:
                origins |= {(row, column): filled[0] for row in rows}
    return _FilledColumns(columns, origins)


def merge_rows(columns: Columns, column_of: dict[str, int], rows: NDArray[np.intp], mapping: Mapping) -> Merged:
    """Merge each person's rows. Two different values in a column that is used are a conflict, and are refused."""
    identifier = id_column(columns, mapping)
    people = _repeated_rows(columns, identifier, rows)
    if identifier is None or not people:
        return Merged(columns, rows, {}, [])
    notes = [
        f"Rows with the same {quote(columns.headers[identifier])} were merged: "
        f"{sum(map(len, people)):,} rows into {count(len(people), 'participant')}."
    ]
    origins: _Origins = {}
    faults: dict[str, str] = {}
    for name, column in column_of.items():
        filled = [_rows_with_distinct_values(columns, column, own_rows) for own_rows in people]
        conflict = next((own_rows for own_rows in filled if len(own_rows) > 1), None)
        # Where no date says when someone died, the date last seen does, and a later one could be another event's.
        if conflict and name == "end" and "death_date" in column_of and "died" not in column_of:
            filled = _latest(columns, column_of, rows, filled, mapping)
            notes.append(f"Of a person's dates under {quote(columns.headers[column])}, the latest was taken.")
        elif conflict and name in _COVARIATES:
            faults[name] = _conflict(columns, identifier, column, conflict)
        elif conflict:
            raise UserError(_conflict(columns, identifier, column, conflict))
        for own_rows, sources in zip(people, filled, strict=True):
            if sources:
                origins[own_rows[0], column] = sources[0]
    later_rows = [row for own_rows in people for row in own_rows[1:]]
    return Merged(_FilledColumns(columns, origins), np.setdiff1d(rows, later_rows), faults, notes)


def _latest(
    columns: Columns, column_of: dict[str, int], rows: NDArray[np.intp], filled: list[list[int]], mapping: Mapping
) -> list[list[int]]:
    """Each person's rows, with the latest date last seen first."""
    _, days, _ = days_in(columns, [column_of[name] for name in DATES], rows, mapping.date_order)
    day_of = dict(zip(rows.tolist(), days.tolist(), strict=True))
    return [sorted(own_rows, key=day_of.__getitem__, reverse=True) for own_rows in filled]


def _conflict(columns: Columns, identifier: int, column: int, rows: list[int]) -> str:
    first, second = (columns.sheet.rows[row] for row in rows[:2])
    return (
        f"the rows of {columns.headers[identifier]} {quote(text_of(first[identifier]))} cannot be merged. Under "
        f"{quote(columns.headers[column])}, row {rows[0] + 1} has {quote(text_of(first[column]))} and row "
        f"{rows[1] + 1} has {quote(text_of(second[column]))}. Keep one of them."
    )


def _repeated_rows(columns: Columns, identifier: int | None, rows: NDArray[np.intp]) -> list[list[int]]:
    """The rows of each person who has several."""
    if identifier is None:
        return []
    cells = columns.cells(identifier, rows)
    if len(set(cells)) == len(cells):
        return []
    header = columns.sheet.rows[columns.header_row][identifier]
    rows_by_person: dict[str, list[int]] = {}
    for row, cell in zip(rows.tolist(), cells, strict=True):
        if cell != header and not _is_blank(cell):
            rows_by_person.setdefault(text_of(cell), []).append(row)
    return [own_rows for own_rows in rows_by_person.values() if len(own_rows) > 1]


def _rows_with_distinct_values(columns: Columns, column: int, rows: list[int]) -> list[int]:
    """The first of these rows that has each value in the column. A blank is no value."""
    row_of: dict[str, int] = {}
    for row in rows:
        cell = columns.sheet.rows[row][column]
        if not _is_blank(cell):
            row_of.setdefault(plain_code(cell), row)
    return list(row_of.values())


def _is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in ("", "na", ".")
