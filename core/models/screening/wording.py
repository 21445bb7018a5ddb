"""The result in sentences, and the caveats that go with it."""

from collections.abc import Iterator, Mapping

import numpy as np

from core.base.arrays import Columns
from core.base.words import count, listed, per_cent, rounded
from core.frame.results import Answer, Caveat, Gravity
from core.models.screening.design import UNSCREENED, Design
from core.models.screening.old_age import YEARS_OF_GRACE, Outliving
from core.models.screening.outcomes import Outcomes
from core.models.screening.parameters import (
    COSTS,
    PARAMETERS,
    Draws,
    bounds,
    is_cost,
    label_of,
    own_cost_key,
    strategy_of,
)

_LARGE_SHARE_OF_GAIN = 0.1
# The shares of people outliving the rates that earn a caveat, and that leave no answer.
_SOME_OUTLIVE, _MANY_OUTLIVE = 0.001, 0.1
_NO_ONE = Outliving()
_TERMS = "A QALY is a year of life in full health. Events are those of cardiovascular disease (CVD)."
_PUBLISHED_STRATEGIES = "Strategy 1 counts risk factors at 40-74; 2 and 3 use the China-PAR score at 40-74 and 50-74. "


def leader(change: Outcomes) -> int:
    return int(change["qalys"][:, 0].argmax())


def answer(
    design: Design, change: Outcomes, grouping: Outcomes, numbers: Mapping[str, Columns], outliving: Outliving = _NO_ONE
) -> Answer:
    if outliving.share > _MANY_OUTLIVE:
        lead = f"The rates do not reach far enough: they end at {outliving.last_age}, and {_outlive(outliving)}."
        return Answer(
            lead, "Add older bands, or follow people for fewer years. The figures overstate life.", _TERMS, "rates"
        )
    inputs, best = design.inputs, leader(change)
    gains, name = change["qalys"][:, 0], design.arms[best + 1]
    people = f"{design.people[0].sum():,.0f} people over {count(inputs.years, 'year')}"
    tied = [design.arms[index + 1] for index in np.flatnonzero(np.isclose(gains, gains[best], rtol=1e-9, atol=0))]
    if gains[best] <= 0:
        lead = f"No strategy gains any QALYs among {people}."
    else:
        verb = "gains" if design.strategies == 1 else "gains most:" if len(tied) == 1 else "gain most:"
        named = design.in_words(name) if len(tied) == 1 else listed(tied)
        lead = f"{named} {verb} {rounded(gains[best])} QALYs{_interval(numbers['outcomes'], name)} among {people}."

    def moves(outcome: str, noun: str) -> str:
        value = change[outcome][best, 0]
        return f"{rounded(abs(value))} {'more' if value > 0 else 'fewer'} {noun}"

    against = "the same risk groups untreated" if inputs.baseline == "calibrated" else "no screening"
    detail = (
        f"Against {against}, {name} has {moves('all_deaths', 'deaths')} and {moves('first_events', 'first events')}."
    )
    if len(shares := numbers["best"]["share_most_qalys"]) and gains[best] > 0:
        detail += f" It gives the most QALYs in {per_cent(shares[best + 1])} of {count(inputs.draws, 'draw')}."
    if inputs.baseline == "population" and not _is_large(change, grouping):
        detail += f" {_grouping(design, change, grouping)}."
    discounted = f" Life-years, QALYs and costs are discounted by {100 * inputs.discount:g}% a year." * bool(
        inputs.discount
    )
    published = _PUBLISHED_STRATEGIES * (inputs.risk_groups is None)
    return Answer(
        lead,
        detail,
        f"{published}{_TERMS}{discounted}",
    )


def _outlive(outliving: Outliving) -> str:
    share = f"{outliving.share:.0%}" if outliving.share >= 0.01 else per_cent(outliving.share)
    return f"{share} of these people live past {outliving.last_age + YEARS_OF_GRACE}"


def _absent_costs(design: Design) -> list[str]:
    used, names = design.inputs.used_parameters, design.inputs.strategies
    absent = {key: label_of(key).lower().replace("cvd", "CVD") for key in COSTS if key not in used}
    unpriced = [design.arms[n + 1] for n, name in enumerate(names) if own_cost_key(name) not in used]
    if not unpriced:
        absent.pop("cost.screening", None)
    elif "cost.screening" in absent and len(unpriced) < len(names):
        absent["cost.screening"] += f" under {listed(unpriced)}"
    return list(absent.values())


