"""What a report is made of, and the type that each part is set in. No part holds markup, so text stays text."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.base.about import NAME, VERSION
from gui.export.picture import Picture
from gui.figures.figure import Sheet

TEXT_WIDTH_MM = 165
MARGIN_MM = 20
"""The margin above the text, and under the footer."""
POINTS_A_MM = 72 / 25.4
TEXT_WIDTH = TEXT_WIDTH_MM * POINTS_A_MM
"""In points, as is every length in a report unless its name says otherwise."""
LINE_SPACING = 1.3
"""The distance between lines, as a multiple of the type's size."""
COMMAND_COLUMNS = 92
"""How many characters of a command fit on a line, with some room to spare."""


@dataclass(frozen=True)
class Style:
    """The type of a paragraph, and the space around it."""

    name: str
    """What a word processor calls it."""
    points: float
    above: float = 0
    below: float = 0
    is_bold: bool = False
    is_fixed_width: bool = False
    colour: str = "ink"
    """A name in the theme."""
    hanging: float = 0
    """The indent of its text, which leaves room for a bullet. It has no bullet if this is 0."""
    keeps_with_next: bool = False


TITLE = Style("Title", 18, below=3, is_bold=True, colour="blue", keeps_with_next=True)
HEADING = Style("Heading 1", 13, above=16, below=5, is_bold=True, colour="blue", keeps_with_next=True)
HEADLINE = Style("Headline", 12, above=10, below=5, is_bold=True)
BODY = Style("Text body", 9.5, below=5)
BULLET = Style("Caveat", 9.5, below=4, hanging=11)
CAPTION = Style("Caption", 9.5, above=12, below=4, is_bold=True, keeps_with_next=True)
NOTE = Style("Note", 8, above=3, below=3, colour="faint")
LABEL = Style("Label", 8, above=7, below=2, colour="faint", keeps_with_next=True)
REMARK = Style("Remark", 8, above=9, colour="faint")
COMMAND = Style("Command", 8, is_fixed_width=True, keeps_with_next=True)
FOOTER = Style("Footer", 7.5, colour="faint")


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Style = BODY


@dataclass(frozen=True)
class Command:
    """Lines to be pasted into a shell. They are never wrapped, and never parted by the end of a page."""

    lines: Sequence[str]

    @property
    def style(self) -> Style:
        """The style of a command, in smaller type if a long name would not otherwise fit on its line."""
        columns = max(map(_columns, self.lines))
        if columns <= COMMAND_COLUMNS:
            return COMMAND
        return replace(COMMAND, points=COMMAND.points * COMMAND_COLUMNS / columns)


@dataclass(frozen=True)
class Display:
    """A numbered figure or table, with its title above it and its note beneath."""

    number: int
    title: str
    content: Picture | Sheet
    note: str = ""

    @property
    def kind(self) -> str:
        return "Table" if isinstance(self.content, Sheet) else "Figure"

    @property
    def caption(self) -> str:
        return f"{self.kind} {self.number}. {self.title}"


Part = Paragraph | Command | Display


@dataclass(frozen=True)
class Report:
    """A report before it is laid out on pages."""

    title: str
    parts: Sequence[Part]

    @property
    def footer(self) -> str:
        """What stands before the number of each page."""
        return f"{NAME} {VERSION}: {self.title}"


def _columns(line: str) -> int:
    """Return the width of a line in fixed-width type, where a Chinese character takes two columns."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in line)
