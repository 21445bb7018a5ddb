"""The boxes for two traced curves and the numbers at risk, to be pasted, typed or filled from files."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy, QWidget

from core.base.number_text import format_number
from core.models.projection.trial.tracing import UNITS, AtRisk, Points, Tracing
from gui.base.widgets import Text, column, fill_list, narrow_list, row, tool_button

PARTS = {"treated": "Treated curve", "control": "Control curve", "at_risk": "Numbers at risk"}

_TYPING_PAUSE_MS = 300
_HINTS = {"at_risk": "Paste or type: time, treated, control"}


class TracingForm(QWidget):
    changed = Signal()
    """As soon as anything is typed."""
    settled = Signal()
    file_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self.settled)
        self.unit = narrow_list()
        self.unit.setAccessibleName("Unit of time")
        fill_list(self.unit, [("", "Choose"), *((name, name) for name in UNITS)])
        self.unit.activated.connect(self.settled)
        self.boxes = {name: QPlainTextEdit(tabChangesFocus=True) for name in PARTS}
        layout = column(row(Text("Times are in"), (self.unit, 1)), gap=2)
        for name, box in self.boxes.items():
            box.setAccessibleName(PARTS[name])
            box.setPlaceholderText(_HINTS.get(name, "Paste the digitiser's points: time, survival"))
            box.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            box.setMinimumHeight(2 * self.fontMetrics().height())
            box.textChanged.connect(self._typed)
            paste = tool_button("Paste", f"Paste the {PARTS[name].lower()}", partial(self._paste, name))
            file = tool_button("File…", f"Open the {PARTS[name].lower()}", partial(self.file_wanted.emit, name))
            layout.addLayout(row((Text(PARTS[name], bold=True), 1), paste, file, gap=0))
            layout.addWidget(box, 1)
        self.setLayout(layout)

    def texts(self) -> dict[str, str]:
        self._pause.stop()
        return {name: box.toPlainText() for name, box in self.boxes.items()}

    def show_tracing(self, tracing: Tracing) -> None:
        self.unit.setCurrentIndex(self.unit.findData(tracing.time_unit))
        for name in PARTS:
            self.show_part(name, getattr(tracing, name))

    def show_part(self, name: str, rows: Points | AtRisk) -> None:
        header = "time; treated; control" if name == "at_risk" else "time; survival"
        lines = ("; ".join("NA" if number is None else format_number(number) for number in own) for own in rows)
        with QSignalBlocker(self.boxes[name]):
            self.boxes[name].setPlainText("\n".join([header, *lines]))

    def _paste(self, name: str) -> None:
        self.boxes[name].selectAll()
        self.boxes[name].paste()

    def _typed(self) -> None:
        self._pause.start()
        self.changed.emit()
