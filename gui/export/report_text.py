"""What a report says, and in which order."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from core.cli.command import is_command
from core.cli.shells import spellings
from core.frame.picture_style import PictureStyle
from gui.export.exhibit import Exhibit, imprint
from gui.export.picture import Picture
from gui.export.report_parts import (
    BODY,
    BULLET,
    COMMAND_COLUMNS,
    HEADING,
    HEADLINE,
    LABEL,
    NOTE,
    REMARK,
    TEXT_WIDTH_MM,
    TITLE,
    Command,
    Display,
    Paragraph,
    Part,
    Report,
    Style,
)
from gui.figures.figure import Figure, Scoreboard, Sheet

_PICTURE = PictureStyle(width_mm=TEXT_WIDTH_MM, dpi=300, has_title=False, has_caption=False)
_HALF_A_PAGE_MM = 100
_MOST_ROWS = 160
"""The most rows of a table that are printed. Every life table is shorter."""
_NAME_OF_THE_PROGRAM = (
    "Write the program's path in place of lifegain if the shell does not find it. On Windows that is "
    "lifegain-console.exe, and in a clone it is python installers/launch.py."
)


def report_of(exhibit: Exhibit) -> Report:
    """Return the report: the answer, its caveats and the main results, and then what is needed to check them."""
    displays = _Displays(exhibit)
    parts = [
        *_opening(exhibit),
        *_section("Caveats", _paragraphs(exhibit.caveats, BULLET)),
        *_section("Main results", displays.of_figures(exhibit.main_figures)),
        *_section("Inputs", displays.of_inputs()),
        *_section("Further results", displays.of_figures(_further_figures(exhibit))),
        *_section("Method and sources", _paragraphs(exhibit.method, BODY)),
        *_section("To reproduce it", _commands(exhibit.how_to_repeat)),
    ]
    return Report(exhibit.title, parts)


def _opening(exhibit: Exhibit) -> list[Part]:
    return [
        Paragraph(exhibit.title, TITLE),
        Paragraph(imprint(), NOTE),
        *_paragraphs(exhibit.answer[:1], HEADLINE),
        *_paragraphs(exhibit.answer[1:], BODY),
    ]


def _section(heading: str, parts: list[Part]) -> list[Part]:
    """Return the parts under a heading. With no parts, the heading is left out too."""
    return [Paragraph(heading, HEADING), *parts] if parts else []


def _paragraphs(texts: Sequence[str], style: Style) -> list[Part]:
    return [Paragraph(text, style) for text in texts if text]


def _further_figures(exhibit: Exhibit) -> list[Figure]:
    """Return the figures that are not main ones, after each scoreboard as a sheet whose numbers can be copied."""
    figures = [figure for figure in exhibit.figures if not figure.is_empty]
    sheets = [
        replace(figure, content=figure.content.as_sheet) for figure in figures if isinstance(figure.content, Scoreboard)
    ]
    return sheets + [figure for figure in figures if figure.name not in exhibit.main_numbers]


def _commands(how_to_repeat: Sequence[str]) -> list[Part]:
    parts: list[Part] = []
    for paragraph in how_to_repeat:
        if not is_command(paragraph):
            parts.append(Paragraph(paragraph))
            continue
        for spelling in spellings(paragraph, COMMAND_COLUMNS):
            parts += [*_paragraphs([spelling.label], LABEL), Command(spelling.lines)]
    if parts:
        parts.append(Paragraph(_NAME_OF_THE_PROGRAM, REMARK))
    return parts


class _Displays:
    """Makes an exhibit's figures and tables, and numbers them in the order in which they are asked for."""

    def __init__(self, exhibit: Exhibit) -> None:
        self._exhibit = exhibit
        self._counts: Counter[str] = Counter()

    def of_figures(self, figures: Sequence[Figure]) -> list[Part]:
        parts: list[Part] = []
        for figure in figures:
            if isinstance(figure.content, Sheet):
                parts.append(self._table(figure.title, figure.content, figure.note))
            else:
                parts.append(Display(self._next("figure"), figure.title, self._picture(figure), figure.note))
        return parts

    def of_inputs(self) -> list[Part]:
        parts: list[Part] = []
        if self._exhibit.inputs:
            parts.append(self._table("The values that were used", Sheet(["Input", "Value"], self._exhibit.inputs)))
        for label, rows in self._exhibit.edited_rows.items():
            parts.append(self._table(f"{label}, as edited", rows))
        return parts

    def _picture(self, figure: Figure) -> Picture:
        """Return a picture that leaves room for a second on its page, unless it cannot be read at that height."""
        picture = Picture(figure, "", _PICTURE, self._exhibit.camera)
        if picture.size_mm.height() <= _HALF_A_PAGE_MM:
            return picture
        return Picture(figure, "", replace(_PICTURE, height_mm=_HALF_A_PAGE_MM), self._exhibit.camera)

    def _table(self, title: str, sheet: Sheet, note: str = "") -> Display:
        if len(sheet.rows) > _MOST_ROWS:
            note = f"The first {_MOST_ROWS} of {len(sheet.rows):,} rows. The workbook has them all. {note}".strip()
            sheet = replace(sheet, rows=sheet.rows[:_MOST_ROWS])
        return Display(self._next("table"), title, sheet, note)

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]
