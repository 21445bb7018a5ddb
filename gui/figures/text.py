"""Measuring and writing the words of a figure.

Text is never clipped. Qt would otherwise clip any that pokes out of its box, and in an SVG file such a clip stays on
whatever is drawn next.
"""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
TOP_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop

_SLACK_PX = 1
"""Text that is measured a hair too narrow would be wrapped."""


def bold(font: QFont) -> QFont:
    """Return the same font in bold."""
    heavier = QFont(font)
    heavier.setBold(True)
    return heavier


def line_height(font: QFont) -> float:
    """Return the height of one line of text."""
    return QFontMetricsF(font).height()


def widest(font: QFont, *texts: str) -> float:
    """Return the width of the widest of these texts, each on one line. It is 0 if there are none."""
    metrics = QFontMetricsF(font)
    return max((metrics.horizontalAdvance(text) + _SLACK_PX for text in texts if text), default=0)


def wrapped_height(font: QFont, text: str, width: float) -> float:
    """Return the height of the text as `write_wrapped` sets it at this width. It is 0 for no text."""
    if not text:
        return 0
    box = QRectF(0, 0, width, 0)
    return QFontMetricsF(font).boundingRect(box, _wrapping(font, text, width), text).height()


def write(painter: QPainter, box: QRectF, text: str, alignment: Qt.AlignmentFlag = LEFT) -> None:
    """Write text without wrapping it, in the painter's font and pen."""
    painter.drawText(box, alignment | Qt.TextFlag.TextDontClip, text)


def write_wrapped(painter: QPainter, box: QRectF, text: str, alignment: Qt.AlignmentFlag = LEFT) -> None:
    """Write text on as many lines as the width of the box calls for."""
    wrapping = _wrapping(painter.font(), text, box.width())
    painter.drawText(box, alignment | wrapping | Qt.TextFlag.TextDontClip, text)


def _wrapping(font: QFont, text: str, width: float) -> Qt.TextFlag:
    """Lines break between words, unless one word is wider than a line."""
    if widest(font, text) > width + _SLACK_PX and widest(font, *text.split()) > width + _SLACK_PX:
        return Qt.TextFlag.TextWrapAnywhere
    return Qt.TextFlag.TextWordWrap
