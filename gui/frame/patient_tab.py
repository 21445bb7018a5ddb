"""What the tabs that are used with a patient share: the patient view, the handout and a summary for the record."""

from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from core.base.errors import Incomplete
from core.base.phrases import ENGLISH, Language
from core.frame.inputs import Inputs
from core.frame.specs import Values
from core.frame.story import Story
from gui.base import dialogs
from gui.base.widgets import add_action, button, column, main_action, pop_up, row, sentence
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import NEW_PATIENT_KEY, Workspace
from gui.patient.language_chooser import LanguageButton, LanguageChoice


class PatientTab(ModelTab):
    """A tab supplies `story` and `summary`. Neither needs a simulation, so they never wait for one."""

    first_field: str
    """Where typing starts for a new patient."""

    @property
    def plan_inputs(self) -> Inputs | None:
        """Its inputs, if they hold a patient."""
        return self.form.inputs

    def story(self, inputs: Inputs) -> Story:
        """What the patient view and the handout say."""
        raise NotImplementedError

    def summary(self, inputs: Inputs) -> str:
        """A few lines of plain text for the record."""
        raise NotImplementedError

    def told(self, story: Story) -> None:
        """The patient view has closed on this story."""

    def own_buttons(self) -> list[QPushButton]:
        """Any more buttons to go under the form."""
        return []

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.language_choice = LanguageChoice(self) if self.model.is_translated else None
        self.handout_menu = QMenu(self)
        self.export_actions = [
            add_action(self.handout_menu, "Print the &handout…", self.print_handout, "Ctrl+P"),
            add_action(self.handout_menu, "Save the handout as P&DF…", self.save_handout, "Ctrl+H"),
            *self.export_actions,
        ]
        self.addActions(self.handout_menu.actions())
        self._add_buttons()

    def _add_buttons(self) -> None:
        view = button("Patient view", "Turn the screen toward the patient", self.show_patient_view, "F8")
        main_action(view)
        handout = button("Handout ▾", "Print one page for the patient, or save it as PDF", self._offer_handout)
        copy = button("Copy summary", "Copy a few lines for the patient's record", self.copy_summary, "Ctrl+Shift+C")
        new_hint = f"Clear everything about the last patient ({NEW_PATIENT_KEY})"
        new = button("New patient", new_hint, self._workspace.new_patient)
        own = self.own_buttons()
        self.buttons = {made.text(): made for made in (view, handout, *own, copy, new)}
        for_the_patient = row(view, handout, gap=4)
        if self.language_choice:
            self.language_button = LanguageButton(self.language_choice, is_short=True)
            for_the_patient.addWidget(self.language_button)
            self.language_choice.changed.connect(self._follow_language)
        self.add_under_form(column(for_the_patient, row(*own, (copy, 1), (new, 1), gap=4), gap=4))

    @property
    def language(self) -> Language:
        """The language of the patient view and the handout."""
        return self.language_choice.language if self.language_choice else ENGLISH

    def forget_patient(self) -> None:
        if self.language_choice:
            self.language_choice.forget_patient()
        super().forget_patient()

    def set_values(self, values: Values) -> None:
        """A study is about another patient, who starts in the usual language."""
        if self.language_choice:
            self.language_choice.forget_patient()
        super().set_values(values)

    def good_inputs(self) -> Inputs | None:
        """The form's inputs. If they are incomplete or wrong, the user is told so, and this returns None."""
        if self.commit() and self.form.inputs:
            return self.form.inputs
        if isinstance(self.form.error, Incomplete):
            dialogs.warn(self, sentence(str(self.form.error)))
        else:
            dialogs.warn(self, "Correct the input that is marked in red first.")
        return None

    def show_patient_view(self) -> None:
        """Turn the whole window toward the patient."""
        if inputs := self.good_inputs():
            self._present(self.story(inputs))

    def _present(self, story: Story, *, in_english: bool = False) -> None:
        from gui.patient.patient_view import PatientView

        view = PatientView(story, self.language_choice, in_english=in_english)
        view.left.connect(lambda: self.told(view.story))
        view.switch_wanted.connect(lambda: self._present(view.story, in_english=not in_english))
        self._workspace.stage.present(view)

    def _follow_language(self) -> None:
        """A language that is chosen on the patient view shows at once."""
        if self._workspace.stage.page:
            self.show_patient_view()

    def _offer_handout(self) -> None:
        pop_up(self.handout_menu, self.buttons["Handout ▾"])

    def save_handout(self) -> None:
        """Ask where, and write the handout as PDF."""
        from gui.patient.handout import pdf_bytes

        inputs = self.good_inputs()
        if inputs and (path := dialogs.path_to_save(self, "Save the handout", "handout.pdf")):
            self._workspace.exporter.write({path: pdf_bytes(self.story(inputs), self.language)})

    def print_handout(self) -> None:
        """Print the handout or, with no printer, offer to save it."""
        from gui.export.printing import print_pages
        from gui.patient.handout import paint_handout

        inputs = self.good_inputs()
        if inputs is None:
            return
        paint = partial(paint_handout, self.story(inputs), language=self.language)
        if print_pages(self, "handout", paint, self.save_handout):
            self._workspace.exporter.said.emit("The handout was sent to be printed.")

    def copy_summary(self) -> None:
        """Put the summary on the clipboard."""
        if inputs := self.good_inputs():
            message = "Copied the summary. Paste it into the patient's record."
            self._workspace.exporter.copy(self.summary(inputs), message)
