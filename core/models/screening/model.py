"""Running the screening model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.base.arrays import Columns
from core.base.work import Mapper, Progress, no_progress
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers, record, records, rows_where
from core.models.screening import (
    audit,
    calibrated,
    cost_wording,
    numbers,
    old_age,
    outcomes,
    parameters,
    uncertainty,
    wording,
)
from core.models.screening.design import Design, design
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.outcomes import COST, OUTCOMES, Outcomes
from core.models.screening.parameters import RISKS

# Cohorts × cycles × runs that take about a second on a modest computer.
_SLOW_WORKLOAD = 30_000_000


@dataclass(frozen=True, repr=False)
class ScreeningResult(HasNumbers):
    """What each screening strategy changes, at the central values and in any random draws."""

    inputs: ScreeningInputs
    design: Design
    leader: int
    """The index of the strategy that gains the most QALYs."""
    has_costs: bool
    drawn: Outcomes | None
    """Each strategy's change in each draw, or None if there are no draws."""
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        no_screening = record(self.numbers["totals"], 0)
        summary: dict[str, Any] = {
            "no_screening": {name: no_screening[name] for name in OUTCOMES},
            "strategies": [self._strategy_json(index) for index in range(self.design.strategy_count)],
            "people": self.design.population_size,
        }
        if self.drawn:
            summary["no_screening_share_best"] = self._share_best(choice=0)
        if self.has_costs:
            summary["no_screening_cost"] = no_screening[COST]
            summary["cost_effectiveness"] = records(self.numbers["icers"])
        return summary

    def _strategy_json(self, index: int) -> dict[str, Any]:
        rows = self._outcome_rows(index)
        summary: dict[str, Any] = {"name": self.inputs.strategies[index]}
        for key in ("change", "grouping_alone", "change_per_1000"):
            summary[key] = {name: rows[name][key] for name in OUTCOMES}

        coverage = record(self.numbers["reach"], index)
        del coverage["strategy"]
        summary |= coverage

        if self.drawn:
            summary["share_best"] = self._share_best(choice=index + 1)
            summary["uncertainty"] = {name: _picked(rows[name], "mean", "low", "high") for name in OUTCOMES}
        if self.has_costs:
            summary["cost"] = _picked(rows[COST], "change", "mean", "low", "high")
        summary |= self._at_threshold(index, self.numbers["icers"], self.numbers["acceptability"])
        if self.inputs.baseline == "population":
            summary["calibrated"] = self._calibrated_json(index)
        return summary

    def _at_threshold(self, strategy: int, icers: Columns, curves: Columns) -> dict[str, Any]:
        """A strategy's net benefit, and with draws how often that is the highest. It is empty without a threshold."""
        threshold = self.inputs.threshold
        if threshold is None:
            return {}
        if not self.has_costs:
            return {"net_benefit": None}
        title = self.design.arms[strategy + 1]
        summary = {"net_benefit": rows_where(icers, choice=title)["net_benefit"].item()}
        if self.drawn:
            point = rows_where(curves, choice=title, willingness_to_pay=threshold)
            summary["share_cost_effective"] = point["share_cost_effective"].item()
        return summary

    def _calibrated_json(self, strategy: int) -> dict[str, Any] | None:
        """A strategy's figures on the calibrated baseline, or None if that could not be worked out."""
        icers = calibrated.counterparts(self.numbers["icers"])
        curves = calibrated.counterparts(self.numbers["acceptability"])
        if not icers or not curves:
            return None
        rows = self._outcome_rows(strategy)
        summary = {"change": {name: rows[name]["calibrated_change"] for name in OUTCOMES}}
        if self.has_costs:
            summary["cost"] = {"change": rows[COST]["calibrated_change"]}
        return summary | self._at_threshold(strategy, icers, curves)

    def _outcome_rows(self, strategy: int) -> dict[str, dict[str, Any]]:
        """One strategy's rows of the numbers `outcomes`, by outcome."""
        names = outcomes.reported(self.has_costs)
        first_row = strategy * len(names)
        return {name: record(self.numbers["outcomes"], row) for row, name in enumerate(names, first_row)}

    def _share_best(self, choice: int) -> float:
        """The share of the draws in which a choice gives the most QALYs. Choice 0 is no screening."""
        return float(self.numbers["best"]["share_most_qalys"][choice])


