"""The tab itself: its example, its country, and the ways to the patient."""

from dataclasses import replace
from datetime import date
from functools import partial

from core.frame.inputs import Inputs
from core.frame.results import Answer, Result
from core.frame.specs import Spec, Values
from core.frame.story import Story
from core.models.consultation import wording
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.model import MODEL
from core.models.consultation.plan import Plan
from core.models.consultation.specs import CountryChoice
from core.models.consultation.story import story
from core.models.gain.treatments import Treatments
from core.mortality.countries import required_country
from gui.base.widgets import Offer
from gui.form.fields import Field
from gui.frame.patient_tab import PatientTab
from gui.frame.treatments_field import TreatmentsField
from gui.frame.workspace import Workspace
from gui.library import commands
from gui.library.shared_library import SharedLibrary, usual_country
from gui.library.table_field import TableField
from gui.tabs.consultation.country_field import CountryField
from gui.tabs.consultation.figures import figures

EXAMPLE = {
    **{"sex": "female", "age": 58, "smoker": "yes", "systolic": 152, "cholesterol": 6.4, "hdl": 1.1},
    **{"statin": "atorvastatin-20", "stop_smoking": True},
}


class Tab(PatientTab):
    model = MODEL
    first_field = "sex"
    extra_numbers = (("harms", "Export the har&ms…"),)
    _was_emptied = False
    figures = staticmethod(figures)

    @classmethod
    def starting_values(cls, library: SharedLibrary) -> Values:
        country = usual_country()
        return {**EXAMPLE, **({"country": country.iso3} if country else {}), **super().starting_values(library)}

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.form.add_note(wording.NOT_FOR)
        self.form.fields["country"].edited.connect(self._follow_country)
        workspace.library.copied.connect(self._follow_copy)

    def is_example(self, inputs: Inputs) -> bool:
        """Other options may be tried on the example. But someone typed in afresh is a patient, however like her."""
        person = (name for name in EXAMPLE if inputs.specs()[name].group != "Options")
        return not self._was_emptied and all(getattr(inputs, name) == EXAMPLE[name] for name in person)

    def forget_patient(self) -> None:
        self._was_emptied = True
        super().forget_patient()

    def own_field(self, spec: Spec) -> Field | None:
        if isinstance(spec, CountryChoice):
            return CountryField(spec)
        return TreatmentsField(spec, ()) if isinstance(spec, Treatments) else None

    @property
    def _table_field(self) -> TableField:
        field = self.form.fields["table"]
        assert isinstance(field, TableField)
        return field

    @property
    def _country_key(self) -> str:
        return required_country(self.form.values["country"]).key

    def _follow_country(self) -> None:
        """Another country's table or region must not stay behind, folded out of sight."""
        self.form.set_values({"region": None})
        self._table_field.choose("")

    def _follow_copy(self, bundled: str, copy: str) -> None:
        if not self._table_field.key and bundled == self._country_key:
            self._table_field.key = copy

    def set_values(self, values: Values) -> None:
        """A study has a copy of its country's table, which is no choice of another."""
        self._was_emptied = False
        is_usual = "country" in values and values.get("table") == ConsultationInputs.table_in({**values, "table": None})
        super().set_values({**values, "table": None} if is_usual else values)

    def offer(self, remedy: str) -> Offer:
        if remedy in self.form.fields:
            return "Give it…", partial(self.form.go_to, remedy)
        if remedy == "cardiovascular" and not self._table_field.key:
            library = self._workspace.library
            return "Use its own rates…", lambda: commands.add_cardiovascular(
                self, library, library.bring(self._country_key)
            )
        return super().offer(remedy)

    def as_shown(self, result: Result) -> Answer:
        return (
            replace(result.answer, lead=f"Example: {result.answer.lead}")
            if self.is_example(result.inputs)
            else result.answer
        )

    def story(self, inputs: Inputs) -> Story:
        assert isinstance(inputs, ConsultationInputs)
        told = story(Plan(inputs))
        return replace(told, options=f"Example: {told.options}") if self.is_example(inputs) else told

    def summary(self, inputs: Inputs) -> str:
        assert isinstance(inputs, ConsultationInputs)
        return "An example, not a patient.\n" * self.is_example(inputs) + wording.summary(Plan(inputs), date.today())

    @property
    def plan_inputs(self) -> Inputs | None:
        inputs = self.form.inputs
        has_plan = isinstance(inputs, ConsultationInputs) and not self.is_example(inputs) and Plan(inputs).chosen
        return inputs if has_plan else None
