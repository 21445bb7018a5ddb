"""The form for a model's inputs, built from their declaration."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import permutations
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QLayout, QScrollArea, QToolButton, QWidget

from core.base.errors import Incomplete, InputError, UserError
from core.frame.inputs import Inputs
from core.frame.measure import Measure
from core.frame.rows import Rows
from core.frame.specs import ADVANCED, Spec, Switch
from gui.base import theme
from gui.base.widgets import Panel, Text, column
from gui.form.fields import Field, field_for, line_up
from gui.form.measure_field import MeasureField
from gui.form.rows_field import RowsField
from gui.form.switch_field import SwitchField

_LEAST_WIDTH_LINES = 16
"""The form's least width, in heights of a line of text."""
_PANEL_GAP_PX = 6
_SCROLL_DELAY_MS = 30
_SCROLL_MARGIN_PX = 8


class Form(QScrollArea):
    """A scrolling column with a field for each of a model's inputs, in a panel for each group."""

    changed = Signal()
    """The fields have been read again, so `inputs` and `values` may differ."""
    marked = Signal()
    """The marks on the fields have been renewed, and `error` with them."""
    wanted = Signal()
    """A field is about to take the focus, so the form must be in view."""

    def __init__(self, declaration: type[Inputs], own_field: Callable[[Spec], Field | None]) -> None:
        """`own_field` lets a tab supply the field for a spec. Where it returns None, the usual field is made."""
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._declaration = declaration
        self._specs = declaration.specs()
        self._last_edited = ""
        self._withheld: frozenset[str] = frozenset()
        self.inputs: Inputs | None = None
        """None while any value is bad."""
        self.error: InputError | None = None
        """The first of the errors that were last marked."""
        self.values = declaration.defaults()
        """Each field's last good value."""
        self.unreadable: list[str] = []
        """The fields whose text is no value at all."""
        self.fields = {name: own_field(spec) or _usual_field(spec) for name, spec in self._specs.items()}
        self.advanced_button = self._make_advanced_button()
        self._panels: dict[str, Panel] = {}
        """The panel of each group of inputs."""
        self._layout = column(gap=_PANEL_GAP_PX)
        self._items_above_inputs = 0

        self._lay_out_groups()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._fit_width()
        self._show_advanced(False)
        self._connect_fields()
        self.set_values(declaration.defaults())

    def _make_advanced_button(self) -> QToolButton:
        button = QToolButton(self, autoRaise=True)
        button.setObjectName("unfold")
        button.setCheckable(True)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setFont(theme.font(bold=True))
        button.toggled.connect(self._show_advanced)
        return button

    def _lay_out_groups(self) -> None:
        groups_in_order = dict.fromkeys(spec.group for spec in self._specs.values())
        for group in groups_in_order:
            self._panels[group] = self._make_panel(group)
            if group == ADVANCED:
                self._layout.addWidget(self.advanced_button)
            self._layout.addWidget(self._panels[group])
        self._layout.addStretch()
        content = QWidget()
        content.setLayout(self._layout)
        self.setWidget(content)

    def _make_panel(self, group: str) -> Panel:
        fields = [self.fields[name] for name in self._names_in(group)]
        line_up(fields)
        heading = [] if group in (ADVANCED, "") else [Text(group, bold=True)]
        return _panel(*heading, *fields)

    def _names_in(self, group: str) -> list[str]:
        return [name for name, spec in self._specs.items() if spec.group == group]

    def _connect_fields(self) -> None:
        for name, field in self.fields.items():
            field.edited.connect(partial(self._edited, name))
        # Measures of one family are typed in one unit.
        measure_fields = [field for field in self.fields.values() if isinstance(field, MeasureField)]
        for field, other in permutations(measure_fields, 2):
            if field.measure.family == other.measure.family:
                field.unit_chosen.connect(other.change_unit)

    @property
    def dragging(self) -> bool:
        """True while the user holds any slider."""
        return any(field.dragging for field in self.fields.values())

    @property
    def is_sliding(self) -> bool:
        """True while the change that is being signalled is one step of a slider, by the mouse or by a key."""
        return any(field.is_sliding for field in self.fields.values())

    def add_after(self, name: str, widget: QWidget) -> None:
        """Put something that is not an input beneath a field."""
        layout = self._panels[self._specs[name].group].layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertWidget(layout.indexOf(self.fields[name]) + 1, widget)

    def add_group(self, heading: str, *items: QWidget | QLayout) -> None:
        """Put a group of things that are not inputs above the inputs."""
        self._layout.insertWidget(self._items_above_inputs, _panel(Text(heading, bold=True), *items))
        self._items_above_inputs += 1
        self._fit_width()

    def add_note(self, text: str) -> None:
        """Put a few words above the inputs."""
        self._layout.insertWidget(0, _panel(Text(text, colour="faint", wrap=True, scale=theme.SMALL)))
        self._items_above_inputs += 1

    def set_aside(self, group: str) -> None:
        """Take away a group's panel, so that the tab can place its fields elsewhere."""
        self._panels.pop(group).hide()

    def withhold(self, names: Iterable[str]) -> None:
        """Keep these fields out of sight, even where they apply. They must be at their defaults."""
        withheld = frozenset(names)
        if withheld != self._withheld:
            self._withheld = withheld
            for group in self._panels:
                line_up(self.fields[name] for name in self._names_in(group) if name not in withheld)
            self._show_fields(self._declaration.applying(self.values))

    def _show_fields(self, applying: Mapping[str, Any]) -> None:
        for name, field in self.fields.items():
            field.setVisible(name in applying and name not in self._withheld)

    def _fit_width(self) -> None:
        least_width = _LEAST_WIDTH_LINES * self.fontMetrics().height()
        content_width = max(self._layout.minimumSize().width(), least_width)
        scroll_bar_width = self.verticalScrollBar().sizeHint().width()
        self.setFixedWidth(max(self.minimumWidth(), content_width + scroll_bar_width))

    def showEvent(self, event: QShowEvent) -> None:
        self._fit_width()  # The style has by now given the controls their padding.
        super().showEvent(event)

    def go_to(self, name: str) -> None:
        """Bring a field into view, ready to be typed over."""
        self.wanted.emit()
        if self._specs[name].group == ADVANCED:
            self.advanced_button.setChecked(True)
        self.fields[name].take_focus()
        self._scroll_to(self.fields[name].control)

    def set_values(self, values: Mapping[str, Any]) -> None:
        """Put values in their fields, and commit them."""
        for name, value in values.items():
            self.fields[name].set_value(value)
        self.commit()

    def commit(self) -> None:
        """Take in whatever has been typed, mark what is wrong, and signal `changed`."""
        # A field's value can depend on the others, so they are read both before and after they adapt.
        self._read_fields()
        for field in self.fields.values():
            field.follow(self.values)
        errors = self._read_fields()

        applying = self._declaration.applying(self.values)
        errors = [error for error in errors if error.fields[0] in applying]
        self._show_fields(applying)
        self._reset_forgotten_fields()
        self._hide_empty_panels(applying)

        self.inputs = None
        self.unreadable = [error.fields[0] for error in errors]
        if not errors:
            try:
                self.inputs = self._with_typed_units(self._declaration(**applying))
            except InputError as error:
                errors.append(error)
        self.mark(errors)
        self._count_advanced(applying)
        self.changed.emit()

    def _with_typed_units(self, inputs: Inputs) -> Inputs:
        units = {}
        for field in self.fields.values():
            if isinstance(field, MeasureField) and field.typed_unit != field.measure.unit:
                units[field.measure.family] = field.typed_unit
        return inputs.typed_in(units) if units else inputs

    def _read_fields(self) -> list[InputError]:
        """Copy each good value into `values`, and return an error for each bad one."""
        errors = []
        for name, field in self.fields.items():
            try:
                self.values[name] = field.value()
            except UserError as error:
                errors.append(InputError(str(error), name))
        return errors

    def _reset_forgotten_fields(self) -> None:
        """Put back the default of each input that does not apply and is declared to forget its value then."""
        for name, field in self.fields.items():
            needs = self._specs[name].needs
            if needs and needs.forgets and not needs.test(self.values):
                self.values[name] = self._declaration.defaults()[name]
                field.set_value(self.values[name])

    def _hide_empty_panels(self, applying: Mapping[str, Any]) -> None:
        groups_in_use = {self._specs[name].group for name in applying}
        for group, panel in self._panels.items():
            if group != ADVANCED:
                panel.setVisible(group in groups_in_use)

    def mark(self, errors: list[InputError]) -> None:
        """Explain each error beside one of the fields that it concerns, and turn the others red."""
        self.error = errors[0] if errors else None
        mistakes = [error for error in errors if not isinstance(error, Incomplete)]
        error_beside = {self._field_to_explain(error): error for error in mistakes}
        for name, field in self.fields.items():
            is_new = name in error_beside and field.problem.isHidden()
            is_involved = any(name in error.fields for error in mistakes)
            field.mark(str(error_beside.get(name, "")), involved=is_involved)
            if is_new:
                self._reveal(field, error_beside[name])
        self.marked.emit()

    def _field_to_explain(self, error: InputError) -> str:
        """The name of the field beside which an error is explained: the one edited last, if the error concerns it."""
        if self._last_edited in error.fields and not error.cell:
            return self._last_edited
        return error.fields[0]

    def _reveal(self, field: Field, error: InputError) -> None:
        if any(self._specs[name].group == ADVANCED for name in error.fields):
            self.advanced_button.setChecked(True)
        self._scroll_to(field)

    def _edited(self, name: str) -> None:
        self._last_edited = name
        self.commit()

    def _scroll_to(self, widget: QWidget) -> None:
        if self.isAncestorOf(widget):
            # The layout has to catch up first.
            QTimer.singleShot(_SCROLL_DELAY_MS, self, lambda: self.ensureWidgetVisible(widget, 0, _SCROLL_MARGIN_PX))

    def _show_advanced(self, shown: bool) -> None:
        self.advanced_button.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        if ADVANCED not in self._panels:
            self.advanced_button.hide()
            return
        self._panels[ADVANCED].setVisible(shown)
        if shown:
            self._scroll_to(self._panels[ADVANCED])

    def _count_advanced(self, values: Mapping[str, Any]) -> None:
        """A folded input that is not at its default still changes the answer, so the button says so."""
        defaults = self._declaration.defaults()
        changed = 0
        for name in self._names_in(ADVANCED):
            if name in self.unreadable or values.get(name, defaults[name]) != defaults[name]:
                changed += 1
        self.advanced_button.setText(f"{ADVANCED} ({changed} changed)" if changed else ADVANCED)


def _panel(*items: QWidget | QLayout) -> Panel:
    layout = column(*items, gap=4)
    layout.setContentsMargins(theme.GAP, _PANEL_GAP_PX, theme.GAP, _PANEL_GAP_PX)
    panel = Panel()
    panel.setLayout(layout)
    return panel


def _usual_field(spec: Spec) -> Field:
    if isinstance(spec, Measure):
        return MeasureField(spec)
    if isinstance(spec, Switch):
        return SwitchField(spec)
    if isinstance(spec, Rows):
        return RowsField(spec)
    return field_for(spec)
