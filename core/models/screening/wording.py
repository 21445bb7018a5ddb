"""The result in sentences, and the caveats that go with it."""

from collections.abc import Iterator, Mapping

import numpy as np

from core.base.arrays import Columns
from core.base.words import count, listed, per_cent, rounded
from core.frame.results import Answer, Caveat, Gravity, rows_where
from core.frame.rows import Row
from core.models.screening import cost_wording
from core.models.screening.calibrated import counterparts
from core.models.screening.design import UNSCREENED, Design
from core.models.screening.inputs import ScreeningInputs, has_own_data
from core.models.screening.old_age import YEARS_OF_GRACE, Outliving
from core.models.screening.outcomes import Outcomes
from core.models.screening.parameters import (
    COSTS,
    PARAMETERS,
    Draws,
    bounds,
    is_strategy_ratio,
    label_of,
    own_cost_key,
)

# Sorting people into groups earns a caveat if by itself it moves a strategy's QALYs by this share of their change.
_LARGE_SHARE_OF_GAIN = 0.1
# If more than this share of people outlive the rates, there is a caveat.
_SOME_OUTLIVE = 0.001
# If more than this share do, there is no answer.
_MANY_OUTLIVE = 0.1
_TIE_TOLERANCE = 1e-9
_NO_ONE = Outliving()
_WHO_IS_TREATED = (
    "People are screened once for their risk of cardiovascular disease. Those at medium risk get help with weight, "
    "smoking and salt, and those at high risk get medication too."
)
_EXAMPLE_OPENINGS = {
    "population": "In the published example of CVD screening,",
    "calibrated": "In the published example, once calibrated,",
}
_TERMS = "A QALY is a year of life in full health. Events are those of cardiovascular disease (CVD)."
_PUBLISHED_STRATEGIES = "Strategy 1 counts risk factors at 40-74; 2 and 3 use the China-PAR score at 40-74 and 50-74."


def leader(change: Outcomes) -> int:
    """The index of the strategy that gains the most QALYs."""
    return int(change["qalys"][:, 0].argmax())


def answer(
    design: Design, change: Outcomes, grouping: Outcomes, numbers: Mapping[str, Columns], outliving: Outliving = _NO_ONE
) -> Answer:
    """Say which strategy gains most, and how much. If many people outlive the rates, say that instead."""
    if outliving.share > _MANY_OUTLIVE:
        return Answer(
            f"The rates do not reach far enough: they end at {outliving.last_age}, and {_who_outlives(outliving)}.",
            "Add older bands, or follow people for fewer years. The figures overstate life.",
            _TERMS,
            remedy="rates",
        )
    lead = _lead(design, change, numbers["outcomes"])
    if design.inputs.is_published_example:
        lead = f"{_EXAMPLE_OPENINGS[design.inputs.baseline]} {lead}"
    return Answer(lead, _detail(design, change, grouping, numbers), _small_print(design.inputs))


def _lead(design: Design, change: Outcomes, outcome_rows: Columns) -> str:
    gains = change["qalys"][:, 0]
    best = leader(change)
    people = f"{design.population_size:,.0f} people over {count(design.inputs.years, 'year')}"
    if gains[best] <= 0:
        return f"No strategy gains any QALYs among {people}."

    title = design.arms[best + 1]
    gain = f"{rounded(gains[best])} QALYs{_interval(outcome_rows, title)}"
    if design.strategy_count == 1:
        return f"{design.in_words(title)} gains {gain} among {people}."
    is_best = np.isclose(gains, gains[best], rtol=_TIE_TOLERANCE, atol=0)
    best_titles = [design.arms[strategy + 1] for strategy in np.flatnonzero(is_best)]
    if len(best_titles) == 1:
        return f"{design.in_words(title)} gains most: {gain} among {people}."
    return f"{listed(best_titles)} gain most: {gain} among {people}."


def _interval(outcome_rows: Columns, title: str) -> str:
    """The interval of a strategy's QALYs, as " (268 to 938)". It is empty if there are no draws."""
    rows = rows_where(outcome_rows, strategy=title, outcome="qalys")
    low = rows["low"].item()
    high = rows["high"].item()
    if np.isnan(low):
        return ""
    return f" ({rounded(low)} to {rounded(high)})"


