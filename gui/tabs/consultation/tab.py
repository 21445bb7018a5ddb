"""The tab itself: its example, its country and score, and the ways to the patient."""

from dataclasses import replace
from datetime import date
from functools import cached_property, partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from core.base.words import listed
from core.frame.inputs import Inputs
from core.frame.results import Answer, Result
from core.frame.specs import Spec, Values
from core.frame.story import Story
from core.models.consultation import fields, patient_words, wording
from core.models.consultation.inputs import MEASUREMENTS, ConsultationInputs
from core.models.consultation.model import MODEL
from core.models.consultation.plan import Plan
from core.models.consultation.scores import own_score
from core.models.consultation.story import story
from core.models.consultation.summary import summary
from core.mortality.countries import required_country
from gui.base.widgets import Offer, add_action, pop_up
from gui.form.fields import Field, NumberField
from gui.form.switch_field import SwitchField
from gui.frame.patient_tab import PatientTab
from gui.frame.treatments_field import TreatmentsField
from gui.frame.workspace import Workspace
from gui.library import commands
from gui.library.shared_library import SharedLibrary, usual_country
from gui.library.table_field import TableField
from gui.tabs.consultation import clinic_score, plan_fields
from gui.tabs.consultation.country_field import CountryField
from gui.tabs.consultation.figures import figures
from gui.tabs.consultation.person_fields import DiseaseField, FrailtyField
from gui.tabs.consultation.plan_strip import PlanStrip

EXAMPLE = {
    "sex": "female",
    "age": 58,
    "smoker": "yes",
    "systolic": 152,
    "cholesterol": 6.4,
    "hdl": 1.1,
    "statin": "atorvastatin-20",
    "stop_smoking": True,
}


def _is_her(values: Values) -> bool:
    return all(values.get(name) == EXAMPLE[name] for name in ("sex", "age", "smoker", *MEASUREMENTS))


