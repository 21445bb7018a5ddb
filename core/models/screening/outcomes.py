"""From traces to events, deaths, life-years, QALYs and costs."""

from dataclasses import dataclass

import numpy as np

from core.base.arrays import Floats
from core.models.screening import markov
from core.models.screening.design import HIGH, Design
from core.models.screening.parameters import Draws, own_cost_key
from core.models.screening.transitions import CVD, CVD_DEATH, OTHER_DEATH, WELL, Cycle, NameRun, cycles

OUTCOMES = ("first_events", "repeat_events", "cvd_deaths", "all_deaths", "life_years", "qalys")
COST = "cost"

Outcomes = dict[str, Floats]
"""Each of OUTCOMES and COST, by arm or strategy and then by run."""

_SHARE_AT_START = {"start": 1.0, "half-cycle": 0.5, "end": 0.0}


@dataclass(frozen=True)
class Followed:
    """Every cohort followed through every cycle, for each person who starts in it."""

    cycles: list[Cycle]
    trace: Floats
    """By cycle, state, cohort and run."""


def reported(has_costs: bool) -> tuple[str, ...]:
    return (*OUTCOMES, COST) if has_costs else OUTCOMES


def follow(design: Design, values: Draws, name_run: NameRun = lambda _: "") -> Followed:
    steps = cycles(design, values, name_run)
    return Followed(steps, markov.trace([1, 0, 0, 0], [step.matrix for step in steps]))


def per_person(design: Design, followed: Followed, values: Draws, during: slice = np.s_[:]) -> Outcomes:
    """Each cohort's outcomes over some of the cycles. The cost leaves out screening itself."""
    inputs, trace = design.inputs, followed.trace
    numbers = range(inputs.years)[during]
    weights = (1 + inputs.discount) ** -np.array(numbers, dtype=float)
    first, repeat, discounted_events = np.zeros((3, *trace.shape[2:]))
    for number, weight in zip(numbers, weights, strict=True):
        new = trace[number, WELL] * followed.cycles[number].first_event
        again = trace[number, CVD] * followed.cycles[number].repeat_event
        first += new
        repeat += again
        if inputs.discount:
            discounted_events += weight * (new + again)
    if not inputs.discount:
        discounted_events = first + repeat

    at_start, span = _SHARE_AT_START[inputs.counting], trace[numbers[0] : numbers[-1] + 2]
    time_weights = np.append(at_start * weights, 0) + np.append(0, (1 - at_start) * weights)
    well, ill = np.einsum("k,ks...->s...", time_weights, span[:, : CVD + 1])
    cvd_deaths, other_deaths = (span[-1, state] - span[0, state] for state in (CVD_DEATH, OTHER_DEATH))

    _, _, group, is_treated = design.cohorts[..., None]
    on_medication = is_treated * (group == HIGH)

    def cost(name: str) -> Floats | float:
        return values.get(f"cost.{name}", 0.0)

    return {
        "first_events": first,
        "repeat_events": repeat,
        "cvd_deaths": cvd_deaths,
        "all_deaths": cvd_deaths + other_deaths,
        "life_years": well + ill,
        "qalys": well * (values["utility.well"] + on_medication * values["utility.medication"])
        + ill * values["utility.cvd"]
        + discounted_events * (values["utility.event"] * (1 - values["case_fatality"])),
        COST: well * (is_treated * cost("lifestyle_year") + on_medication * cost("medication_year"))
        + ill * cost("cvd_year")
        + discounted_events * cost("event"),
    }


def totals(design: Design, followed: Followed, values: Draws) -> Outcomes:
    """By arm."""
    found = {name: design.people @ each for name, each in per_person(design, followed, values).items()}
    for index, name in enumerate(design.inputs.strategies):
        each = values.get(own_cost_key(name), values.get("cost.screening", 0.0))
        found[COST][index + 1] += design.counts[index].sum() * each
    return found


def changes(design: Design, by_arm: Outcomes) -> Outcomes:
    """Each strategy minus its baseline: no screening, or if calibrated, its own groups untreated."""
    treated = np.s_[1 : design.strategies + 1]
    baseline = np.s_[design.strategies + 1 :] if design.inputs.baseline == "calibrated" else np.s_[:1]
    return {name: _difference(total[treated], total[baseline]) for name, total in by_arm.items()}


def grouping_alone(design: Design, by_arm: Outcomes) -> Outcomes:
    """What sorting people into groups changes with nobody treated. Calibration takes that out."""
    counts = design.inputs.baseline != "calibrated"
    return {
        name: _difference(total[design.strategies + 1 :], total[:1]) * counts + 0.0 for name, total in by_arm.items()
    }


def _difference(first: Floats, second: Floats) -> Floats:
    """Equal totals that were summed in different orders must differ by exactly 0, or rounding would break ties."""
    difference = first - second
    return np.where(abs(difference) <= 1e-12 * abs(second), 0, difference)
