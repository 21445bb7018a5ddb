"""A widget for each kind of input."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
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
_NARROW_BOX_DIGITS = 8
_WIDE_BOX_DIGITS = 11
_BOX_PADDING_PX = 8
_SLIDER_STEPS_PER_PAGE = 5
_MOST_RADIO_NUMBERS = 4
_MOST_RADIO_LETTERS = 14
"""The longest that the labels of two radio buttons may be, taken together."""
_MOST_LETTERS_BESIDE_LABEL = 30
"""A box for longer text than this goes beneath its label."""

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
        self.problem = Text(colour="error", wrap=True, scale=theme.SMALL)
        self._spec = spec
        self._is_marked = False
        self.setToolTip(tooltip(spec.help))

    def _lay_out(self, control: QWidget, *rows: Any) -> None:
        """Stack the rows above the room for a problem. `control` is the widget that takes the focus and turns red."""
        self.control = control
        control.setAccessibleName(self._spec.label)
        control.setAccessibleDescription(self._spec.help)
        self.setLayout(column(*rows, self.problem, gap=2))
        self.problem.hide()

    @property
    def dragging(self) -> bool:
        """True while the user holds the field's slider."""
        return False

    def value(self) -> Any:
        """Return the value, or raise UserError if what was entered is not allowed."""
        raise NotImplementedError

    def set_value(self, value: Any) -> None:
        """Show a value, without signalling an edit."""
        raise NotImplementedError

    def take_focus(self) -> None:
        """Take the keyboard focus, with any text selected so that typing replaces it."""
        self.control.setFocus()
        if isinstance(self.control, QLineEdit):
            self.control.selectAll()

    def follow(self, values: Values) -> None:
        """Adapt to the other inputs. The form calls this before it takes the field's own value."""

    def mark(self, problem: str, *, involved: bool = False) -> None:
        """Show a problem, or clear the last one if `problem` is empty.

        A field is `involved` in a conflict that is explained beside another field. It turns red without a message.
        """
        is_wrong = bool(problem) or involved
        if not is_wrong and not self._is_marked:
            return
        self._is_marked = is_wrong
        self.problem.setText(sentence(problem))
        self.problem.setVisible(bool(problem))
        self.control.setAccessibleDescription(problem or self._spec.help)
        mark_wrong(self.control, is_wrong)


@dataclass(frozen=True)
class _ParsedText:
    """The value that a box's text stands for under one spec."""

    spec: Number | None
    text: str
    value: float | None


