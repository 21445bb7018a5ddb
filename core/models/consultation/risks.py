"""A person's risks on each day of life. docs/consultation.md gives the method with the same steps and symbols."""

import math
from dataclasses import dataclass, replace

import numpy as np

from core.base.arrays import Floats
from core.base.words import DAYS_A_YEAR
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.options import smoking
from core.models.consultation.person import YEARS, Person
from core.models.consultation.scores import score2, smart_reach
from core.models.gain.lives import Life, age_on_each_day, daily_risks
from core.mortality.table import OLDEST_AGE

_AGES = np.arange(OLDEST_AGE + 1)
_AGE_ON_EACH_DAY = age_on_each_day(OLDEST_AGE)
_FADED_AT_AGE = 100
_NEARLY_STRAIGHT_WIDTH = 1e-5
"""Over this width of log R, a straight line gives the risk to about ten figures."""
_DIABETES_AND_OTHER_DEATHS = {"male": (0.4738, -0.0880), "female": (0.5418, -0.0652)}
"""The log of diabetes' ratio for other deaths at 60, and its change in five years (LIFE-CVD2)."""


@dataclass(frozen=True)
class Daily:
    """The chance of each outcome on each day from birth, for someone who reaches that day. It is zero before today."""

    other_death: Floats
    cardiovascular_death: Floats | None = None
    """None with existing disease, where no source is good enough for the deaths that follow an event."""
    event: Floats | None = None
    """A heart attack, a stroke or cardiovascular death. None when there is no ten-year risk to fit it to."""


@dataclass(frozen=True)
class Risks:
    """What lies ahead of the person with their present tablets."""

    ten_year_risk: float | None
    non_smoker_ratio: float
    """The risk of an event as a non-smoker over that as a smoker, now."""
    as_now: Daily | None = None
    """None with existing disease that SMART-REACH does not cover, and with severe kidney disease that is ignored."""
    after_stopping_smoking: Daily | None = None
    multiple: float | None = None
    """The risk of cardiovascular death over the table's, now."""


@dataclass(frozen=True)
class _Start:
    """The two parts, C and O, before they are fitted to the ten-year risk."""

    cardiovascular: Floats
    other: Floats


def risks_of(inputs: ConsultationInputs) -> Risks:
    """The ten-year risk, and the daily risks that agree with it."""
    if inputs.diseases:
        return _with_disease(inputs)
    risks = _without_disease(inputs)
    if inputs.kidneys_rule_out_the_score:
        return Risks(None, risks.non_smoker_ratio)
    return risks


def incidence(event: Floats, other_death: Floats, age: int) -> float:
    """The chance of an event within ten years of this age, with other deaths competing: Σ S(d − 1) E(d)."""
    days = _ten_years_from(age)
    return _incidence_over(event[days], other_death[days])


def _without_disease(inputs: ConsultationInputs) -> Risks:
    person = inputs.patient
    as_non_smoker, as_smoker = _multiples_of_table(inputs)
    typed_multiple = _typed_score_multiple(inputs) ** _fade(person.age)
    table_cardiovascular = daily_risks(inputs.mortality, "cardiovascular", person.age, OLDEST_AGE)
    table_other = daily_risks(inputs.mortality, "other", person.age, OLDEST_AGE)

    def cardiovascular_multiple(has_stopped: bool) -> Floats:
        excess_left = _excess_left(person, smoking.CORONARY_HALF_LIFE, has_stopped)
        return (as_non_smoker + (as_smoker - as_non_smoker) * excess_left) * typed_multiple

    def start(has_stopped: bool) -> _Start:
        return _Start(
            table_cardiovascular * cardiovascular_multiple(has_stopped)[_AGE_ON_EACH_DAY],
            table_other * _other_death_multiple(inputs, has_stopped)[_AGE_ON_EACH_DAY],
        )

    as_now = start(has_stopped=False)
    event_scale = _event_scale(as_now, person.age, _stated_risk(inputs))
    # There cannot be more deaths than events.
    death_scale = min(event_scale or 1, 1)
    daily = _scaled(as_now, inputs, event_scale, death_scale)
    return Risks(
        ten_year_risk=_allowing_for_other_illness(inputs, daily),
        non_smoker_ratio=float(as_non_smoker[person.age] / as_smoker[person.age]),
        as_now=daily,
        after_stopping_smoking=_scaled(start(True), inputs, event_scale, death_scale) if person.smokes else None,
        multiple=float(cardiovascular_multiple(has_stopped=False)[person.age]) * death_scale,
    )


