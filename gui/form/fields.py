"""A widget for each kind of input."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QRadioButton, QSlider, QWidget

from core.frame.specs import Choice, Number, Pick, Spec, Values, Words
from gui.base import theme
from gui.base.local_numbers import typed_mark
from gui.base.widgets import (
    Text,
    column,
    mark_wrong,
    narrow_list,
    row,
    sentence,
    tooltip,
    wheel_needs_focus,
    widen_popup,
)

_TYPING_PAUSE_MS = 300
_SLIDER_KEYS = {
    Qt.Key.Key_Up: QSlider.SliderAction.SliderSingleStepAdd,
    Qt.Key.Key_Down: QSlider.SliderAction.SliderSingleStepSub,
}
_RADIO_KEYS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Up: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Down: 1}


class Field(QWidget):
    """A label, a control, and room beneath them for what is wrong."""

    edited = Signal()
    is_sliding = False
    """Whether the edit that is being signalled is one step of a slider, with more likely to follow."""

    def __init__(self, spec: Spec) -> None:
        super().__init__()
        self.label = Text(spec.label)
        self.problem = Text(colour="error", wrap=True, scale=0.95)
        self._spec, self._is_marked = spec, False
        self.setToolTip(tooltip(spec.help))

    def _lay_out(self, control: QWidget, *rows: Any) -> None:
        self.control = control
        control.setAccessibleName(self._spec.label)
        control.setAccessibleDescription(self._spec.help)
        self.setLayout(column(*rows, self.problem, gap=2))
        self.problem.hide()

    @property
    def dragging(self) -> bool:
        return False

    def value(self) -> Any:
        """The value, or UserError."""
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        """Show a value, without signalling an edit."""
        raise NotImplementedError

    def take_focus(self) -> None:
        """Be ready to be typed over."""
        self.control.setFocus()
        if isinstance(self.control, QLineEdit):
            self.control.selectAll()

    def follow(self, values: Values) -> None:
        """Adapt to the other inputs, before its own value is read."""

    def mark(self, problem: str, *, involved: bool = False) -> None:
        """Show a problem, or none. A field is `involved` in a conflict that is explained beside another."""
        if not (problem or involved or self._is_marked):
            return
        self._is_marked = bool(problem or involved)
        self.problem.setText(sentence(problem))
        self.problem.setVisible(bool(problem))
        self.control.setAccessibleDescription(problem or self._spec.help)
        mark_wrong(self.control, bool(problem) or involved)


class NumberField(Field):
    _last_read: tuple[Number | None, str, float | None] = (None, "", None)

    def __init__(self, spec: Number) -> None:
        super().__init__(spec)
        self._number = spec
        self.box = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight, placeholderText=spec.blank)
        self.box.setAcceptDrops(False)  # A dropped file is for the window.
        digit = self.fontMetrics().horizontalAdvance("0")
        is_short = spec.slider or (spec.high < 1000 and (spec.is_awaited or 0 < len(spec.blank) <= 8))
        self.box.setFixedWidth(digit * (8 if is_short else 11) + 8)
        self.unit = self._unit_widget()
        self.unit.setFixedWidth(max(self.fontMetrics().horizontalAdvance("years"), self.unit.sizeHint().width()))
        # A half-typed number is often a bad one, so the form waits for a pause.
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self.edited)
        self.box.textEdited.connect(lambda: self._pause.start())
        self.box.editingFinished.connect(self.edited)
        self.slider: QSlider | None = None
        self._step = 1.0
        self._shown: float | None = None
        rows: list[Any] = [row((self.label, 1), self.box, self.unit, gap=4)]
        if spec.slider:
            self.slider = wheel_needs_focus(QSlider(Qt.Orientation.Horizontal))
            # Tab goes from box to box, as typing expects. The box's arrow keys move the slider instead.
            self.slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
            self.slider.setPageStep(5)
            self.slider.setAccessibleName(f"{spec.label} slider")
            self.slider.valueChanged.connect(lambda steps: self._slid(round(steps * self._step, 10)))
            self.slider.sliderReleased.connect(self.edited)
            rows.append(self.slider)
        self._lay_out(self.box, *rows)

    def _unit_widget(self) -> QWidget:
        return Text(self._number.unit, colour="faint")

    @property
    def dragging(self) -> bool:
        return self.slider is not None and self.slider.isSliderDown()

    def follow(self, values: Values) -> None:
        if self.slider and (slider := self._number.slider):
            first, last, self._step = slider(values) if callable(slider) else slider
            with QSignalBlocker(self.slider):
                self.slider.setRange(round(first / self._step), round(last / self._step))
            self._move_slider(self._shown)

    def value(self) -> float | None:
        self._pause.stop()
        spec, text, value = self._last_read
        if spec is not self._number or text != self.box.text():  # Every field is read at each step of a slider.
            # A whole number is shown as 10,000 on every computer, so no habit can settle one.
            mark = None if self._number.whole else typed_mark(self.box.text(), self._number, ())
            value = self._number.check(self.box.text(), as_shown=True, mark=mark)
            self._last_read = self._number, self.box.text(), value
        self._move_slider(value)
        return value

    def set_value(self, value: float | None) -> None:
        self.box.setText(self._number.text(value))
        if value and self._number.runs_to_thousands(()) and not self._number.whole:
            self._last_read = self._number, self.box.text(), value  # The program's own 1.234 is no thousand.
        self._move_slider(value)

    def _move_slider(self, value: float | None) -> None:
        self._shown = value
        if self.slider and value is not None:
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(value / self._step))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.slider and (move := _SLIDER_KEYS.get(Qt.Key(event.key()))):
            self.edited.emit()  # The slider must first catch up with what was typed.
            self.slider.triggerAction(move)
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        if self._pause.isActive():  # What was typed may bring the next field into view.
            self.edited.emit()
        return super().focusNextPrevChild(forward)

    def _slid(self, value: float) -> None:
        self.box.setText(self._number.text(value))
        self.is_sliding = True
        self.edited.emit()
        self.is_sliding = False


class RadioField(Field):
    """A choice between two short options, and perhaps neither, all in view.

    Qt's own keys go by the last button that was clicked, which may be the last patient's, and its arrows tick a
    button without a click. So the field decides for itself where Tab lands and what an arrow chooses.
    """

    def __init__(self, spec: Choice | Number) -> None:
        super().__init__(spec)
        named = spec.options.items() if isinstance(spec, Choice) else ((value, str(value)) for value in spec.only)
        options: list[tuple[Any, str]] = [*named, (None, spec.blank)]
        self.buttons = {value: QRadioButton(label) for value, label in options if label}
        self._chosen: str | None = None
        holder = QWidget()
        holder.setLayout(row(*self.buttons.values()))
        for value, button in self.buttons.items():
            button.clicked.connect(partial(self._choose, value))
            button.setAutoExclusive(False)
            button.setPalette(theme.outlined())
            button.installEventFilter(self)
        self._lay_out(holder, row((self.label, 1), holder))

    def value(self) -> object:
        return self._spec.check(self._chosen)

    def set_value(self, value: str | None) -> None:
        self._chosen = value
        stop = self.buttons.get(value) or next(iter(self.buttons.values()))
        has_focus = any(button.hasFocus() for button in self.buttons.values())
        for option, button in self.buttons.items():
            button.setChecked(option == value)
            button.setFocusPolicy(Qt.FocusPolicy.StrongFocus if button is stop else Qt.FocusPolicy.ClickFocus)
        if has_focus:
            stop.setFocus()

    def take_focus(self) -> None:
        next(b for b in self.buttons.values() if b.focusPolicy() == Qt.FocusPolicy.StrongFocus).setFocus(
            Qt.FocusReason.TabFocusReason
        )

    def _choose(self, value: str | None, _checked: bool = False) -> None:
        self.set_value(value)
        self.edited.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """An arrow chooses the next option, and a letter the one that starts with it."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        options, buttons = list(self.buttons), list(self.buttons.values())
        if step := _RADIO_KEYS.get(Qt.Key(event.key())):
            here = next(index for index, button in enumerate(buttons) if button is watched)
            wanted = [options[(here + step) % len(options)]]
        else:
            wanted = [value for value, b in self.buttons.items() if b.text()[0].lower() == event.text().lower()]
        if wanted:
            self._choose(wanted[0])
        return bool(wanted)