def _detail(design: Design, change: Outcomes, grouping: Outcomes, numbers: Mapping[str, Columns]) -> str:
    """The sentences under the headline. A screen may have room for only the first one or two."""
    inputs = design.inputs
    best = leader(change)
    title = design.arms[best + 1]
    sentences = [
        _once_calibrated(design, numbers["outcomes"], best),
        cost_wording.verdict(inputs, numbers["icers"], title),
        _people_treated(numbers["reach"], best),
        _deaths_and_events(design, change, best),
    ]
    shares = numbers["best"]["share_most_qalys"]
    if len(shares) and change["qalys"][best, 0] > 0:
        sentences.append(f"It gives the most QALYs in {per_cent(shares[best + 1])} of {count(inputs.draws, 'draw')}.")
    # A large effect of grouping has a caveat of its own.
    if inputs.baseline == "population" and not _is_grouping_large(change, grouping):
        effect = _grouping_effect(design, grouping, best)
        sentences.append(f"Sorting people into groups, with nobody treated, {effect}.")
    return " ".join(sentence for sentence in sentences if sentence)


def _once_calibrated(design: Design, outcome_rows: Columns, strategy: int) -> str:
    """The headline's figure on the calibrated baseline, and the strategy that leads there if it is another."""
    calibrated = counterparts(outcome_rows)
    if not calibrated:
        return ""
    gains = rows_where(calibrated, outcome="qalys")["change"]
    verb = "loses" if gains[strategy] < 0 else "gains"
    own = f"Calibrated, {design.arms[strategy + 1]} {verb} {rounded(abs(gains[strategy]))} QALYs"
    best = int(gains.argmax())
    if gains[best] <= 0 or np.isclose(gains[best], gains[strategy], rtol=_TIE_TOLERANCE, atol=0):
        return f"{own}."
    return f"{own}, and {design.arms[best + 1]} gains most, {rounded(gains[best])}."


def _people_treated(coverage: Columns, strategy: int) -> str:
    treated = coverage["people_treated"][strategy]
    return f"{coverage['strategy'][strategy]} treats {treated:,.0f} people at medium or high risk."


def _deaths_and_events(design: Design, change: Outcomes, strategy: int) -> str:
    deaths = _more_or_fewer(change["all_deaths"][strategy, 0], "deaths")
    events = _more_or_fewer(change["first_events"][strategy, 0], "first events")
    if design.inputs.baseline == "calibrated":
        return f"On the calibrated baseline, it has {deaths} and {events} than the same risk groups untreated."
    return f"On the published baseline, it has {deaths} and {events} than no screening."


def _more_or_fewer(change: float, noun: str) -> str:
    direction = "more" if change > 0 else "fewer"
    return f"{rounded(abs(change))} {direction} {noun}"


def _small_print(inputs: ScreeningInputs) -> str:
    sentences = [_WHO_IS_TREATED]
    if inputs.risk_groups is None:
        sentences.append(_PUBLISHED_STRATEGIES)
    sentences.append(_TERMS)
    if inputs.has_costs and inputs.discount_on_costs != inputs.discount:
        sentences.append(
            f"Life-years and QALYs are discounted by {100 * inputs.discount:g}% a year, "
            f"and costs by {100 * inputs.discount_on_costs:g}%."
        )
    elif inputs.discount:
        sentences.append(f"Life-years, QALYs and costs are discounted by {100 * inputs.discount:g}% a year.")
    return " ".join(sentences)


def _who_outlives(outliving: Outliving) -> str:
    share = f"{outliving.share:.0%}" if outliving.share >= 0.01 else per_cent(outliving.share)
    return f"{share} of these people live past {outliving.last_age + YEARS_OF_GRACE}"


def _is_grouping_large(change: Outcomes, grouping: Outcomes) -> bool:
    """True if sorting people into groups, with nobody treated, is a large part of any strategy's change in QALYs."""
    is_large = abs(grouping["qalys"]) > _LARGE_SHARE_OF_GAIN * abs(change["qalys"])
    return bool(is_large.any())


def _grouping_effect(design: Design, grouping: Outcomes, strategy: int) -> str:
    """What sorting people into groups does to one strategy: "lowers Strategy 2's figure by 264 QALYs"."""
    qalys = grouping["qalys"][strategy, 0]
    title = design.arms[strategy + 1]
    if not qalys:
        return f"leaves {title}'s figure as it is"
    verb = "lowers" if qalys < 0 else "raises"
    return f"{verb} {title}'s figure by {rounded(abs(qalys))} QALYs"