def _with_disease(inputs: ConsultationInputs) -> Risks:
    person = inputs.patient
    if inputs.scoring.estimate is None:
        return Risks(inputs.ten_year_risk, smart_reach.smoking_ratio())
    as_non_smoker = smart_reach.hazards(replace(person, smokes=False))
    as_smoker = smart_reach.hazards(replace(person, smokes=True))

    def daily_risk(non_smokers: Floats, smokers: Floats, excess_left: Floats) -> Floats:
        lower = -np.expm1(-non_smokers / DAYS_A_YEAR)
        # SMART-REACH gives the oldest smokers fewer other deaths than non-smokers, which would make stopping a loss.
        higher = np.maximum(-np.expm1(-smokers / DAYS_A_YEAR), lower)
        risk = (lower + (higher - lower) * excess_left)[_AGE_ON_EACH_DAY]
        risk[: DAYS_A_YEAR * person.age] = 0
        return risk

    def start(has_stopped: bool) -> _Start:
        coronary_left = _excess_left(person, smoking.CORONARY_HALF_LIFE, has_stopped)
        other_left = _excess_left(person, smoking.OTHER_HALF_LIFE, has_stopped)
        return _Start(
            daily_risk(as_non_smoker.event, as_smoker.event, coronary_left),
            daily_risk(as_non_smoker.other_death, as_smoker.other_death, other_left),
        )

    as_now = start(has_stopped=False)
    event_scale = _event_scale(as_now, person.age, _stated_risk(inputs))
    daily = _scaled(as_now, inputs, event_scale, None)
    return Risks(
        ten_year_risk=_allowing_for_other_illness(inputs, daily),
        non_smoker_ratio=smart_reach.smoking_ratio(),
        as_now=daily,
        after_stopping_smoking=_scaled(start(True), inputs, event_scale, None) if person.smokes else None,
    )


def _stated_risk(inputs: ConsultationInputs) -> float | None:
    """The typed ten-year risk, or else the computed one."""
    estimate = inputs.scoring.estimate
    return inputs.ten_year_risk or (estimate.risk if estimate else None)


def _fade(from_age: int) -> Floats:
    """f at each age: 1 at this age, falling evenly to 0 at 100. SCORE2's effects fade with age in much this way."""
    return np.clip((_FADED_AT_AGE - _AGES) / (_FADED_AT_AGE - from_age), 0, 1)


def _multiples_of_table(inputs: ConsultationInputs) -> tuple[Floats, Floats]:
    """m0 and m1: the multiple of the table's cardiovascular deaths at each age, as a non-smoker and as a smoker.

    Each is exp(f × (L − the average person's L)), with SCORE2's linear predictor L in every country.
    """
    as_non_smoker = []
    as_smoker = []
    for model, person in score2.equations_for(inputs.patient).items():
        non_smokers = score2.predictor_of(model, replace(person, smokes=False))
        smokers = max(score2.predictor_of(model, replace(person, smokes=True)), non_smokers)
        average = _average_predictor(inputs, person.age)
        as_non_smoker.append(np.exp(_fade(person.age) * (non_smokers - average)))
        as_smoker.append(np.exp(_fade(person.age) * (smokers - average)))
    return np.max(as_non_smoker, axis=0), np.max(as_smoker, axis=0)


def _average_predictor(inputs: ConsultationInputs, age: int) -> float:
    """ln((1 − p) e^L + p e^L′), for the average non-smoker and smoker of this age. A share p of people smoke."""
    model = score2.for_age(age)
    sex = inputs.patient.sex
    values = {**inputs.average, "age": age, "diabetes": 0}
    non_smokers = score2.linear_predictor(model, sex, {**values, "smoker": 0})
    smokers = score2.linear_predictor(model, sex, {**values, "smoker": 1})
    share = inputs.average_smokers
    return math.log((1 - share) * math.exp(non_smokers) + share * math.exp(smokers))


