"""The tab itself: its example, its country, and the ways to the patient."""

from dataclasses import replace
from datetime import date
from functools import partial

from core.base.words import listed
from core.frame.inputs import Inputs
from core.frame.results import Answer, Result
from core.frame.specs import Spec, Values
from core.frame.story import Story
from core.models.consultation import wording
from core.models.consultation.inputs import MEASUREMENTS, ConsultationInputs
from core.models.consultation.model import MODEL
from core.models.consultation.plan import Plan
from core.models.consultation.specs import CountryChoice
from core.models.consultation.story import story
from core.models.gain.treatments import Treatments
from core.mortality.countries import required_country
from gui.base.widgets import Offer
from gui.form.fields import Field, NumberField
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


def _is_her(values: Values) -> bool:
    return all(values.get(name) == EXAMPLE[name] for name in ("sex", "age", "smoker", *MEASUREMENTS))


class Tab(PatientTab):
    model = MODEL
    first_field = "sex"
    extra_numbers = (("harms", "Export the har&ms…"),)
    _own: frozenset[str] = frozenset()
    """The measurements that are a patient's, however like the example's."""
    figures = staticmethod(figures)

    @classmethod
    def starting_values(cls, library: SharedLibrary) -> Values:
        country = usual_country()
        return {**EXAMPLE, **({"country": country.iso3} if country else {}), **super().starting_values(library)}

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.form.add_note(wording.NOT_FOR)
        self.form.fields["country"].edited.connect(self._follow_country)
        for name in MEASUREMENTS:
            field = self.form.fields[name]
            assert isinstance(field, NumberField)
            field.box.textEdited.connect(partial(self._note_typed, name))
        workspace.library.copied.connect(self._follow_copy)

    def is_example(self, inputs: Inputs) -> bool:
        """It is one for as long as any of its measurements is left, lest they pass for a patient's."""
        return bool(self._left_over(inputs))

    def _left_over(self, inputs: Inputs) -> list[str]:
        untyped = (name for name in MEASUREMENTS if name not in self._own)
        return [name for name in untyped if getattr(inputs, name) == EXAMPLE[name]]

    def _note_typed(self, name: str, _: str) -> None:
        if name not in self._own:
            self._own |= {name}
            self._show_words()

    def forget_patient(self) -> None:
        self._own = frozenset(MEASUREMENTS)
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
        self._own = frozenset(() if _is_her({**self.form.values, **values}) else MEASUREMENTS)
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
        answer, inputs = result.answer, result.inputs
        if not (left_over := self._left_over(inputs)):
            return answer
        names = listed([inputs.specs()[name].label for name in left_over])
        note = f"Still the example's: {names}. New patient empties the form. " * (not _is_her(dict(inputs)))
        return replace(answer, lead=f"Example: {answer.lead}", detail=note + answer.detail)

    def story(self, inputs: Inputs) -> Story:
        assert isinstance(inputs, ConsultationInputs)
        told = story(Plan(inputs))
        return replace(told, options=f"Example: {told.options}") if self.is_example(inputs) else told

    def summary(self, inputs: Inputs) -> str:
        assert isinstance(inputs, ConsultationInputs)
        return "An example, not a patient.\n" * self.is_example(inputs) + wording.summary(Plan(inputs), date.today())

    @property
    def plan_inputs(self) -> Inputs | None:
        """A patient with no option counts too, lest they be asked about Lifespan gain's person."""
        inputs = self.form.inputs
        return inputs if inputs and not self.is_example(inputs) else None
