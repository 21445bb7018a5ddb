"""The form for a model's inputs, built from their declaration."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import permutations
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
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

_LEAST_LINES_WIDE = 16


class Form(QScrollArea):
    changed = Signal()
    marked = Signal()

    def __init__(self, declaration: type[Inputs], own_field: Callable[[Spec], Field | None]) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._declaration = declaration
        self._specs = declaration.specs()
        self._last_edited = ""
        self._withheld: frozenset[str] = frozenset()
        self.inputs: Inputs | None = None
        """None while any value is bad."""
        self.error: InputError | None = None
        self.values = declaration.defaults()
        """Each field's last good value."""
        self.unreadable: list[str] = []
        """The fields whose text is no value at all."""
        self.fields = {name: own_field(spec) or _field(spec) for name, spec in self._specs.items()}

        self.advanced_button = QToolButton(self, autoRaise=True)
        self.advanced_button.setCheckable(True)
        self.advanced_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.advanced_button.setFont(theme.font(bold=True))
        self.advanced_button.toggled.connect(self._unfold)
        self._groups: dict[str, Panel] = {}
        self._layout = layout = column(gap=4)
        self._added_groups = 0
        for group in dict.fromkeys(spec.group for spec in self._specs.values()):
            members = [self.fields[name] for name, spec in self._specs.items() if spec.group == group]
            line_up(members)
            heading = [] if group in (ADVANCED, "") else [Text(group, bold=True)]
            self._groups[group] = Panel()
            self._groups[group].setLayout(column(*heading, *members, gap=4, margin=theme.GAP - 2))
            if group == ADVANCED:
                layout.addWidget(self.advanced_button)
            layout.addWidget(self._groups[group])
        layout.addStretch()
        content = QWidget()
        content.setLayout(layout)
        self.setWidget(content)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._fit_width()
        self._unfold(False)
        for name, field in self.fields.items():
            field.edited.connect(partial(self._edited, name))
        for field, other in permutations((f for f in self.fields.values() if isinstance(f, MeasureField)), 2):
            if field.measure.family == other.measure.family:
                field.unit_chosen.connect(other.change_unit)
        self.set_values(declaration.defaults())

    @property
    def dragging(self) -> bool:
        return any(field.dragging for field in self.fields.values())

    @property
    def is_sliding(self) -> bool:
        return any(field.is_sliding for field in self.fields.values())

    def add_after(self, name: str, widget: QWidget) -> None:
        """Put something that is not an input beneath a field."""
        layout = self._groups[self._specs[name].group].layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertWidget(layout.indexOf(self.fields[name]) + 1, widget)

    def add_group(self, heading: str, *items: QWidget | QLayout) -> None:
        """Put a group of things that are not inputs above the inputs."""
        panel = Panel()
        panel.setLayout(column(Text(heading, bold=True), *items, gap=6, margin=theme.GAP))
        self._layout.insertWidget(self._added_groups, panel)
        self._added_groups += 1
        self._fit_width()

    def add_note(self, text: str) -> None:
        """Put one line above the inputs."""
        self._layout.insertWidget(0, Text(text, colour="faint", wrap=True, scale=0.95))
        self._added_groups += 1

    def withhold(self, names: Iterable[str]) -> None:
        """Keep these fields out of sight, even where they apply. They must be at their defaults."""
        if (names := frozenset(names)) != self._withheld:
            self._withheld = names
            self._show_fields(self._declaration.applying(self.values))

    def _show_fields(self, applying: Mapping[str, Any]) -> None:
        for name, field in self.fields.items():
            field.setVisible(name in applying and name not in self._withheld)

    def _fit_width(self) -> None:
        needed = max(self._layout.minimumSize().width(), _LEAST_LINES_WIDE * self.fontMetrics().height())
        self.setFixedWidth(max(self.minimumWidth(), needed + self.verticalScrollBar().sizeHint().width()))

    def go_to(self, name: str) -> None:
        """Bring a field into view, ready to be typed over."""
        if self._specs[name].group == ADVANCED:
            self.advanced_button.setChecked(True)
        self.fields[name].take_focus()
        self._scroll_to(self.fields[name].control)

    def set_values(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            self.fields[name].set_value(value)
        self.commit()

    def commit(self) -> None:
        """Take in whatever has been typed, mark what is wrong, and signal."""
        self._read()
        for field in self.fields.values():
            field.follow(self.values)
        errors = self._read()
        applying = self._declaration.applying(self.values)
        errors = [error for error in errors if error.fields[0] in applying]
        self._show_fields(applying)
        for name, field in self.fields.items():
            if (needs := self._specs[name].needs) and needs.forgets and not needs.test(self.values):
                self.values[name] = self._declaration.defaults()[name]
                field.set_value(self.values[name])
        for group, panel in self._groups.items():
            if group != ADVANCED:
                panel.setVisible(any(self._specs[name].group == group for name in applying))
        self.inputs, self.unreadable = None, [error.fields[0] for error in errors]
        if not errors:
            try:
                self.inputs = self._declaration(**applying)
            except InputError as error:
                errors.append(error)
        self.mark(errors)
        self._count_advanced(applying)
        self.changed.emit()

    def _read(self) -> list[InputError]:
        errors = []
        for name, field in self.fields.items():
            try:
                self.values[name] = field.value()
            except UserError as error:
                errors.append(InputError(str(error), name))
        return errors

    def mark(self, errors: list[InputError]) -> None:
        """Explain each error beside the field that was edited last, of those that it concerns."""
        self.error = errors[0] if errors else None
        errors = [error for error in errors if not isinstance(error, Incomplete)]
        places = {self._last_edited if self._last_edited in e.fields and not e.cell else e.fields[0]: e for e in errors}
        for name, field in self.fields.items():
            is_new = name in places and field.problem.isHidden()
            field.mark(str(places.get(name, "")), involved=any(name in error.fields for error in errors))
            if is_new:
                if any(self._specs[other].group == ADVANCED for other in places[name].fields):
                    self.advanced_button.setChecked(True)
                self._scroll_to(field)
        self.marked.emit()

    def _edited(self, name: str) -> None:
        self._last_edited = name
        self.commit()

    def _scroll_to(self, widget: QWidget) -> None:
        # The layout has to catch up first.
        QTimer.singleShot(30, self, lambda: self.ensureWidgetVisible(widget, 0, 8))

    def _unfold(self, shown: bool) -> None:
        self.advanced_button.setArrowType(Qt.ArrowType.DownArrow if shown else Qt.ArrowType.RightArrow)
        if ADVANCED not in self._groups:
            self.advanced_button.hide()
            return
        self._groups[ADVANCED].setVisible(shown)
        if shown:
            self._scroll_to(self._groups[ADVANCED])

    def _count_advanced(self, values: Mapping[str, Any]) -> None:
        """A folded input that is not at its default still changes the answer, so the button says so."""
        defaults = self._declaration.defaults()
        folded = [name for name, spec in self._specs.items() if spec.group == ADVANCED]
        changed = sum(name in self.unreadable or values.get(name, defaults[name]) != defaults[name] for name in folded)
        self.advanced_button.setText(f"{ADVANCED} ({changed} changed)" if changed else ADVANCED)


def _field(spec: Spec) -> Field:
    if isinstance(spec, Measure):
        return MeasureField(spec)
    if isinstance(spec, Switch):
        return SwitchField(spec)
    return RowsField(spec) if isinstance(spec, Rows) else field_for(spec)