def _typed_score_multiple(inputs: ConsultationInputs) -> float:
    """The typed score's cumulative hazard over the computed one's, or 1 if either is lacking."""
    estimate = inputs.scoring.estimate
    if inputs.ten_year_risk is None or estimate is None or estimate.risk == 1:
        return 1.0
    return math.log1p(-inputs.ten_year_risk) / math.log1p(-estimate.risk)


def _excess_left(person: Person, half_life_years: float, has_stopped: bool) -> Floats:
    """x or y: the share of a smoker's excess risk that the person has at each age."""
    if not has_stopped:
        return np.full(len(_AGES), float(person.smokes))
    years_since = np.maximum(_AGES - person.age, 0) + 0.5
    return 2 ** (-years_since / half_life_years)


def _other_death_multiple(inputs: ConsultationInputs, has_stopped: bool) -> Floats:
    """(1 + (k − 1) y) / (1 + p (k − 1)), where k is smoking's ratio, and times diabetes' ratio."""
    person = inputs.patient
    smoking_ratio = _ratio_by_age(*smoking.SMOKING_AND_OTHER_DEATHS[person.sex])
    excess_left = _excess_left(person, smoking.OTHER_HALF_LIFE, has_stopped)
    multiple = (1 + (smoking_ratio - 1) * excess_left) / (1 + inputs.average_smokers * (smoking_ratio - 1))
    if person.has_diabetes:
        multiple *= _ratio_by_age(*_DIABETES_AND_OTHER_DEATHS[person.sex])
    return multiple


def _ratio_by_age(log_ratio_at_60: float, change_in_five_years: float) -> Floats:
    """A ratio that falls with age, but never under 1."""
    return np.exp(np.maximum(log_ratio_at_60 + change_in_five_years * (_AGES - 60) / 5, 0))


def _event_scale(start: _Start, age: int, ten_year_risk: float | None) -> float | None:
    """R: the one number for which events with the daily risk C × R^f have this ten-year risk.

    It is None with no risk to match, and with a table that has no cardiovascular deaths in those years.
    """
    if ten_year_risk is None:
        return None
    days = _ten_years_from(age)
    fade = _fade(age)[_AGE_ON_EACH_DAY[days]]

    def risk_with(log_scale: float) -> float:
        return _incidence_over(start.cardiovascular[days] * np.exp(log_scale * fade), start.other[days])

    # Bisection, since importing scipy's root finders would hold up the tab for longer than a hundred of these.
    low = -64.0
    high = 64.0
    if not risk_with(low) <= ten_year_risk <= risk_with(high):
        return None
    while high - low > _NEARLY_STRAIGHT_WIDTH:
        middle = (low + high) / 2
        if risk_with(middle) < ten_year_risk:
            low = middle
        else:
            high = middle
    increase = risk_with(high) - risk_with(low)
    share_of_width = (ten_year_risk - risk_with(low)) / increase if increase > 0 else 0.5
    return math.exp(low + share_of_width * (high - low))


def _scaled(start: _Start, inputs: ConsultationInputs, event_scale: float | None, death_scale: float | None) -> Daily:
    """Events and cardiovascular deaths are each C × scale^f. Other illness multiplies O only now, after the fit."""
    fade = _fade(inputs.patient.age)

    def scaled_by(scale: float | None) -> Floats | None:
        return None if scale is None else start.cardiovascular * (scale**fade)[_AGE_ON_EACH_DAY]

    return Daily(start.other * inputs.other_risk, scaled_by(death_scale), scaled_by(event_scale))


def _allowing_for_other_illness(inputs: ConsultationInputs, daily: Daily) -> float | None:
    """The ten-year risk. Someone who is likelier to die of something else has less time in which to have an event."""
    if inputs.other_risk == 1 or daily.event is None:
        return _stated_risk(inputs)
    return incidence(daily.event, daily.other_death, inputs.patient.age)


def _ten_years_from(age: int) -> slice:
    return slice(DAYS_A_YEAR * age, DAYS_A_YEAR * (age + YEARS))


def _incidence_over(event: Floats, other_death: Floats) -> float:
    life = Life.of(event, other_death)
    return min(float((life.survival * life.cardiovascular).sum()), 1.0)
