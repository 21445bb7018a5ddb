"""A result's headline: as large as its room allows, with the numbers that answer the question picked out."""

import html
import re

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent, QTextDocument
from PySide6.QtWidgets import QSizePolicy

from gui.base import theme
from gui.base.folding import Lines

_QUANTITY = re.compile(
    r"""
    (?<!\S) [−-]? \d[\d,.]*
    (?: %
      | \s (?:in|of) \s \d[\d,]*
      | \s (?:year|month|week|day|hour|QALY)s?\b
      | (?= \s chose | \s the\ chance )  # Respondents are counted without a unit.
    )
    (?! \s (?:CI|or\ more) \b )
    """,
    re.VERBOSE,
)
_SETS_THE_SCENE = ("over", "within", "after", "for", "first", "next", "from", "to", "by", "at")
"""A quantity that follows one of these words is a period or the end of a range, and not the answer."""


def key_numbers(text: str) -> list[re.Match[str]]:
    """Find the numbers that answer the question, each with its unit, such as "7 months" or "3.7%"."""
    found = []
    for quantity in _QUANTITY.finditer(text):
        word_before = text[: quantity.start()].rstrip().rpartition(" ")[2]
        if word_before.lower() not in _SETS_THE_SCENE:
            found.append(quantity)
    return found


def _marked_up(text: str) -> str:
    """The text as markup, with its key numbers in bold. All the rest is escaped, since it can hold users' names."""
    colour = theme.current()["accent_ink"].name()
    pieces = []
    position = 0
    for number in key_numbers(text):
        pieces.append(html.escape(text[position : number.start()]))
        unbroken = html.escape(number.group()).replace(" ", "&nbsp;")
        pieces.append(f'<b style="color: {colour}">{unbroken}</b>')
        position = number.end()
    pieces.append(html.escape(text[position:]))
    return "".join(pieces)


class Headline(Lines):
    """A label that takes the height it is given. A longer text takes smaller type, and never more room."""

    def __init__(self) -> None:
        self._shown = ""
        self._measure = QTextDocument(documentMargin=0)
        super().__init__(most=2)
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def text(self) -> str:
        """Return the words that are shown, without their markup."""
        return self._shown

    def holds(self, text: str) -> bool:
        self._measure.setHtml(_marked_up(text))
        return self._measured_text_fits()

    def _measured_text_fits(self) -> bool:
        self._measure.setTextWidth(self.width())
        needed = self._measure.size()
        return needed.width() <= self.width() and needed.height() <= self.height()

    def _show(self, part: str) -> None:
        self._shown = part
        points = self._measure.defaultFont().pointSizeF()
        self.setText(f'<span style="font-size: {points}pt">{_marked_up(part)}</span>')

    def _fit(self) -> None:
        self._measure.setHtml(_marked_up(self.whole))
        largest, *smaller = theme.HEADLINE_SCALES
        self._measure.setDefaultFont(theme.font(largest))
        self._measure.setTextWidth(-1)  # The largest type is only for a headline that needs no second line.
        if self._measure.idealWidth() > self.width():
            for scale in smaller:
                self._measure.setDefaultFont(theme.font(scale))
                if self._measured_text_fits():
                    break
        super()._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange:
            self._fit()
