"""Which of a sheet's columns and rows a mapping selects. No row is left out without being counted."""

import numpy as np
from numpy.typing import NDArray

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import listed
from core.models.projection.trial.columns import WORDS, Columns, plain_code
from core.models.projection.trial.participants import ARMS
from core.models.projection.trial.source import DATES, OPTIONAL, REQUIRED, TIME_UNITS, Mapping
from core.storage.cells.sheet import Cell

LeftOut = dict[str, list[int]]
"""The rows that were left out, counted as a spreadsheet does, and listed under the reason."""

_NEITHER_ARM = -1


def locate_columns(columns: Columns, mapping: Mapping) -> dict[str, int]:
    """The column for each standard name that the sheet has, by the mapping or else by the standard header."""
    dates = [name for name in DATES if mapping.columns.get(name)]
    times = [name for name in TIME_UNITS if mapping.columns.get(name)]
    if dates and times:
        raise UserError("follow-up is given both as a time and as dates. Name one or the other.")
    if dates and ("start" not in dates or "end" not in dates):
        raise UserError("follow-up by dates needs the first and the last (--map start=HEADER --map end=HEADER).")
    follow_up_names = dates or times or list(TIME_UNITS)
    needed = ["arm"] if "death_date" in dates else ["arm", "died"]
    column_of = _find_columns(columns, mapping, [*REQUIRED, *follow_up_names, *OPTIONAL], needed)
    if not dates:
        _check_one_time(columns, column_of)
    _check_distinct(columns, column_of)
    return column_of


def _find_columns(columns: Columns, mapping: Mapping, names: list[str], needed: list[str]) -> dict[str, int]:
    mapped_columns = {columns.find(header) for header in mapping.columns.values() if header}
    column_of = {}
    for name in names:
        is_mapped = name in mapping.columns
        header = mapping.columns.get(name, name)
        column = columns.find(header) if header else None
        if column is not None:
            # A standard header gives way to the user, who may be comparing the sexes, or those on aspirin.
            if name in needed or is_mapped or column not in mapped_columns:
                column_of[name] = column
        elif is_mapped and (header or name in needed):
            raise columns.missing(quote(header or name))
        elif name in needed:
            raise columns.missing(f"{quote(name)} (--map {name}=HEADER names one)")
    return column_of


def _check_one_time(columns: Columns, column_of: dict[str, int]) -> None:
    times = [name for name in TIME_UNITS if name in column_of]
    if not times:
        raise columns.missing(
            "time_days, time_months or time_years (--map time_days=HEADER names one, and --map start=HEADER "
            "--map end=HEADER two dates)"
        )
    if len(times) > 1:
        raise UserError(f"it has both {listed(times)}. Say which to use (--map {times[0]}=HEADER).")


def _check_distinct(columns: Columns, column_of: dict[str, int]) -> None:
    name_of: dict[int, str] = {}
    for name, column in column_of.items():
        if column in name_of:
            raise UserError(f"the column {quote(columns.headers[column])} cannot be both {name_of[column]} and {name}.")
        name_of[column] = name


def kept_rows(columns: Columns, mapping: Mapping, left_out: LeftOut) -> NDArray[np.intp]:
    """The rows of data that pass the mapping's filters. The others are added to `left_out`."""
    rows = _rows_of_data(columns, left_out)
    _check_row_lengths(columns, rows)
    for header, text in mapping.where.items():
        column = columns.find(header)
        if column is None:
            raise UserError(f"it has no column {quote(header)} to keep rows by (--where).")
        matches = np.array(columns.codes(column, rows), dtype=object) == plain_code(text)
        if not matches.any():
            raise UserError(f"no row has {quote(text)} under {quote(header)} (--where).")
        if not matches.all():
            left_out[f"{quote(header)} is not {quote(text)}"] = (rows[~matches] + 1).tolist()
        rows = rows[matches]
    return rows


def _rows_of_data(columns: Columns, left_out: LeftOut) -> NDArray[np.intp]:
    sheet_rows = columns.sheet.rows
    header = sheet_rows[columns.header_row]
    blank: list[Cell] = [""] * len(header)
    body = columns.body.tolist()
    if blanks := [row + 1 for row in body if sheet_rows[row] == blank]:
        left_out["blank"] = blanks
    if repeats := [row + 1 for row in body if sheet_rows[row] == header]:
        left_out["a repeat of the header"] = repeats
    return np.array([row for row in body if sheet_rows[row] not in (blank, header)], dtype=np.intp)


def _check_row_lengths(columns: Columns, rows: NDArray[np.intp]) -> None:
    """Refuse a row of a text file that is longer than the header, since its cells may have slipped along."""
    sheet = columns.sheet
    header = sheet.rows[columns.header_row]
    is_text_file = not sheet.name
    if is_text_file and len(header) > 1 and header[-1] == "":
        for row in rows.tolist():
            if sheet.rows[row][-1] != "":
                raise UserError(f"row {row + 1} has more cells than the header. Does a number have a comma in it?")


def code_meanings(mapping: Mapping, first: str, second: str) -> dict[str, float]:
    """A 1 for each code that means `first`, and a 0 for each that means `second`, such as "male" and "female"."""
    ones = _codes_for(mapping, first)
    zeros = _codes_for(mapping, second)
    if shared := ones & zeros:
        raise UserError(f"the code {quote(min(shared))} cannot mean both {first} and {second}.")
    return dict.fromkeys(ones, 1) | dict.fromkeys(zeros, 0)


def _codes_for(mapping: Mapping, name: str) -> set[str]:
    texts = mapping.codes.get(name) or WORDS[name]
    return {plain_code(text) for text in texts} - {""}


def rows_in_arms(
    columns: Columns, column: int, rows: NDArray[np.intp], mapping: Mapping, left_out: LeftOut
) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """The rows that are in either arm, and whether each is treated. The others are added to `left_out`.

    A third code is taken for a third arm only if the user has named both arms. Otherwise it may be a slip, and is
    refused.
    """
    meanings = code_meanings(mapping, *ARMS)
    known_codes = set(meanings)
    allows_other_arms = all(mapping.codes.get(arm) for arm in ARMS)
    for row, code in zip(rows.tolist(), columns.codes(column, rows), strict=True):
        if code not in known_codes and (not code or allows_other_arms):
            reason = f"the arm is {quote(code)}" if code else "no arm"
            left_out.setdefault(reason, []).append(row + 1)
            meanings[code] = _NEITHER_ARM
    why = "is not a known code for an arm. Say which codes mean treated and control (--map treated=… --map control=…)."
    arms = columns.decoded(column, rows, meanings, why)
    is_kept = arms != _NEITHER_ARM
    return rows[is_kept], arms[is_kept] == 1
