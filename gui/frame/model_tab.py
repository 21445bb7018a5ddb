"""The tab that every model gets: its form on the left, its result on the right."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLayout, QWidget

from core.base.errors import Incomplete, InputError, UserError
from core.base.work import no_progress
from core.cli.command import how_to_repeat
from core.frame.model import Model
from core.frame.results import Answer, Caveat, Gravity, Result
from core.frame.rows import Rows
from core.frame.specs import Spec, TableChoice, Values
from gui.base import dialogs, theme
from gui.base.widgets import Offer, add_action, column, row, sentence
from gui.editor.editor import CellEditor
from gui.export.exhibit import Exhibit, exhibit_of
from gui.figures.cards.board import Board
from gui.figures.figure import Figure
from gui.figures.grid.scene import Camera
from gui.figures.grid.view import GridView
from gui.form.fields import Field
from gui.form.form import Form
from gui.form.rows_field import RowsField
from gui.form.stored_field import StoredField
from gui.frame.calculation import Calculation
from gui.frame.result_and_rows import ResultAndRows
from gui.frame.result_view import ResultView
from gui.frame.rows_pane import RowsPane
from gui.frame.stored_rows_pane import StoredRowsPane
from gui.frame.study_rows_pane import StudyRowsPane
from gui.frame.workspace import Page, Workspace
from gui.library.shared_library import SharedLibrary
from gui.library.table_field import TableField

# A live update is over sooner than this, and veiling the result for it would be a flicker.
_VEIL_DELAY_MS = 400
_BEING_WORKED_OUT = "The new result is being worked out."


class ModelTab(Page):
    """The base of every model's tab. A subclass supplies `model` and `figures`."""

    model: Model
    main_views: Sequence[str] = ()
    """The views that most people need, by their cards' names. If any are named, the rest fold into a menu."""
    shows_figures_together = False
    extra_numbers: Sequence[tuple[str, str]] = ()
    """Numbers of the result that no figure shows: each one's name, and its entry in the File menu."""

    @staticmethod
    def figures(result: Any) -> list[Figure]:
        """Describe the figures for a result of this model."""
        raise NotImplementedError

    @classmethod
    def starting_values(cls, library: SharedLibrary) -> Values:
        """Return the values with which the tab and each new study start, in place of the model's defaults."""
        return library.usual(cls.model.name)

    def own_field(self, spec: Spec) -> Field | None:
        """Return the field for a kind of input that only this model has, or None for the usual field."""
        return None

    def added_unasked(self, result: Any) -> dict[str, int]:
        """Return the inputs that the tab raised by itself for this result. Exports must state them."""
        return {}

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.form = Form(self.model.inputs, self._field_for)
        self.form.set_values(self.starting_values(workspace.library))
        self._example = self._first_result()
        self.calculation = Calculation(self.model, workspace.pool, first=self._example, parent=self)
        self.board = Board(
            self.figures(self._example),
            opengl=workspace.renderer.opengl,
            together=self.shows_figures_together,
            main_views=self.main_views,
        )
        self.view = ResultView(self.board)
        self.rows_pane: RowsPane | None = None
        self._stored_fields = [field for field in self.form.fields.values() if isinstance(field, StoredField)]
        self._was_dragging = False
        self._values_if_cancelled: Values = {}

        self._build_result_side()
        self._connect_fields_with_rows()
        self._lay_out_both_sides()
        self.export_actions: Sequence[QAction] = [
            add_action(self, text, partial(self.export_numbers, name)) for name, text in self.extra_numbers
        ]
        self._veil_timer = QTimer(self, singleShot=True, interval=_VEIL_DELAY_MS)
        self._connect_form_to_view()
        self._connect_board_to_tab()

        self._show_words()
        self._follow_form()

    def _build_result_side(self) -> None:
        """Put the result with a pane for the rows of inputs that a study keeps, if the model has any."""
        self._result_side = ResultAndRows(self.view)
        specs = self.model.inputs.specs()
        rows_specs = {name: spec for name, spec in specs.items() if isinstance(spec, Rows) and spec.in_study}
        if rows_specs:
            self.rows_pane = StudyRowsPane(self.form, rows_specs, self._workspace)
            self._result_side.add_pane(self.rows_pane)

    def _connect_fields_with_rows(self) -> None:
        for name, field in self.form.fields.items():
            if isinstance(field, RowsField):
                field.open_wanted.connect(partial(self.open_rows, name))
            elif isinstance(field, StoredField):
                field.open_wanted.connect(partial(self._open_stored, field))

    def _lay_out_both_sides(self) -> None:
        self._form_side = QWidget()
        self._form_column = column((self.form, 1), gap=6)
        self._form_side.setLayout(self._form_column)
        self._result_column = column((self._result_side, 1), gap=4)
        both_sides = row(self._form_side, (self._result_column, 1))
        both_sides.setContentsMargins(*theme.TAB_MARGINS)
        self.setLayout(both_sides)
        self._result_side.arranged.connect(self._show_form_if_it_has_room)
        self.form.wanted.connect(self._bring_back_form)

    def _connect_form_to_view(self) -> None:
        """Changes flow from the form to the calculation, and from there to the view."""
        self.form.changed.connect(self._follow_form)
        self.calculation.cancelled.connect(lambda: self.form.set_values(self._values_if_cancelled))
        self.calculation.result_changed.connect(self._show_result)
        self.calculation.state_changed.connect(self._show_state)
        self._veil_timer.timeout.connect(lambda: self.view.mark_stale(_BEING_WORKED_OUT))

    def _connect_board_to_tab(self) -> None:
        self.board.export_wanted.connect(self.export_card)
        for card in self.board.cards.values():
            card.remedy_wanted.connect(self._carry_out_remedy)
        self.board.enlarged_changed.connect(self._make_room)

    def _field_for(self, spec: Spec) -> Field | None:
        if isinstance(spec, TableChoice):
            return TableField(spec, self._workspace.library, self.model.name)
        return self.own_field(spec)

    def _first_result(self) -> Result:
        """Work out the example that the tab opens on.

        If the usual table does not suit it, the result for the published table stands in, and is shown veiled.
        """
        if self.form.inputs:
            with suppress(UserError):
                return self.model.run(self.form.inputs, no_progress, map)
        return self.model.run(self.model.inputs(), no_progress, map)

    @property
    def editor(self) -> CellEditor | None:
        if self.rows_pane and not self.rows_pane.isHidden():
            return self.rows_pane.editor
        return None

    def add_under_form(self, buttons: QLayout) -> None:
        """Add buttons below the form, where they stay in view however it scrolls."""
        self._form_column.addLayout(buttons)
        self.form.setFixedWidth(max(self.form.minimumWidth(), buttons.minimumSize().width()))

    def add_above_result(self, inputs: QWidget) -> None:
        """Add some of the form's inputs above the result. Like the form, they make way for an enlarged figure."""
        self._result_column.insertWidget(0, inputs)
        self.board.enlarged_changed.connect(inputs.setHidden)

    def _open_stored(self, field: StoredField) -> None:
        if self.rows_pane is None:
            self.rows_pane = StoredRowsPane(field, self._workspace)
            self._result_side.add_pane(self.rows_pane)
        self.open_rows(field.store.name)

    def reload(self) -> str:
        """Bring the tab's stored rows and the disk into step. Return why that failed, or else an empty text."""
        for field in self._stored_fields:
            field.reload()
        return " ".join(field.unstored for field in self._stored_fields if field.unstored)

    def forget_patient(self) -> None:
        """Put every personal input back to its default, and leave no trace of the patient on the screen."""
        cleared_values = self.model.inputs.without_a_patient()
        if cleared_values:
            self.form.set_values(cleared_values)
            self.calculation.forget(self._example)

    def open_rows(self, name: str) -> None:
        """Show the rows of the input `name` in the pane, and give them the focus."""
        assert self.rows_pane
        self.rows_pane.open(name)
        self.rows_pane.editor.setFocus()

    def set_values(self, values: Values) -> None:
        """Take the inputs of a study. The steps that led to the old ones can no longer be undone."""
        if isinstance(self.rows_pane, StudyRowsPane):
            self.rows_pane.editor.abandon()
            self.rows_pane.history.clear()
        self.form.set_values(values)

    def _make_room(self, enlarged: bool) -> None:
        """An enlarged figure gets the whole tab."""
        if enlarged and self.rows_pane:
            self.rows_pane.put_away()
        self._show_form_if_it_has_room()

    def _show_form_if_it_has_room(self) -> None:
        self._form_side.setHidden(self.board.enlarged or self._result_side.takes_forms_place)

    def _bring_back_form(self) -> None:
        if self.rows_pane and self._result_side.takes_forms_place:
            self.rows_pane.put_away()

    def _follow_form(self) -> None:
        if self.form.inputs != self.calculation.wanted:
            self._values_if_cancelled = {}
        self.calculation.request(self.form.inputs, dragging=self.form.dragging)
        drag_has_ended = self._was_dragging and not self.form.dragging
        if drag_has_ended and self.calculation.is_current:
            self._show_result()  # The axes were held still for the drag, and may now settle.

    def _show_result(self) -> None:
        self._veil_timer.stop()
        self._was_dragging = self.form.dragging
        self.board.show_figures(self.figures(self.calculation.result), dragging=self._was_dragging)
        self._show_words()

    def _show_words(self) -> None:
        """Show the answer and its caveats."""
        result = self.calculation.result
        self.view.show_answer(self.as_shown(result), self._offers(result.answer.remedy))
        alerts = [caveat.text for caveat in result.caveats if caveat.gravity == Gravity.ALERT]
        self.view.alerts.say(" ".join(alerts))
        is_minor = all(caveat.gravity in (Gravity.MINOR, Gravity.ALERT) for caveat in result.caveats)
        self.view.show_caveats(self._caveats_with_offers(result), is_minor=is_minor)

    def _caveats_with_offers(self, result: Result) -> list[tuple[str, list[Offer]]]:
        """Each caveat's text and button, with the gravest first. Alerts are not among them.

        What the headline has said and offered already goes last, with no second button.
        """
        headline_remedy = result.answer.remedy

        def repeats_headline(caveat: Caveat) -> bool:
            return bool(headline_remedy) and caveat.remedy == headline_remedy

        folded = [caveat for caveat in result.caveats if caveat.gravity != Gravity.ALERT]
        in_order = sorted(folded, key=lambda caveat: (repeats_headline(caveat), -caveat.gravity))
        shown = []
        for caveat in in_order:
            offers = [] if repeats_headline(caveat) else self._offers(caveat.remedy)
            shown.append((caveat.text, offers))
        return shown

    def as_shown(self, result: Result) -> Answer:
        """Return the answer as the screen words it. A tab may override this to word it otherwise than exports do."""
        return result.answer

    def _offers(self, remedy: str | None) -> list[Offer]:
        """The button for a remedy that the model has named, if it has named one."""
        return [self.offer(remedy)] if remedy else []

    def offer(self, remedy: str) -> Offer:
        """Return the button for a remedy. This knows those for a mortality table, and a tab adds its own."""
        field = self.form.fields["table"]
        assert isinstance(field, TableField)
        return field.offer(remedy)

    def _carry_out_remedy(self, remedy: str) -> None:
        _text, carry_out = self.offer(remedy)
        carry_out()

    def _show_state(self) -> None:
        """Veil the result if it does not match the inputs, and otherwise unveil it."""
        calculation = self.calculation
        is_awaited = calculation.is_running and not calculation.is_current
        if is_awaited and self.view.stale.isHidden():
            if not self._veil_timer.isActive():
                self._veil_timer.start()
            return
        self._veil_timer.stop()
        if isinstance(calculation.failure, InputError):  # Some faults show only once the work is under way.
            self.form.mark([calculation.failure])
        if calculation.is_current:
            self.view.mark_stale("")
        else:
            self._say_why_stale()

    def _say_why_stale(self) -> None:
        form_error = self.form.error
        failure = self.calculation.failure
        if self.calculation.is_running:
            self.view.mark_stale(_BEING_WORKED_OUT)
        elif isinstance(form_error, Incomplete):
            self.view.mark_stale(sentence(str(form_error)), is_blank=True)
        elif form_error and form_error.remedy:
            self.view.mark_stale(sentence(str(form_error)), self._offers(form_error.remedy))
        elif form_error:
            self.view.mark_stale("Correct the input marked in red.")
        elif isinstance(failure, UserError):
            self.view.mark_stale(sentence(str(failure)))
        elif failure:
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
        self._values_if_cancelled = before

    def _current_result(self) -> Result | None:
        """The result to export. If it is out of date, the user is told so, and this returns None."""
        if self.commit() and self.calculation.is_current:
            return self.calculation.result
        dialogs.warn(self, "The result on the screen is out of date, so it cannot be exported yet.")
        return None

    def exhibit(self) -> Exhibit | None:
        result = self._current_result()
        if result is None:
            return None
        cards = self.board.cards
        figures = [cards[figure.card].as_chosen(figure) for figure in self.figures(result)]
        added = self.added_unasked(result)
        steps = how_to_repeat(self.model.name, result.inputs, self._workspace.saved_study(), added)
        if added:
            result = replace(result, inputs=result.inputs.model_copy(update=added))  # type: ignore[type-var]
        return exhibit_of(self.model.name, result, figures, how_to_repeat=steps, camera=self._grid_camera())

    def _grid_camera(self) -> Camera | None:
        """The camera of the tab's first 3D grid, if it has one."""
        for card in self.board.cards.values():
            if isinstance(card.view, GridView):
                return card.view.camera
        return None

    def export_numbers(self, name: str) -> None:
        """Save the result's numbers of that name, or tell the user that these inputs give none."""
        result = self._current_result()
        if not result:
            return
        if name in result.numbers:
            self._workspace.exporter.save_numbers(name, result.numbers[name])
        else:
            dialogs.tell(self, f"There are no {name} with these inputs.")
