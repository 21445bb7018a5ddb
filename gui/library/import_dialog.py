"""The preview of a file: how it was understood, with the means to correct that. Reading runs on the pool."""

from collections.abc import Callable
from dataclasses import dataclass, field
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
from core.storage.cells.sheet import Sheet, column_letters
from gui.base.jobs import JobPool
from gui.base.preview_dialog import PreviewDialog
from gui.base.widgets import Notice, Text, column, fill_list, narrow_list, row, sentence
from gui.editor.raw_cells import RawCells
from gui.figures.chart_view import ChartView
from gui.figures.legend import Legend
from gui.library import curves

_AS_FOUND = "As found"
_MOST_CHOICES = 5000
_MOST_COLUMNS = 700
_LONGEST_NAME = 80
_WARNINGS_ON_TOP = 3
"""This many warnings are shown above the curve. The rest go into the account beneath it."""
_CURVE_PAGE = 0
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
"""The label and the fixed choices of each list, by the field of `ReadOptions` that it sets."""


@dataclass
class _Attempt:
    """How far one try at reading got. It ends with either a reading or a problem."""

    file: TableFile | None = None
    choices: list[str] = field(default_factory=list)
    reading: Reading | None = None
    problem: str = ""


class ImportDialog(PreviewDialog):
    """Shows how a file was read, and reads it again whenever the user corrects something."""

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
        """Open the dialog and start reading. `keep` gets the table if the user accepts it."""
        if cardiovascular:
            super().__init__(parent, pool, f"Cardiovascular rates from {source}", "Add the column")
        else:
            super().__init__(parent, pool, f"Import a table from {source}", "Import")
        self._load = load
        self._keep = keep
        self._cardiovascular = cardiovascular
        self.attempt = _Attempt()

        self.name = QLineEdit(maxLength=_LONGEST_NAME)
        self.choice = self._new_list("Table in the file", {})
        self.lists: dict[str, QComboBox] = {}
        for option, (label, values) in _OPTIONS.items():
            self.lists[option] = self._new_list(label, {None: _AS_FOUND, **values})
        self.all_causes = QCheckBox("Take it as all causes, whatever it says")
        self.all_causes.clicked.connect(self._read)

        self.warnings = Notice()
        self.account = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.account.setAccessibleName("How the file was understood")
        self.account.setFixedHeight(7 * self.fontMetrics().height())
        self.chart = ChartView()
        self._legend = Legend()
        self.cells = RawCells()
        self.pages = self._new_pages()

        self._form = self._new_form()
        preview = column(self.problem, self.warnings, (self.pages, 1), self.account)
        self.open_with(row((self._form, 0), (preview, 1), gap=14))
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
        """Open the dialog on a file. With `cardiovascular_for`, it is read as that table's cardiovascular rates."""

        def load(progress: Progress) -> TableFile:
            return TableFile.open(path, cardiovascular_for, progress)

        return cls(parent, pool, path.name, load, keep, cardiovascular=cardiovascular_for is not None)

    def _new_pages(self) -> QTabWidget:
        curve = QWidget()
        curve.setLayout(column(self._legend, (self.chart, 1), gap=0, margin=4))
        pages = QTabWidget()
        pages.addTab(curve, "Curve")
        pages.addTab(self.cells, "Cells in the file")
        return pages

    def _new_form(self) -> QFormLayout:
        form = QFormLayout()
        form.addRow("Name", self.name)
        form.addRow("Table in the file", self.choice)
        form.addRow(Text("If it was misread", bold=True))
        for option, (label, _) in _OPTIONS.items():
            form.addRow(label, self.lists[option])
        form.addRow(self.all_causes)
        form.setRowVisible(self.name, not self._cardiovascular)
        form.setRowVisible(self.all_causes, not self._cardiovascular)
        return form

    def _new_list(self, label: str, values: dict[Any, str]) -> QComboBox:
        box = narrow_list(18)
        box.setAccessibleName(label)
        fill_list(box, values.items())
        box.activated.connect(self._read)
        return box

    def _read(self) -> None:
        chosen = {option: box.currentData() for option, box in self.lists.items()}
        options = ReadOptions(**chosen, all_causes=self.all_causes.isChecked(), choice=self.choice.currentData() or "")
        # The job must not hold on to the dialog, so it gets what it needs as locals.
        loaded_file = self.attempt.file
        load = self._load

        def work(progress: Progress, _: Mapper) -> _Attempt:
            attempt = _Attempt(loaded_file)
            try:
                attempt.file = loaded_file or load(progress)
                attempt.choices = [candidate.label for candidate in attempt.file.candidates(options, progress)]
                attempt.reading = attempt.file.read(options, progress)
            except UserError as error:
                attempt.problem = str(error)
            return attempt

        self.account.setPlainText("Reading…")
        self.read(work, self._show)

    def _show(self, attempt: _Attempt) -> None:
        self.attempt = attempt
        self._list_tables(attempt)
        self._list_sheets_and_columns(attempt)
        self.problem.say(sentence(f"From {attempt.problem}") if attempt.problem else "")
        if attempt.reading:
            self._show_reading(attempt.reading)
        else:
            self.warnings.say("")
            self.account.setPlainText("")
            self.accept_button.setEnabled(False)
            self.pages.setTabEnabled(_CURVE_PAGE, False)

    def _show_reading(self, reading: Reading) -> None:
        top_warnings = list(reading.caveats.warnings)[:_WARNINGS_ON_TOP]
        self.warnings.say("\n".join(map(sentence, top_warnings)))
        self.account.setPlainText("\n".join(_account(reading)))
        self.accept_button.setEnabled(True)
        had_curve = self.pages.isTabEnabled(_CURVE_PAGE)
        self.pages.setTabEnabled(_CURVE_PAGE, True)
        chart = curves.preview(reading.table, "cardiovascular" if self._cardiovascular else "all_causes")
        self._legend.show_keys(chart.legend)
        self.chart.forget_axes()
        self.chart.show_content(chart)
        if not had_curve:
            self.pages.setCurrentIndex(_CURVE_PAGE)
        if not self.name.isModified():
            self.name.setText(reading.table.name[:_LONGEST_NAME])
            self.name.setCursorPosition(0)

    def _list_tables(self, attempt: _Attempt) -> None:
        chosen = attempt.reading.choice if attempt.reading else self.choice.currentData()
        labels = attempt.choices[:_MOST_CHOICES]
        if chosen in attempt.choices[_MOST_CHOICES:]:
            labels.append(chosen)
        fill_list(self.choice, [(label, label or "The only one") for label in labels], chosen)
        self.choice.setPlaceholderText("Choose one" if len(labels) > 1 else "")
        self.choice.setEnabled(len(labels) > 1)

    def _list_sheets_and_columns(self, attempt: _Attempt) -> None:
        sheets = attempt.file.sheets if attempt.file else []
        sheet_list = self.lists["sheet"]
        chosen_name = sheet_list.currentData()
        names = [(sheet.name, f"{sheet.name} (hidden)" if sheet.is_hidden else sheet.name) for sheet in sheets]
        fill_list(sheet_list, [(None, _AS_FOUND), *names], chosen_name)
        self._form.setRowVisible(sheet_list, len(sheets) > 1)
        if not sheets:
            return
        messages = " ".join(attempt.reading.caveats.notes) if attempt.reading else attempt.problem
        sheet = _sheet_to_show(sheets, chosen_name, messages)
        self.cells.show_sheet(sheet)
        column_count = min(sheet.width, _MOST_COLUMNS)
        columns = [(number, f"Column {column_letters(number)}") for number in range(column_count)]
        for column_list in (self.lists["age_column"], self.lists["value_column"]):
            fill_list(column_list, [(None, _AS_FOUND), *columns], column_list.currentData())

    def accept(self) -> None:
        reading = self.attempt.reading
        if not reading or not self.accept_button.isEnabled():
            return
        table = reading.table
        typed_name = " ".join(self.name.text().split())
        name = typed_name if typed_name and not self._cardiovascular else table.name
        caveats = [sentence(text) for text in (*reading.caveats.notes, *reading.caveats.warnings)]
        note = " ".join([table.note, *caveats]).strip()
        super().accept()
        self._keep(table.model_copy(update={"name": name, "note": note}))


def _sheet_to_show(sheets: list[Sheet], chosen_name: str | None, messages: str) -> Sheet:
    """The sheet that the user chose, or else one that the reader's messages name, or else the first visible one."""
    for sheet in sheets:
        if sheet.name == chosen_name or (not chosen_name and f'sheet "{sheet.name}"' in messages):
            return sheet
    return next((sheet for sheet in sheets if not sheet.is_hidden), sheets[0])


def _account(reading: Reading) -> list[str]:
    """The lines beneath the curve: each sex in brief, the reader's notes, and the warnings that are not on top."""
    lines = []
    for sex, rows in reading.table.sexes.items():
        years = rows.life_expectancy(rows.first_age)
        lines.append(
            f"{SEXES[sex]}: ages {rows.first_age} to {rows.last_age}; "
            f"life expectancy at {rows.first_age} is {years:.1f} years."
        )
    other_warnings = list(reading.caveats.warnings)[_WARNINGS_ON_TOP:]
    return lines + [sentence(text) for text in (*reading.caveats.notes, *other_warnings)]
