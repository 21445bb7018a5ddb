"""Where a sheet's numbers are: its header, its rows of numbers, and the columns that they fill."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from core.base.errors import UserError
from core.base.number_text import quote
from core.models.projection.trial.traced.labels import PARTS, Kind, arm_of, kind_of, labels_for
from core.models.projection.trial.traced.questions import Answers, Question, quoted_list
from core.models.projection.trial.tracing import MOST_POINTS
from core.storage.cells.sheet import Cell, Sheet, column_letters, looks_like_number, plain_header, text_of

_ABSENT = ("", "na", "-", "–", "..", "··")
# Journals print the number censored in brackets after the number at risk.
_CENSORED = re.compile(r"(?<=\d)\s*\([\d,. ]+\)$")
_ARM_HEADERS = ("arm", "group", "strata", "stratum", "treatment", "treat", "trt", "curve", "dataset")
_ENDPOINT_HEADERS = ("endpoint", "outcome", "param", "paramcd")
_MOST_ROWS = 2 * MOST_POINTS + 100
"""Both arms' points may be in one sheet, beneath a few titles."""


@dataclass(frozen=True)
class Layout:
    """A sheet's rows and columns of numbers. `headers` has a text for every column, which may be empty."""

    sheet: Sheet
    headers: list[str]
    rows: list[int]
    columns: list[int]

    @classmethod
    def of(cls, sheet: Sheet) -> Self:
        """Find the numbers in a sheet."""
        if sum(_filled_cells(row) > 0 for row in sheet.rows) > _MOST_ROWS:
            raise UserError(f"it has more rows than the limit of {MOST_POINTS:,} for an arm.")
        headers, rows = _headers_and_rows(sheet)
        columns = []
        for column in range(sheet.width):
            if any(looks_like_number(bare(sheet.rows[row][column])) for row in rows):
                columns.append(column)
        layout = cls(sheet, headers, rows, columns)
        layout._check_one_endpoint()
        return layout

    def _check_one_endpoint(self) -> None:
        """Refuse rows of several endpoints, whose curves may lie close enough to pass for one."""
        for column, header in enumerate(self.headers):
            if plain_header(header) in _ENDPOINT_HEADERS and column not in self.columns:
                endpoints = sorted(set(self._texts(column)) - {""})
                if len(endpoints) > 1:
                    raise UserError(f"{self.name(column)} has {quoted_list(endpoints)}. Give only one endpoint's rows.")

    def cell(self, row: int, column: int) -> Cell:
        """The cell, as `bare` leaves it."""
        return bare(self.sheet.rows[row][column])

    def is_absent(self, row: int, column: int) -> bool:
        """True if the cell is blank, or has a sign for a missing number."""
        return text_of(self.cell(row, column)).casefold() in _ABSENT

    def name(self, column: int) -> str:
        """What a message calls the column: its header in quotes, or else its letter."""
        header = self.headers[column]
        return quote(header) if header else self.sheet.column_name(column)

    def of_kind(self, kind: Kind, columns: list[int]) -> list[int]:
        """Those of the columns whose headers say that they hold this."""
        return [column for column in columns if kind_of(self.headers[column]) == kind]

    def columns_for(self, arm: str) -> list[int]:
        """The columns of numbers, without those whose headers name the other arm."""
        return [column for column in self.columns if arm_of(self.headers[column]) in (arm, "")]

    def numbers_rows_from(self, column: int, first: int) -> bool:
        """True if the column only numbers the rows, as R does from 1 and pandas from 0."""
        texts = [text_of(self.sheet.rows[row][column]) for row in self.rows]
        return texts == [str(first + index) for index in range(len(texts))]

    def arm_column(self) -> int | None:
        """The column that says which arm each row is of, if the rows are of several."""
        for column, header in enumerate(self.headers):
            labels = set(self._texts(column))
            is_headed = plain_header(header) in _ARM_HEADERS and column not in self.columns
            names_both = column not in self.columns and {"treated", "control"} <= set(map(arm_of, labels))
            if len(labels) > 1 and (is_headed or names_both):
                return column
        return None

    def of_arm(self, arm: str) -> Self:
        """The layout with only this arm's rows, if a column says which those are."""
        column = self.arm_column()
        if column is None:
            return self
        texts = self._texts(column)
        labels = list(dict.fromkeys(texts))
        fitting = labels_for(arm, labels)
        if len(fitting) != 1 or "" in labels:
            raise UserError(
                f"which rows are the {arm} arm's? {self.name(column)} has {quoted_list(labels)}. Label each row "
                "treated or control, or give each arm by itself."
            )
        return replace(self, rows=[row for row, text in zip(self.rows, texts, strict=True) if text == fitting[0]])

    def _texts(self, column: int) -> list[str]:
        return [text_of(self.sheet.rows[row][column]) for row in self.rows]

    def answered_columns(self, part: str, answers: Answers) -> tuple[int, int]:
        """The columns of times and of values that the user has named. One that is not named yet is asked for."""
        if not answers.time:
            raise self._question(part, "time", "the times", self.columns)
        time = self._find(answers.time)
        if not answers.values:
            what = "survival or incidence" if PARTS[part].is_curve else "the numbers"
            raise self._question(part, "values", what, [column for column in self.columns if column != time])
        values = self._find(answers.values)
        if time == values:
            raise UserError(f"{self.name(time)} cannot hold both the times and the values.")
        return time, values

    def _question(self, part: str, about: Literal["time", "values"], what: str, columns: list[int]) -> Question:
        options = {}
        for column in columns:
            first_cell = text_of(self.cell(self.rows[0], column))
            label = self.headers[column] or f"{first_cell}…"
            # The answer is "column A", since a letter by itself could be a header.
            options[self.sheet.column_name(column)] = f"{column_letters(column)}: {label}"
        # The window drops the hint in brackets, which therefore has none of its own.
        names = [re.sub("[()]", "", label) for label in options.values()]
        return Question(
            f"it has {len(self.columns)} columns of numbers. Which has {what} for {PARTS[part].description}? Choose "
            f"one (--curve-columns {part}=TIME,VALUES, from {quoted_list(names)}).",
            about,
            options,
        )

    def _find(self, wanted: str) -> int:
        by_header = [column for column in self.columns if self.headers[column].casefold() == wanted.casefold()]
        letters = wanted.removeprefix("column ").upper()
        by_letter = [column for column in self.columns if column_letters(column) == letters]
        found = by_header or by_letter
        if len(found) > 1:
            raise UserError(f"it has several columns {quote(wanted)}. Give the letter of one.")
        if not found:
            names = [self.headers[column] or column_letters(column) for column in self.columns]
            raise UserError(f"it has no column of numbers {quote(wanted)}. It has {quoted_list(names)}.")
        return found[0]

    def note_on(self, arm: str, time: int, values: int) -> str:
        """A phrase for the two columns that were read, if there are others or one is headed as the other arm."""
        if len(self.columns) <= 2 and arm_of(self.headers[values]) in (arm, ""):
            return ""
        return f"{self.name(time)} and {self.name(values)}"


