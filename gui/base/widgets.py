"""Small widgets that every screen uses. None of them treats text as markup."""

import html
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, QObject, QRectF, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QPalette, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QTableView,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui.base import theme

Offer = tuple[str, Callable[[], object]]
"""A button's text and what it does."""

_Box = TypeVar("_Box", bound=QBoxLayout)
_Widget = TypeVar("_Widget", bound=QWidget)
_Item = QWidget | QLayout | None | tuple[QWidget | QLayout, int]


def _fill(box: _Box, items: Sequence[_Item], gap: int, margin: int) -> _Box:
    box.setSpacing(gap)
    box.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, stretch)
        else:
            box.addWidget(part, stretch)
    return box


def row(*items: _Item, gap: int = theme.GAP, margin: int = 0) -> QHBoxLayout:
    """Lay items side by side. None is a spring; (item, n) stretches."""
    return _fill(QHBoxLayout(), items, gap, margin)


def column(*items: _Item, gap: int = theme.GAP, margin: int = 0) -> QVBoxLayout:
    return _fill(QVBoxLayout(), items, gap, margin)


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup. This makes it wrapped, literal text."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def sentence(text: str) -> str:
    """A message from `core`, without its hints for the command line, which are always in brackets."""
    return re.sub(r"\s*\(--[^)]*\)", "", text[:1].upper() + text[1:])


def mark_wrong(control: QWidget, wrong: bool) -> None:
    """Turn a text box red, or back."""
    edge, fill = (theme.current()[role].name() for role in ("error", "error_fill"))
    style = f"QLineEdit {{ border: 1px solid {edge}; padding: 2px; background: {fill}; }}" if wrong else ""
    if style != control.styleSheet():
        control.setStyleSheet(style)


class Text(QLabel):
    """A label of plain text in one of the theme's colours."""

    def __init__(
        self, text: str = "", *, colour: str = "", scale: float = 1, bold: bool = False, wrap: bool = False
    ) -> None:
        super().__init__(text)
        self._colour = colour
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setFont(theme.font(scale, bold=bold))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._colour and self.palette().windowText().color() != (colour := theme.current()[self._colour]):
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)
        super().paintEvent(event)


class Panel(QWidget):
    """A rounded, filled background."""

    def __init__(self, fill: str = "paper", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.fill = fill

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.current()["rule"])
            painter.setBrush(theme.current()[self.fill])
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)


class Notice(Panel):
    """A message inside the window, with buttons for what can be done about it. Hidden while empty."""

    taken = Signal()
    """One of its offers is about to be carried out."""

    def __init__(self, fill: str = "warning_fill", parent: QWidget | None = None) -> None:
        super().__init__(fill, parent)
        self.label = Text(wrap=True, colour="ink")
        self.buttons: list[QPushButton] = []
        self._offers: Sequence[Offer] = ()
        self._row = row((self.label, 1))
        self._row.setContentsMargins(10, 5, 6, 5)
        self.setLayout(self._row)
        self.hide()

    def say(self, text: str, offers: Sequence[Offer] = ()) -> None:
        self.label.setText(text)
        self._offers = offers
        while len(self.buttons) < len(offers):
            button = QPushButton(autoDefault=False)
            button.clicked.connect(partial(self._take_offer, len(self.buttons)))
            self._row.addWidget(button)
            self.buttons.append(button)
        for index, button in enumerate(self.buttons):
            button.setVisible(index < len(offers))
            button.setText(offers[index][0] if index < len(offers) else "")
        self.setVisible(bool(text))

    def _take_offer(self, index: int, _checked: bool = False) -> None:
        self.taken.emit()
        self._offers[index][1]()


def pop_up(menu: QMenu, under: QWidget) -> None:
    menu.popup(under.mapToGlobal(under.rect().bottomLeft()))


def button(text: str, hint: str, does: Callable[[], object], keys: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=True)  # So that Enter presses it when it has the focus.
    made.setToolTip(tooltip(f"{hint} ({keys})" if keys else hint))
    made.clicked.connect(lambda: does())
    if keys:
        add_action(made, text, does, keys)
    return made


def tool_button(text: str, hint: str, does: Callable[[], object] | QMenu) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(text)
    button.setToolTip(tooltip(hint))
    button.setAccessibleName(hint)
    if isinstance(does, QMenu):
        button.setText(f"{text} ▾")
        # Qt's own menu button needs a style sheet to lose its arrow, and would then miss a change of theme.
        button.clicked.connect(lambda: pop_up(does, button))
    else:
        button.clicked.connect(lambda: does())
    return button


def add_action(
    owner: QWidget, text: str, does: Callable[[], object], keys: str | QKeySequence.StandardKey = ""
) -> QAction:
    action = QAction(text, owner)
    action.setShortcuts(QKeySequence.listFromString(keys) if isinstance(keys, str) else QKeySequence.keyBindings(keys))
    action.triggered.connect(lambda: does())
    owner.addAction(action)
    return action


def column_needs(table: QTableView, rows: Sequence[Sequence[str]]) -> list[int]:
    """The width that each column's text needs."""
    width = table.fontMetrics().horizontalAdvance
    return [max(map(width, texts)) + 12 for texts in zip(*rows, strict=True)]


def share_width(table: QTableView, needs: Sequence[int]) -> None:
    """Give each column what it needs, and an equal part of the rest."""
    spare = max(table.viewport().width() - sum(needs), 0) // max(len(needs), 1)
    for number, need in enumerate(needs):
        table.setColumnWidth(number, need + spare)


class _WheelGuard(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False


def wheel_needs_focus(widget: _Widget) -> _Widget:
    """Keep scrolling past an input from changing it."""
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))
    return widget


def narrow_list(letters: int = 8) -> QComboBox:
    """A drop-down list whose width does not follow its items, since users name them."""
    box = wheel_needs_focus(QComboBox(minimumContentsLength=letters))
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def widen_popup(box: QComboBox) -> None:
    box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 30, 800))


def fill_list(box: QComboBox, items: Iterable[tuple[Any, str]], chosen: Any = None) -> None:
    """Replace a list's values and texts. If `chosen` is not among them, a first that is empty or None is chosen."""
    box.clear()
    values = []
    for value, text in items:
        box.addItem(text, value)
        values.append(value)
    box.setCurrentIndex(values.index(chosen) if chosen in values else 0 if values[:1] in ([None], [""]) else -1)
    widen_popup(box)
