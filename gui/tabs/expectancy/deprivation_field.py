"""The field for deprivation, which says which end is deprived."""

from PySide6.QtWidgets import QBoxLayout

from core.frame.specs import Number, Values
from core.models.expectancy.inputs import LEAST_DEPRIVED
from gui.base import theme
from gui.base.widgets import Text, row
from gui.form.fields import NumberField


class DeprivationField(NumberField):
    """The tab hides this field with a table, and what was left in it then has no effect.

    A quintile that comes together with a table, as in a study, still picks the risk groups, so that the study gives
    the same result here as on the command line.
    """

    def __init__(self, spec: Number) -> None:
        super().__init__(spec)
        self._has_table = False
        self._came_with_table = False
        least = Text("least deprived", colour="faint", scale=theme.SMALL)
        most = Text("most deprived", colour="faint", scale=theme.SMALL)
        layout = self.layout()
        assert isinstance(layout, QBoxLayout)
        layout.insertLayout(layout.indexOf(self.problem), row((least, 1), most))

    def set_value(self, value: float | None) -> None:
        super().set_value(value)
        self._came_with_table = True  # If there is no table, `follow` is about to take this back.

    def follow(self, values: Values) -> None:
        super().follow(values)
        self._has_table = values["table"] is not None
        if not self._has_table:
            self._came_with_table = False

    def value(self) -> float | None:
        if self._has_table and not self._came_with_table:
            return LEAST_DEPRIVED
        return super().value()
