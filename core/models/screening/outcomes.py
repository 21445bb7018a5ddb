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
"""An array for each of OUTCOMES and COST, by cohort, arm or strategy and then by run."""

# For each way of counting time in a state, the weight of the people who are in it as a cycle starts.
_SHARE_AT_START = {"start": 1.0, "half-cycle": 0.5, "end": 0.0}
_EVERYONE_WELL = (1, 0, 0, 0)
_NO_SCREENING_ARM = slice(0, 1)
_RELATIVE_ROUNDING = 1e-12


@dataclass(frozen=True)
class Followed:
    """Every cohort followed through every cycle, for each person who starts in it."""

    cycles: list[Cycle]
    trace: Floats
    """The share in each state as each cycle starts, and after the last. By cycle, state, cohort and run."""


@dataclass(frozen=True)
class _Events:
    """CVD events for each person who starts, by cohort and run."""

    first: Floats
    repeat: Floats
    discounted: Floats
    """First and repeat events together, each with its cycle's discount factor."""


@dataclass(frozen=True)
class _YearsAlive:
    """Discounted years for each person who starts, by cohort and run."""

    well: Floats
    with_cvd: Floats


def reported(has_costs: bool) -> tuple[str, ...]:
    """The names of the outcomes that a result shows."""
    return (*OUTCOMES, COST) if has_costs else OUTCOMES


def follow(design: Design, values: Draws, name_run: NameRun = lambda _: "") -> Followed:
    """Follow every cohort through every cycle, once for each run in `values`. Everyone starts well."""
    all_cycles = cycles(design, values, name_run)
    matrices = [cycle.matrix for cycle in all_cycles]
    return Followed(all_cycles, markov.trace(_EVERYONE_WELL, matrices))


def per_person(design: Design, followed: Followed, values: Draws, during: slice = np.s_[:]) -> Outcomes:
    """Each cohort's outcomes for each person who starts in it, over all the cycles or over those `during`.

    Cycle k, counted from 0, weighs (1 + discount)^−k in life-years, QALYs and costs, and never in counts.
    Costs may have a discount rate of their own. The cost leaves out screening itself.
    """
    inputs = design.inputs
    cycle_numbers = range(inputs.years)[during]
    # From the start of the first of these cycles to the end of the last.
    trace = followed.trace[cycle_numbers[0] : cycle_numbers[-1] + 2]

    def discounted_at(rate: float) -> tuple[_YearsAlive, _Events]:
        factors = (1 + rate) ** -np.array(cycle_numbers, dtype=float)
        years_alive = _years_alive(trace, factors, inputs.counting)
        return years_alive, _events(followed, cycle_numbers, factors, is_discounted=bool(rate))

    by_rate = {rate: discounted_at(rate) for rate in {inputs.discount, inputs.discount_on_costs}}
    years, events = by_rate[inputs.discount]
    costed_years, costed_events = by_rate[inputs.discount_on_costs]
    cvd_deaths = trace[-1, CVD_DEATH] - trace[0, CVD_DEATH]
    other_deaths = trace[-1, OTHER_DEATH] - trace[0, OTHER_DEATH]

    _, _, group, is_treated = design.cohorts[..., None]
    on_medication = np.where(group == HIGH, is_treated, 0)
    return {
        "first_events": events.first,
        "repeat_events": events.repeat,
        "cvd_deaths": cvd_deaths,
        "all_deaths": cvd_deaths + other_deaths,
        "life_years": years.well + years.with_cvd,
        "qalys": _qalys(years, events, values, on_medication),
        COST: _cost(costed_years, costed_events, values, is_treated, on_medication),
    }


def _events(followed: Followed, cycle_numbers: range, discount_factors: Floats, is_discounted: bool) -> _Events:
    first, repeat, discounted = np.zeros((3, *followed.trace.shape[2:]))
    for number, discount_factor in zip(cycle_numbers, discount_factors, strict=True):
        cycle = followed.cycles[number]
        first_in_cycle = followed.trace[number, WELL] * cycle.first_event
        repeat_in_cycle = followed.trace[number, CVD] * cycle.repeat_event
        first += first_in_cycle
        repeat += repeat_in_cycle
        if is_discounted:
            discounted += discount_factor * (first_in_cycle + repeat_in_cycle)
    if not is_discounted:
        discounted = first + repeat
    return _Events(first, repeat, discounted)


