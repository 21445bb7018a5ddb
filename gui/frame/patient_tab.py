"""What the tabs that are used with a patient share: the patient view, the handout and a summary for the record."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from core.base.errors import Incomplete
from core.frame.inputs import Inputs
from core.frame.story import Story
from gui.base import dialogs, theme
from gui.base.widgets import add_action, button, column, pop_up, row, sentence
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import NEW_PATIENT_KEY, Workspace


class PatientTab(ModelTab):
    """A tab supplies `story` and `summary`. Neither needs a simulation, so they never wait for one."""

    first_field: str
    """Where typing starts for a new patient."""

    @property
    def plan_inputs(self) -> Inputs | None:
        """Its inputs, if they hold a patient."""
        return self.form.inputs

    def story(self, inputs: Inputs) -> Story:
        raise NotImplementedError

    def summary(self, inputs: Inputs) -> str:
        raise NotImplementedError

    def told(self, story: Story) -> None:
        """The patient view has closed on this story."""

    def own_buttons(self) -> list[QPushButton]:
        return []

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.handout_menu = QMenu(self)
        self.export_actions = [
            add_action(self.handout_menu, "Print the &handout…", self.print_handout, "Ctrl+P"),
            add_action(self.handout_menu, "Save the handout as P&DF…", self.save_handout, "Ctrl+H"),
            *self.export_actions,
        ]
        self.addActions(self.handout_menu.actions())
        view = button("Patient view", "Turn the screen toward the patient", self.show_patient_view, "F8")
        handout = button("Handout ▾", "Print one page for the patient, or save it as PDF", self._offer_handout)
        copy = button("Copy summary", "Copy a few lines for the patient's record", self.copy_summary, "Ctrl+Shift+C")
        new = button(
            "New patient", f"Clear everything about the last patient ({NEW_PATIENT_KEY})", workspace.new_patient
        )
        own = self.own_buttons()
        self.buttons = {made.text(): made for made in (view, handout, *own, copy, new)}
        view.setFont(theme.font(bold=True))
        self.add_under_form(column(row(view, handout, gap=4), row(*own, (copy, 1), (new, 1), gap=4), gap=4))

    def good_inputs(self) -> Inputs | None:
        if self.commit() and self.form.inputs:
            return self.form.inputs
        is_empty = isinstance(self.form.error, Incomplete)
        dialogs.warn(
            self, sentence(str(self.form.error)) if is_empty else "Correct the input that is marked in red first."
        )
        return None

    def show_patient_view(self) -> None:
        from gui.patient.patient_view import PatientView

        if inputs := self.good_inputs():
            view = PatientView(self.story(inputs))
            view.left.connect(lambda: self.told(view.story))
            self._workspace.stage.present(view)

    def _offer_handout(self) -> None:
        pop_up(self.handout_menu, self.buttons["Handout ▾"])

    def save_handout(self) -> None:
        from gui.patient.handout import pdf_bytes

        if (inputs := self.good_inputs()) and (path := dialogs.path_to_save(self, "Save the handout", "handout.pdf")):
            self._workspace.exporter.write({path: pdf_bytes(self.story(inputs))})

    def print_handout(self) -> None:
        from gui.export.printing import print_pages
        from gui.patient.handout import paint_handout

        if (inputs := self.good_inputs()) and print_pages(
            self, "handout", partial(paint_handout, self.story(inputs)), self.save_handout
        ):
            self._workspace.exporter.said.emit("The handout was sent to be printed.")

    def copy_summary(self) -> None:
        if inputs := self.good_inputs():
            self._workspace.exporter.copy(
                self.summary(inputs), "Copied the summary. Paste it into the patient's record."
            )