def bare(cell: Cell) -> Cell:
    """The cell without a per cent sign, or a number censored in brackets."""
    if not isinstance(cell, str):
        return cell
    return _CENSORED.sub("", cell).removesuffix("%").strip()


def count_numbers(row: Sequence[Cell]) -> int:
    """The number of cells in a row that look like numbers."""
    return sum(looks_like_number(bare(cell)) for cell in row)


def _filled_cells(row: Sequence[Cell]) -> int:
    return len(row) - row.count("")


def _headers_and_rows(sheet: Sheet) -> tuple[list[str], list[int]]:
    """The headers, which are blank if there are none, and the rows of numbers beneath them."""
    number_counts = [count_numbers(row) for row in sheet.rows]
    if max(number_counts) < 2:
        raise UserError("it has no row with two numbers. Separate them by commas, semicolons, tabs or spaces.")
    first = min(row for row, count in enumerate(number_counts) if count > 1)
    last = max(row for row, count in enumerate(number_counts) if count > 0)
    # A first row with one bad cell must be refused, not taken for a header.
    while first > 0 and number_counts[first - 1] > 0:
        first -= 1
    rows_above = [row for row in sheet.rows[:first] if _filled_cells(row) > 1]
    header = rows_above[-1] if rows_above else [""] * sheet.width
    rows = [row for row in range(first, last + 1) if sheet.rows[row] != header and _filled_cells(sheet.rows[row]) > 0]
    headers = [text_of(cell) for cell in header]
    named = [text for text in headers if text]
    if len(rows_above) > 1 and len(set(named)) < len(named):
        headers = _beneath_groups(headers, rows_above[-2])
    return headers, rows


def _beneath_groups(headers: list[str], groups: list[Cell]) -> list[str]:
    """Each header with the name that stands over it, as WebPlotDigitizer puts each curve's over an X and a Y."""
    whole_headers = []
    group = ""
    for header, cell in zip(headers, groups, strict=True):
        group = text_of(cell) or group
        word = {"x": "time", "y": "probability"}.get(header.casefold(), header)
        whole_headers.append(f"{group} {word}".strip() if header else "")
    return whole_headers