def _interval(columns: Columns, strategy: str) -> str:
    (row,) = np.flatnonzero((columns["strategy"] == strategy) & (columns["outcome"] == "qalys"))
    return (
        "" if np.isnan(columns["low"][row]) else f" ({rounded(columns['low'][row])} to {rounded(columns['high'][row])})"
    )


def _is_large(change: Outcomes, grouping: Outcomes) -> bool:
    return bool((abs(grouping["qalys"]) > _LARGE_SHARE_OF_GAIN * abs(change["qalys"])).any())


def _grouping(design: Design, change: Outcomes, grouping: Outcomes) -> str:
    return f"Sorting people into groups, with nobody treated, {_moves(design, grouping, leader(change))}"


def _moves(design: Design, grouping: Outcomes, strategy: int) -> str:
    moved, whose = grouping["qalys"][strategy, 0], f"{design.arms[strategy + 1]}'s figure"
    return (
        f"{'lowers' if moved < 0 else 'raises'} {whose} by {rounded(abs(moved))} QALYs"
        if moved
        else f"leaves {whose} as it is"
    )


def _draw_caveats(design: Design, values: Draws) -> Iterator[Caveat]:
    used = design.inputs.used_parameters
    fixed = {key: row for key, row in used.items() if row["distribution"] == "fixed"}
    if still := [label_of(key) for key, row in fixed.items() if row["low"] != row["high"]]:
        yield Caveat(f"The draws ignore the limits of these, whose distribution is Fixed: {listed(still)}.")
    for key, row in used.items():
        lowest, highest = bounds(key)
        if outside := np.count_nonzero((values[key] < lowest) | (values[key] > highest)):
            yield Caveat(f'"{label_of(key)}" is outside its range in {count(int(outside), "draw")}. Make it uniform.')
        if row["distribution"] == "uniform":
            middle, width = (row["low"] + row["high"]) / 2, row["high"] - row["low"]
            if abs(row["value"] - middle) > width / 10:
                yield Caveat(f'"{label_of(key)}" is {row["value"]:g}, but its uniform draws centre on {middle:g}.')


def caveats(
    design: Design,
    change: Outcomes,
    grouping: Outcomes,
    varied: set[str],
    drawn: Draws | None,
    outliving: Outliving = _NO_ONE,
) -> tuple[Caveat, ...]:
    inputs, used, found = design.inputs, design.inputs.used_parameters, []
    has_costs = any(map(is_cost, used))
    if outliving.share > _SOME_OUTLIVE:
        text = (
            f"People outlive the last age band. The rates end at {outliving.last_age}, but {_outlive(outliving)} with "
            "no rise in their risk, which overstates life and deaths prevented. Add older bands from a mortality table."
        )
        found.append(Caveat(text, "rates", Gravity.GRAVE))
    if _is_large(change, grouping):
        ratios = [row for key, row in used.items() if strategy_of(key) and not is_cost(key)]
        is_published = all(row in PARAMETERS.published({}) for row in ratios)
        whose = "the published" if is_published and inputs.risk_groups is None else "these"
        worst = int(abs(grouping["qalys"][:, 0]).argmax())
        also = f", and {_moves(design, grouping, worst)}" * (worst != leader(change))
        text = (
            f"Part of this result is an artefact. {_grouping(design, change, grouping)}{also}, since {whose} ratios "
            "do not average 1 within a band."
        )
        found.append(Caveat(text, "calibrate", Gravity.GRAVE))
    is_credited = any(member.arm and member.group == UNSCREENED and member.people for member in design.members)
    if inputs.unscreened == "low" and inputs.baseline == "population" and is_credited:
        found.append(
            Caveat("Screening gets credit for people whom it never meets. The unscreened are counted as low risk.")
        )
    if has_costs and (absent := _absent_costs(design)):
        found.append(Caveat(f"Some costs count as zero. Not entered: {listed(absent)}.", remedy="costs"))
    if broken := [label_of(key) for key, row in used.items() if row["low"] is not None and key not in varied]:
        found.append(
            Caveat(f"The tornado plot is incomplete. At a limit, these push a transition row past 1: {listed(broken)}.")
        )
    if inputs.baseline == "calibrated" and has_costs:
        found.append(
            Caveat(
                "Each strategy is set against its own groups untreated. Calibrated, those stand for no screening.",
                gravity=Gravity.MINOR,
            )
        )
    return (*found, *(_draw_caveats(design, drawn) if drawn else ()))