class NumberField(Field):
    """A box for a number, with its unit, and with a slider if the spec declares one."""

    def __init__(self, spec: Number) -> None:
        super().__init__(spec)
        self._number = spec
        self._parsed = _ParsedText(None, "", None)
        """Kept because every field is read at each step of any slider."""
        self._slider_step = 1.0
        self._slider_value: float | None = None

        self.box = self._make_box()
        self.unit = self._unit_widget()
        usual_unit_width = self.fontMetrics().horizontalAdvance("years")
        self.least_unit_width = max(usual_unit_width, self.unit.sizeHint().width())
        self.unit.setFixedWidth(self.least_unit_width)
        # A half-typed number is often a bad one, so the form waits for a pause.
        self._typing_pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._typing_pause.timeout.connect(self.edited)
        self.box.textEdited.connect(lambda: self._typing_pause.start())
        self.box.editingFinished.connect(self.edited)

        rows: list[Any] = [row((self.label, 1), self.box, self.unit, gap=4)]
        self.slider: QSlider | None = None
        if spec.slider:
            self.slider = self._make_slider()
            rows.append(self.slider)
        self._lay_out(self.box, *rows)

    def _make_box(self) -> QLineEdit:
        box = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight, placeholderText=self._number.blank)
        box.setAcceptDrops(False)  # A dropped file is for the window.
        digit_width = self.fontMetrics().horizontalAdvance("0")
        box.setFixedWidth(digit_width * _box_digits(self._number) + _BOX_PADDING_PX)
        return box

    def _make_slider(self) -> QSlider:
        slider = wheel_needs_focus(QSlider(Qt.Orientation.Horizontal))
        # Tab goes from box to box, as typing expects. The box's arrow keys move the slider instead.
        slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        slider.setPageStep(_SLIDER_STEPS_PER_PAGE)
        slider.setAccessibleName(f"{self._number.label} slider")
        slider.valueChanged.connect(self._slider_moved)
        slider.sliderReleased.connect(self.edited)
        return slider

    def _unit_widget(self) -> QWidget:
        return Text(self._number.unit, colour="faint")

    @property
    def dragging(self) -> bool:
        return self.slider is not None and self.slider.isSliderDown()

    def follow(self, values: Values) -> None:
        slider_range = self._number.slider
        if not self.slider or not slider_range:
            return
        if callable(slider_range):
            slider_range = slider_range(values)
        first, last, step = slider_range
        self._slider_step = step
        with QSignalBlocker(self.slider):
            self.slider.setRange(round(first / step), round(last / step))
        self._move_slider(self._slider_value)

    def value(self) -> float | None:
        self._typing_pause.stop()
        text = self.box.text()
        if self._parsed.spec is not self._number or self._parsed.text != text:
            self._parsed = _ParsedText(self._number, text, self._parse(text))
        self._move_slider(self._parsed.value)
        return self._parsed.value

    def _parse(self, text: str) -> float | None:
        # A whole number is shown as 10,000 on every computer, so the local decimal mark cannot decide how to read one.
        decimal_mark = None if self._number.whole else typed_mark(text, self._number, ())
        return self._number.check(text, as_shown=True, mark=decimal_mark)

    def set_value(self, value: float | None) -> None:
        self.box.setText(self._number.text(value))
        if value and self._number.runs_to_thousands(()) and not self._number.whole:
            # The program's own 1.234 must not be parsed, since it could be taken for 1,234.
            self._parsed = _ParsedText(self._number, self.box.text(), value)
        self._move_slider(value)

    def _move_slider(self, value: float | None) -> None:
        self._slider_value = value
        if self.slider and value is not None:
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(value / self._slider_step))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.slider and (action := _SLIDER_KEYS.get(Qt.Key(event.key()))):
            self.edited.emit()  # The slider must first catch up with what was typed.
            self.slider.triggerAction(action)
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        if self._typing_pause.isActive():  # What was typed may bring the next field into view.
            self.edited.emit()
        return super().focusNextPrevChild(forward)

    def _slider_moved(self, steps: int) -> None:
        value = round(steps * self._slider_step, 10)  # Three steps of 0.1 must make 0.3 exactly.
        self.box.setText(self._number.text(value))
        self.is_sliding = True
        self.edited.emit()
        self.is_sliding = False


def _box_digits(spec: Number) -> int:
    """How many digits wide the box for a number is."""
    if spec.slider:
        return _NARROW_BOX_DIGITS
    has_short_placeholder = 0 < len(spec.blank) <= _NARROW_BOX_DIGITS
    if spec.high < 1000 and (spec.is_awaited or has_short_placeholder):
        return _NARROW_BOX_DIGITS
    return _WIDE_BOX_DIGITS


class RadioField(Field):
    """A choice between two short options, and perhaps neither, all in view.

    Qt's own keys go by the last button that was clicked, which may be the last patient's, and its arrows tick a
    button without a click. So the field decides for itself where Tab lands and what an arrow chooses.
    """

    def __init__(self, spec: Choice | Number) -> None:
        super().__init__(spec)
        self.buttons = {value: QRadioButton(label) for value, label in _radio_options(spec) if label}
        self._chosen: str | None = None
        holder = QWidget()
        holder.setLayout(row(*self.buttons.values()))
        for value, button in self.buttons.items():
            button.clicked.connect(partial(self._choose, value))
            button.setAutoExclusive(False)
            button.installEventFilter(self)
        self._lay_out(holder, row((self.label, 1), holder))

    def value(self) -> object:
        return self._spec.check(self._chosen)

    def set_value(self, value: str | None) -> None:
        self._chosen = value
        first_button = next(iter(self.buttons.values()))
        tab_stop = self.buttons.get(value) or first_button
        has_focus = any(button.hasFocus() for button in self.buttons.values())
        for option, button in self.buttons.items():
            button.setChecked(option == value)
            button.setFocusPolicy(Qt.FocusPolicy.StrongFocus if button is tab_stop else Qt.FocusPolicy.ClickFocus)
        if has_focus:
            tab_stop.setFocus()

    def take_focus(self) -> None:
        buttons = self.buttons.values()
        tab_stop = next(button for button in buttons if button.focusPolicy() == Qt.FocusPolicy.StrongFocus)
        tab_stop.setFocus(Qt.FocusReason.TabFocusReason)

    def _choose(self, value: str | None, _checked: bool = False) -> None:
        self.set_value(value)
        self.edited.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """An arrow chooses the next option, and a letter the one that starts with it."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if step := _RADIO_KEYS.get(Qt.Key(event.key())):
            self._choose_neighbour(watched, step)
            return True
        for value, button in self.buttons.items():
            if button.text()[0].lower() == event.text().lower():
                self._choose(value)
                return True
        return False

    def _choose_neighbour(self, focused: QObject, step: int) -> None:
        """Choose the option `step` places from the focused button, going round at the ends."""
        options = list(self.buttons)
        position = next(index for index, button in enumerate(self.buttons.values()) if button is focused)
        self._choose(options[(position + step) % len(options)])


def _radio_options(spec: Choice | Number) -> list[tuple[Any, str]]:
    """Each option's value and label. The last stands for no choice, and has no label if a choice is required."""
    options: list[tuple[Any, str]]
    if isinstance(spec, Choice):
        options = list(spec.options.items())
    else:
        options = [(number, str(number)) for number in spec.only]
    return [*options, (None, spec.blank)]


