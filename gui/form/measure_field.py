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
    """A number field whose unit is a button with a menu. The choice is remembered between launches."""

    unit_chosen = Signal(str)

    def __init__(self, spec: Measure) -> None:
        self.measure = spec
        self._typed_measure = spec
        """The same measure, in the unit that the box uses."""
        super().__init__(spec)
        self._exact_value: float | None = None
        """The value that was last set. It stands for as long as the box holds `_rounded_text`."""
        self._rounded_text = ""
        remembered_unit = settings().value(f"{spec.family}_unit")
        self._use_unit(spec.other_unit if remembered_unit == spec.other_unit else spec.unit)

    def _unit_widget(self) -> QWidget:
        menu = QMenu(self)
        units = (self.measure.unit, self.measure.other_unit)
        self.units = {unit: add_action(menu, unit, partial(self._choose, unit)) for unit in units}
        self._unit_button = tool_button(self.measure.unit, f"The unit of {self.measure.label}", menu)
        # Tab goes from value to value. The unit is set once, by the mouse or with Alt+Down in the box.
        self._unit_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        open_menu = add_action(self.box, "Unit", self._unit_button.click, "Alt+Down")
        open_menu.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return self._unit_button

    def _use_unit(self, unit: str) -> None:
        self._typed_measure = self.measure.in_unit(unit)
        self._number = self._typed_measure
        self._unit_button.setText(f"{unit} ▾")

    @property
    def typed_unit(self) -> str:
        """The unit that the box uses."""
        return self._typed_measure.unit

    @property
    def _is_in_first_unit(self) -> bool:
        return self._typed_measure is self.measure

    def _choose(self, unit: str) -> None:
        settings().setValue(f"{self.measure.family}_unit", unit)
        self.change_unit(unit)
        self.unit_chosen.emit(unit)
        self.edited.emit()

    def change_unit(self, unit: str) -> None:
        """Convert a good value to this unit. A refused one stays as typed, since the unit may have been the mistake."""
        with suppress(UserError):
            value = self.value()
            self._use_unit(unit)
            self.set_value(value)
        self._use_unit(unit)

    def value(self) -> float | None:
        if self.box.text() == self._rounded_text and self._exact_value is not None:
            return self._exact_value
        typed = super().value()
        if typed is None or self._is_in_first_unit:
            return typed
        return self._typed_measure.in_other_unit(typed)

    def set_value(self, value: float | None) -> None:
        super().set_value(self._rounded_for_box(value))
        self._rounded_text = self.box.text()
        self._exact_value = value

    def _rounded_for_box(self, value: float | None) -> float | None:
        if not value:
            return value
        if self._is_in_first_unit:
            return round(value, 2)
        return round(self.measure.in_other_unit(value), 1)
