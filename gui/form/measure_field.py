"""The field for a measurement that may be typed in either of two units. Its value is always in the first."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QWidget

from core.base.errors import UserError
from core.frame.measure import Measure
from gui.base.settings import settings
from gui.base.widgets import add_action, tool_button
from gui.form.fields import NumberField


class MeasureField(NumberField):
    unit_chosen = Signal(str)

    def __init__(self, spec: Measure) -> None:
        self.measure = self._as_typed = spec
        super().__init__(spec)
        self._given: tuple[str, float | None] = ("", None)
        """The text that a value was rounded to for showing, and that value."""
        self._use(spec.other_unit if settings().value(f"{spec.family}_unit") == spec.other_unit else spec.unit)

    def _unit_widget(self) -> QWidget:
        menu, units = QMenu(self), (self.measure.unit, self.measure.other_unit)
        self.units = {unit: add_action(menu, unit, partial(self._choose, unit)) for unit in units}
        self._unit_button = tool_button(self.measure.unit, f"The unit of {self.measure.label}", menu)
        # Tab goes from value to value. The unit is set once, by the mouse or with Alt+Down in the box.
        self._unit_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        add_action(self.box, "Unit", self._unit_button.click, "Alt+Down").setShortcutContext(
            Qt.ShortcutContext.WidgetShortcut
        )
        return self._unit_button

    def _use(self, unit: str) -> None:
        self._number = self._as_typed = self.measure.in_unit(unit)
        self._unit_button.setText(f"{unit} ▾")

    def _choose(self, unit: str) -> None:
        settings().setValue(f"{self.measure.family}_unit", unit)
        self.change_unit(unit)
        self.unit_chosen.emit(unit)
        self.edited.emit()

    def change_unit(self, unit: str) -> None:
        """A good value is converted. A refused one stays as typed, since the unit may have been the mistake."""
        with suppress(UserError):
            value = self.value()
            self._use(unit)
            self.set_value(value)
        self._use(unit)

    def value(self) -> float | None:
        if self.box.text() == self._given[0] and self._given[1] is not None:
            return self._given[1]
        typed = super().value()
        return typed if typed is None or self._as_typed is self.measure else self._as_typed.in_other_unit(typed)

    def set_value(self, value: float | None) -> None:
        is_first = self._as_typed is self.measure
        super().set_value(value and (round(value, 2) if is_first else round(self.measure.in_other_unit(value), 1)))
        self._given = self.box.text(), value
