"""This model's rules: from rates and ratios to each cycle's transition matrix. Arrays are by cohort and run."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError
from core.models.screening.design import GROUPS, HIGH, UNSCREENED, Design
from core.models.screening.markov import Matrix
from core.models.screening.parameters import LIFESTYLE, RISKS, Draws, strategy_key

STATES = ("well", "cvd", "cvd_death", "other_death")
WELL, CVD, CVD_DEATH, OTHER_DEATH = range(4)

NameRun = Callable[[int], str]
"""Says which run an error arose in, such as " in draw 12"."""


@dataclass(frozen=True)
class Cycle:
    matrix: Matrix
    first_event: Floats
    """The chance of an event for someone who is well."""
    repeat_event: Floats


def cycles(design: Design, values: Draws, name_run: NameRun) -> list[Cycle]:
    incidence_ratio, death_ratio = (_ratios(design, values, outcome) for outcome in ("incidence", "cvd_death"))
    band, fatality = design.cohorts[0], values["case_fatality"]
    act = _on_odds if design.inputs.hazard_scale == "odds" else _on_rate
    found: list[Cycle] = []
    for number in range(design.inputs.years):
        if number and (design.rates[:, number] == design.rates[:, number - 1]).all():
            found.append(found[-1])
            continue
        incidence, death, other = design.rates[:, number, :, None]
        first, dying = act(incidence[band], incidence_ratio), act(death[band], death_ratio)
        # People with CVD have their band's own rates under the history ratios, whatever their group was.
        repeat = act(incidence, values["cvd_history.incidence"])
        dying_with_cvd = act(death, values["cvd_history.cvd_death"]) + repeat * fatality
        other = -np.expm1(-other)
        fatal = first * fatality
        matrix = {
            (WELL, WELL): (1 - other)[band] - first - dying,
            (WELL, CVD): first - fatal,
            (WELL, CVD_DEATH): dying + fatal,
            (WELL, OTHER_DEATH): other[band],
            (CVD, CVD): (1 - other - dying_with_cvd)[band],
            (CVD, CVD_DEATH): dying_with_cvd[band],
            (CVD, OTHER_DEATH): other[band],
        }
        for state in (WELL, CVD):
            _check_row(design, state, matrix[state, state], number, name_run)
        found.append(Cycle(matrix, first, repeat[band]))
    return found


def _on_rate(rate: Floats, ratio: Floats) -> Floats:
    return -np.expm1(-rate * ratio)


def _on_odds(rate: Floats, ratio: Floats) -> Floats:
    """r p / (1 − p + r p), where the odds of p = 1 − exp(−rate) are exp(rate) − 1."""
    odds = np.expm1(rate) * ratio
    return odds / (1 + odds)


def _ratios(design: Design, values: Draws, outcome: str) -> Floats:
    """Each cohort's ratio for incidence or CVD death: its group's, times its treatments'."""
    band, strategy, group, is_treated = design.cohorts
    ones = np.ones_like(values["case_fatality"])
    if outcome == "incidence":
        own = np.array(
            [[*(values[strategy_key(name, risk)] for risk in RISKS), ones] for name in design.inputs.strategies]
        )
    else:
        own = np.array([[ones, ones, values["high_risk.cvd_death"], ones]] * design.strategies)
    ratios = own[strategy, group]
    if design.inputs.baseline == "calibrated":
        screened, total = design.counts.sum(axis=2, keepdims=True), design.counts @ own[:, :UNSCREENED]
        mean = np.divide(total, screened, out=np.ones_like(total), where=total > 0)
        ratios = np.where((group == UNSCREENED)[:, None], 1, ratios / mean[strategy, band])
    lifestyle = np.prod([values[f"{measure}.{outcome}"] for measure in LIFESTYLE], axis=0)
    treatments = np.array([ones, lifestyle, lifestyle * values[f"medication.{outcome}"]])
    return ratios * treatments[is_treated * (1 + (group == HIGH))]


def _check_row(design: Design, state: int, staying: Floats, cycle: int, name_run: NameRun) -> None:
    """Cohorts with no people in them are shown, but cannot change a result, so they are not refused."""
    if staying.min() >= 0:
        return
    for member in design.members:
        if member.people and staying[member.cohort].min() < 0:
            run = int(staying[member.cohort].argmin())
            group = GROUPS[member.group] + " risk" * (member.group != UNSCREENED)
            cohort = f"{design.bands[member.band]} ({design.arms[member.arm]}, {group})"
            raise InputError(
                f"the chances of leaving the state {('well', 'CVD')[state]} add up to "
                f"{1 - staying[member.cohort, run]:.3f}, which is more than 1, for {cohort} "
                f"in cycle {cycle + 1}{name_run(run)}. Lower the rates or the ratios.",
                "rates",
                "parameters",
            )
    np.maximum(staying, 0, out=staying)