class ListField(Field):
    """A drop-down list of fixed options."""

    def __init__(self, spec: Choice) -> None:
        super().__init__(spec)
        self.list = wheel_needs_focus(QComboBox())
        if spec.blank:
            self.list.addItem(spec.blank, None)
        for value, label in spec.options.items():
            self.list.addItem(label, value)
        self.list.activated.connect(self.edited)
        self._lay_out(self.list, row((self.label, 1), self.list))

    def value(self) -> Any:
        return self.list.currentData()

    def set_value(self, value: str | None) -> None:
        self.list.setCurrentIndex(0 if value is None else self.list.findData(value))


class PickField(Field):
    """A drop-down list of things that other inputs name, such as risk groups. An empty value means the first."""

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
        names = self._options(values)
        index = self._index_of_chosen(names)
        if names != self._names:
            self._names = names
            self.list.clear()
            self.list.addItems(names)
            widen_popup(self.list)
        self.list.setCurrentIndex(index)
        self._chosen = names[index] if index else ""

    def _index_of_chosen(self, new_names: Sequence[str]) -> int:
        """Where the chosen thing is in a new list of names, or 0 if it has gone."""
        for index, name in enumerate(new_names):
            if name.casefold() == self._chosen.casefold():
                return index
        # If the list is as long as it was, the chosen one has been renamed.
        if self._chosen in self._names and len(new_names) == len(self._names):
            return self._names.index(self._chosen)
        return 0

    def value(self) -> str:
        return self._chosen

    def set_value(self, value: str) -> None:
        self._chosen = value


class WordsField(Field):
    """A box for one line of text."""

    def __init__(self, spec: Words) -> None:
        super().__init__(spec)
        self.box = QLineEdit()
        self.box.editingFinished.connect(self.edited)
        if spec.longest <= _MOST_LETTERS_BESIDE_LABEL:
            self._lay_out(self.box, row((self.label, 1), (self.box, 1)))
        else:
            self._lay_out(self.box, self.label, self.box)

    def value(self) -> object:
        return self._spec.check(self.box.text())

    def set_value(self, value: str) -> None:
        self.box.setText(value)
        self.box.setCursorPosition(0)


def line_up(fields: Iterable[Field]) -> None:
    """Give the boxes of these fields one width, and their units another."""
    number_fields = [field for field in fields if isinstance(field, NumberField)]
    box_width = max((field.box.minimumWidth() for field in number_fields), default=0)
    unit_width = max((field.least_unit_width for field in number_fields), default=0)
    for field in number_fields:
        field.box.setFixedWidth(box_width)
        field.unit.setFixedWidth(unit_width)


def field_for(spec: Spec) -> Field:
    """Make the field that suits a number, a pick, words or a choice. A few short options get radio buttons."""
    if isinstance(spec, Number):
        has_few_values = 0 < len(spec.only) <= _MOST_RADIO_NUMBERS
        return RadioField(spec) if has_few_values else NumberField(spec)
    if isinstance(spec, Pick):
        return PickField(spec)
    if isinstance(spec, Words):
        return WordsField(spec)
    assert isinstance(spec, Choice)
    letters = sum(len(label) for label in spec.options.values())
    if len(spec.options) == 2 and letters <= _MOST_RADIO_LETTERS:
        return RadioField(spec)
    return ListField(spec)
