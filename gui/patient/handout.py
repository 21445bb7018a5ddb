"""The patient's handout: one page, with the pictures and words of the patient view."""

import os
from datetime import date

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from core.base.about import INTENDED_USE, NAME, VERSION
from core.models.gain import patient_words as words
from core.models.gain import record
from core.models.gain.outlook import Outlook
from gui.base import theme
from gui.patient import icons

TITLE = "Treatment or no treatment: what to expect"

# The page is laid out this wide, in 96ths of an inch, and widened (so that it prints smaller) until it all fits.
_WIDTH, _MARGIN_MM, _GUTTER = 610, 16, 26
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap
_LETTER_COUNTRIES = {"US", "CA", "MX", "PR", "PH", "CL", "CO", "VE", "CR", "GT", "PA", "NI", "SV", "BZ"}
_COLOURS = theme.LIGHT


def page_size() -> QPageSize:
    named = os.environ.get("LC_ALL") or os.environ.get("LC_PAPER")
    country = QLocale.territoryToCode((QLocale(named) if named else QLocale.system()).territory())
    return QPageSize(QPageSize.PageSizeId.Letter if country in _LETTER_COUNTRIES else QPageSize.PageSizeId.A4)


def pdf_bytes(outlook: Outlook) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(page_size())
    writer.setTitle(TITLE)
    writer.setCreator(f"{NAME} {VERSION}")
    paint_handout(writer, outlook)
    return bytes(buffer.data().data())


def paint_handout(device: QPagedPaintDevice, outlook: Outlook) -> bool:
    """False means that the device could not be painted on."""
    device.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)
    painter = QPainter()
    if not painter.begin(device):
        return False
    width, shape = float(_WIDTH), device.height() / device.width()
    while (spare := width * shape - _Page(None, width, 0).write(outlook)) < 0:
        width *= 1.03
    painter.scale(device.width() / width, device.width() / width)
    _Page(painter, width, spare).write(outlook)
    return painter.end()


class _Page:
    """Writes from the top down. Without a painter it only measures."""

    def __init__(self, painter: QPainter | None, width: float, spare: float) -> None:
        self._painter, self._width, self._spare = painter, width, spare
        self._half = (width - _GUTTER) / 2
        self._y = 0.0

    def write(self, outlook: Outlook) -> float:
        """Return the height used."""
        said = words.patient_words(outlook)
        self._text(TITLE, 22, bold=True, colour="blue", after=2)
        self._text(f"Prepared on {record.long_date(date.today())}", 11, colour="faint", after=7)
        self._rule(1.6, "blue")
        for label, text in record.input_lines(outlook.inputs).items():
            self._text(label, 11, bold=True, advance=False)
            self._text(f"{text}.", 11, left=80, after=2)
        self._y += 5
        self._rule()
        self._text(said.title, 16, bold=True, after=6)
        self._groups(said.groups)
        self._text(said.difference, 13, bold=True, after=9)
        self._rule()
        self._lifetime(said)
        self._rule()
        self._text(words.CHOICE, 13, bold=True, after=8)
        self._questions()
        self._rule()
        for line in record.sources(outlook.inputs):
            self._text(line, 9, colour="faint")
        self._y += 4
        self._text(f"{INTENDED_USE} Version {VERSION}.", 9)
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

    def _groups(self, groups: tuple[words.Group, words.Group]) -> None:
        lefts, top = (0, self._half + _GUTTER), self._y
        bottoms = []
        for left, group in zip(lefts, groups, strict=True):
            self._y = top
            self._text(group.heading, 13, bold=True, left=left, width=self._half, after=4)
            bottoms.append(self._y)
        top = max(bottoms)
        for left, group in zip(lefts, groups, strict=True):
            places = icons.places(group.people, QSizeF(self._half, 0.75 * self._half))
            for fate, square in places:
                self._icon(fate, square.translated(left, top))
            self._y = top + places[-1][1].bottom() + 7
            for fate in icons.ORDER:
                self._icon(fate, QRectF(left, self._y + 1, 12, 12))
                self._text(group.lines[fate], 12, left=left + 18, width=self._half - 18, after=2)
            bottoms.append(self._y)
        self._y = max(bottoms) + 6

    def _icon(self, fate: int, square: QRectF) -> None:
        if self._painter:
            icons.paint_icon(self._painter, fate, square, _COLOURS)

    def _lifetime(self, said: words.PatientWords) -> None:
        top = self._y
        self._text(words.GAIN_HEADING, 13, bold=True, after=4)
        self._text(said.gain, 17, bold=True, colour="blue", width=self._half, after=5)
        for text in (said.gain_range, " ".join(said.sharing)):
            self._text(text, 12, width=self._half, after=5)
        bottom, self._y, left = self._y, top, self._half + _GUTTER
        self._text(words.LIMITS_HEADING, 13, bold=True, left=left, after=4)
        for line in said.limits:
            self._text("•", 11, left=left, advance=False)
            self._text(line, 11, left=left + 11, after=3)
        self._y = max(bottom, self._y) + 5

    def _questions(self) -> None:
        """The room that is left over is for the patient to write in."""
        bottom = self._y + self._spare
        if self._spare > 45:
            self._text("My questions and notes", 11, colour="faint")
            while self._y + 24 < bottom - 12:
                self._y += 15
                self._rule(0.4)
        self._y = bottom
