"""The preview of a file: its cells, how they were read, and the means to correct that. Reading runs on the pool."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from core.base.errors import UserError
from core.base.work import Mapper, Progress
from core.mortality.reading.choice.choosing import SCREENFUL, in_offered_order
from core.mortality.reading.options import Reading, ReadOptions
from core.mortality.reading.reader import TableFile
from core.mortality.table import SEXES, MortalityTable
from core.storage.cells.sheet import Sheet
from gui.base.folding import Lines
from gui.base.jobs import JobPool
from gui.base.preview_dialog import PreviewDialog
from gui.base.widgets import Notice, column, fill_list, narrow_list, row, sentence
from gui.figures.chart_view import ChartView
from gui.figures.legend import Legend
from gui.library import curves
from gui.library.pointing_pane import PointingPane

_AS_FOUND = "As found"
_LONGEST_NAME = 80
_WARNINGS_ON_TOP = 2
"""This many warnings are shown above the cells. The rest go into the account."""
_ACCOUNT_LINES = 4
_SIDE_WIDTH_LINES = 21
_LEAST_CURVE_LINES = 7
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
}
"""The label and the fixed choices of each list, by the field of `ReadOptions` that it sets."""


@dataclass
class _Attempt:
    """How far one try at reading got. It ends with either a reading or a problem."""

    file: TableFile | None = None
    choices: list[str] = field(default_factory=list)
    reading: Reading | None = None
    problem: str = ""
    is_pointed: bool = False
    has_more_choices: bool = False
    """Whether the file has more tables than `choices`, which is a screenful at most."""

    @property
    def is_unfinished(self) -> bool:
        """True when the user has begun to point, and the ages or the values are still to come."""
        return self.is_pointed and ": point at the " in self.problem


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

        self._build_choices()
        self._build_preview()
        self.pane = PointingPane(has_cardiovascular=not cardiovascular)
        self.pane.changed.connect(self._read)
        self.cells = self.pane.cells

        side = QWidget()
        side.setFixedWidth(_SIDE_WIDTH_LINES * self.fontMetrics().height())
        side.setLayout(column(self._form, self.expectancy, self._legend, (self.chart, 1000), None, gap=3))
        # Messages come and go as the user points, so they are beneath the cells, which then stay put.
        file = column((self.pane, 1), self.problem, self.warnings, self.account, gap=4)
        self.open_with(row((file, 1), side, gap=14))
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

    def _build_choices(self) -> None:
        self.name = QLineEdit(maxLength=_LONGEST_NAME)
        self.search = QLineEdit(placeholderText="A place, a year or a sheet", clearButtonEnabled=True)
        self.search.textEdited.connect(self._read)
        self.choice = self._new_list("Table in the file", {})
        self.sheet_list = narrow_list()
        self.sheet_list.activated.connect(self._show_chosen_sheet)
        self.lists = {
            option: self._new_list(label, {None: _AS_FOUND, **values}) for option, (label, values) in _OPTIONS.items()
        }
        self.all_causes = QCheckBox("Take it as all causes, whatever it says")
        self.all_causes.clicked.connect(self._read)

        form = self._form = QFormLayout(verticalSpacing=3)
        form.addRow("Name", self.name)
        form.addRow("Find a table", self.search)
        form.addRow("Table in the file", self.choice)
        form.addRow("Sheet shown", self.sheet_list)
        for option, (label, _) in _OPTIONS.items():
            form.addRow(label, self.lists[option])
        form.addRow(self.all_causes)
        form.setRowVisible(self.name, not self._cardiovascular)
        self._show_what_applies()

    def _build_preview(self) -> None:
        line_height = self.fontMetrics().height()
        self.warnings = Notice()
        self.account = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.account.setAccessibleName("How the file was understood")
        self.account.setFixedHeight(_ACCOUNT_LINES * line_height + 10)
        self.expectancy = Lines(2, bold=True)
        self._legend = Legend()
        self.chart = ChartView()
        self.chart.setMinimumHeight(_LEAST_CURVE_LINES * line_height)
        self.chart.hide()

    def _new_list(self, label: str, values: dict[Any, str]) -> QComboBox:
        box = narrow_list()
        box.setAccessibleName(label)
        fill_list(box, values.items())
        box.activated.connect(self._read)
        return box

    def _options(self) -> ReadOptions:
        chosen = {option: box.currentData() for option, box in self.lists.items()}
        return ReadOptions(
            **chosen,
            select=tuple(filter(None, map(str.strip, self.search.text().split(",")))),
            choice=self.choice.currentData() or "",
            all_causes=self.all_causes.isChecked(),
            pointing=self.pane.pointing,
        )

    def _read(self) -> None:
        options = self._options()
        # The job must not hold on to the dialog, so it gets what it needs as locals.
        loaded_file = self.attempt.file
        load = self._load

        def work(progress: Progress, _: Mapper) -> _Attempt:
            attempt = _Attempt(loaded_file, is_pointed=options.pointing is not None)
            try:
                attempt.file = loaded_file or load(progress)
                if not attempt.is_pointed:
                    candidates = in_offered_order(attempt.file.candidates(options, progress))
                    attempt.choices = [candidate.label for candidate in candidates[:SCREENFUL]]
                    attempt.has_more_choices = len(candidates) > SCREENFUL
                attempt.reading = attempt.file.read(options, progress)
            except UserError as error:
                attempt.problem = str(error)
            return attempt

        self.account.setPlainText("Reading…")
        self.read(work, self._show)

    def _show(self, attempt: _Attempt) -> None:
        self.attempt = attempt
        reading = attempt.reading
        self._list_tables(attempt)
        self._show_cells(attempt)
        self._show_what_applies()
        self.problem.fill = "note_fill" if attempt.is_unfinished else "error_fill"
        self.problem.say(_problem_in_words(attempt))
        self.accept_button.setEnabled(reading is not None)
        self.chart.setVisible(reading is not None)
        self._legend.setVisible(reading is not None)
        self.account.setVisible(reading is not None)
        if reading:
            self._show_reading(reading)
        else:
            self.warnings.say("")
            self.expectancy.say("There is no table yet.")

    def _show_reading(self, reading: Reading) -> None:
        top_warnings = list(reading.caveats.warnings)[:_WARNINGS_ON_TOP]
        self.warnings.say("\n".join(map(sentence, top_warnings)))
        self.account.setPlainText("\n".join(_account(reading)))
        self.expectancy.say(_expectancies(reading.table))
        chart = curves.preview(reading.table, "cardiovascular" if self._cardiovascular else "all_causes")
        chart = replace(chart, y=replace(chart.y, label="Yearly risk (%)"))  # The usual label needs a taller chart.
        self._legend.show_keys(chart.legend)
        self.chart.forget_axes()
        self.chart.show_content(chart)
        if not self.name.isModified():
            self.name.setText(reading.table.name[:_LONGEST_NAME])
            self.name.setCursorPosition(0)

    def _show_what_applies(self) -> None:
        """Pointing overrules the choice of a table, its sex and its cause, so those controls go."""
        attempt = self.attempt
        is_found = attempt.file is not None and not attempt.is_pointed
        series = list(attempt.reading.series.values()) if attempt.reading else []
        names_its_sex = all(one.sex for one in series)
        has_doubtful_cause = "--all-causes" in attempt.problem or self.all_causes.isChecked()
        may_be_all_causes = not self._cardiovascular and (has_doubtful_cause or any(one.cause for one in series))
        form = self._form
        form.setRowVisible(self.search, is_found and (attempt.has_more_choices or bool(self.search.text())))
        form.setRowVisible(self.choice, is_found and len(attempt.choices) > 1)
        form.setRowVisible(self.sheet_list, self.sheet_list.count() > 1)
        form.setRowVisible(self.lists["sex"], is_found and not names_its_sex)
        form.setRowVisible(self.all_causes, is_found and may_be_all_causes)

    def _list_tables(self, attempt: _Attempt) -> None:
        if attempt.is_pointed:
            return
        chosen = attempt.reading.choice if attempt.reading else self.choice.currentData()
        labels = attempt.choices
        if attempt.reading and chosen not in labels:
            labels = [chosen, *labels[: SCREENFUL - 1]]
        fill_list(self.choice, [(label, label or "The only one") for label in labels], chosen)
        self.choice.setPlaceholderText("Choose one")

    def _show_cells(self, attempt: _Attempt) -> None:
        if attempt.file is None:
            return
        sheets = attempt.file.sheets
        read = attempt.reading.series if attempt.reading else {}
        self.pane.show_reading(sheets, read)
        if sheets and not attempt.is_pointed:
            sheet = _sheet_to_show(sheets, {series.sheet.name for series in read.values()}, attempt.problem)
            names = [f"{one.name} (hidden)" if one.is_hidden else one.name for one in sheets]
            fill_list(self.sheet_list, enumerate(names), sheets.index(sheet))
            self.pane.show_sheet(sheet)

    def _show_chosen_sheet(self, index: int) -> None:
        assert self.attempt.file
        self.pane.show_sheet(self.attempt.file.sheets[index])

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


def _sheet_to_show(sheets: list[Sheet], names_read: set[str], problem: str) -> Sheet:
    """The first that was read, or that the problem names, or else the first visible one."""
    for sheet in sheets:
        if sheet.name in names_read or f'sheet "{sheet.name}"' in problem:
            return sheet
    return next((sheet for sheet in sheets if not sheet.is_hidden), sheets[0])


def _problem_in_words(attempt: _Attempt) -> str:
    """The list beside it has the tables to choose from, so the question need not name them all."""
    if attempt.is_unfinished:
        return "Select the ages and press Ages. Then select the values, and press Men, Women or Both."
    if "Choose one (--select)" in attempt.problem:
        return sentence(f"From {attempt.problem.partition(' (--select)')[0]} on the right, or point at its cells.")
    return sentence(f"From {attempt.problem}") if attempt.problem else ""


def _expectancies(table: MortalityTable) -> str:
    """Each sex's life expectancy, at the first age that all of them have."""
    age = max(rows.first_age for rows in table.sexes.values())
    years = [
        f"{SEXES[sex].lower()} {rows.life_expectancy(age):.1f}"
        for sex, rows in table.sexes.items()
        if age <= rows.last_age
    ]
    return f"Life expectancy at {age}: {', '.join(years)} years."


def _account(reading: Reading) -> list[str]:
    """The lines beneath the cells: the warnings that are not on top, the reader's notes, and each sex's ages."""
    other_warnings = list(reading.caveats.warnings)[_WARNINGS_ON_TOP:]
    lines = [sentence(text) for text in (*other_warnings, *reading.caveats.notes)]
    for sex, rows in reading.table.sexes.items():
        lines.append(f"{SEXES[sex]}: ages {rows.first_age} to {rows.last_age}.")
    return lines
