"""The field for cholesterol, which takes either unit. Its value is always in mmol/L."""

from contextlib import suppress
from functools import partial

from PySide6.QtWidgets import QMenu, QWidget

from core.base.errors import UserError
from core.models.gain.measurements import CHOLESTEROL_UNITS, MG, MMOL, Cholesterol, convert
from gui.base.settings import settings
from gui.base.widgets import add_action, tool_button
from gui.form.fields import NumberField

_SETTING = "cholesterol_unit"


class CholesterolField(NumberField):
    def __init__(self, spec: Cholesterol) -> None:
        super().__init__(spec)
        self._in_mmol = spec
        self._given: tuple[str, float | None] = ("", None)
        """The text that a value was rounded to for showing, and that value."""
        self._use(MG if settings().value(_SETTING) == MG else MMOL)

    def _unit_widget(self) -> QWidget:
        menu = QMenu(self)
        self.units = {unit: add_action(menu, unit, partial(self._choose, unit)) for unit in CHOLESTEROL_UNITS}
        self._unit_button = tool_button(MMOL, "The unit of cholesterol", menu)
        return self._unit_button

    def _use(self, unit: str) -> None:
        self._number = self._in_mmol.in_unit(unit)
        self._unit_button.setText(f"{unit} ▾")

    def _choose(self, unit: str) -> None:
        """A good value is converted. A refused one stays as typed, since the unit may have been the mistake."""
        with suppress(UserError):
            value = self.value()
            self._use(unit)
            self.set_value(value)
        self._use(unit)
        settings().setValue(_SETTING, unit)
        self.edited.emit()

    def value(self) -> float | None:
        if self.box.text() == self._given[0]:
            return self._given[1]
        typed = super().value()
        return typed and convert(typed, self._number.unit, MMOL)

    def set_value(self, value: float | None) -> None:
        unit = self._number.unit
        super().set_value(value and round(convert(value, MMOL, unit), 2 if unit == MMOL else 1))
        self._given = self.box.text(), value
