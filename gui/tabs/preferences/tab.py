"""The tab itself, which starts the interviews."""

from PySide6.QtWidgets import QComboBox

from core.base.errors import UserError
from core.frame.rows import RowSet
from core.frame.specs import Spec
from core.models.consultation.inputs import ConsultationInputs
from core.models.gain.inputs import GainInputs
from core.models.preferences.blocks import Blocks
from core.models.preferences.interview import Interview, Survey
from core.models.preferences.model import MODEL
from core.models.preferences.own_numbers import OwnNumbers
from core.models.preferences.responses import CHANCES, RESPONSES, stored_responses
from gui.base import dialogs
from gui.base.widgets import Text, button, fill_list, main_action, row, tooltip, wheel_needs_focus
from gui.form.fields import Field
from gui.form.stored_field import StoredField
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import Workspace
from gui.tabs.preferences.figures import figures
from gui.tabs.preferences.interview_page import InterviewPage


class _ResponsesField(StoredField):
    """The number of stored responses, with a button that opens them in the editor."""

    when_empty = "No responses are stored. Hold an interview, or choose Table > Import."

    def __init__(self) -> None:
        super().__init__(RESPONSES, stored_responses(), "Edit")
        self.setToolTip(tooltip("The responses that are stored on this computer: correct, delete, import or export."))
        self.state = Text(colour="faint")
        self._lay_out(self.edit_button, row((self.label, 1), self.state, self.edit_button, gap=6), self.trouble)
        self._show_trouble()

    def value(self) -> RowSet:
        self.state.setText(f"{len(self.store.rows):,} stored")
        return self.store.rows

    def set_value(self, value: RowSet | None) -> None:
        """Do nothing: the responses belong to this computer, and opening a study must not replace them."""


class Tab(ModelTab):
    """The Certainty or chance tab: the responses so far, and a button for each kind of interview."""

    model = MODEL
    question = "Would people rather have a small gain in life for certain, or a chance of a large one?"
    figures = staticmethod(figures)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._blocks = Blocks()
        self.chance = wheel_needs_focus(QComboBox())
        self.chance.setAccessibleName("Chance offered")
        self.chance.setToolTip(tooltip("At random, each run of five respondents is offered each chance once."))
        set_chances = [(chance, f"{chance}%") for chance in CHANCES]
        fill_list(self.chance, [(None, "At random"), *set_chances])
        self.survey_button = button("Start the interview", "Turn the screen toward the respondent", self.start_survey)
        main_action(self.survey_button)
        self.own_button = button("Ask with their own numbers", "Turn the screen toward the patient", self.start_own)
        self.form.add_group(
            "Survey",
            Text("The published questions. Answers are stored on this computer, without a name.", wrap=True),
            row((Text("Chance offered"), 1), self.chance),
            self.survey_button,
        )
        self.form.add_group(
            "This patient",
            Text(
                "The same choice, with the consultation's plan, or else the Lifespan gain tab's. Nothing is stored.",
                wrap=True,
            ),
            self.own_button,
        )

    def own_field(self, spec: Spec) -> Field | None:
        if spec is not RESPONSES:
            return None
        self.responses = _ResponsesField()
        return self.responses

    def start_survey(self) -> None:
        """Hold the published interview, whose response is stored."""
        if not self.commit():
            return
        self.responses.reload()
        try:
            survey = Survey(self.responses.store, self._blocks, self.chance.currentData())
            self._present(survey)
        except UserError:
            dialogs.warn(self, f"The table is full, at {RESPONSES.most:,} responses. Export it, and remove some.")

    def start_own(self) -> None:
        """Put the same choice with the current patient's own gain. Nothing is stored."""
        inputs = self._workspace.patients_plan()
        try:
            if not isinstance(inputs, GainInputs | ConsultationInputs):
                raise UserError("Correct the input that is marked in red in the Lifespan gain tab first.")
            self._present(OwnNumbers(inputs))
        except UserError as error:
            dialogs.warn(self, str(error))

    def _present(self, interview: Interview) -> None:
        page = InterviewPage(interview)
        if isinstance(interview, Survey):
            page.answered.connect(self.responses.refresh)
            page.answered.connect(lambda: page.warn(self.responses.unstored))
        self._workspace.stage.present(page)