def _years_alive(trace: Floats, discount_factors: Floats, counting: str) -> _YearsAlive:
    """The weighted sum of the trace's rows. Each row is the start of one cycle and the end of the one before."""
    share_at_start = _SHARE_AT_START[counting]
    weight_as_start = np.append(share_at_start * discount_factors, 0)
    weight_as_end = np.append(0, (1 - share_at_start) * discount_factors)
    alive = trace[:, : CVD + 1]
    well, with_cvd = np.einsum("k,ks...->s...", weight_as_start + weight_as_end, alive)
    return _YearsAlive(well, with_cvd)


def _qalys(years: _YearsAlive, events: _Events, values: Draws, on_medication: np.ndarray) -> Floats:
    """Each state's time × its utility, plus a change of utility for each event that is survived."""
    utility_well = values["utility.well"] + on_medication * values["utility.medication"]
    change_per_event = values["utility.event"] * (1 - values["case_fatality"])
    return years.well * utility_well + years.with_cvd * values["utility.cvd"] + events.discounted * change_per_event


def _cost(
    years: _YearsAlive, events: _Events, values: Draws, is_treated: np.ndarray, on_medication: np.ndarray
) -> Floats:
    """Treatment while well, care while living with CVD, and every event. A cost that was not given is zero."""
    lifestyle_year = values.get("cost.lifestyle_year", 0.0)
    medication_year = values.get("cost.medication_year", 0.0)
    cvd_year = values.get("cost.cvd_year", 0.0)
    event = values.get("cost.event", 0.0)
    well_year = is_treated * lifestyle_year + on_medication * medication_year
    return years.well * well_year + years.with_cvd * cvd_year + events.discounted * event


def totals(design: Design, followed: Followed, values: Draws) -> Outcomes:
    """Each arm's outcomes, summed over its people. A strategy's cost includes screening itself."""
    by_cohort = per_person(design, followed, values)
    by_arm = {name: design.people @ outcome for name, outcome in by_cohort.items()}
    common_cost = values.get("cost.screening", 0.0)
    for strategy, name in enumerate(design.inputs.strategies):
        cost_per_person = values.get(own_cost_key(name), common_cost)
        by_arm[COST][strategy + 1] += design.screened[strategy].sum() * cost_per_person
    return by_arm


def changes(design: Design, by_arm: Outcomes) -> Outcomes:
    """Each strategy minus its baseline: no screening, or if calibrated, its own groups untreated."""
    treated = _treated_arms(design)
    baseline = _untreated_arms(design) if design.inputs.baseline == "calibrated" else _NO_SCREENING_ARM
    return {name: _difference(total[treated], total[baseline]) for name, total in by_arm.items()}


def comparable_totals(design: Design, by_arm: Outcomes) -> Outcomes:
    """Each arm's totals on one footing, so that they differ by exactly the changes that are reported.

    Calibrated, each strategy has a comparator of its own, and those are near no screening but not equal to it.
    A strategy's total is then no screening's plus its change, and its groups untreated have no screening's.
    """
    if design.inputs.baseline != "calibrated":
        return by_arm
    comparable = {}
    for name, change in changes(design, by_arm).items():
        total = by_arm[name][_NO_SCREENING_ARM].repeat(len(design.arms), axis=0)
        total[_treated_arms(design)] += change
        comparable[name] = total
    return comparable


def grouping_alone(design: Design, by_arm: Outcomes) -> Outcomes:
    """What sorting people into groups changes with nobody treated. It is zero if calibration takes that out."""
    untreated = _untreated_arms(design)
    if design.inputs.baseline == "calibrated":
        return {name: np.zeros_like(total[untreated]) for name, total in by_arm.items()}
    return {name: _difference(total[untreated], total[_NO_SCREENING_ARM]) for name, total in by_arm.items()}


def _treated_arms(design: Design) -> slice:
    return slice(1, design.strategy_count + 1)


def _untreated_arms(design: Design) -> slice:
    return slice(design.strategy_count + 1, None)


def _difference(first: Floats, second: Floats) -> Floats:
    """The first minus the second, or exactly 0 if they differ only by rounding.

    Equal totals may have been summed in different orders, and the rounding would otherwise break ties.
    """
    difference = first - second
    is_rounding = abs(difference) <= _RELATIVE_ROUNDING * abs(second)
    return np.where(is_rounding, 0, difference)
