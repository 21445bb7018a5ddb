"""The patient's handout: one page, with the pictures and words of the patient view."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPagedPaintDevice, QPageLayout, QPainter

from core.base.about import VERSION
from core.base.phrases import ENGLISH, Language, date_in_words, in_a_row
from core.frame.story import FOOT, GAIN_HEADING, HARMS_HEADING, NOTES_HEADING, TITLE, Story, translation_notice
from gui.base import theme
from gui.export.paper import pdf_of
from gui.patient import icons

# Lengths are in 96ths of an inch.
_WIDTH = 610
"""The page is laid out this wide, and then wider, so that it prints smaller, until it all fits."""
_WIDENING = 1.02
_MARGIN_MM = 14
_GUTTER = 24
_DATE_WIDTH = 150
_LABEL_WIDTH = 92
_BOX_PADDING = 6
_ALERT_BAR = 4
_CROWD_SHARE = 0.42
_LEAST_CROWD_SHARE = 0.2
_LEAST_ROOM_FOR_NOTES = 45
_TABLE_TYPE = 11
_CELL_GAP = 8
_LEAST_NAME_SHARE = 0.25
_LEAST_VALUE_SHARE = 0.28

_LEFT = Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignRight
_COLOURS = theme.LIGHT


def pdf_bytes(story: Story, language: Language = ENGLISH) -> bytes:
    """The handout as a PDF file."""
    return pdf_of(language.say(TITLE), partial(paint_handout, story, language=language))


def paint_handout(story: Story, device: QPagedPaintDevice, language: Language = ENGLISH) -> bool:
    """False means that the device could not be painted on."""
    device.setPageMargins(QMarginsF(*[_MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)
    painter = QPainter()
    if not painter.begin(device):
        return False
    shape = device.height() / device.width()
    width = float(_WIDTH)
    while (spare := width * shape - _Page(None, width, 0, language).write(story)) < 0:
        width *= _WIDENING
    painter.scale(device.width() / width, device.width() / width)
    _Page(painter, width, spare, language).write(story)
    return painter.end()


class _Page:
    """Writes from the top down. Without a painter it only measures."""

    def __init__(self, painter: QPainter | None, width: float, spare: float, language: Language) -> None:
        self._painter = painter
        self._width = width
        self._spare = spare
        self._language = language
        self._y = 0.0

    def write(self, story: Story) -> float:
        """Return the height used."""
        self._head(story)
        self._box(story.alerts, 12, "error_fill", is_alert=True)
        self._people(story)
        self._gains_and_harms(story)
        self._rule()
        self._text(story.choice, 13, bold=True, after=5)
        self._box(story.cautions, 11, "warning_fill")
        self._text(in_a_row(story.limits, " "), 11, after=8)
        self._questions()
        self._rule()
        self._foot(story)
        return self._y

    # The parts of the page

    def _head(self, story: Story) -> None:
        today = date_in_words(date.today())
        self._text(today, 11, colour="faint", left=self._width - _DATE_WIDTH, advance=False, side=_RIGHT)
        self._text(TITLE, 11, colour="faint", width=self._width - _DATE_WIDTH, after=3)
        self._text(story.options, 20, bold=True, colour="blue", after=6)
        self._rule(1.6, "blue")

    def _people(self, story: Story) -> None:
        self._text(story.title, 15, bold=True, after=8)
        for sentence in story.in_place_of_crowd:
            self._text(sentence, 15, bold=True, colour="blue", after=10)
        if story.crowd is None:
            return
        top = self._y
        # On a full page the people give up their room faster than the words shrink.
        side = self._width * max(_CROWD_SHARE * (_WIDTH / self._width) ** 4, _LEAST_CROWD_SHARE)
        for fate, square in icons.places(story.crowd, QSizeF(side, side), has_extra_cases=story.has_extra_cases):
            self._icon(fate, square.translated(0, top))
        self._y = top + max(side / 2 - 55, 0)
        left = side + _GUTTER
        for fate, group in zip(icons.fates(story.has_extra_cases), story.crowd, strict=True):
            if group.words:
                self._icon(fate, QRectF(left, self._y - 2, 24, 24))
                self._text(group.words, 15, bold=fate in (icons.SPARED, icons.EXTRA), left=left + 32, after=16)
        self._y = max(self._y, top + side) + 10

    def _gains_and_harms(self, story: Story) -> None:
        """Side by side if there are both."""
        has_gains = bool(story.event_free or story.gain or story.parts or story.smoking_note)
        has_harms = bool(story.harms or story.harm_notes)
        if not has_gains and not has_harms:
            return
        self._rule()
        top = self._y
        width = (self._width - _GUTTER) / 2 if has_gains and has_harms else self._width
        if has_gains:
            self._gains(story, width)
        bottom = self._y
        self._y = top
        if has_harms:
            self._harms(story, self._width - width, width)
        self._y = max(bottom, self._y) + 6

    def _gains(self, story: Story, width: float) -> None:
        self._text(GAIN_HEADING, 13, bold=True, width=width, after=4)
        for sentence in (story.event_free, story.gain):
            self._text(sentence, 14, bold=True, colour="blue", width=width, after=4)
        self._text(in_a_row(story.gain_details, " "), 11, width=width, after=6)
        if story.parts:
            headings, *lines = story.part_rows
            widths = self._column_widths(lines, width)
            self._table_line(headings, widths, 0, is_heading=True)
            for line in lines:
                self._table_line(line, widths, 0)
            self._y += 4
        self._text(story.smoking, 12, bold=True, width=width, after=2)
        self._text(story.smoking_note, 11, width=width, after=2)

    def _harms(self, story: Story, left: float, width: float) -> None:
        self._text(HARMS_HEADING, 13, bold=True, left=left, after=4)
        all_harms = [harm for harms in story.harms.values() for harm in harms]
        for heading, harms in story.harms.items():
            self._text(heading, 10, colour="faint", left=left, after=2)
            for harm in harms:
                self._table_line(harm, self._column_widths(all_harms, width), left)
            self._y += 4
        self._text(in_a_row(story.harm_notes, " "), 11, left=left, after=2)

    def _questions(self) -> None:
        """The room that is left over is for the patient to write in."""
        bottom = self._y + self._spare
        if self._spare > _LEAST_ROOM_FOR_NOTES:
            self._text(NOTES_HEADING, 11, colour="faint")
            while self._y + 36 < bottom:
                self._y += 15
                self._rule(0.4)
        self._y = bottom

    def _foot(self, story: Story) -> None:
        for label, text in story.about.items():
            top = self._y
            self._text(label, 10, bold=True, width=_LABEL_WIDTH - 4, after=1)
            bottom = self._y
            self._y = top
            self._text(f"{self._language.say(text)}.", 10, left=_LABEL_WIDTH, after=1)
            self._y = max(bottom, self._y)
        self._y += 5
        self._text(" ".join(story.sources), 8, colour="faint", after=3)
        self._text(FOOT.format(version=VERSION), 8, after=3)
        self._text(translation_notice(self._language), 10, bold=True)

    # What the parts are made of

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
        side: Qt.AlignmentFlag = _LEFT,
    ) -> None:
        """Write a paragraph, and move beneath it. An empty one takes no room."""
        said = self._language.say(text)
        if not said:
            return
        box = QRectF(left, self._y, width or self._width - left, 0)
        height, wrapping = _fit(said, size, bold, box.width())
        if self._painter:
            self._painter.setFont(theme.print_font(size, bold=bold))
            self._painter.setPen(_COLOURS[colour])
            self._painter.drawText(box.adjusted(0, 0, 0, height + 2 * size), side | wrapping, said)
        if advance:
            self._y += height + after

    def _column_widths(self, lines: Sequence[Sequence[str]], width: float) -> list[float]:
        """Each value has the room to stay on one line, unless that leaves too little for a name's longest word."""
        names, *values = zip(*([self._language.say(cell) for cell in line] for line in lines), strict=True)
        longest_word = _widest([word for name in names for word in name.split()], bold=False)
        least_for_names = min(max(longest_word, _LEAST_NAME_SHARE * width), width / 2)
        wanted = [max(_widest(column, bold=True), _LEAST_VALUE_SHARE * width) for column in values]
        shrinking = min((width - least_for_names) / sum(wanted), 1)
        return [width - shrinking * sum(wanted), *(shrinking * each for each in wanted)]

    def _table_line(self, cells: Sequence[str], widths: list[float], left: float, *, is_heading: bool = False) -> None:
        """A name and its values, or their headings."""
        top = self._y
        bottom = top
        for place, (cell, width) in enumerate(zip(cells, widths, strict=True)):
            self._y = top
            if is_heading:
                self._text(cell, 10, colour="faint", left=left, width=width - _CELL_GAP, after=2)
            else:
                self._text(cell, _TABLE_TYPE, bold=place > 0, left=left, width=width - _CELL_GAP, after=2)
            bottom = max(bottom, self._y)
            left += width
        self._y = bottom

    def _box(self, sentences: Sequence[str], size: int, fill: str, *, is_alert: bool = False) -> None:
        """Sentences on a coloured ground. An alert is in bold, with a bar at its side that survives a grey print."""
        if not sentences:
            return
        text = in_a_row(sentences, " ")
        left = _BOX_PADDING + _ALERT_BAR
        width = self._width - left - _BOX_PADDING
        text_height, _ = _fit(self._language.say(text), size, is_alert, width)
        height = text_height + 2 * _BOX_PADDING
        if self._painter:
            self._painter.fillRect(QRectF(0, self._y, self._width, height), _COLOURS[fill])
            if is_alert:
                self._painter.fillRect(QRectF(0, self._y, _ALERT_BAR, height), _COLOURS["error"])
        self._y += _BOX_PADDING
        self._text(text, size, bold=is_alert, left=left, width=width, after=2 * _BOX_PADDING)

    def _rule(self, thickness: float = 0.6, colour: str = "pale") -> None:
        if self._painter:
            self._painter.fillRect(QRectF(0, self._y, self._width, thickness), _COLOURS[colour])
        self._y += 9

    def _icon(self, fate: int, square: QRectF) -> None:
        if self._painter:
            icons.paint_icon(self._painter, fate, square, _COLOURS)


def _widest(texts: Sequence[str], *, bold: bool) -> float:
    """The width of a table's column that holds each of these on one line."""
    metrics = QFontMetricsF(theme.print_font(_TABLE_TYPE, bold=bold))
    return max(map(metrics.horizontalAdvance, texts)) + _CELL_GAP + 1


def _fit(text: str, size: int, bold: bool, width: float) -> tuple[float, Qt.TextFlag]:
    """The text's height, and how to wrap it. A word that is wider than its room is broken, and never cut off."""
    metrics = QFontMetricsF(theme.print_font(size, bold=bold))
    wrapping = Qt.TextFlag.TextWordWrap
    if metrics.boundingRect(QRectF(0, 0, width, 0), wrapping, text).width() > width + 1:
        wrapping = Qt.TextFlag.TextWrapAnywhere
    return metrics.boundingRect(QRectF(0, 0, width, 0), wrapping, text).height(), wrapping
