"""The field that chooses the trial: the synthetic cohort, or a file with its mapping."""

from pathlib import Path

from PySide6.QtWidgets import QMenu

from core.models.projection.trial.reading import template
from core.models.projection.trial.source import Mapping, TrialChoice, TrialSource
from gui.base import dialogs
from gui.base.widgets import Text, add_action, row, sentence, tool_button
from gui.form.fields import Field
from gui.frame.workspace import Workspace
from gui.tabs.projection.mapping_dialog import MappingDialog

_LONGEST_NAME = 34


class TrialField(Field):
    def __init__(self, spec: TrialChoice, workspace: Workspace) -> None:
        super().__init__(spec)
        self._pool = workspace.pool
        self._source: TrialSource | None = None
        self.name = Text()
        menu = QMenu(self)
        self.remap = add_action(menu, "Change the &mapping…", self._remap)
        self.synthetic = add_action(menu, "Use the &synthetic cohort", lambda: self._choose(None))
        self.template = add_action(
            menu, "Save a &template…", lambda: workspace.exporter.save_csv("trial-template", template())
        )
        self.load_button = tool_button("Load a trial…", "Load a trial from a CSV file or a workbook", self.choose_file)
        more = tool_button("More", "Change the mapping, save a template, or use the synthetic cohort", menu)
        for button in (self.load_button, more):
            button.setAutoRaise(False)
        self._lay_out(self.load_button, self.name, row(self.load_button, more, None, gap=6))

    def value(self) -> TrialSource | None:
        return self._source

    def set_value(self, value: TrialSource | None) -> None:
        self._source, name = value, self._spec.describe(value)
        self.name.setText(
            sentence(name) if value is None else name if len(name) <= _LONGEST_NAME else f"…{name[-_LONGEST_NAME:]}"
        )
        for action in (self.remap, self.synthetic):
            action.setEnabled(value is not None)

    def choose_file(self) -> None:
        if path := dialogs.path_to_open(self, "Load a trial", dialogs.SPREADSHEETS):
            self.open(path)

    def _remap(self) -> None:
        if self._source:
            self.open(Path(self._source.path))

    def open(self, path: Path) -> None:
        """The last mapping is kept as far as it fits, since the file is often the same one, moved or updated."""
        MappingDialog(self, self._pool, path, self._source.mapping if self._source else Mapping(), self._choose)

    def _choose(self, source: TrialSource | None) -> None:
        self.set_value(source)
        self.edited.emit()
