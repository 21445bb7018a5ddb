"""Loading a trial, from its records or from its published curves, beside a preview of what would be loaded."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedWidget, QTabBar, QWidget

from core.base.errors import UserError
from core.base.words import listed
from core.base.work import Mapper, Progress
from core.models.projection.trial.checks import UNIT_CAVEAT, UnconfirmedUnitError
from core.models.projection.trial.participants import Trial
from core.models.projection.trial.reading import TrialFile, remember
from core.models.projection.trial.source import Mapping, TrialSource
from core.models.projection.trial.traced.assembling import Reading
from core.models.projection.trial.traced.at_risk import OneArmError
from core.models.projection.trial.traced.incidence import UnknownScaleError
from core.models.projection.trial.traced.questions import Answers, Question
from core.models.projection.trial.tracing import Tracing
from core.models.projection.wording import left_out
from gui.base import dialogs, theme
from gui.base.jobs import JobPool
from gui.base.preview_dialog import PreviewDialog
from gui.base.widgets import Notice, Offer, Panel, Text, column, row, sentence, tool_button
from gui.editor.raw_cells import RawCells
from gui.figures.chart_view import ChartView
from gui.figures.legend import Legend
from gui.figures.sheet_view import SheetView
from gui.frame.caveat_line import CaveatLine
from gui.tabs.projection.loading import attempts
from gui.tabs.projection.loading.attempts import Attempt, CurvesAttempt, FileAttempt
from gui.tabs.projection.loading.mapping_form import MappingForm
from gui.tabs.projection.loading.question_line import QuestionLine
from gui.tabs.projection.loading.tracing_form import TITLES, TracingForm

# The tabs for the two ways of giving a trial.
RECORDS = 0
CURVES = 1

# The tabs of the preview.
_SURVIVAL = 0
_CELLS = 1

_WHAT_IS_KEPT = {
    RECORDS: "A study keeps this mapping and the file's path, but not the participants.",
    CURVES: "A study keeps the tracing itself. The manual explains how to trace a figure.",
}


def _tab_bar(name: str, *titles: str) -> QTabBar:
    bar = QTabBar(expanding=False, drawBase=False)
    bar.setAccessibleName(name)
    for title in titles:
        bar.addTab(title)
    return bar


class TrialDialog(PreviewDialog):
    """Opens on the records in `path`, or without one on the published curves. `keep` receives what is loaded."""

    def __init__(
        self,
        parent: QWidget,
        pool: JobPool,
        earlier: TrialSource | None,
        tracing: Tracing | None,
        path: Path | None,
        keep: Callable[[TrialSource | Tracing], None],
    ) -> None:
        super().__init__(parent, pool, "Load a trial", "Load")
        self._keep = keep
        self._earlier = earlier
        self._records = FileAttempt(to_do=["a file with one row a participant"])
        self.attempt: Attempt = self._records
        self.ways = _tab_bar("Way in", "From &records", "From published &curves")
        self.views = _tab_bar("Preview", "&Survival", "The &file")
        self.form = MappingForm()
        self.tracing_form = TracingForm()
        self.cells = RawCells()
        self.counts = SheetView()
        self.chart = ChartView()
        self._legend = Legend()
        self.to_do = Notice("note_fill")
        self.question = QuestionLine()
        self.caveats = CaveatLine()
        self._kept = Text(colour="faint", scale=theme.SMALL)
        self._forms = QStackedWidget()
        self._previews = QStackedWidget()
        self._file_name = Text(bold=True)
        self.file_button = tool_button("File…", "Choose a file with one row a participant", self._choose_records)
        if tracing:
            self.tracing_form.show_tracing(tracing)
        self._lay_out()
        self.ways.setCurrentIndex(RECORDS if path else CURVES)
        self.ways.currentChanged.connect(self._change_way)
        self.views.currentChanged.connect(self._previews.setCurrentIndex)
        self.form.changed.connect(self._remap)
        self.tracing_form.changed.connect(self._hold)
        self.tracing_form.settled.connect(self._read_curves)
        self.tracing_form.file_wanted.connect(self._choose_part)
        self._change_way()
        if path:
            self.to_do.say("Reading the file…")
            self._open_records(path)

    def _lay_out(self) -> None:
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(self.form)
        records = QWidget()
        records.setLayout(column(row((self._file_name, 1), self.file_button), scroller, gap=2))
        self._forms.addWidget(records)
        self._forms.addWidget(self.tracing_form)
        self._forms.setFixedWidth(21 * self.fontMetrics().height())

        picture = Panel()
        picture.setLayout(column(self._legend, (self.chart, 1), self.counts, gap=1, margin=4))
        self.chart.setAccessibleName("Survival by arm")
        self.counts.setAccessibleName("Counts by arm")
        self._previews.addWidget(picture)
        self._previews.addWidget(self.cells)

        left = column(self.ways, (self._forms, 1), gap=4)
        messages = (self.to_do, self.question, self.problem, self.caveats)
        right = column(*messages, self.views, (self._previews, 1), self._kept, gap=3)
        self.open_with(row(left, (right, 1)))

    def _change_way(self) -> None:
        way = self.ways.currentIndex()
        self._forms.setCurrentIndex(way)
        self._kept.setText(_WHAT_IS_KEPT[way])
        self.views.setVisible(way == RECORDS)
        if way == CURVES:
            self._read_curves()
        else:
            self._hold()
            self._show_records(self._records)

    def _hold(self) -> None:
        """Stop any reading and disable Load, since the dialog no longer holds what was being read."""
        self._stop()
        self.question.withdraw()
        self.accept_button.setEnabled(False)

    def _choose_records(self) -> None:
        if path := dialogs.path_to_open(self, "Load a trial", dialogs.SPREADSHEETS):
            self._open_records(path)

    def _open_records(self, path: Path) -> None:
        """The last mapping is kept as far as it fits, since the file is often the same one, moved or updated."""
        mapping = self._earlier.mapping if self._earlier else Mapping()
        if self._earlier and self._earlier.name != path.name:
            mapping = mapping.model_copy(update={"date_order": "", "is_unit_confirmed": False})
        width = self._forms.width() * 2 // 3
        self._file_name.setText(self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, width))
        self._read_records(path, mapping, guesses=True)

    def _remap(self, name: str) -> None:
        if self._records.file:
            mapping = self.form.mapping(self._records.mapping)
            self._read_records(self._records.file, mapping, guesses=name == "sheet")

    def _confirm_unit(self) -> None:
        if self._records.file:
            mapping = self._records.mapping.model_copy(update={"is_unit_confirmed": True})
            self._read_records(self._records.file, mapping, guesses=False)

    def _read_records(self, file: TrialFile | Path, mapping: Mapping, *, guesses: bool) -> None:
        def work(progress: Progress, _: Mapper) -> FileAttempt:
            return attempts.from_records(file, mapping, progress, guesses=guesses)

        self.read(work, self._show_records)

    def _show_records(self, attempt: FileAttempt) -> None:
        self._records = attempt
        self.form.setEnabled(attempt.contents is not None)
        if attempt.contents:
            self.cells.show_sheet(attempt.contents.columns.sheet)
            self.form.show_contents(attempt.contents, attempt.mapping)
        self._show(attempt, "Choose on the left")
        needs_mapping = attempt.contents is not None and attempt.loaded is None
        self.views.setCurrentIndex(_CELLS if needs_mapping else _SURVIVAL)

    def _choose_part(self, name: str) -> None:
        if path := dialogs.path_to_open(self, TITLES[name], dialogs.SPREADSHEETS):
            self._read_part_file(path, name, Answers())

    def _read_part_file(self, path: Path, name: str, answers: Answers) -> None:
        """Fill a part's box from a file. The box keeps its text until the file's questions have been answered."""
        read_again = partial(self._read_part_file, path)

        def take(outcome: Reading | UserError) -> None:
            if isinstance(outcome, Reading):
                self.tracing_form.show_reading(name, outcome)
                self._read_curves()
            elif isinstance(outcome, Question):
                self._ask_where(outcome, answers, partial(read_again, name))
            elif isinstance(outcome, OneArmError):
                self._ask_arm(f"{path.name} has", lambda part: read_again(part, Answers(sheet=answers.sheet)))
            else:
                dialogs.warn(self, sentence(str(outcome)))
                self._read_curves()

        self.question.withdraw()
        self.read(lambda progress, _: attempts.from_part_file(name, path, answers, progress), take)

    def _ask(self, text: str, options: dict[str, str], take: Callable[[str], None]) -> None:
        self.to_do.say("")
        self.problem.say("")
        self.question.ask(sentence(text), options, take)

    def _ask_where(self, question: Question, answers: Answers, take: Callable[[Answers], None]) -> None:
        self._ask(str(question), question.options, lambda answer: take(replace(answers, **{question.about: answer})))

    def _ask_arm(self, subject: str, take: Callable[[str], None]) -> None:
        options = {"at_risk_treated": "The treated arm's", "at_risk_control": "The control arm's"}
        self._ask(f"Whose numbers at risk are these? {subject} only one arm's.", options, take)

    def _read_curves(self) -> None:
        texts = self.tracing_form.texts()
        unit = self.tracing_form.unit.currentData()
        particulars = self.tracing_form.particulars()
        if self.ways.currentIndex() == CURVES:
            self.views.setCurrentIndex(_SURVIVAL)
            self.read(lambda progress, _: attempts.from_curves(texts, unit, progress, particulars), self._show_curves)

    def _show_curves(self, attempt: CurvesAttempt) -> None:
        form = self.tracing_form
        self._show(attempt, "Still to give")
        form.incidence_row.setVisible(attempt.has_incidence)
        problem = attempt.problem
        if isinstance(problem, Question):
            answers = form.particulars().answers.get(attempt.part, Answers())
            self._ask_where(problem, answers, partial(self._take_columns, attempt.part))
        elif isinstance(problem, OneArmError):
            self._ask_arm("The text has", self._take_arm)
        elif isinstance(problem, UnknownScaleError):
            self._ask(str(problem), {"percent": "Per cent", "share": "A share of 1"}, self._take_scale)

    def _take_columns(self, name: str, answers: Answers) -> None:
        self.tracing_form.set_answers(name, answers)
        self._read_curves()

    def _take_arm(self, name: str) -> None:
        self.tracing_form.move_to_arm(name)
        self._read_curves()

    def _take_scale(self, scale: str) -> None:
        self.tracing_form.set_incidence(scale)
        self._read_curves()

    def _show(self, attempt: Attempt, to_do_heading: str) -> None:
        self.attempt = attempt
        self.question.withdraw()
        if attempt.to_do and not attempt.problem:
            self.to_do.say(f"{to_do_heading}: {'; '.join(attempt.to_do)}.")
        else:
            self.to_do.say("")
        self._show_problem(attempt)
        self.accept_button.setEnabled(attempt.loaded is not None)
        self.caveats.show_caveats(self._caveats_on(attempt.loaded[1]) if attempt.loaded else [])
        self._legend.show_keys(attempt.chart.legend)
        self.chart.forget_axes()
        self.chart.show_content(attempt.chart)
        self.counts.setVisible(attempt.counts is not None)
        if attempt.counts:
            self.counts.show_content(attempt.counts)
            self.counts.setFixedHeight(self.counts.sizeHint().height() + 2)

    def _show_problem(self, attempt: Attempt) -> None:
        problem = attempt.problem
        if problem is None:
            self.problem.say("")
            return
        # An error in a file of records begins with the file's name.
        text = f"In {problem}" if isinstance(attempt, FileAttempt) else str(problem)
        offers = [self._unit_offer()] if isinstance(problem, UnconfirmedUnitError) else []
        self.problem.say(sentence(text), offers)

    def _unit_offer(self) -> Offer:
        return "The unit is right", self._confirm_unit

    def _caveats_on(self, trial: Trial) -> list[tuple[str, list[Offer]]]:
        texts = list(trial.caveats)
        for name, fault in trial.faults.items():
            texts.append(f"The column for {name} cannot be used. In {fault}")
        if rows_left_out := left_out(trial):
            texts.append(rows_left_out)
        if trial.lacks:
            texts.append(f"A projection will ask for everyone's {listed(trial.lacks)}.")
        caveats = []
        for text in texts:
            offers = [self._unit_offer()] if text.startswith(UNIT_CAVEAT) else []
            caveats.append((sentence(text), offers))
        return caveats

    def accept(self) -> None:
        if self.accept_button.isEnabled() and self.attempt.loaded:
            source, trial = self.attempt.loaded
            remember(source, trial)
            super().accept()
            self._keep(source)