def caveats(
    design: Design,
    change: Outcomes,
    grouping: Outcomes,
    varied: set[str],
    drawn: Draws | None,
    outliving: Outliving = _NO_ONE,
) -> tuple[Caveat, ...]:
    """The caveats that apply to this result.

    `varied` has the keys of the parameters in the tornado plot, and `drawn` the parameters' values in any draws.
    """
    inputs = design.inputs
    used = inputs.used_parameters
    has_costs = inputs.has_costs
    found = []
    if outliving.share > _SOME_OUTLIVE:
        found.append(_outliving_caveat(outliving))
    if _is_grouping_large(change, grouping):
        found.append(_grouping_caveat(design, change, grouping))
    if _credits_the_unscreened(design):
        text = "Screening gets credit for people whom it never meets. The unscreened are counted as low risk."
        found.append(Caveat(text))
    if has_costs and (absent := _absent_costs(design)):
        found.append(Caveat(f"Some costs count as zero. Not entered: {listed(absent)}.", remedy="costs"))
    left_out = [label_of(key) for key, row in used.items() if row["low"] is not None and key not in varied]
    if left_out:
        text = f"The tornado plot is incomplete. At a limit, these push a transition row past 1: {listed(left_out)}."
        found.append(Caveat(text))
    if inputs.baseline == "calibrated" and has_costs:
        text = "Each strategy is set against its own groups untreated. Calibrated, those stand for no screening."
        found.append(Caveat(text, gravity=Gravity.MINOR))
    if drawn:
        found += _draw_caveats(used, drawn)
    return tuple(found)


def _outliving_caveat(outliving: Outliving) -> Caveat:
    text = (
        f"People outlive the last age band. The rates end at {outliving.last_age}, but {_who_outlives(outliving)} "
        "with no rise in their risk, which overstates life and deaths prevented. "
        "Add older bands from a mortality table."
    )
    return Caveat(text, remedy="rates", gravity=Gravity.GRAVE)


def _grouping_caveat(design: Design, change: Outcomes, grouping: Outcomes) -> Caveat:
    """The caveat names the leading strategy, and also the one that grouping moves most."""
    best = leader(change)
    most_moved = int(abs(grouping["qalys"][:, 0]).argmax())
    effects = _grouping_effect(design, grouping, best)
    if most_moved != best:
        effects += f", and {_grouping_effect(design, grouping, most_moved)}"
    ratios = "the published ratios" if _has_published_groups_and_ratios(design.inputs) else "these ratios"
    why = f"Sorting people into groups, with nobody treated, {effects}, since {ratios} do not average 1 within a band."
    if has_own_data(dict(design.inputs)):
        return Caveat(f"Part of this result is an artefact. {why}", remedy="calibrate", gravity=Gravity.GRAVE)
    # The published data are shown as they were published, and the line of detail has the calibrated figure.
    return Caveat(f"As published, sorting by risk alters the result. {why}", "calibrate", Gravity.MINOR)


def _has_published_groups_and_ratios(inputs: ScreeningInputs) -> bool:
    published = PARAMETERS.published({})
    ratios = [row for key, row in inputs.used_parameters.items() if is_strategy_ratio(key)]
    return inputs.risk_groups is None and all(row in published for row in ratios)


def _credits_the_unscreened(design: Design) -> bool:
    """True if people whom a strategy does not screen count as low risk under it, but not under its baseline."""
    inputs = design.inputs
    if inputs.unscreened != "low" or inputs.baseline != "population":
        return False
    under_strategies = [member for member in design.members if member.arm > 0]
    return any(member.group == UNSCREENED and member.people for member in under_strategies)


def _absent_costs(design: Design) -> list[str]:
    """The costs that were not entered, in words for the middle of a sentence."""
    used = design.inputs.used_parameters
    absent = {key: label.lower().replace("cvd", "CVD") for key, label in COSTS.items() if key not in used}
    without_own_cost = []
    for strategy, name in enumerate(design.inputs.strategies):
        if own_cost_key(name) not in used:
            without_own_cost.append(design.arms[strategy + 1])
    if not without_own_cost:
        absent.pop("cost.screening", None)
    elif "cost.screening" in absent and len(without_own_cost) < design.strategy_count:
        absent["cost.screening"] += f" under {listed(without_own_cost)}"
    return list(absent.values())


def _draw_caveats(used: dict[str, Row], values: Draws) -> Iterator[Caveat]:
    """Yield a caveat for each way in which a parameter's draws do not match its row."""
    fixed = {key: row for key, row in used.items() if row["distribution"] == "fixed"}
    with_limits = [label_of(key) for key, row in fixed.items() if row["low"] != row["high"]]
    if with_limits:
        yield Caveat(f"The draws ignore the limits of these, whose distribution is Fixed: {listed(with_limits)}.")
    for key, row in used.items():
        lowest, highest = bounds(key)
        is_outside = (values[key] < lowest) | (values[key] > highest)
        if is_outside.any():
            draws = count(int(is_outside.sum()), "draw")
            yield Caveat(f'"{label_of(key)}" is outside its range in {draws}. Make it uniform.')
        if row["distribution"] == "uniform":
            middle = (row["low"] + row["high"]) / 2
            tenth_of_width = (row["high"] - row["low"]) / 10
            if abs(row["value"] - middle) > tenth_of_width:
                yield Caveat(f'"{label_of(key)}" is {row["value"]:g}, but its uniform draws centre on {middle:g}.')
