"""The field that chooses the trial: the synthetic cohort, a file with its mapping, or a tracing."""

from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QMenu

from core.base.errors import UserError
from core.models.projection.trial.reading import template, trial_of
from core.models.projection.trial.rebuilding import records
from core.models.projection.trial.source import TrialChoice, TrialSource
from core.models.projection.trial.tracing import Tracing
from gui.base import dialogs
from gui.base.widgets import Text, add_action, main_action, row, sentence, tool_button
from gui.form.fields import Field
from gui.frame.workspace import Workspace
from gui.tabs.projection.loading.dialog import TrialDialog

_LONGEST_NAME = 34


class TrialField(Field):
    """The trial's name, with the buttons that load another."""

    def __init__(self, spec: TrialChoice, workspace: Workspace) -> None:
        super().__init__(spec)
        self._workspace = workspace
        self._source: TrialSource | Tracing | None = None
        self._tracing: Tracing | None = None
        """The last tracing is kept after another trial is chosen, since it took long to make and has no file."""
        self.name = Text()
        menu = QMenu(self)
        self.remap = add_action(menu, "Change the &mapping…", self._remap)
        self.save_records = add_action(menu, "Save the &rebuilt records…", self._save_records)
        self.synthetic = add_action(menu, "Use the &synthetic cohort", lambda: self._choose(None))
        self.template = add_action(menu, "Save a &template…", self._save_template)
        self.load_button = tool_button("Load a trial…", "Load a trial from a CSV file or a workbook", self.choose_file)
        self.curves_button = tool_button(
            "Curves…", "Rebuild a trial from its published survival curves", lambda: self.open(None)
        )
        more = tool_button("More", "Change the mapping, save records or a template, or use the synthetic cohort", menu)
        buttons = (self.load_button, self.curves_button, more)
        for button in buttons:
            button.setAutoRaise(False)
        main_action(self.load_button)
        self._lay_out(self.load_button, self.name, row(*buttons, None, gap=4))

    def value(self) -> TrialSource | Tracing | None:
        return self._source

    def set_value(self, value: TrialSource | Tracing | None) -> None:
        self._source = value
        if isinstance(value, Tracing):
            self._tracing = value
        is_file = isinstance(value, TrialSource)
        name = self._spec.describe(value)
        if not is_file:
            name = sentence(name)
        elif len(name) > _LONGEST_NAME:
            name = f"…{name[-_LONGEST_NAME:]}"
        self.name.setText(name)
        self.remap.setEnabled(is_file)
        self.save_records.setEnabled(isinstance(value, Tracing))
        self.synthetic.setEnabled(value is not None)

    def choose_file(self) -> None:
        """Ask for a file of records, and open the dialog on it."""
        if path := dialogs.path_to_open(self, "Load a trial", dialogs.SPREADSHEETS):
            self.open(path)

    def _remap(self) -> None:
        if isinstance(self._source, TrialSource):
            self.open(Path(self._source.path))

    def open(self, path: Path | None) -> None:
        """Open the dialog on these records, or without a path on the published curves."""
        source = self._source if isinstance(self._source, TrialSource) else None
        TrialDialog(self, self._workspace.pool, source, self._tracing, path, self._choose)

    def _save_template(self) -> None:
        self._workspace.exporter.save_numbers("trial-template", template())

    def _save_records(self) -> None:
        try:
            trial = trial_of(self._source)
        except UserError as error:
            dialogs.warn(self, sentence(str(error)))
            return
        columns = records(trial)
        label = np.broadcast_to(trial.name, len(columns["arm"]))
        self._workspace.exporter.save_numbers("rebuilt-records", {**columns, "cohort": label})

    def _choose(self, source: TrialSource | Tracing | None) -> None:
        self.set_value(source)
        self.edited.emit()
