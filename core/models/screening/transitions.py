"""This model's rules: from rates and ratios to each cycle's transition matrix. Arrays are by cohort and run."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError
from core.models.screening.design import GROUPS, HIGH, UNSCREENED, Design, Member
from core.models.screening.markov import Matrix
from core.models.screening.parameters import LIFESTYLE, RISKS, Draws, run_count, strategy_key

STATES = ("well", "cvd", "cvd_death", "other_death")
WELL, CVD, CVD_DEATH, OTHER_DEATH = range(4)

NameRun = Callable[[int], str]
"""Gives the words that say which run an error arose in, such as " of draw 12"."""

_LIVING_STATES = {WELL: "well", CVD: "CVD"}
_UNTREATED, _LIFESTYLE_ONLY, _WITH_MEDICATION = range(3)


@dataclass(frozen=True)
class Cycle:
    """One year's probabilities."""

    matrix: Matrix
    first_event: Floats
    """The chance of an event for someone who is well."""
    repeat_event: Floats
    """The chance of an event for someone who has CVD."""


def cycles(design: Design, values: Draws, name_run: NameRun) -> list[Cycle]:
    """Each year's probabilities. Raises InputError if the chances of leaving a state add up to more than 1."""
    incidence_ratio = _ratios(design, values, "incidence")
    death_ratio = _ratios(design, values, "cvd_death")
    all_cycles: list[Cycle] = []
    for number in range(design.inputs.years):
        rates = design.rates[:, number]
        if number > 0 and (rates == design.rates[:, number - 1]).all():
            all_cycles.append(all_cycles[-1])
            continue
        cycle = _cycle(design, values, rates, incidence_ratio, death_ratio)
        for state in _LIVING_STATES:
            _check_staying(design, state, cycle.matrix[state, state], number, name_run)
        all_cycles.append(cycle)
    return all_cycles


def _cycle(design: Design, values: Draws, rates: Floats, incidence_ratio: Floats, death_ratio: Floats) -> Cycle:
    """One year's probabilities, from the three rates in each band.

    The well enter CVD with the probability i (1 − F), and die of it with d + i F. Those with CVD die of it with
    d′ + i′ F. F is the case fatality, i and d are the chances of an event and of CVD death under the cohort's ratios,
    and i′ and d′ are the same under the ratios for past CVD.
    """
    probability = _probability_by_odds if design.inputs.hazard_scale == "odds" else _probability_by_rate
    incidence, cvd_death_rate, other_death_rate = rates[..., None]
    band = design.cohorts[0]
    case_fatality = values["case_fatality"]

    first_event = probability(incidence[band], incidence_ratio)
    fatal_first_event = first_event * case_fatality
    cvd_death_when_well = probability(cvd_death_rate[band], death_ratio)

    # These are by band: people with CVD have their band's own rates under the history ratios, whatever their group was.
    repeat_event = probability(incidence, values["cvd_history.incidence"])
    cvd_death_with_cvd = probability(cvd_death_rate, values["cvd_history.cvd_death"]) + repeat_event * case_fatality
    other_death = -np.expm1(-other_death_rate)

    matrix = {
        (WELL, WELL): (1 - other_death)[band] - first_event - cvd_death_when_well,
        (WELL, CVD): first_event - fatal_first_event,
        (WELL, CVD_DEATH): cvd_death_when_well + fatal_first_event,
        (WELL, OTHER_DEATH): other_death[band],
        (CVD, CVD): (1 - other_death - cvd_death_with_cvd)[band],
        (CVD, CVD_DEATH): cvd_death_with_cvd[band],
        (CVD, OTHER_DEATH): other_death[band],
    }
    return Cycle(matrix, first_event, repeat_event[band])


def _probability_by_rate(rate: Floats, ratio: Floats) -> Floats:
    """A year's probability when the ratio r multiplies the rate: 1 − exp(−r × rate)."""
    return -np.expm1(-rate * ratio)


def _probability_by_odds(rate: Floats, ratio: Floats) -> Floats:
    """A year's probability when the ratio r multiplies the odds: r p / (1 − p + r p).

    Here p = 1 − exp(−rate), whose odds are exp(rate) − 1.
    """
    odds = np.expm1(rate) * ratio
    return odds / (1 + odds)


def _ratios(design: Design, values: Draws, outcome: str) -> Floats:
    """Each cohort's ratio for incidence or CVD death: its group's, times its treatments'."""
    band, strategy, group, _ = design.cohorts
    by_group = _group_ratios(design, values, outcome)
    ratios = by_group[strategy, group]
    if design.inputs.baseline == "calibrated":
        mean = _mean_among_screened(design, by_group)
        is_unscreened = group == UNSCREENED
        ratios = np.where(is_unscreened[:, None], 1, ratios / mean[strategy, band])
    return ratios * _treatment_ratios(design, values, outcome)


def _group_ratios(design: Design, values: Draws, outcome: str) -> Floats:
    """The ratio that comes with being in a group, by strategy, group and run. That of the unscreened is 1."""
    ratios = np.ones((design.strategy_count, len(GROUPS), run_count(values)))
    if outcome == "incidence":
        for strategy, name in enumerate(design.inputs.strategies):
            for group, risk in enumerate(RISKS):
                ratios[strategy, group] = values[strategy_key(name, risk)]
    else:
        ratios[:, HIGH] = values["high_risk.cvd_death"]
    return ratios


def _mean_among_screened(design: Design, by_group: Floats) -> Floats:
    """The mean of the groups' ratios over those screened, by strategy, band and run. It is 1 where no one is."""
    screened = design.screened.sum(axis=2, keepdims=True)
    total = design.screened @ by_group[:, :UNSCREENED]
    return np.divide(total, screened, out=np.ones_like(total), where=total > 0)


def _treatment_ratios(design: Design, values: Draws, outcome: str) -> Floats:
    """The product of each cohort's treatments' ratios. Medium risk gets the lifestyle measures, and high risk all."""
    _, _, group, is_treated = design.cohorts
    lifestyle = np.prod([values[f"{measure}.{outcome}"] for measure in LIFESTYLE], axis=0)
    with_medication = lifestyle * values[f"medication.{outcome}"]
    by_treatment = np.array([np.ones_like(lifestyle), lifestyle, with_medication])
    if_treated = np.where(group == HIGH, _WITH_MEDICATION, _LIFESTYLE_ONLY)
    treatment = np.where(is_treated, if_treated, _UNTREATED)
    return by_treatment[treatment]


def _check_staying(design: Design, state: int, staying: Floats | float, cycle: int, name_run: NameRun) -> None:
    """Refuse a chance of staying in a state that is below zero.

    Cohorts with no people in them are shown, but cannot change a result. Theirs is set to zero, in place, instead.
    """
    staying = np.asarray(staying)
    if staying.min() >= 0:
        return
    for member in design.members:
        by_run = staying[member.cohort]
        if member.people and by_run.min() < 0:
            run = int(by_run.argmin())
            raise InputError(
                f"the chances of leaving the state {_LIVING_STATES[state]} add up to {1 - by_run[run]:.3f}, "
                f"which is more than 1, for {_member_in_words(design, member)} "
                f"in cycle {cycle + 1}{name_run(run)}. Lower the rates or the ratios.",
                "rates",
                "parameters",
            )
    np.maximum(staying, 0, out=staying)


def _member_in_words(design: Design, member: Member) -> str:
    group = GROUPS[member.group]
    if member.group != UNSCREENED:
        group += " risk"
    return f"{design.bands[member.band]} ({design.arms[member.arm]}, {group})"
