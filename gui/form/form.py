"""The form for a model's inputs, built from their declaration."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QToolButton, QWidget

from core.errors import InputError, UserError
from core.inputs import Inputs
from core.rows import Rows
from core.specs import ADVANCED, Spec, Switch, TableChoice
from gui import theme
from gui.form.fields import Field, field_for
from gui.form.rows_field import RowsField
from gui.form.switch_field import SwitchField
from gui.form.table_field import TableField
from gui.tables.shared_library import SharedLibrary
from gui.widgets import Panel, Text, column


class Form(QScrollArea):
    changed = Signal()
    marked = Signal()

    def __init__(
        self, declaration: type[Inputs], library: SharedLibrary, own_field: Callable[[Spec], Field | None]
    ) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._declaration = declaration
        self._specs = declaration.specs()
        self._last_edited = ""
        self.inputs: Inputs | None = None
        """None while any value is bad."""
        self.error: InputError | None = None
        self.values = declaration.defaults()
        """Each field's last good value."""
        self.unreadable: list[str] = []
        """The fields whose text is no value at all."""
        self.fields = {name: own_field(spec) or _field(spec, library) for name, spec in self._specs.items()}

        self.advanced_button = QToolButton(autoRaise=True)
        self.advanced_button.setCheckable(True)
        self.advanced_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.advanced_button.setFont(theme.font(bold=True))
        self.advanced_button.toggled.connect(self._unfold)
        self._groups: dict[str, Panel] = {}
        layout = column(gap=6)
        for group in dict.fromkeys(spec.group for spec in self._specs.values()):
            members = [self.fields[name] for name, spec in self._specs.items() if spec.group == group]
            heading = [] if group == ADVANCED else [Text(group, bold=True)]
            self._groups[group] = Panel()
            self._groups[group].setLayout(column(*heading, *members, gap=6, margin=theme.GAP))
            if group == ADVANCED:
                layout.addWidget(self.advanced_button)
            layout.addWidget(self._groups[group])
        layout.addStretch()
        content = QWidget()
        content.setLayout(layout)
        self.setWidget(content)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFixedWidth(content.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width())
        self._unfold(False)
        for name, field in self.fields.items():
            field.edited.connect(partial(self._edited, name))
        self.set_values(declaration.defaults())

    @property
    def dragging(self) -> bool:
        return any(field.dragging for field in self.fields.values())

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
        for name, field in self.fields.items():
            field.setVisible(name in applying)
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
        self._groups[ADVANCED].setVisible(shown)
        if shown:
            self._scroll_to(self._groups[ADVANCED])

    def _count_advanced(self, values: Mapping[str, Any]) -> None:
        """A folded input that is not at its default still changes the answer, so the button says so."""
        defaults = self._declaration.defaults()
        folded = [name for name, spec in self._specs.items() if spec.group == ADVANCED]
        changed = sum(name in self.unreadable or values.get(name, defaults[name]) != defaults[name] for name in folded)
        self.advanced_button.setText(f"{ADVANCED} ({changed} changed)" if changed else ADVANCED)


def _field(spec: Spec, library: SharedLibrary) -> Field:
    if isinstance(spec, TableChoice):
        return TableField(spec, library)
    if isinstance(spec, Switch):
        return SwitchField(spec)
    return RowsField(spec) if isinstance(spec, Rows) else field_for(spec)
