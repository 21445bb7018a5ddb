"""The two questions about the person that a usual field cannot ask: existing disease, and frailty."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from core.base.errors import UserError
from core.frame.specs import YES_OR_NO, Choice, Number
from core.models.consultation.inputs import HEART_FAILURE_ALONE
from core.models.consultation.specs import DISEASES, NO_DISEASE, Diseases
from gui.base import theme
from gui.base.widgets import Text, column, fill_list, row, sentence, wheel_needs_focus
from gui.form.fields import Field, RadioField
from gui.form.switch_field import SwitchField

_INDENT_PX = 14
_USUAL_MULTIPLES = (2.0, 4.0)


class DiseaseField(Field):
    """No or Yes, and after Yes a tick box for each kind. It has no value until one of them is ticked."""

    def __init__(self, spec: Diseases, heart_failure: SwitchField) -> None:
        super().__init__(spec)
        hint = "Coronary disease, an ischaemic stroke or TIA, peripheral disease or an aortic aneurysm."
        self.question = RadioField(Choice(label=spec.label, help=hint, options=YES_OR_NO, is_awaited=True))
        self.boxes = {kind: QCheckBox(sentence(name)) for kind, name in DISEASES.items()}
        self._heart_failure = heart_failure
        self._kinds = QWidget()
        prompt = Text("Tick each that applies:", colour="faint", scale=theme.SMALL)
        kinds = column(prompt, *self.boxes.values(), gap=2)
        kinds.setContentsMargins(_INDENT_PX, 0, 0, 2)
        self._kinds.setLayout(kinds)
        self._lay_out(self.question.control, self.question, self._kinds)
        self.question.edited.connect(self._answered)
        for box in self.boxes.values():
            box.clicked.connect(self.edited)

    def take_in_heart_failure(self) -> None:
        """Move its tick box among the kinds, where a clinician looks for it. The form must have been built."""
        layout = self._kinds.layout()
        assert layout
        layout.addWidget(self._heart_failure)
        QWidget.setTabOrder(list(self.boxes.values())[-1], self._heart_failure.box)

    def value(self) -> str | None:
        answer = self.question.value()
        if answer != "yes":
            return NO_DISEASE if answer == "no" else None
        kinds = [kind for kind, box in self.boxes.items() if box.isChecked()]
        if not kinds and self._heart_failure.value():
            raise UserError(HEART_FAILURE_ALONE)
        return ",".join(kinds) or None

    def set_value(self, value: str | None) -> None:
        kinds = (value or "").split(",")
        for kind, box in self.boxes.items():
            box.setChecked(kind in kinds)
        if value is None:
            self.question.set_value(None)
        else:
            self.question.set_value("no" if value == NO_DISEASE else "yes")
        self._show_kinds()

    def take_focus(self) -> None:
        self.question.take_focus()

    def _answered(self) -> None:
        if self.question.value() == "no":
            self.set_value(NO_DISEASE)
        self._show_kinds()
        self.edited.emit()

    def _show_kinds(self) -> None:
        self._kinds.setVisible(self.question.value() == "yes")


class FrailtyField(Field):
    """A list of the usual multiples of other deaths, and of any other that a study brings."""

    def __init__(self, spec: Number) -> None:
        super().__init__(spec)
        self.label.setWordWrap(True)
        self.list = wheel_needs_focus(QComboBox())
        self.list.activated.connect(self.edited)
        self._lay_out(self.list, row((self.label, 1), self.list))

    def value(self) -> float:
        return float(self.list.currentData() or 1)

    def set_value(self, value: float) -> None:
        multiples = sorted({1.0, *_USUAL_MULTIPLES, float(value)})
        items = [(multiple, "None" if multiple == 1 else f"×{multiple:g}") for multiple in multiples]
        fill_list(self.list, items, float(value))
