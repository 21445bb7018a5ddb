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

_COMMAND_LINE_HINT = re.compile(r"\s*\(--[^)]*\)")
_ALERT_BAR_PIXELS = 4
_CELL_PADDING_PIXELS = 12
_POPUP_PADDING_PIXELS = 30
_WIDEST_POPUP_PIXELS = 800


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
    """Lay items side by side. None is a space that stretches, and `(item, n)` gives an item the stretch factor n."""
    return _fill(QHBoxLayout(), items, gap, margin)


def column(*items: _Item, gap: int = theme.GAP, margin: int = 0) -> QVBoxLayout:
    """Lay items from top to bottom. They are given as for `row`."""
    return _fill(QVBoxLayout(), items, gap, margin)


def tooltip(text: str) -> str:
    """Return a tooltip that shows `text` literally, and wrapped. Qt would otherwise guess whether it is markup."""
    if not text:
        return ""
    escaped = html.escape(text).replace("\n", "<br>")
    return f"<qt>{escaped}</qt>"


def sentence(text: str) -> str:
    """Return a message from `core` with a capital, and without its hints for the command line.

    Those hints are always in brackets, and start with a flag.
    """
    capitalised = text[:1].upper() + text[1:]
    return _COMMAND_LINE_HINT.sub("", capitalised)


def mark_wrong(control: QWidget, wrong: bool) -> None:
    """Turn a text box red, or back."""
    if bool(control.property("wrong")) != wrong:
        control.setProperty("wrong", wrong)
        control.style().polish(control)  # The style sheet does not notice a change of property by itself.


def main_action(button: _Widget) -> _Widget:
    """Fill a button with the accent colour, as the one that most people want next."""
    button.setProperty("main", True)
    button.setFont(theme.font(bold=True))
    return button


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
        if self._colour:
            self._follow_theme()
        super().paintEvent(event)

    def _follow_theme(self) -> None:
        colour = theme.current()[self._colour]
        if self.palette().windowText().color() != colour:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, colour)
            self.setPalette(palette)


class Panel(QWidget):
    """A rounded background, filled with the theme's colour for the role `fill`."""

    def __init__(self, fill: str = "paper", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._fill = fill

    @property
    def fill(self) -> str:
        """The role of the background's colour."""
        return self._fill

    @fill.setter
    def fill(self, role: str) -> None:
        if role != self._fill:
            self._fill = role
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.current()["rule"])
            painter.setBrush(theme.current()[self.fill])
            # Half a pixel in, so that the line falls on whole pixels.
            outline = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
            painter.drawRoundedRect(outline, 6, 6)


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
        """Show the text, with a button for each offer. An empty text hides the notice."""
        self.label.setText(text)
        self._offers = offers
        while len(self.buttons) < len(offers):
            self._add_offer_button()
        for index, button in enumerate(self.buttons):
            is_used = index < len(offers)
            button.setVisible(is_used)
            button.setText(offers[index][0] if is_used else "")
        self.setVisible(bool(text))

    def _add_offer_button(self) -> None:
        index = len(self.buttons)
        button = QPushButton(autoDefault=False)
        button.clicked.connect(partial(self._take_offer, index))
        self._row.addWidget(button)
        self.buttons.append(button)

    def _take_offer(self, index: int, _checked: bool = False) -> None:
        self.taken.emit()
        _text, carry_out = self._offers[index]
        carry_out()


class AlertPanel(Panel):
    """Words that are never folded away or cut short. A bar at its side sets it apart in greyscale too."""

    def __init__(self) -> None:
        super().__init__("error_fill")
        self.label = Text(wrap=True, colour="ink")
        layout = row((self.label, 1))
        layout.setContentsMargins(_ALERT_BAR_PIXELS + 8, 3, 6, 3)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str) -> None:
        """Show the text. An empty one hides the panel."""
        self.label.setText(text)
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            painter.fillRect(0, 0, _ALERT_BAR_PIXELS, self.height(), theme.current()["error"])


