"""The preview of a file: how it was understood, with the means to correct that. Reading runs on the pool."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QWidget,
)

from core.base.errors import UserError
from core.base.work import Mapper, Progress
from core.mortality.reading.options import Reading, ReadOptions
from core.mortality.reading.reader import TableFile
from core.mortality.table import SEXES, MortalityTable
from core.storage.cells.sheet import column_letters
from gui.base.jobs import JobPool
from gui.base.preview_dialog import PreviewDialog
from gui.base.widgets import Notice, Text, column, fill_list, narrow_list, row, sentence
from gui.editor.raw_cells import RawCells
from gui.figures.chart_view import ChartView
from gui.figures.legend import Legend
from gui.library import curves

_AS_FOUND = "As found"
_MOST_CHOICES = 5000
_OPTIONS: dict[str, tuple[str, dict[Any, str]]] = {
    "sex": ("Sex, if it names none", {"male": "Men", "female": "Women"}),
    "values": (
        "The values are",
        {
            "probability": "Probabilities over each row (q)",
            "yearly-probability": "Yearly probabilities",
            "rate": "Death rates (m)",
            "survivors": "Survivors (l)",
        },
    ),
    "per": (
        "Their unit",
        {1: "Plain (0 to 1)", 100: "Per cent", 1000: "Per 1,000", 10_000: "Per 10,000", 100_000: "Per 100,000"},
    ),
    "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
    "sheet": ("Sheet", {}),
    "age_column": ("Ages are in", {}),
    "value_column": ("Values are in", {}),
}


@dataclass
class _Attempt:
    file: TableFile | None = None
    choices: list[str] = field(default_factory=list)
    reading: Reading | None = None
    problem: str = ""


class ImportDialog(PreviewDialog):
    def __init__(
        self,
        parent: QWidget,
        pool: JobPool,
        source: str,
        load: Callable[[Progress], TableFile],
        keep: Callable[[MortalityTable], None],
        *,
        cardiovascular: bool = False,
    ) -> None:
        """Opens at once. `keep` gets the table if the user accepts it."""
        title = f"{'Cardiovascular rates' if cardiovascular else 'Import a table'} from {source}"
        super().__init__(parent, pool, title, "Add the column" if cardiovascular else "Import")
        self._load, self._keep, self._cardiovascular = load, keep, cardiovascular
        self.attempt = _Attempt()

        self.name = QLineEdit(maxLength=80)
        self.choice = self._list("Table in the file", {})
        self.lists = {
            option: self._list(label, {None: _AS_FOUND, **values}) for option, (label, values) in _OPTIONS.items()
        }
        self.all_causes = QCheckBox("Take it as all causes, whatever it says")
        self.all_causes.clicked.connect(self._read)
        self.warnings = Notice()
        self.account = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.account.setAccessibleName("How the file was understood")
        self.account.setFixedHeight(7 * self.fontMetrics().height())
        self.chart, self._legend, self.cells, curve = ChartView(), Legend(), RawCells(), QWidget()
        curve.setLayout(column(self._legend, (self.chart, 1), gap=0, margin=4))
        self.pages = QTabWidget()
        self.pages.addTab(curve, "Curve")
        self.pages.addTab(self.cells, "Cells in the file")

        self._form = QFormLayout()
        self._form.addRow("Name", self.name)
        self._form.addRow("Table in the file", self.choice)
        self._form.addRow(Text("If it was misread", bold=True))
        for option, (label, _) in _OPTIONS.items():
            self._form.addRow(label, self.lists[option])
        self._form.addRow(self.all_causes)
        for widget in (self.name, self.all_causes):
            self._form.setRowVisible(widget, not cardiovascular)
        shown = column(self.problem, self.warnings, (self.pages, 1), self.account)
        self.open_with(row((self._form, 0), (shown, 1), gap=14))
        self._read()

    @classmethod
    def of_file(
        cls,
        parent: QWidget,
        pool: JobPool,
        path: Path,
        keep: Callable[[MortalityTable], None],
        cardiovascular_for: MortalityTable | None = None,
    ) -> Self:
        def load(progress: Progress) -> TableFile:
            return TableFile.open(path, cardiovascular_for, progress)

        return cls(parent, pool, path.name, load, keep, cardiovascular=cardiovascular_for is not None)

    def _list(self, label: str, values: dict[Any, str]) -> QComboBox:
        box = narrow_list(18)
        box.setAccessibleName(label)
        fill_list(box, values.items())
        box.activated.connect(self._read)
        return box

    def _read(self) -> None:
        chosen = {option: box.currentData() for option, box in self.lists.items()}
        options = ReadOptions(**chosen, all_causes=self.all_causes.isChecked())
        options = replace(options, choice=self.choice.currentData() or "")
        file, load = self.attempt.file, self._load

        def work(progress: Progress, _: Mapper) -> _Attempt:
            attempt = _Attempt(file)
            try:
                attempt.file = file or load(progress)
                attempt.choices = [candidate.label for candidate in attempt.file.candidates(options, progress)]
                attempt.reading = attempt.file.read(options, progress)
            except UserError as error:
                attempt.problem = str(error)
            return attempt

        self.account.setPlainText("Reading…")
        self.read(work, self._show)

    def _show(self, attempt: _Attempt) -> None:
        self.attempt, reading = attempt, attempt.reading
        self._show_choices(attempt)
        self.problem.say(attempt.problem and sentence(f"From {attempt.problem}"))
        self.warnings.say("\n".join(map(sentence, list(reading.caveats.warnings)[:3])) if reading else "")
        self.account.setPlainText("\n".join(_account(reading)) if reading else "")
        self.accept_button.setEnabled(reading is not None)
        was_blocked = not self.pages.isTabEnabled(0)
        self.pages.setTabEnabled(0, reading is not None)
        if reading:
            chart = curves.preview(reading.table, "cardiovascular" if self._cardiovascular else "all_causes")
            self._legend.show_keys(chart.legend)
            self.chart.forget_axes()
            self.chart.show_content(chart)
            if was_blocked:
                self.pages.setCurrentIndex(0)
            if not self.name.isModified():
                self.name.setText(reading.table.name[:80])
                self.name.setCursorPosition(0)

    def _show_choices(self, attempt: _Attempt) -> None:
        chosen = attempt.reading.choice if attempt.reading else self.choice.currentData()
        labels = attempt.choices[:_MOST_CHOICES] + [chosen] * (chosen in attempt.choices[_MOST_CHOICES:])
        fill_list(self.choice, [(label, label or "The only one") for label in labels], chosen)
        self.choice.setPlaceholderText("Choose one" if len(labels) > 1 else "")
        self.choice.setEnabled(len(labels) > 1)
        sheets = attempt.file.sheets if attempt.file else []
        pointed = self.lists["sheet"].currentData()
        names = [(sheet.name, sheet.name + " (hidden)" * sheet.is_hidden) for sheet in sheets]
        fill_list(self.lists["sheet"], [(None, _AS_FOUND), *names], pointed)
        self._form.setRowVisible(self.lists["sheet"], len(sheets) > 1)
        if sheets:
            said = " ".join(attempt.reading.caveats.notes) if attempt.reading else attempt.problem
            meant = (s for s in sheets if s.name == pointed or (not pointed and f'sheet "{s.name}"' in said))
            sheet = next(meant, min(sheets, key=lambda sheet: sheet.is_hidden))
            self.cells.show_sheet(sheet)
            columns = [(number, f"Column {column_letters(number)}") for number in range(min(sheet.width, 700))]
            for option in ("age_column", "value_column"):
                fill_list(self.lists[option], [(None, _AS_FOUND), *columns], self.lists[option].currentData())

    def accept(self) -> None:
        if (reading := self.attempt.reading) and self.accept_button.isEnabled():
            table = reading.table
            caveats = [sentence(text) for text in (*reading.caveats.notes, *reading.caveats.warnings)]
            name = table.name if self._cardiovascular else " ".join(self.name.text().split()) or table.name
            super().accept()
            self._keep(table.model_copy(update={"name": name, "note": " ".join([table.note, *caveats]).strip()}))


def _account(reading: Reading) -> list[str]:
    lines = [
        f"{SEXES[sex]}: ages {rows.first_age} to {rows.last_age}; life expectancy at {rows.first_age} is "
        f"{rows.life_expectancy(rows.first_age):.1f} years."
        for sex, rows in reading.table.sexes.items()
    ]
    return lines + [sentence(text) for text in (*reading.caveats.notes, *list(reading.caveats.warnings)[3:])]
