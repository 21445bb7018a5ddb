"""The boxes for two traced curves and the numbers at risk, to be pasted, typed or filled from files."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QSizePolicy, QWidget

from core.base.number_text import format_number
from core.models.projection.trial.participants import ARMS
from core.models.projection.trial.traced.assembling import Reading
from core.models.projection.trial.traced.questions import Answers
from core.models.projection.trial.tracing import UNITS, AtRisk, Points, Scale, Tracing, is_incidence
from gui.base.widgets import Text, column, fill_list, narrow_list, row, tool_button

PARTS = {"treated": "Treated curve", "control": "Control curve", "at_risk": "Numbers at risk"}
ARM_PARTS = {"at_risk_treated": "Treated at risk", "at_risk_control": "Controls at risk"}
"""The parts that take the place of "at_risk" when each arm's numbers are given apart."""
TITLES = PARTS | ARM_PARTS

_TYPING_PAUSE_MS = 300
_HINTS = {
    **dict.fromkeys(ARMS, "Paste points: time, and survival or incidence"),
    "at_risk": "Paste or type: time, treated, control",
    **dict.fromkeys(ARM_PARTS, "Time and number, or survHE's five columns"),
}
_SCALES = [("", "as the numbers show"), ("percent", "in per cent"), ("share", "in shares of 1")]


@dataclass(frozen=True)
class Particulars:
    """What the form knows besides the text in its boxes."""

    answers: dict[str, Answers] = field(default_factory=dict)
    """The columns that the user has chosen in a part's text."""
    origins: dict[str, str] = field(default_factory=dict)
    """The sheet and the columns of the file that a part's box was filled from."""
    incidence: Scale | None = None


class TracingForm(QWidget):
    """The unit of time, and a box of text for each part of a tracing."""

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
        self.incidence = narrow_list()
        self.incidence.setAccessibleName("Scale of incidence")
        fill_list(self.incidence, _SCALES)
        self.incidence.activated.connect(self.settled)
        self.incidence_row = QWidget()
        self.incidence_row.setLayout(row(Text("Incidence is"), (self.incidence, 1)))
        self.by_arm = QCheckBox("Give each arm's numbers at risk apart")
        self.by_arm.toggled.connect(self._show_boxes)
        self.by_arm.clicked.connect(self.settled)
        self._answers: dict[str, Answers] = {}
        self._origins: dict[str, str] = {}
        self.boxes = {name: QPlainTextEdit(tabChangesFocus=True) for name in TITLES}
        self._sections = {name: self._section(name) for name in TITLES}
        sections = [(section, 1) for section in self._sections.values()]
        unit_row = row(Text("Times are in"), (self.unit, 1))
        self.setLayout(column(unit_row, self.incidence_row, *sections, self.by_arm, gap=2))
        self.incidence_row.hide()
        self._show_boxes()

    def _section(self, name: str) -> QWidget:
        """One part's box, beneath its title and its buttons."""
        title = TITLES[name]
        box = self.boxes[name]
        box.setAccessibleName(title)
        box.setPlaceholderText(_HINTS[name])
        box.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        box.setMinimumHeight(2 * self.fontMetrics().height())
        box.textChanged.connect(partial(self._typed, name))
        paste = tool_button("Paste", f"Paste the {title.lower()}", partial(self._paste, name))
        file = tool_button("File…", f"Open the {title.lower()}", partial(self.file_wanted.emit, name))
        section = QWidget()
        section.setLayout(column(row((Text(title, bold=True), 1), paste, file, gap=0), (box, 1), gap=0))
        return section

    def _parts_in_use(self) -> list[str]:
        return [*ARMS, *ARM_PARTS] if self.by_arm.isChecked() else list(PARTS)

    def _show_boxes(self) -> None:
        for name, section in self._sections.items():
            section.setVisible(name in self._parts_in_use())

    def texts(self) -> dict[str, str]:
        """The text of each part. Taking it cancels a pending `settled`, which would only read the same again."""
        self._pause.stop()
        return {name: self.boxes[name].toPlainText() for name in self._parts_in_use()}

    def particulars(self) -> Particulars:
        """A copy of what goes with the `texts`."""
        return Particulars(dict(self._answers), dict(self._origins), self.incidence.currentData() or None)

    def set_answers(self, name: str, answers: Answers) -> None:
        """Keep the user's choice of columns in a part's text, until that text changes."""
        self._answers[name] = answers

    def set_incidence(self, scale: str) -> None:
        """Show the scale of incidence, without sending a signal. An empty one leaves it to the numbers."""
        self.incidence.setCurrentIndex(self.incidence.findData(scale))

    def move_to_arm(self, name: str) -> None:
        """Move the text that was given for both arms' numbers at risk to one of the `ARM_PARTS`."""
        self.by_arm.setChecked(True)
        self.boxes[name].setPlainText(self.boxes["at_risk"].toPlainText())
        self.boxes["at_risk"].clear()

    def show_tracing(self, tracing: Tracing) -> None:
        """Show a whole tracing, without sending a signal."""
        self.unit.setCurrentIndex(self.unit.findData(tracing.time_unit))
        for name in PARTS:
            self.show_part(name, getattr(tracing, name), is_in_per_cent=tracing.incidence.get(name) == "percent")
        self._origins = dict(tracing.origins)
        scales = set(tracing.incidence.values())
        if len(scales) == 1:
            self.set_incidence(scales.pop())

    def show_reading(self, name: str, reading: Reading) -> None:
        """Write what was read from a file into a part's box, without sending a signal."""
        if name in ARMS:
            self.show_part(name, reading.numbers.points, is_in_per_cent=reading.numbers.is_in_per_cent)
        elif name in ARM_PARTS:
            self.by_arm.setChecked(True)
            self.show_part(name, tuple(reading.numbers.items()))
        else:
            self.show_part(name, reading.numbers)
        self._origins[name] = reading.origin

    def show_part(self, name: str, rows: Points | AtRisk, *, is_in_per_cent: bool = False) -> None:
        """Write one part's numbers into its box, without sending a signal."""
        lines = [_header(name, rows, is_in_per_cent=is_in_per_cent)]
        for numbers in rows:
            cells = ["NA" if number is None else format_number(number) for number in numbers]
            lines.append("; ".join(cells))
        with QSignalBlocker(self.boxes[name]):
            self.boxes[name].setPlainText("\n".join(lines))
        self._forget(name)

    def _forget(self, name: str) -> None:
        """Drop what was known of a part's last text, since it may not hold for the new one."""
        self._answers.pop(name, None)
        self._origins.pop(name, None)
        if name in ARMS:
            self.set_incidence("")

    def _paste(self, name: str) -> None:
        self.boxes[name].selectAll()
        self.boxes[name].paste()

    def _typed(self, name: str) -> None:
        self._forget(name)
        self._pause.start()
        self.changed.emit()


def _header(name: str, rows: Any, *, is_in_per_cent: bool) -> str:
    if name == "at_risk":
        return "time; treated; control"
    if name in ARM_PARTS:
        return "time; at risk"
    if not is_incidence(rows):
        return "time; survival"
    return "time; incidence (%)" if is_in_per_cent else "time; incidence"
