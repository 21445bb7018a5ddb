"""Loading a trial: its mapping beside a preview of the file, with the counts by arm. Reading runs on the pool."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from core.base.errors import UserError
from core.base.words import listed
from core.base.work import Mapper, Progress
from core.models.projection import numbers
from core.models.projection.trial.participants import Trial
from core.models.projection.trial.reading import TrialFile, remember
from core.models.projection.trial.source import Mapping, TrialSource
from core.models.projection.wording import left_out
from gui.base.jobs import JobPool
from gui.base.preview_dialog import PreviewDialog, without_flags
from gui.base.widgets import Notice, Text, column, row
from gui.editor.raw_cells import RawCells
from gui.figures.sheet_view import SheetView
from gui.tabs.projection.mapping_form import Contents, MappingForm
from gui.tabs.projection.one_setting import arms_sheet


@dataclass
class _Attempt:
    file: TrialFile | None
    mapping: Mapping
    contents: Contents | None = None
    loaded: tuple[TrialSource, Trial] | None = None
    problem: str = ""


class MappingDialog(PreviewDialog):
    def __init__(
        self, parent: QWidget, pool: JobPool, path: Path, mapping: Mapping, keep: Callable[[TrialSource], None]
    ) -> None:
        super().__init__(parent, pool, f"Load a trial from {path.name}", "Load")
        self._path, self._keep = path, keep
        self.attempt = _Attempt(None, mapping)
        self.form, self.cells, self.counts = MappingForm(), RawCells(), SheetView()
        self.left_out, self.to_do = Notice(), Notice("note_fill")
        self.form.changed.connect(lambda: self._read(self.form.mapping(self.attempt.mapping)))
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(self.form)
        scroller.setFixedWidth(22 * self.fontMetrics().height())
        privacy = Text(
            "A study keeps this mapping and the file's path, but not the participants.", colour="faint", wrap=True
        )
        shown = column(self.to_do, self.problem, self.counts, self.left_out, (self.cells, 1), privacy)
        self.counts.hide()
        self.open_with(row(scroller, (shown, 1)))
        self._read(mapping, is_first=True)

    def _read(self, mapping: Mapping, *, is_first: bool = False) -> None:
        file, path = self.attempt.file, self._path

        def work(progress: Progress, _: Mapper) -> _Attempt:
            attempt = _Attempt(file, mapping)
            try:
                attempt.file = found = file or TrialFile.open(path, progress)
                names = [sheet.name for sheet in found.sheets]
                attempt.contents = Contents.of(names, found.columns(mapping.sheet * (mapping.sheet in names)), mapping)
                if not is_first:
                    chosen = {header: text for header, text in mapping.where.items() if text}
                    attempt.loaded = found.read(mapping.model_copy(update={"where": chosen}))
            except UserError as error:
                attempt.problem = str(error)
            return attempt

        self.read(work, lambda attempt: self._show(attempt, is_first))

    def _show(self, attempt: _Attempt, is_first: bool) -> None:
        self.attempt = attempt
        if attempt.contents:
            self.cells.show_sheet(attempt.contents.columns.sheet)
            self.form.show_contents(attempt.contents, attempt.mapping)
            # What is loaded must be what the lists show, and they have dropped whatever this sheet lacks.
            if (shown := self.form.mapping(attempt.mapping)) != attempt.mapping or is_first:
                self._read(shown)
                return
        unchosen = self.form.unchosen() if attempt.contents else []
        self.to_do.say(f"Choose on the left: {listed(unchosen)}." if unchosen else "")
        self.problem.say("" if unchosen or not attempt.problem else without_flags(f"In {attempt.problem}"))
        trial = attempt.loaded[1] if attempt.loaded and not unchosen else None
        self.accept_button.setEnabled(trial is not None)
        self.left_out.say(left_out(trial) if trial else "")
        self.counts.setVisible(trial is not None)
        if trial:
            self.counts.show_content(arms_sheet(numbers.arms(trial)))
            self.counts.setFixedHeight(
                self.counts.sizeHint().height() + self.counts.horizontalScrollBar().sizeHint().height()
            )

    def accept(self) -> None:
        if self.accept_button.isEnabled() and self.attempt.loaded:
            remember(*self.attempt.loaded)
            super().accept()
            self._keep(self.attempt.loaded[0])
