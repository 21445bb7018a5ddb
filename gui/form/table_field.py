"""The field that chooses a mortality table."""

from PySide6.QtWidgets import QComboBox

from core.inputs import TableChoice
from core.tables.bundled import bundled_tables
from core.tables.table import MortalityTable
from gui.form.fields import Field
from gui.widgets import row, wheel_needs_focus


class TableField(Field):
    def __init__(self, spec: TableChoice) -> None:
        super().__init__(spec)
        self.list = wheel_needs_focus(QComboBox())
        self.list.addItems(list(bundled_tables()))
        self.list.activated.connect(self.edited)
        self._lay_out(self.list, row(self.label, (self.list, 1)))

    def value(self) -> MortalityTable:
        return bundled_tables()[self.list.currentText()]

    def set_value(self, value: MortalityTable) -> None:
        self.list.setCurrentText(value.name)
