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
    """The unit of time, and a box of text for each of the `PARTS`."""

    changed = Signal()
    """Sent as soon as anything is typed."""
    settled = Signal()
    """Sent when the typing pauses, or a unit is chosen."""
    file_wanted = Signal(str)
    """Sent with the name of the part that is to be filled from a file."""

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
        """The text of each part. Taking it cancels a pending `settled`, which would only read the same again."""
        self._pause.stop()
        return {name: box.toPlainText() for name, box in self.boxes.items()}

    def show_tracing(self, tracing: Tracing) -> None:
        """Show a whole tracing, without sending a signal."""
        self.unit.setCurrentIndex(self.unit.findData(tracing.time_unit))
        for name in PARTS:
            self.show_part(name, getattr(tracing, name))

    def show_part(self, name: str, rows: Points | AtRisk) -> None:
        """Write one part's numbers into its box, without sending a signal."""
        header = "time; treated; control" if name == "at_risk" else "time; survival"
        lines = [header]
        for numbers in rows:
            cells = ["NA" if number is None else format_number(number) for number in numbers]
            lines.append("; ".join(cells))
        with QSignalBlocker(self.boxes[name]):
            self.boxes[name].setPlainText("\n".join(lines))

    def _paste(self, name: str) -> None:
        self.boxes[name].selectAll()
        self.boxes[name].paste()

    def _typed(self) -> None:
        self._pause.start()
        self.changed.emit()
