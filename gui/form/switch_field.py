"""The field for an input that is on or off."""

from PySide6.QtWidgets import QCheckBox

from core.frame.specs import Switch
from gui.form.fields import Field


class SwitchField(Field):
    def __init__(self, spec: Switch) -> None:
        super().__init__(spec)
        self.box = QCheckBox(spec.label)
        self.box.clicked.connect(self.edited)
        self._lay_out(self.box, self.box)

    def value(self) -> bool:
        return self.box.isChecked()

    def set_value(self, value: bool) -> None:
        self.box.setChecked(value)