def pop_up(menu: QMenu, under: QWidget) -> None:
    """Open the menu just below a widget."""
    menu.popup(under.mapToGlobal(under.rect().bottomLeft()))


def button(text: str, hint: str, does: Callable[[], object], keys: str = "") -> QPushButton:
    """Make a button that calls `does`. Its tooltip is `hint`, followed by its shortcut `keys` if it has one."""
    push_button = QPushButton(text, autoDefault=True)  # So that Enter presses it when it has the focus.
    push_button.setToolTip(tooltip(f"{hint} ({keys})" if keys else hint))
    push_button.clicked.connect(lambda: does())
    if keys:
        add_action(push_button, text, does, keys)
    return push_button


def tool_button(text: str, hint: str, does: Callable[[], object] | QMenu) -> QToolButton:
    """Make a small, flat button that calls `does`, or opens it if it is a menu. `hint` is its tooltip."""
    button = QToolButton(autoRaise=True)
    button.setText(text)
    button.setToolTip(tooltip(hint))
    button.setAccessibleName(hint)
    if isinstance(does, QMenu):
        button.setText(f"{text} ▾")
        # Qt's own menu button would add an arrow of its own, in a corner.
        button.clicked.connect(lambda: pop_up(does, button))
    else:
        button.clicked.connect(lambda: does())
    return button


def add_action(
    owner: QWidget, text: str, does: Callable[[], object], keys: str | QKeySequence.StandardKey = ""
) -> QAction:
    """Give a menu or other widget an action that calls `does`. Several `keys` are separated by "; "."""
    action = QAction(text, owner)
    if isinstance(keys, str):
        action.setShortcuts(QKeySequence.listFromString(keys))
    else:
        action.setShortcuts(QKeySequence.keyBindings(keys))
    action.triggered.connect(lambda: does())
    owner.addAction(action)
    return action


def column_needs(table: QTableView, rows: Sequence[Sequence[str]]) -> list[int]:
    """Return the width in pixels that each column needs for its longest text."""
    metrics = table.fontMetrics()
    needs = []
    for texts in zip(*rows, strict=True):
        widest = max(metrics.horizontalAdvance(text) for text in texts)
        needs.append(widest + _CELL_PADDING_PIXELS)
    return needs


def share_width(table: QTableView, needs: Sequence[int]) -> None:
    """Give each column what it needs, and an equal part of the rest."""
    spare = max(table.viewport().width() - sum(needs), 0)
    spare_each = spare // max(len(needs), 1)
    for number, need in enumerate(needs):
        table.setColumnWidth(number, need + spare_each)


class _WheelGuard(QObject):
    """Passes the wheel on to a widget's parent, unless the widget has the focus."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False


def wheel_needs_focus(widget: _Widget) -> _Widget:
    """Make an input ignore the wheel until it has the focus, so that scrolling past it does not change it."""
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))
    return widget


def narrow_list(letters: int = 8) -> QComboBox:
    """Make a drop-down list whose width does not follow its items, since users name them."""
    box = wheel_needs_focus(QComboBox(minimumContentsLength=letters))
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


def widen_popup(box: QComboBox) -> None:
    """Make the open list wide enough for its longest item, however narrow the closed box is."""
    popup = box.view()
    needed = popup.sizeHintForColumn(0) + _POPUP_PADDING_PIXELS
    popup.setMinimumWidth(min(needed, _WIDEST_POPUP_PIXELS))


def fill_list(box: QComboBox, items: Iterable[tuple[Any, str]], chosen: Any = None) -> None:
    """Replace a list's items, each a value and its text, and select the value `chosen`.

    If there is no such value, the first item is selected if its value is None or empty, and otherwise nothing is.
    """
    box.clear()
    values = []
    for value, text in items:
        box.addItem(text, value)
        values.append(value)
    if chosen in values:
        box.setCurrentIndex(values.index(chosen))
    elif values and values[0] in (None, ""):
        box.setCurrentIndex(0)
    else:
        box.setCurrentIndex(-1)
    widen_popup(box)
