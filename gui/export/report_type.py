"""Measuring, wrapping and drawing a report's text, in points."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QFont, QFontDatabase, QFontInfo, QFontMetricsF, QPainter, QTextLayout, QTextOption

from gui.base import theme
from gui.export.report_parts import LINE_SPACING, Style

# Only a font that is sized in pixels measures the same on every device, and that size must be a whole number.
_PIXELS_A_POINT = 10
_BASELINE = 0.97
"""How far below the top of a line its letters stand, as a multiple of the type's size."""


def family_of(style: Style) -> str:
    """Return the name of the installed typeface that the style is set in."""
    return QFontInfo(_font(style)).family()


def line_height(style: Style) -> float:
    return style.points * LINE_SPACING


def width_of(text: str, style: Style) -> float:
    """Return the width of the text on one line."""
    return QFontMetricsF(_font(style)).horizontalAdvance(text) / _PIXELS_A_POINT


def wrapped(text: str, style: Style, width: float) -> list[str]:
    """Return the lines of the text at this width. A word is broken only if it is wider than that."""
    return [line for paragraph in text.split("\n") for line in _wrapped_paragraph(paragraph, style, width)]


def draw_line(painter: QPainter, left: float, top: float, text: str, style: Style) -> None:
    painter.save()
    painter.translate(left, top + _BASELINE * style.points)
    painter.scale(1 / _PIXELS_A_POINT, 1 / _PIXELS_A_POINT)
    painter.setFont(_font(style))
    painter.setPen(theme.LIGHT[style.colour])
    painter.drawText(QPointF(), text)
    painter.restore()


def _wrapped_paragraph(text: str, style: Style, width: float) -> list[str]:
    if width_of(text, style) <= width:
        return [text]
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout = QTextLayout(text, _font(style))
    layout.setTextOption(option)
    # Qt counts in UTF-16, where some characters take two places.
    encoded = text.encode("utf-16-le", "replace")
    lines = []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width * _PIXELS_A_POINT)
        start = line.textStart()
        end = start + line.textLength()
        lines.append(encoded[2 * start : 2 * end].decode("utf-16-le").rstrip())
    layout.endLayout()
    return lines


def _font(style: Style) -> QFont:
    font = theme.print_font(round(style.points * _PIXELS_A_POINT), bold=style.is_bold)
    if style.is_fixed_width:
        font.setFamilies([QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()])
    # A word processor may not kern, and a column that fits only the kerned word would then break it.
    font.setKerning(False)
    # A PDF reader would copy "fi" as one character, which neither a search nor a shell would know.
    font.setFeature(QFont.Tag("liga"), 0)
    return font