def _picked(row: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: row[key] for key in keys}


def run(inputs: ScreeningInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ScreeningResult:
    """Follow every arm at the central values, then with each parameter at its limits, then in any random draws."""
    full = design(inputs)
    central_values = parameters.central(inputs.used_parameters)
    has_costs = inputs.has_costs
    followed = outcomes.follow(full, central_values)
    by_arm = outcomes.totals(full, followed, central_values)
    change = outcomes.changes(full, by_arm)
    grouping = outcomes.grouping_alone(full, by_arm)

    lean = uncertainty.lean_design(inputs)
    # The progress bar is for the draws. Until then, the calls only give a chance to cancel.
    at_limits = uncertainty.one_way(lean, lambda _: progress(0), map_chunks)

    named_numbers: dict[str, Columns] = {}
    drawn_values = None
    drawn = None
    first_stage = 1 / _passes_over_draws(inputs)
    if inputs.draws:
        drawn_values = uncertainty.draw(inputs)
        drawn = uncertainty.changes_in(lean, drawn_values, _stage(progress, 0, first_stage), map_chunks)
        named_numbers["draws"] = numbers.draws(full, drawn_values, drawn, has_costs)

    counterpart = None
    if inputs.baseline == "population":
        # Only the verdicts on cost need the draws again.
        values_again = drawn_values if has_costs else None
        counterpart = calibrated.calibrate(inputs, values_again, _stage(progress, first_stage, 1), map_chunks)

    icers = numbers.icers(full, change, has_costs)
    named_numbers |= {
        "outcomes": numbers.outcomes(full, change, grouping, drawn, has_costs),
        "totals": audit.totals(full, by_arm, has_costs),
        "reach": numbers.coverage(full, change),
        "trace": audit.trace(full, followed),
        "matrices": audit.matrices(full, followed, central_values, has_costs),
        "events": audit.events(full, followed, central_values),
        "tornado": numbers.tornado(full, at_limits, change, has_costs),
        "best": numbers.best(full, drawn),
        "icers": icers,
        "plane": numbers.plane(full, change, drawn, has_costs),
        "acceptability": numbers.acceptability(full, icers, drawn, progress),
    }
    if counterpart:
        named_numbers |= calibrated.beside(named_numbers, counterpart, progress)

    outliving = old_age.outliving(full, followed)
    # Of two equally grave caveats the window shows the first, and the one on costs says more.
    caveats = (
        *cost_wording.caveats(inputs, named_numbers["icers"]),
        *wording.caveats(full, change, grouping, set(at_limits), drawn_values, outliving),
    )
    return ScreeningResult(
        inputs=inputs,
        design=full,
        leader=wording.leader(change),
        has_costs=has_costs,
        drawn=drawn,
        answer=wording.answer(full, change, grouping, named_numbers, outliving),
        caveats=caveats,
        numbers=named_numbers,
    )


def _passes_over_draws(inputs: ScreeningInputs) -> int:
    """The draws are run twice if costs on the published baseline need the calibrated ones beside them."""
    return 2 if inputs.baseline == "population" and inputs.has_costs else 1


def _stage(progress: Progress, start: float, end: float) -> Progress:
    """The progress of a stage that takes the whole work from the share `start` to the share `end`."""
    return lambda share: progress(start + share * (end - start))


def _is_slow(inputs: ScreeningInputs) -> bool:
    cohorts = len(RISKS) * len(inputs.rows("risk_groups"))
    runs_at_limits = 2 * len(inputs.rows("parameters"))
    runs = inputs.draws * _passes_over_draws(inputs) + runs_at_limits
    return cohorts * inputs.years * runs > _SLOW_WORKLOAD


MODEL = Model(
    name="screening",
    source="Si et al., Journal of Peking University (Health Sciences) 2018;50(3):443-449, and Si's thesis",
    method="A cohort Markov model moves each sex and age band through yearly cycles: well, living with cardiovascular "
    "disease, and dead. A strategy screens people once and sorts them into risk groups, whose treatment changes "
    "their rates. "
    "Outcomes are summed over the cycles and set against no screening. Intervals come from drawing each "
    "parameter at random from its distribution.",
    inputs=ScreeningInputs,
    run=run,
    is_slow=_is_slow,
    main_numbers=("icers", "outcomes", "plane", "acceptability"),
)
