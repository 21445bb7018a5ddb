"""The plan in two lines above the answer: what the person takes now, and beneath it what is proposed."""

from itertools import pairwise

from PySide6.QtWidgets import QGridLayout, QWidget

from gui.base import theme
from gui.base.widgets import Panel, Text
from gui.form.form import Form
from gui.form.switch_field import SwitchField

_LINES = {
    "Takes now": ("taking_statin", "taking_ezetimibe", "taking_pressure_drugs"),
    "Proposed": ("statin", "ezetimibe", "pressure_drugs", "stop_smoking"),
}
_SHORT_LABELS = {"taking_ezetimibe": "Ezetimibe", "ezetimibe": "+ Ezetimibe"}
_STATIN_COLUMN = 1
_PRESSURE_COLUMN = 3
_WIDEST_LIST_LINES = 13


class PlanStrip(Panel):
    """Holds the form's fields for the plan. They stay the form's, which reads, marks and hides them."""

    def __init__(self, form: Form) -> None:
        super().__init__()
        form.set_aside("Plan")
        form.withhold(["stop_statin"])
        self._controls = [form.fields[name].control for names in _LINES.values() for name in names]
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(4)
        self._grid.setVerticalSpacing(2)
        for line, (heading, names) in enumerate(_LINES.items()):
            self._grid.addWidget(Text(heading, bold=True), line, 0)
            for place, name in enumerate(names, start=1):
                self._place(form, name, line, place)
        self._share_width()
        for name, label in _SHORT_LABELS.items():
            field = form.fields[name]
            assert isinstance(field, SwitchField)
            field.box.setText(label)

    def follow_in_tab_order(self, earlier: QWidget) -> None:
        """Make Tab go from that widget along both lines."""
        for first, second in pairwise([earlier, *self._controls]):
            QWidget.setTabOrder(first, second)

    def _place(self, form: Form, name: str, line: int, place: int) -> None:
        field = form.fields[name]
        is_hidden = field.isHidden()
        # A field that does not apply leaves its place empty, so that the others do not move.
        policy = field.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        field.setSizePolicy(policy)
        field.setMaximumWidth(_WIDEST_LIST_LINES * self.fontMetrics().height())
        self._grid.addWidget(field, line, place)
        field.setHidden(is_hidden)
        # A message needs the whole width, so each field's goes in a line of its own at the foot.
        self._grid.addWidget(field.problem, len(_LINES) + self._controls.index(field.control), 1, 1, -1)
        field.problem.hide()

    def _share_width(self) -> None:
        for place in (_STATIN_COLUMN, _PRESSURE_COLUMN):
            self._grid.setColumnStretch(place, 1000)
        # Once the lists are at their widest, the spare width goes after them, so that each line reads as one.
        spare_column = self._grid.columnCount()
        self._grid.setColumnStretch(spare_column, 1)
        self._grid.setContentsMargins(theme.GAP, 4, 4, 4)
        self.setLayout(self._grid)