class ListField(Field):
    def __init__(self, spec: Choice) -> None:
        super().__init__(spec)
        self.list = wheel_needs_focus(QComboBox())
        for value, label in [*[(None, spec.blank)] * bool(spec.blank), *spec.options.items()]:
            self.list.addItem(label, value)
        self.list.activated.connect(self.edited)
        self._lay_out(self.list, row((self.label, 1), self.list))

    def value(self) -> Any:
        return self.list.currentData()

    def set_value(self, value: str | None) -> None:
        self.list.setCurrentIndex(0 if value is None else self.list.findData(value))


class PickField(Field):
    def __init__(self, spec: Pick) -> None:
        super().__init__(spec)
        self._options = spec.options
        self._names: list[str] = []
        self._chosen = ""
        self.list = narrow_list()
        self.list.activated.connect(self._pick)
        self._lay_out(self.list, row(self.label, (self.list, 1)))

    def _pick(self, index: int) -> None:
        self._chosen = self._names[index] if index else ""
        self.edited.emit()

    def follow(self, values: Values) -> None:
        names, folded = self._options(values), self._chosen.casefold()
        matches = [index for index, name in enumerate(names) if name.casefold() == folded]
        # If the list is as long as it was, the chosen one has been renamed.
        was_renamed = self._chosen in self._names and len(names) == len(self._names)
        index = matches[0] if matches else self._names.index(self._chosen) if was_renamed else 0
        if names != self._names:
            self._names = names
            self.list.clear()
            self.list.addItems(names)
            widen_popup(self.list)
        self.list.setCurrentIndex(index)
        self._chosen = names[index] if index else ""

    def value(self) -> str:
        return self._chosen

    def set_value(self, value: str) -> None:
        self._chosen = value


class WordsField(Field):
    def __init__(self, spec: Words) -> None:
        super().__init__(spec)
        self.box = QLineEdit()
        self.box.editingFinished.connect(self.edited)
        is_short = spec.longest <= 30
        self._lay_out(self.box, *([row((self.label, 1), (self.box, 1))] if is_short else [self.label, self.box]))

    def value(self) -> object:
        return self._spec.check(self.box.text())

    def set_value(self, value: str) -> None:
        self.box.setText(value)
        self.box.setCursorPosition(0)


def line_up(fields: Iterable[Field]) -> None:
    """Give the boxes of these fields one width, and their units another."""
    numbers = [field for field in fields if isinstance(field, NumberField)]
    for parts in ([field.box for field in numbers], [field.unit for field in numbers]):
        for part in parts:
            part.setFixedWidth(max(other.minimumWidth() for other in parts))


def field_for(spec: Spec) -> Field:
    if isinstance(spec, Number):
        return RadioField(spec) if 0 < len(spec.only) < 5 else NumberField(spec)
    if isinstance(spec, Pick):
        return PickField(spec)
    if isinstance(spec, Words):
        return WordsField(spec)
    assert isinstance(spec, Choice)
    short = len(spec.options) == 2 and sum(map(len, spec.options.values())) <= 14
    return RadioField(spec) if short else ListField(spec)
