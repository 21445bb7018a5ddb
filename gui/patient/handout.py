"""The patient's handout: one page, with the pictures and words of the patient view."""

from datetime import date
from functools import partial

from PySide6.QtCore import QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPagedPaintDevice, QPageLayout, QPainter

from core.base.about import INTENDED_USE, VERSION
from core.base.words import long_date
from core.frame.story import CHOICE, GAIN_HEADING, HARMS_HEADING, PARTS_HEADING, Story
from gui.base import theme
from gui.export.paper import pdf_of
from gui.patient import icons

TITLE = "Treatment or no treatment: what to expect"

# The page is laid out this wide, in 96ths of an inch, and widened (so that it prints smaller) until it all fits.
_WIDTH, _MARGIN_MM, _GUTTER = 610, 16, 26
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap
_COLOURS = theme.LIGHT


def pdf_bytes(story: Story) -> bytes:
    return pdf_of(TITLE, partial(paint_handout, story))


def paint_handout(story: Story, device: QPagedPaintDevice) -> bool:
    """False means that the device could not be painted on."""
    device.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)
    painter = QPainter()
    if not painter.begin(device):
        return False
    width, shape = float(_WIDTH), device.height() / device.width()
    while (spare := width * shape - _Page(None, width, 0).write(story)) < 0:
        width *= 1.03
    painter.scale(device.width() / width, device.width() / width)
    _Page(painter, width, spare).write(story)
    return painter.end()


class _Page:
    """Writes from the top down. Without a painter it only measures."""

    def __init__(self, painter: QPainter | None, width: float, spare: float) -> None:
        self._painter, self._width, self._spare = painter, width, spare
        self._half = (width - _GUTTER) / 2
        self._y = 0.0

    def write(self, story: Story) -> float:
        """Return the height used."""
        self._text(TITLE, 11, colour="faint", advance=False)
        self._text(long_date(date.today()), 11, colour="faint", left=self._width - 110, after=3)
        self._text(story.options, 21, bold=True, colour="blue", after=6)
        self._rule(1.6, "blue")
        self._text(story.title, 16, bold=True, after=8)
        self._crowd(story)
        if story.gain:
            self._rule()
            self._gain_and_harms(story)
        self._rule()
        self._text(CHOICE, 13, bold=True, after=5)
        self._text(" ".join(story.limits), 11, after=8)
        self._questions()
        self._rule()
        for label, text in story.about.items():
            self._text(label, 10, bold=True, advance=False)
            self._text(f"{text}.", 10, left=92, after=1)
        self._y += 5
        self._text(" ".join(story.sources), 8, colour="faint", after=3)
        self._text(f"{INTENDED_USE} Version {VERSION}.", 8)
        return self._y

    def _text(
        self,
        text: str,
        size: int,
        *,
        bold: bool = False,
        colour: str = "ink",
        left: float = 0,
        width: float = 0,
        after: float = 0,
        advance: bool = True,
    ) -> None:
        font, box = theme.print_font(size, bold=bold), QRectF(left, self._y, width or self._width - left, 0)
        height = QFontMetricsF(font).boundingRect(box, _WRAPPED, text).height() if text else -after
        if self._painter:
            self._painter.setFont(font)
            self._painter.setPen(_COLOURS[colour])
            self._painter.drawText(box.adjusted(0, 0, 0, height + 2 * size), _WRAPPED, text)
        self._y += (height + after) * advance

    def _rule(self, thickness: float = 0.6, colour: str = "pale") -> None:
        if self._painter:
            self._painter.fillRect(QRectF(0, self._y, self._width, thickness), _COLOURS[colour])
        self._y += 9

    def _crowd(self, story: Story) -> None:
        top, side = self._y, 0.42 * self._width
        for fate, square in icons.places(story.crowd, QSizeF(side, side)):
            self._icon(fate, square.translated(0, top))
        self._y, left = top + 0.2 * side, side + _GUTTER
        for fate, group in enumerate(story.crowd):
            if group.words:
                self._icon(fate, QRectF(left, self._y - 2, 24, 24))
                self._text(group.words, 16, bold=fate == icons.SPARED, left=left + 32, after=16)
        self._y = max(self._y, top + side) + 10

    def _icon(self, fate: int, square: QRectF) -> None:
        if self._painter:
            icons.paint_icon(self._painter, fate, square, _COLOURS)

    def _pair(self, name: str, value: str, left: float, share: float) -> None:
        """A line of a small table, whose first column has this share of half the page."""
        self._text(value, 11, bold=True, left=left + share * self._half, advance=False)
        self._text(name, 11, left=left, width=share * self._half - 6, after=2)

    def _gain_and_harms(self, story: Story) -> None:
        top, width = self._y, self._half if story.harms else self._width
        self._text(GAIN_HEADING, 13, bold=True, after=4)
        self._text(story.gain, 15, bold=True, colour="blue", width=width, after=4)
        self._text(" ".join(story.gain_details), 11, width=width, after=8)
        self._text(PARTS_HEADING * bool(story.parts), 11, colour="faint", after=2)
        for part in story.parts:
            self._pair(part.name, part.words, 0, 0.66)
        bottom, self._y, left = self._y, top, self._half + _GUTTER
        self._text(HARMS_HEADING * bool(story.harms), 13, bold=True, left=left)
        for heading, harms in story.harms.items():
            self._y += 4
            self._text(heading, 11, colour="faint", left=left, after=2)
            for name, more in harms:
                self._pair(name, more, left, 0.55)
        self._y = max(bottom, self._y) + 8

    def _questions(self) -> None:
        """The room that is left over is for the patient to write in."""
        bottom = self._y + self._spare
        if self._spare > 45:
            self._text("My questions and notes", 11, colour="faint")
            while self._y + 24 < bottom - 12:
                self._y += 15
                self._rule(0.4)
        self._y = bottom
