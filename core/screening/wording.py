"""The result in sentences, and the caveats that go with it."""

from collections.abc import Mapping

import numpy as np

from core.results import Answer, Caveat, Columns
from core.screening.design import UNSCREENED, Design
from core.screening.outcomes import Outcomes
from core.screening.parameters import COSTS, PARAMETERS, label_of, strategy_of
from core.words import count, listed, rounded

_LARGE_SHARE_OF_GAIN = 0.1


def leader(change: Outcomes) -> int:
    return int(change["qalys"][:, 0].argmax())


def answer(design: Design, change: Outcomes, grouping: Outcomes, tables: Mapping[str, Columns]) -> Answer:
    inputs, best = design.inputs, leader(change)
    gains, name = change["qalys"][:, 0], design.arms[best + 1]
    people = f"{design.people[0].sum():,.0f} people over {count(inputs.years, 'year')}"
    tied = [design.arms[index + 1] for index in np.flatnonzero(np.isclose(gains, gains[best], rtol=1e-9, atol=0))]
    if gains[best] <= 0:
        lead = f"No strategy gains any QALYs among {people}."
    else:
        verb = "gains" if design.strategies == 1 else "gains most:" if len(tied) == 1 else "gain most:"
        lead = (
            f"{listed(tied)} {verb} {rounded(gains[best])} QALYs{_interval(tables['outcomes'], name)} among {people}."
        )

    def moves(outcome: str, noun: str) -> str:
        value = change[outcome][best, 0]
        return f"{rounded(abs(value))} {'more' if value > 0 else 'fewer'} {noun}"

    against = "the same risk groups untreated" if inputs.baseline == "calibrated" else "no screening"
    detail = (
        f"Against {against}, {name} has {moves('all_deaths', 'deaths')} and {moves('first_events', 'first events')}."
    )
    if len(shares := tables["best"]["share_most_qalys"]):
        detail += f" It gives the most QALYs in {100 * shares[best + 1]:.1f}% of {count(inputs.draws, 'draw')}."
    if inputs.baseline == "population" and not _is_large(change, grouping):
        detail += f" {_grouping(design, change, grouping)}."
    discounted = f" Life-years, QALYs and costs are discounted by {100 * inputs.discount:g}% a year." * bool(
        inputs.discount
    )
    return Answer(
        lead,
        detail,
        f"A QALY is a year of life in full health. Events are those of cardiovascular disease (CVD).{discounted}",
    )


def _interval(table: Columns, strategy: str) -> str:
    (row,) = np.flatnonzero((table["strategy"] == strategy) & (table["outcome"] == "qalys"))
    return "" if np.isnan(table["low"][row]) else f" ({rounded(table['low'][row])} to {rounded(table['high'][row])})"


def _is_large(change: Outcomes, grouping: Outcomes) -> bool:
    return bool((abs(grouping["qalys"]) > _LARGE_SHARE_OF_GAIN * abs(change["qalys"])).any())


def _grouping(design: Design, change: Outcomes, grouping: Outcomes) -> str:
    best = leader(change)
    moved = grouping["qalys"][best, 0]
    effect = f"{'lowers' if moved < 0 else 'raises'} {design.arms[best + 1]}'s figure by {rounded(abs(moved))} QALYs"
    return f"Sorting people into groups, with nobody treated, {effect if moved else 'leaves that figure as it is'}"


def caveats(design: Design, change: Outcomes, grouping: Outcomes, varied: set[str]) -> tuple[Caveat, ...]:
    inputs, used, found = design.inputs, design.inputs.used_parameters, []
    if _is_large(change, grouping):
        is_published = all(row in PARAMETERS.published({}) for key, row in used.items() if strategy_of(key))
        whose = "the published" if is_published and inputs.risk_groups is None else "these"
        worst = int(abs(grouping["qalys"][:, 0]).argmax())
        also = f", and moves {design.arms[worst + 1]}'s by {rounded(abs(grouping['qalys'][worst, 0]))}" * (
            worst != leader(change)
        )
        text = f"{_grouping(design, change, grouping)}{also}. That is an artefact of {whose} ratios, "
        text += "which do not average 1 within a band."
        found.append(Caveat(text, remedy="calibrate"))
    is_credited = any(member.arm and member.group == UNSCREENED and member.people for member in design.members)
    if inputs.unscreened == "low" and inputs.baseline == "population" and is_credited:
        found.append(
            Caveat(
                "Counting the unscreened as low risk credits screening with a benefit to people whom it never meets."
            )
        )
    if (
        0
        < len(absent := [label_of(key).lower().replace("cvd", "CVD") for key in COSTS if key not in used])
        < len(COSTS)
    ):
        found.append(Caveat(f"Not entered, and so counted as zero: {listed(absent)}.", remedy="costs"))
    if broken := [label_of(key) for key, row in used.items() if row["low"] is not None and key not in varied]:
        found.append(
            Caveat(f"The tornado plot leaves out what pushes a transition row past 1 at a limit: {listed(broken)}.")
        )
    return tuple(found)