class Tab(PatientTab):
    model = MODEL
    question = "What would a statin, blood pressure tablets or stopping smoking do for this patient?"
    first_field = "sex"
    extra_numbers = (("harms", "Export the har&ms…"),)
    _own: frozenset[str] = frozenset()
    """The measurements that are a patient's, however like the example's."""
    figures = staticmethod(figures)

    @classmethod
    def starting_values(cls, library: SharedLibrary) -> Values:
        usual = usual_country()
        country = usual.iso3 if usual else ConsultationInputs.defaults()["country"]
        return {**EXAMPLE, "country": country, **clinic_score.remembered(country), **super().starting_values(library)}

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._score_for_next_patient: Values = {}
        """Set while a score is borrowed for one patient alone."""
        self.plan_strip = PlanStrip(self.form)
        self.add_above_result(self.plan_strip)
        self.plan_strip.follow_in_tab_order(self.form.fields["score_name"].control)
        disease = self.form.fields["disease"]
        assert isinstance(disease, DiseaseField)
        disease.take_in_heart_failure()
        self.form.fields["country"].edited.connect(self._follow_country)
        self.form.fields["score"].edited.connect(self._follow_score)
        self.form.fields["region"].edited.connect(self._follow_region)
        for name in MEASUREMENTS:
            field = self.form.fields[name]
            assert isinstance(field, NumberField)
            field.box.textEdited.connect(partial(self._note_typed, name))
        workspace.library.copied.connect(self._follow_copy)

    # The fields

    @cached_property
    def _own_fields(self) -> list[tuple[Spec, Field]]:
        heart_failure = SwitchField(fields.HEART_FAILURE)
        stop_statin = SwitchField(fields.STOP_STATIN)
        return [
            (fields.DISEASE, DiseaseField(fields.DISEASE, heart_failure)),
            (fields.HEART_FAILURE, heart_failure),
            (fields.OTHER_RISK, FrailtyField(fields.OTHER_RISK)),
            (fields.TAKING_STATIN, plan_fields.StatinTaken(fields.TAKING_STATIN)),
            (fields.TAKING_PRESSURE_DRUGS, plan_fields.TabletsTaken(fields.TAKING_PRESSURE_DRUGS)),
            (fields.STATIN, plan_fields.StatinProposed(fields.STATIN, stop_statin)),
            (fields.STOP_STATIN, stop_statin),
            (fields.PRESSURE_DRUGS, plan_fields.TabletsProposed(fields.PRESSURE_DRUGS)),
            (fields.COUNTRY, CountryField(fields.COUNTRY)),
            (fields.TREATMENT, TreatmentsField(fields.TREATMENT, ())),
        ]

    def own_field(self, spec: Spec) -> Field | None:
        return next((field for own_spec, field in self._own_fields if own_spec is spec), None)

    def set_values(self, values: Values) -> None:
        """A study has a copy of its country's table, which is no choice of another."""
        self._own = frozenset(() if _is_her({**self.form.values, **values}) else MEASUREMENTS)
        self._score_for_next_patient = {}
        is_usual = "country" in values and values.get("table") == ConsultationInputs.table_in({**values, "table": None})
        super().set_values({**values, "table": None} if is_usual else values)

    def forget_patient(self) -> None:
        self._own = frozenset(MEASUREMENTS)
        values = {**self.form.values, **self._score_for_next_patient}
        self._score_for_next_patient = {}
        self.form.set_values({"score": values["score"], "region": _region_for_next_patient(values)})
        super().forget_patient()

    # The example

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

    def as_shown(self, result: Result) -> Answer:
        answer = result.answer
        left_over = self._left_over(result.inputs)
        if not left_over:
            return answer
        detail = answer.detail
        if not _is_her(dict(result.inputs)):
            names = listed([result.inputs.specs()[name].label for name in left_over])
            detail = f"Still the example's: {names}. New patient empties the form. {detail}"
        return replace(answer, lead=f"Example: {answer.lead}", detail=detail)

    # The country, its table and its score

    @property
    def _table_field(self) -> TableField:
        field = self.form.fields["table"]
        assert isinstance(field, TableField)
        return field

    @property
    def _country_key(self) -> str:
        return required_country(self.form.values["country"]).key

    def _follow_country(self) -> None:
        """Another country's table, score or region must not stay behind, folded out of sight."""
        self._score_for_next_patient = {}
        self.form.set_values({"score": None, "region": None})
        clinic_score.remember(self.form.values)
        self._table_field.choose("")

    def _follow_score(self) -> None:
        """A region belongs to the score that it was chosen for."""
        self._score_for_next_patient = {}
        self.form.set_values({"region": None})
        clinic_score.remember(self.form.values)

    def _follow_region(self) -> None:
        """The first region that is chosen for a borrowed score is the clinic's. A later one is for one patient."""
        values = self.form.values
        if not self._score_for_next_patient and not clinic_score.remembered(values["country"])["region"]:
            clinic_score.remember(values)

    def _borrow(self, score: str, region: str | None) -> None:
        """A country with no score keeps the one that it borrows. Elsewhere it is for this patient alone."""
        values = self.form.values
        before = {"score": values["score"], "region": values["region"]}
        has_a_score = values["score"] or own_score(required_country(values["country"]))
        self.form.set_values({"score": score, "region": region})
        if has_a_score:
            self._score_for_next_patient = self._score_for_next_patient or before
        else:
            clinic_score.remember(self.form.values)

    def _follow_copy(self, bundled: str, copy: str) -> None:
        if not self._table_field.key and bundled == self._country_key:
            self._table_field.key = copy

    def offer(self, remedy: str) -> Offer:
        if remedy == wording.NO_SCORE:
            return "Get a score ▾", self._offer_scores
        if remedy == wording.NO_CHOLESTEROL:
            return "Type it in…", partial(self.form.go_to, remedy)
        if remedy == "cardiovascular" and not self._table_field.key:
            return "Use its own rates…", self._add_own_rates
        return super().offer(remedy)

    def _offer_scores(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        add_action(menu, "Type a score that you have", partial(self.form.go_to, "ten_year_risk"))
        inputs = self.calculation.result.inputs
        assert isinstance(inputs, ConsultationInputs)
        if not inputs.diseases:
            clinic_score.add_borrowing(menu, inputs, self._borrow)
        pop_up(menu, self.view.remedy_button)

    def _add_own_rates(self) -> None:
        library = self._workspace.library
        commands.add_cardiovascular(self, library, library.bring(self._country_key))

    # The ways to the patient

    def story(self, inputs: Inputs) -> Story:
        assert isinstance(inputs, ConsultationInputs)
        told = story(Plan(inputs))
        if self.is_example(inputs):
            return replace(told, options=patient_words.EXAMPLE.format(options=told.options))
        return told

    def summary(self, inputs: Inputs) -> str:
        assert isinstance(inputs, ConsultationInputs)
        text = summary(Plan(inputs), date.today())
        return f"An example, not a patient.\n{text}" if self.is_example(inputs) else text

    @property
    def plan_inputs(self) -> Inputs | None:
        """A patient with no option counts too, lest they be asked about Lifespan gain's person."""
        inputs = self.form.inputs
        return inputs if inputs and not self.is_example(inputs) else None


def _region_for_next_patient(values: Values) -> str | None:
    """None, unless the score is borrowed and cannot do without one."""
    if not clinic_score.needs_region(values):
        return None
    remembered = clinic_score.remembered(values["country"])
    if remembered["score"] == values["score"] and remembered["region"]:
        return remembered["region"]
    region: str | None = values["region"]
    return region
