"""The sheet that a workbook opens on: the answer, its caveats, the main numbers and a list of the other sheets."""

import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from core.storage.workbook_cells import write_text

SHEET_NAME = "overview"
"""It is not "summary", since two models have numbers of that name."""

# Widths are in characters, and heights in points.
_FIRST_WIDTH = 40
_OTHER_WIDTH = 24
_LAST_COLUMN = 5
_PARAGRAPH_WIDTH = _FIRST_WIDTH + _LAST_COLUMN * _OTHER_WIDTH
_USUAL_SIZE = 11
_LINE_SPACING = 1.4
_BOLD_WIDENING = 1.1
_TALLEST_ROW = 409
_BLUE = "#0b62a8"
_GREY = "#56616c"
_ROUNDED_NUMBER = re.compile(r"[−-]?(0|[1-9]\d{0,2}(,\d{3})+|[1-9]\d*)(\.(?P<decimals>\d+))?(?P<percent>%)?")

_Look = dict[str, Any]
"""The properties of one of XlsxWriter's formats."""
_TITLE: _Look = {"bold": True, "font_size": 16, "font_color": _BLUE}
_HEADLINE: _Look = {"bold": True, "font_size": 13}
_HEADING: _Look = {"bold": True, "font_size": 12, "font_color": _BLUE}
_NOTE: _Look = {"font_size": 9, "font_color": _GREY}
_HEADER: _Look = {"bold": True, "bottom": 1}
_RIGHT: _Look = {"align": "right"}
_PROSE: _Look = {"align": "left", "indent": 1}


@dataclass(frozen=True)
class RoundedNumbers:
    """Some numbers as the window shows them, with their title and note."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Overview:
    """What a workbook's first sheet says."""

    title: str
    imprint: str
    """A line on what made the workbook, and when."""
    answer: Sequence[str]
    """The headline, and then any detail."""
    caveats: Sequence[str] = ()
    main_numbers: Sequence[RoundedNumbers] = ()
    descriptions: Mapping[str, str] = field(default_factory=dict)
    """A few words on each of the other sheets, by its name."""


def add_overview(book: Any, overview: Overview, sheet_names: Sequence[str], left_out: Sequence[str]) -> None:
    """Add the sheet to an XlsxWriter workbook. `sheet_names` are those that will follow it."""
    writer = _Writer(book)
    writer.paragraph(overview.title, _TITLE)
    writer.paragraph(overview.imprint, _NOTE)
    writer.skip_row()
    headline, *details = overview.answer
    writer.paragraph(headline, _HEADLINE)
    for detail in details:
        writer.paragraph(detail, {})
    if overview.caveats:
        writer.heading("Caveats")
    for caveat in overview.caveats:
        writer.paragraph(f"• {caveat}", {})
    for numbers in overview.main_numbers:
        writer.heading(numbers.title)
        writer.numbers(numbers)
        writer.paragraph(numbers.note, _NOTE)
    writer.heading("The other sheets, with every number in full")
    for name in sheet_names:
        writer.link(name, overview.descriptions.get(name, ""))
    for message in left_out:
        writer.paragraph(message, {})


class _Writer:
    """Fills the sheet from the top down."""

    def __init__(self, book: Any) -> None:
        self._book = book
        self._sheet = book.add_worksheet(SHEET_NAME)
        self._sheet.hide_gridlines(2)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_column(0, 0, _FIRST_WIDTH)
        self._sheet.set_column(1, 2 * _LAST_COLUMN, _OTHER_WIDTH)
        self._row = 0

    def skip_row(self) -> None:
        self._row += 1

    def heading(self, text: str) -> None:
        self.skip_row()
        self.paragraph(text, _HEADING)

    def paragraph(self, text: str, look: _Look) -> None:
        """Write text across the sheet, unless it is empty."""
        if text:
            self._write_across(0, text, look, _PARAGRAPH_WIDTH)
            self._row += 1

    def link(self, sheet_name: str, description: str) -> None:
        self._sheet.write_url(self._row, 0, f"internal:'{sheet_name}'!A1", string=sheet_name)
        self._write_across(1, description, {}, _PARAGRAPH_WIDTH - _FIRST_WIDTH)
        self._row += 1

    def numbers(self, numbers: RoundedNumbers) -> None:
        self._fit_row(numbers.headers, _HEADER)
        for column, header in enumerate(numbers.headers):
            look = _HEADER | _RIGHT if column else _HEADER
            write_text(self._sheet, self._row, column, header, self._format(look))
        self._row += 1
        for name, *cells in numbers.rows:
            self._fit_row([name, *cells], {})
            write_text(self._sheet, self._row, 0, name, self._format({}))
            for column, text in enumerate(cells, 1):
                self._write_rounded(column, text)
            self._row += 1

    def _write_rounded(self, column: int, text: str) -> None:
        """Write a plain number as a number, which is shown with the same decimals in the reader's own marks."""
        number = _ROUNDED_NUMBER.fullmatch(text)
        if not number:
            look = _PROSE if len(text) > 2 * _OTHER_WIDTH else _RIGHT
            write_text(self._sheet, self._row, column, text, self._format(look))
            return
        digits = text.replace("−", "-").replace(",", "").removesuffix("%")
        pattern = "#,##0" if "," in text else "0"
        if number["decimals"]:
            pattern += "." + "0" * len(number["decimals"])
        if number["percent"]:
            pattern += "%"
            digits += "e-2"
        self._sheet.write_number(self._row, column, float(digits), self._format({"num_format": pattern}))

    def _write_across(self, first_column: int, text: str, look: _Look, width: float) -> None:
        self._sheet.set_row(self._row, _height(text, look, width))
        cell_format = self._format(look)
        self._sheet.merge_range(self._row, first_column, self._row, _LAST_COLUMN, "", cell_format)
        write_text(self._sheet, self._row, first_column, text, cell_format)

    def _fit_row(self, texts: Sequence[str], look: _Look) -> None:
        first, *others = texts
        heights = [_height(first, look, _FIRST_WIDTH), *(_height(text, look, _OTHER_WIDTH) for text in others)]
        self._sheet.set_row(self._row, max(heights))

    def _format(self, look: _Look) -> Any:
        return self._book.add_format({"text_wrap": True, "valign": "top", **look})


def _height(text: str, look: _Look, width: float) -> float:
    """Return the height that the text needs at this width. Spreadsheets cannot be relied on to fit a row to it."""
    size: float = look.get("font_size", _USUAL_SIZE)
    widening = _BOLD_WIDENING if look.get("bold") else 1
    lines = textwrap.wrap(text, int(width * _USUAL_SIZE / size / widening))
    return min(max(len(lines), 1) * size * _LINE_SPACING, _TALLEST_ROW)
