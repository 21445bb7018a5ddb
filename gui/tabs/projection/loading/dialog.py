"""Loading a trial, from its records or from its published curves, beside a preview of what would be loaded."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedWidget, QTabBar, QWidget

from core.base.errors import UserError
from core.base.words import listed
from core.base.work import Mapper, Progress
from core.models.projection.trial.checks import UNIT_CAVEAT, UnitInDoubt
from core.models.projection.trial.participants import Trial
from core.models.projection.trial.reading import TrialFile, remember
from core.models.projection.trial.source import Mapping, TrialSource
from core.models.projection.trial.tracing import AtRisk, Points, Tracing
from core.models.projection.wording import left_out
from core.storage.cells.load import load_sheets
from gui.base import dialogs
from gui.base.jobs import JobPool
from gui.base.preview_dialog import PreviewDialog
from gui.base.widgets import Notice, Offer, Panel, Text, column, row, sentence, tool_button
from gui.editor.raw_cells import RawCells
from gui.figures.chart_view import ChartView
from gui.figures.legend import Legend
from gui.figures.sheet_view import SheetView
from gui.frame.caveat_line import CaveatLine
from gui.tabs.projection.loading import attempts
from gui.tabs.projection.loading.attempts import Attempt, FileAttempt
from gui.tabs.projection.loading.mapping_form import MappingForm
from gui.tabs.projection.loading.tracing_form import PARTS, TracingForm

RECORDS, CURVES = range(2)

_KEPT = (
    "A study keeps this mapping and the file's path, but not the participants.",
    "A study keeps the tracing itself. The manual explains how to trace a figure.",
)


class TrialDialog(PreviewDialog):
    def __init__(
        self,
        parent: QWidget,
        pool: JobPool,
        earlier: TrialSource | None,
        tracing: Tracing | None,
        path: Path | None,
        keep: Callable[[TrialSource | Tracing], None],
    ) -> None:
        """Opens on the records in `path`, or without one on the published curves."""
        super().__init__(parent, pool, "Load a trial", "Load")
        self._keep, self._earlier = keep, earlier
        self._records = FileAttempt(to_do=["a file with one row a participant"])
        self.attempt: Attempt = self._records
        self.ways, self.views = QTabBar(expanding=False, drawBase=False), QTabBar(expanding=False, drawBase=False)
        for bar, name, titles in (
            (self.ways, "Way in", ("From &records", "From published &curves")),
            (self.views, "Preview", ("&Survival", "The &file")),
        ):
            bar.setAccessibleName(name)
            for title in titles:
                bar.addTab(title)
        self.form, self.tracing_form = MappingForm(), TracingForm()
        self.cells, self.counts, self.chart, self._legend = RawCells(), SheetView(), ChartView(), Legend()
        self.to_do, self.caveats, self._kept = Notice("note_fill"), CaveatLine(), Text(colour="faint", scale=0.95)
        self._forms, self._previews = QStackedWidget(), QStackedWidget()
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
        scroller, records, picture = QScrollArea(widgetResizable=True), QWidget(), Panel()
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(self.form)
        records.setLayout(column(row((self._file_name, 1), self.file_button), scroller, gap=2))
        picture.setLayout(column(self._legend, (self.chart, 1), self.counts, gap=1, margin=4))
        self.chart.setAccessibleName("Survival by arm")
        self.counts.setAccessibleName("Counts by arm")
        for stack, pages in ((self._forms, (records, self.tracing_form)), (self._previews, (picture, self.cells))):
            for page in pages:
                stack.addWidget(page)
        self._forms.setFixedWidth(21 * self.fontMetrics().height())
        shown = column(self.to_do, self.problem, self.caveats, self.views, (self._previews, 1), self._kept, gap=3)
        self.open_with(row(column(self.ways, (self._forms, 1), gap=4), (shown, 1)))

    def _change_way(self) -> None:
        way = self.ways.currentIndex()
        self._forms.setCurrentIndex(way)
        self._kept.setText(_KEPT[way])
        self.views.setVisible(way == RECORDS)
        if way == CURVES:
            self._read_curves()
        else:
            self._hold()
            self._show_records(self._records)

    def _hold(self) -> None:
        """What is on its way no longer matches the dialog."""
        self._stop()
        self.accept_button.setEnabled(False)

    def _choose_records(self) -> None:
        if path := dialogs.path_to_open(self, "Load a trial", dialogs.SPREADSHEETS):
            self._open_records(path)

    def _open_records(self, path: Path) -> None:
        """The last mapping is kept as far as it fits, since the file is often the same one, moved or updated."""
        mapping = self._earlier.mapping if self._earlier else Mapping()
        if self._earlier and self._earlier.name != path.name:
            mapping = mapping.model_copy(update={"date_order": "", "is_unit_confirmed": False})
        self._file_name.setText(
            self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, self._forms.width() * 2 // 3)
        )
        self._read_records(path, mapping, guesses=True)

    def _remap(self, name: str) -> None:
        if self._records.file:
            self._read_records(self._records.file, self.form.mapping(self._records.mapping), guesses=name == "sheet")

    def _confirm_unit(self) -> None:
        if self._records.file:
            mapping = self._records.mapping.model_copy(update={"is_unit_confirmed": True})
            self._read_records(self._records.file, mapping, guesses=False)

    def _read_records(self, file: TrialFile | Path, mapping: Mapping, *, guesses: bool) -> None:
        self.read(
            lambda progress, _: attempts.from_records(file, mapping, progress, guesses=guesses), self._show_records
        )

    def _show_records(self, attempt: FileAttempt) -> None:
        self._records = attempt
        self.form.setEnabled(attempt.contents is not None)
        if attempt.contents:
            self.cells.show_sheet(attempt.contents.columns.sheet)
            self.form.show_contents(attempt.contents, attempt.mapping)
        self._show(attempt, "Choose on the left")
        self.views.setCurrentIndex(int(attempt.contents is not None and attempt.loaded is None))

    def _choose_part(self, name: str) -> None:
        def work(path: Path, progress: Progress, _: Mapper) -> Points | AtRisk | str:
            try:
                return attempts.read_part(name, load_sheets(path, progress))
            except UserError as error:
                return f"In {path.name}: {error}"

        def take(rows: Points | AtRisk | str) -> None:
            if isinstance(rows, str):
                dialogs.warn(self, rows)
            else:
                self.tracing_form.show_part(name, rows)
            self._read_curves()

        if path := dialogs.path_to_open(self, PARTS[name], dialogs.SPREADSHEETS):
            self.read(partial(work, path), take)

    def _read_curves(self) -> None:
        texts, unit = self.tracing_form.texts(), self.tracing_form.unit.currentData()
        if self.ways.currentIndex() == CURVES:
            self.views.setCurrentIndex(0)
            show = partial(self._show, verb="Still to give")
            self.read(lambda progress, _: attempts.from_curves(texts, unit, progress), show)

    def _show(self, attempt: Attempt, verb: str) -> None:
        self.attempt, problem = attempt, attempt.problem
        self.to_do.say(f"{verb}: {'; '.join(attempt.to_do)}." if attempt.to_do and not problem else "")
        offers = [self._unit_offer()] * isinstance(problem, UnitInDoubt)
        place = "In " * isinstance(attempt, FileAttempt)
        self.problem.say(sentence(f"{place}{problem}") if problem else "", offers)
        self.accept_button.setEnabled(attempt.loaded is not None)
        self.caveats.show_caveats(self._caveats_on(attempt.loaded[1]) if attempt.loaded else [])
        self._legend.show_keys(attempt.chart.legend)
        self.chart.forget_axes()
        self.chart.show_content(attempt.chart)
        self.counts.setVisible(attempt.counts is not None)
        if attempt.counts:
            self.counts.show_content(attempt.counts)
            self.counts.setFixedHeight(self.counts.sizeHint().height() + 2)

    def _unit_offer(self) -> Offer:
        return "The unit is right", self._confirm_unit

    def _caveats_on(self, trial: Trial) -> list[tuple[str, list[Offer]]]:
        texts = [
            *trial.caveats,
            *(f"The column for {name} cannot be used. In {fault}" for name, fault in trial.faults.items()),
            left_out(trial),
        ]
        if trial.lacks:
            texts.append(f"A projection will ask for everyone's {listed(trial.lacks)}.")
        return [(sentence(text), [self._unit_offer()] * text.startswith(UNIT_CAVEAT)) for text in texts if text]

    def accept(self) -> None:
        if self.accept_button.isEnabled() and self.attempt.loaded:
            remember(*self.attempt.loaded)
            super().accept()
            self._keep(self.attempt.loaded[0])
