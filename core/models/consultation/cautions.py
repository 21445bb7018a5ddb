"""What is uncertain about one person's answer. Each caution has words for the clinician and for the patient."""

from core.base.phrases import all_of
from core.base.words import DAYS_A_YEAR, listed
from core.frame.results import Caveat, Gravity
from core.frame.table_caveats import table_caveats
from core.models.consultation import patient_words as words
from core.models.consultation.inputs import LOW_EGFR, SEVERE_EGFR, ConsultationInputs
from core.models.consultation.options.option import Caution
from core.models.consultation.options.pressure import HIGH_PRESSURE
from core.models.consultation.plan import Plan

RAISED_PRESSURE = 140
_PREGNANCY_UNDER_AGE = 50
_LEAST_LIKELY_TYPED_RISK = 0.01


def cautions(plan: Plan) -> list[Caution]:
    """Those about the inputs, the score and the chosen options, with the gravest first."""
    found = [*_about_values(plan.inputs), *_about_the_score(plan), *_about_the_person(plan)]
    for option in plan.chosen:
        found += option.cautions
    return sorted(found, key=lambda caution: -caution.gravity)


def caveats_on_table(plan: Plan) -> list[Caveat]:
    """With existing disease the table is not used, so there are none."""
    treated = plan.together.life
    if treated is None:
        return []
    inputs = plan.inputs
    first_day_beyond = DAYS_A_YEAR * (inputs.mortality.last_age + 1)
    outliving = float(treated.survival[first_day_beyond]) if first_day_beyond < len(treated.risk) else 0
    return table_caveats(inputs.table_used, inputs.patient.sex, outliving, by_cause=True)


def cautions_on_table(plan: Plan) -> list[Caution]:
    """The table's faults as plain facts, for the pages that cannot offer to mend them."""
    remedies = [caveat.remedy for caveat in caveats_on_table(plan)]
    found = []
    if "open" in remedies:
        found.append(Caution("Some of the table's death rates look unusual.", words.ODD_DEATH_RATES))
    if "extend" in remedies:
        found.append(Caution("The table ends early, which can overstate the gain.", words.ROUGH_OLD_AGE))
    return found


def measurement(inputs: ConsultationInputs, name: str) -> str:
    """A value as it is used, after its name: "HDL 1.3 mmol/L (50 mg/dL)"."""
    return f"{words.VALUE_NAMES[name]} {inputs.describe_used(name)}"


def _about_values(inputs: ConsultationInputs) -> list[Caution]:
    found = []
    if inputs.ten_year_risk and inputs.ten_year_risk < _LEAST_LIKELY_TYPED_RISK:
        text = f"The typed score is only {100 * inputs.ten_year_risk:g} in 100, so it may be 100 times too small."
        found.append(Caution(text, words.TYPED_SCORE_IS_TINY, Gravity.GRAVE))
    if assumed := inputs.assumed:
        text = f"Assumed, as the average person's: {listed([measurement(inputs, name) for name in assumed])}."
        names = all_of([words.VALUE_NAMES[name] for name in assumed])
        found.append(Caution(text, words.ASSUMED.format(values=names), Gravity.GRAVE))
    return found


def _about_the_score(plan: Plan) -> list[Caution]:
    inputs = plan.inputs
    if inputs.ten_year_risk:
        text = "A typed score that counts more kinds of event, as QRISK3 does, raises the gains."
        return [Caution(text, words.TYPED_SCORE)]
    scoring = inputs.scoring
    if scoring.score and scoring.is_borrowed and plan.score_name:
        text = (
            f"The score is borrowed. {scoring.score.name} was made for {scoring.score.made_for}, "
            f"not {inputs.place.name}, and scores can differ twofold for the same person."
        )
        return [Caution(text, words.BORROWED_SCORE, Gravity.GRAVE)]
    return []


def _about_the_person(plan: Plan) -> list[Caution]:
    inputs = plan.inputs
    person = inputs.patient
    found = []
    if inputs.ignores_kidneys and SEVERE_EGFR <= person.egfr < LOW_EGFR:
        text = "These figures ignore kidney function, so they understate the risk."
        found.append(Caution(text, words.KIDNEYS_NOT_COUNTED, Gravity.GRAVE))
    adds_tablets = inputs.statin or inputs.ezetimibe or inputs.pressure_drugs > 0
    if adds_tablets and person.sex == "female" and person.age < _PREGNANCY_UNDER_AGE:
        found.append(Caution("These tablets may not be safe in pregnancy.", words.PREGNANCY))
    if inputs.other_risk > 1 and plan.curves:
        text = f"This is a what-if: other illness or frailty multiplies other deaths by {inputs.other_risk:g}."
        found.append(Caution(text, words.OTHER_ILLNESS))
    # For someone who is frail, this would be advice to treat.
    if inputs.other_risk == 1 and inputs.systolic and RAISED_PRESSURE <= inputs.systolic < HIGH_PRESSURE:
        text = f"At a pressure of {RAISED_PRESSURE} to {HIGH_PRESSURE - 1}, guidelines differ, and many treat."
        found.append(Caution(text, words.PRESSURE_IS_RAISED))
    return found
