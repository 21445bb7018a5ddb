"""The tab itself: its form's notes, the pin, and what the patient view and the handout are given."""

from datetime import date

from PySide6.QtWidgets import QPushButton

from core.frame.inputs import Inputs
from core.frame.specs import Spec, Values
from core.frame.story import Story
from core.models.gain import record, wording
from core.models.gain.first_release_inputs import MEASUREMENTS
from core.models.gain.first_release_wording import average_person
from core.models.gain.inputs import GainInputs
from core.models.gain.model import MODEL, GainResult
from core.models.gain.outlook import Outlook
from core.models.gain.story import story
from core.models.gain.treatments import Treatments, published
from gui.base.widgets import Notice, Offer, Text, button
from gui.form.fields import Field
from gui.frame.patient_tab import PatientTab
from gui.frame.treatments_field import TreatmentsField
from gui.frame.workspace import Workspace
from gui.tabs.gain.comparison import ComparisonView
from gui.tabs.gain.figures import figures

# These groups of fields are shown only for a study that holds a value in them. They are not the published model's,
# and would give a patient a second answer beside the consultation's.
_FIRST_RELEASE_GROUPS = (MEASUREMENTS, ("treatment",))


class Tab(PatientTab):
    """The Lifespan gain tab, which can pin a scenario to compare it with the next."""

    model = MODEL
    question = "How much life does a treatment add on average, and how unevenly is that shared between people?"
    first_field = "start_age"
    shows_figures_together = True
    extra_numbers = (("patients", "Export each simu&lated patient…"),)
    figures = staticmethod(figures)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.pinned: Outlook | None = None
        self._patients_period: int | None = None
        """The years that this patient chose in the patient view, which the handout and the summary follow."""
        self.form.fields["period"].edited.connect(self._forget_patients_period)

        self.comparison = ComparisonView()
        self.comparison.unpin_wanted.connect(lambda: self._set_pinned(None))
        self.view.add_above_figures(self.comparison)
        self.view.resized.connect(lambda: self.comparison.fold(not self.view.is_tall))

        self.risk_note = Text(wrap=True)
        self.effect_note = Text(wrap=True)
        self.pointer = Notice("note_fill")
        """Points to the Consultation while any of the first release's fields are shown."""
        self.form.add_after("risk", self.pointer)
        self.form.add_after("risk", self.risk_note)
        self.form.add_after("reduction", self.effect_note)
        self._shown_groups: set[tuple[str, ...]] = set()
        """Once shown, a group stays for this study, so that a field does not vanish as it is typed over."""

        self.form.changed.connect(self._show_first_release_fields)
        self.form.changed.connect(self._show_first_release_notes)
        self.calculation.result_changed.connect(self._compare)
        self._show_first_release_fields()
        self._show_first_release_notes()

    def own_field(self, spec: Spec) -> Field | None:
        return TreatmentsField(spec, published()) if isinstance(spec, Treatments) else None

    def own_buttons(self) -> list[QPushButton]:
        pin = button("Pin", "Keep this scenario, to compare it with the next", self.pin, "F7")
        pin.setMinimumWidth(self.fontMetrics().horizontalAdvance("Pin") + 24)
        return [pin]

    def offer(self, remedy: str) -> Offer:
        if remedy == "other_risk":
            return "Raise other deaths…", lambda: self.form.go_to(remedy)
        if remedy == "consultation":
            return "Go there", lambda: self._workspace.show_model(remedy)
        return super().offer(remedy)

    def _show_first_release_fields(self) -> None:
        values = self.form.values
        hidden_fields: list[str] = []
        for group in _FIRST_RELEASE_GROUPS:
            if any(values[name] for name in group):
                self._shown_groups.add(group)
            if group not in self._shown_groups:
                hidden_fields.extend(group)
        self.form.withhold(hidden_fields)
        if not self._shown_groups:
            self.pointer.hide()
        elif self.pointer.isHidden():
            self.pointer.say(
                "This study has measurements or named treatments. For a patient, use Consultation.",
                [self.offer("consultation")],
            )

    def _show_first_release_notes(self) -> None:
        """Show the risk from measurements, and the cut from named treatments, where the typed value would stand."""
        inputs = self.form.inputs
        if not isinstance(inputs, GainInputs):
            self.risk_note.clear()
            self.risk_note.setVisible(self.form.fields["risk"].isHidden())
            self.effect_note.hide()
            return
        self.risk_note.setText(
            f"Heart and stroke risk: {wording.multiple(inputs)} the average ({average_person(inputs)})."
        )
        self.risk_note.setVisible(inputs.is_measured)
        self.effect_note.setText(f"Cuts that risk by {wording.cut(inputs)}.")
        self.effect_note.setVisible(bool(inputs.treatment))

    def _outlook(self, inputs: Inputs) -> Outlook:
        assert isinstance(inputs, GainInputs)
        if self._patients_period is not None:
            inputs = inputs.model_copy(update={"period": self._patients_period})
        return Outlook.of(inputs)

    def _forget_patients_period(self) -> None:
        self._patients_period = None

    def story(self, inputs: Inputs) -> Story:
        return story(self._outlook(inputs))

    def told(self, story: Story) -> None:
        self._patients_period = story.years

    def summary(self, inputs: Inputs) -> str:
        return record.summary(self._outlook(inputs), date.today(), self.pinned)

    def pin(self) -> None:
        """Keep the current scenario, to compare each later one with it."""
        if inputs := self.good_inputs():
            self._set_pinned(self._outlook(inputs))

    def _set_pinned(self, outlook: Outlook | None) -> None:
        self.pinned = outlook
        self._compare()

    def _compare(self) -> None:
        result = self.calculation.result
        assert isinstance(result, GainResult)
        comparison = record.compare(self.pinned, result.outlook) if self.pinned else None
        self.comparison.show_comparison(comparison)
        self.view.share_room()

    def set_values(self, values: Values) -> None:
        # A study brings a patient of its own, beside whom the last one must not stay.
        self._clear_last_patient()
        super().set_values(values)

    def forget_patient(self) -> None:
        self._clear_last_patient()
        super().forget_patient()

    def _clear_last_patient(self) -> None:
        """Clear what this tab holds about a patient outside its form."""
        self._set_pinned(None)
        self._forget_patients_period()
        self._shown_groups.clear()
