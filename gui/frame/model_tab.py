"""The tab that every model gets: its form on the left, its result on the right."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLayout, QSplitter, QWidget

from core.base.errors import Incomplete, InputError, UserError
from core.base.work import no_progress
from core.cli.arguments import flag
from core.cli.command import command_for
from core.frame.model import Model
from core.frame.results import Answer, Gravity, Result
from core.frame.rows import Rows
from core.frame.specs import Spec, TableChoice, Values
from gui.base import dialogs, theme
from gui.base.widgets import Offer, add_action, column, row, sentence
from gui.editor.editor import CellEditor
from gui.export.exhibit import Exhibit, exhibit_of
from gui.figures.cards.board import Board
from gui.figures.figure import Figure
from gui.figures.grid.view import GridView
from gui.form.fields import Field
from gui.form.form import Form
from gui.form.rows_field import RowsField
from gui.form.stored_field import StoredField
from gui.frame.calculation import Calculation
from gui.frame.result_view import ResultView
from gui.frame.rows_pane import RowsPane
from gui.frame.stored_rows_pane import StoredRowsPane
from gui.frame.study_rows_pane import StudyRowsPane
from gui.frame.workspace import Page, Workspace
from gui.library.shared_library import SharedLibrary
from gui.library.table_field import TableField

# A live update is over sooner than this, and veiling the result for it would be a flicker.
_PATIENCE_MS = 400


class ModelTab(Page):
    """A model's tab supplies `model` and `figures`."""

    model: Model
    shows_figures_together = False
    extra_numbers: Sequence[tuple[str, str]] = ()
    """Numbers of the result that no figure shows: each one's name, and its entry in the File menu."""

    @staticmethod
    def figures(result: Any) -> list[Figure]:
        raise NotImplementedError

    @classmethod
    def starting_values(cls, library: SharedLibrary) -> Values:
        """Where the tab, and each new study, starts from other than the model's defaults."""
        return library.usual(cls.model.name)

    def own_field(self, spec: Spec) -> Field | None:
        """The field for a kind of input that only this model has."""
        return None

    def added_unasked(self, result: Any) -> dict[str, int]:
        """Inputs that the tab raised by itself for this result. Exports must state them."""
        return {}

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.form = Form(self.model.inputs, self._field_for)
        self.form.set_values(self.starting_values(workspace.library))
        self._example = example = self._first_result()
        self.calculation = Calculation(self.model, workspace.pool, example, self)
        self.board = Board(
            self.figures(example), opengl=workspace.renderer.opengl, together=self.shows_figures_together
        )
        self.view = ResultView(self.board)
        self._right = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._right.addWidget(self.view)
        self.rows_pane: RowsPane | None = None
        self._stored = [field for field in self.form.fields.values() if isinstance(field, StoredField)]
        specs = self.model.inputs.specs()
        if row_sets := {name: spec for name, spec in specs.items() if isinstance(spec, Rows) and spec.in_study}:
            self.rows_pane = StudyRowsPane(self.form, row_sets, workspace)
            self._right.addWidget(self.rows_pane)
        for name, field in self.form.fields.items():
            if isinstance(field, RowsField):
                field.open_wanted.connect(partial(self.open_rows, name))
            elif isinstance(field, StoredField):
                field.open_wanted.connect(partial(self._open_stored, field))
        self._left = QWidget()
        self._left_column = column((self.form, 1), gap=6)
        self._left.setLayout(self._left_column)
        self.setLayout(row(self._left, (self._right, 1), gap=theme.GAP + 2, margin=theme.GAP))
        self.export_actions: Sequence[QAction] = [
            add_action(self, text, partial(self.export_numbers, name)) for name, text in self.extra_numbers
        ]
        self._was_dragging = False
        self._if_cancelled: Values = {}
        self.calculation.cancelled.connect(lambda: self.form.set_values(self._if_cancelled))
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(lambda: self.view.mark_stale("The new result is being worked out."))
        self.form.changed.connect(self._follow_form)
        self.calculation.result_changed.connect(self._show_result)
        self.calculation.state_changed.connect(self._show_state)
        self.board.export_wanted.connect(self.export_card)
        for card in self.board.cards.values():
            card.remedy_wanted.connect(lambda remedy: self.offer(remedy)[1]())
        self.board.enlarged_changed.connect(self._make_room)
        self._show_words()
        self._follow_form()

    def _field_for(self, spec: Spec) -> Field | None:
        if isinstance(spec, TableChoice):
            return TableField(spec, self._workspace.library, self.model.name)
        return self.own_field(spec)

    def _first_result(self) -> Result:
        """The worked example. If the usual table does not suit it, the published one's stands in, veiled."""
        if self.form.inputs:
            with suppress(UserError):
                return self.model.run(self.form.inputs, no_progress, map)
        return self.model.run(self.model.inputs(), no_progress, map)

    @property
    def editor(self) -> CellEditor | None:
        return self.rows_pane.editor if self.rows_pane and not self.rows_pane.isHidden() else None

    def add_under_form(self, buttons: QLayout) -> None:
        """They stay in view however the form scrolls."""
        self._left_column.addLayout(buttons)
        self.form.setFixedWidth(max(self.form.minimumWidth(), buttons.minimumSize().width()))

    def _open_stored(self, field: StoredField) -> None:
        if self.rows_pane is None:
            self.rows_pane = StoredRowsPane(field, self._workspace)
            self._right.addWidget(self.rows_pane)
        self.open_rows(field.store.name)

    def reload(self) -> str:
        """Bring its stored rows and the disk into step. Return why that could not be done, if so."""
        for field in self._stored:
            field.reload()
        return " ".join(filter(None, (field.unstored for field in self._stored)))

    def forget_patient(self) -> None:
        """Put every personal input back to its default, and leave no trace of them on the screen."""
        if personal := self.model.inputs.without_a_patient():
            self.form.set_values(personal)
            self.calculation.forget(self._example)

    def open_rows(self, name: str) -> None:
        assert self.rows_pane
        was_hidden = self.rows_pane.isHidden()
        self.rows_pane.open(name)
        if was_hidden:
            wanted = (max(len(self.rows_pane.rows(name)), 3) + 5) * (self.fontMetrics().height() + 8)
            is_small = self.height() < 34 * self.fontMetrics().height()
            wanted = self.height() * 2 // 3 if is_small else min(wanted, self.height() * 2 // 5)
            self._right.setSizes([self._right.height() - wanted, wanted])
        self.rows_pane.editor.setFocus()

    def set_values(self, values: Values) -> None:
        """Take the inputs of a study. The steps that led to the old ones can no longer be undone."""
        if isinstance(self.rows_pane, StudyRowsPane):
            self.rows_pane.editor.abandon()
            self.rows_pane.history.clear()
        self.form.set_values(values)

    def _make_room(self, enlarged: bool) -> None:
        self._left.setHidden(enlarged)
        if enlarged and self.rows_pane:
            self.rows_pane.put_away()

    def _follow_form(self) -> None:
        if self.form.inputs != self.calculation.wanted:
            self._if_cancelled = {}
        self.calculation.request(self.form.inputs, dragging=self.form.dragging)
        if self._was_dragging and not self.form.dragging and self.calculation.is_current:
            self._show_result()  # The axes were held still for the drag, and may now settle.

    def _show_result(self) -> None:
        self._patience.stop()
        self._was_dragging = self.form.dragging
        self.board.show_figures(self.figures(self.calculation.result), dragging=self._was_dragging)
        self._show_words()

    def _show_words(self) -> None:
        result = self.calculation.result
        self.view.show_answer(self.as_shown(result), self._offers(result.answer.remedy))
        remedy = result.answer.remedy
        # What the headline has said and offered already goes last, with no second button.
        gravest_first = sorted(result.caveats, key=lambda c: (bool(remedy) and c.remedy == remedy, -c.gravity))
        self.view.caveats.show_caveats(
            [(caveat.text, self._offers(caveat.remedy) * (caveat.remedy != remedy)) for caveat in gravest_first],
            is_minor=all(caveat.gravity == Gravity.MINOR for caveat in result.caveats),
        )

    def as_shown(self, result: Result) -> Answer:
        return result.answer

    def _offers(self, remedy: str | None) -> list[Offer]:
        """The button for a fix that the model has named."""
        return [self.offer(remedy)] if remedy else []

    def offer(self, remedy: str) -> Offer:
        """A tab adds its own remedies here. These are the ones for a mortality table."""
        field = self.form.fields["table"]
        assert isinstance(field, TableField)
        return field.offer(remedy)

    def _show_state(self) -> None:
        calculation = self.calculation
        if calculation.is_running and not calculation.is_current and self.view.stale.isHidden():
            if not self._patience.isActive():
                self._patience.start()
            return
        self._patience.stop()
        if isinstance(calculation.failure, InputError):  # Some faults show only once the work is under way.
            self.form.mark([calculation.failure])
        if calculation.is_current:
            self.view.mark_stale("")
        elif calculation.is_running:
            self.view.mark_stale("The new result is being worked out.")
        elif isinstance(self.form.error, Incomplete):
            self.view.mark_stale(sentence(str(self.form.error)), is_blank=True)
        elif self.form.error and self.form.error.remedy:
            self.view.mark_stale(sentence(str(self.form.error)), self._offers(self.form.error.remedy))
        elif self.form.error:
            self.view.mark_stale("Correct the input marked in red.")
        elif isinstance(calculation.failure, UserError):
            self.view.mark_stale(sentence(str(calculation.failure)))
        elif calculation.failure:
            self.view.mark_stale("The calculation failed.", [("Try again", self.run)])
        else:
            self.view.mark_stale("These inputs take a while to work out. Run them when ready.", [("Run", self.run)])

    def commit(self) -> bool:
        is_taken = super().commit()
        self.form.commit()
        return is_taken

    def run(self) -> None:
        self.commit()
        self.calculation.run()

    def _run_with(self, **values: Any) -> None:
        """Start more work from a button. Cancelling it puts the inputs back, so the last result is current again."""
        before = {name: self.form.values[name] for name in values}
        self.form.set_values(values)
        self.run()
        self._if_cancelled = before

    def _current_result(self) -> Result | None:
        if self.commit() and self.calculation.is_current:
            return self.calculation.result
        dialogs.warn(self, "The result on the screen is out of date, so it cannot be exported yet.")
        return None

    def exhibit(self) -> Exhibit | None:
        if (result := self._current_result()) is None:
            return None
        cards = self.board.cards
        figures = [cards[figure.card].as_chosen(figure) for figure in self.figures(result)]
        camera = next((card.view.camera for card in cards.values() if isinstance(card.view, GridView)), None)
        study = self._workspace.saved_study() or "study.lifegain"
        command, needs_study = command_for(self.model.name, result.inputs, study)
        if added := self.added_unasked(result):
            command += "".join(f" {flag(name)} {value}" for name, value in added.items())
            result = replace(result, inputs=result.inputs.model_copy(update=added))  # type: ignore[type-var]
        first = [f"Some inputs have no flag, so they must be saved in {study}, with File > Save study."] * needs_study
        return exhibit_of(self.model.name, result, figures, [*first, command], camera)

    def export_numbers(self, name: str) -> None:
        if (result := self._current_result()) and name in result.numbers:
            self._workspace.exporter.save_numbers(name, result.numbers[name])
        elif result:
            dialogs.tell(self, f"There are no {name} with these inputs.")
