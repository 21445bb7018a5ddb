"""A report as strips across the page, each of which cannot be cut: a line of text, a row of a table or a picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from gui.base import theme
from gui.export.picture import Picture
from gui.export.report_parts import CAPTION, NOTE, TEXT_WIDTH, Command, Display, Paragraph, Part, Style
from gui.export.report_tables import SIDE_PADDING, TOP_PADDING, Table, indent_and_text, tables_of
from gui.export.report_type import draw_line, line_height, width_of, wrapped
from gui.figures.figure import Sheet

_RULE_THICKNESS = 0.5


@dataclass(frozen=True)
class Strip:
    """Something as wide as the text, which goes on one page."""

    height: float
    paint: Callable[[QPainter], None]
    """Draws it with its top left corner at the painter's origin."""
    above: float = 0
    below: float = 0
    keeps_with_next: bool = False
    can_shrink: bool = False
    """Whether it may be drawn smaller, to fit the room that is left on a page."""
    carried_over: Sequence["Strip"] = ()
    """What is repeated above it if it starts a page: its table's title and header."""


def strips_of(part: Part) -> list[Strip]:
    if isinstance(part, Paragraph):
        return _paragraph(part.text, part.style)
    if isinstance(part, Command):
        return [replace(_line(line, part.style), keeps_with_next=True) for line in part.lines]
    strips = _paragraph(part.caption, CAPTION)
    if isinstance(part.content, Sheet):
        strips += _sheet(part, part.content)
    else:
        strips.append(_picture(part.content))
    if part.note:
        strips[-1] = replace(strips[-1], keeps_with_next=True)
        strips += _kept_together(_paragraph(part.note, NOTE))
    return strips


def _kept_together(strips: list[Strip]) -> list[Strip]:
    return [*(replace(strip, keeps_with_next=True) for strip in strips[:-1]), strips[-1]]


def _paragraph(text: str, style: Style) -> list[Strip]:
    """Neither its first line nor its last is left alone on a page."""
    lines = wrapped(text, style, TEXT_WIDTH - style.hanging)
    last = len(lines) - 1
    strips = []
    for index, line in enumerate(lines):
        strip = _line(line, style, has_bullet=index == 0 and style.hanging > 0)
        would_strand_a_line = index < last and index in (0, last - 1)
        strips.append(replace(strip, keeps_with_next=style.keeps_with_next or would_strand_a_line))
    strips[0] = replace(strips[0], above=style.above)
    strips[-1] = replace(strips[-1], below=style.below)
    return strips


def _line(text: str, style: Style, *, has_bullet: bool = False) -> Strip:
    def paint(painter: QPainter) -> None:
        if has_bullet:
            draw_line(painter, 0, 0, "•", style)
        draw_line(painter, style.hanging, 0, text, style)

    return Strip(line_height(style), paint)


def _picture(picture: Picture) -> Strip:
    scale = TEXT_WIDTH / picture.width

    def paint(painter: QPainter) -> None:
        painter.scale(scale, scale)
        picture.paint(painter)

    return Strip(picture.height * scale, paint, can_shrink=True)


def _sheet(display: Display, sheet: Sheet) -> list[Strip]:
    continued = _paragraph(f"{display.caption} (continued)", CAPTION)
    strips: list[Strip] = []
    for table in tables_of(sheet):
        if strips:
            strips += continued
        header = replace(_row(table, table.headers, table.header_style, "faint"), keeps_with_next=True)
        strips.append(header)
        for index, cells in enumerate(table.rows):
            row = _row(table, cells, table.style, "rule")
            strips.append(replace(row, keeps_with_next=table.keeps_with_next(index), carried_over=[*continued, header]))
    return strips


def _row(table: Table, cells: Sequence[str], style: Style, rule_colour: str) -> Strip:
    lines_by_cell = [
        _wrapped_cell(cell, style, width - 2 * SIDE_PADDING) for cell, width in zip(cells, table.widths, strict=True)
    ]
    height = max(map(len, lines_by_cell)) * line_height(style) + 2 * TOP_PADDING + _RULE_THICKNESS
    return Strip(height, partial(_paint_row, table, lines_by_cell, style, height, rule_colour))


def _wrapped_cell(cell: str, style: Style, width: float) -> list[str]:
    """Return its lines, each with the indent that the first has."""
    indent, text = indent_and_text(cell)
    return [indent + line for line in wrapped(text, style, width - width_of(indent, style))]


def _paint_row(
    table: Table, lines_by_cell: list[list[str]], style: Style, height: float, rule_colour: str, painter: QPainter
) -> None:
    cell_left = 0.0
    for lines, width, is_numeric in zip(lines_by_cell, table.widths, table.is_numeric, strict=True):
        for index, line in enumerate(lines):
            indent = width - SIDE_PADDING - width_of(line, style) if is_numeric else SIDE_PADDING
            draw_line(painter, cell_left + indent, TOP_PADDING + index * line_height(style), line, style)
        cell_left += width
    painter.fillRect(QRectF(0, height - _RULE_THICKNESS, table.width, _RULE_THICKNESS), theme.LIGHT[rule_colour])
