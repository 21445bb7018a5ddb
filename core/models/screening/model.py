"""Running the screening model."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.base.arrays import Columns
from core.base.work import Mapper, Progress, no_progress
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers, record
from core.models.screening import audit, numbers, old_age, outcomes, parameters, uncertainty, wording
from core.models.screening.design import Design, design
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.outcomes import COST, OUTCOMES, Outcomes

# Cohorts × cycles × runs that take about a second on a modest computer.
_SLOW = 30_000_000


@dataclass(frozen=True, repr=False)
class ScreeningResult(HasNumbers):
    inputs: ScreeningInputs
    design: Design
    leader: int
    """The index of the strategy that gains the most QALYs."""
    has_costs: bool
    drawn: Outcomes | None
    """Each strategy's change in each draw."""
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        totals = record(self.numbers["totals"], 0)
        found: dict[str, Any] = {
            "no_screening": {name: totals[name] for name in OUTCOMES},
            "strategies": [self._strategy(index) for index in range(self.design.strategies)],
            "people": float(self.design.people[0].sum()),
        }
        if self.drawn:
            found["no_screening_share_best"] = float(self.numbers["best"]["share_most_qalys"][0])
        if self.has_costs:
            found["no_screening_cost"] = totals[COST]
            found["cost_effectiveness"] = [
                record(self.numbers["icers"], row) for row in range(self.design.strategies + 1)
            ]
        return found

    def _strategy(self, index: int) -> dict[str, Any]:
        names = outcomes.reported(self.has_costs)
        rows = {name: record(self.numbers["outcomes"], index * len(names) + n) for n, name in enumerate(names)}
        found = {
            "name": self.inputs.strategies[index],
            **{
                key: {name: rows[name][key] for name in OUTCOMES}
                for key in ("change", "grouping_alone", "change_per_1000")
            },
            **{key: value for key, value in record(self.numbers["reach"], index).items() if key != "strategy"},
        }
        if self.drawn:
            found["share_best"] = float(self.numbers["best"]["share_most_qalys"][index + 1])
            found["uncertainty"] = {
                name: {key: rows[name][key] for key in ("mean", "low", "high")} for name in OUTCOMES
            }
        if self.has_costs:
            found["cost"] = {key: rows[COST][key] for key in ("change", "mean", "low", "high")}
        return found


def run(inputs: ScreeningInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ScreeningResult:
    whole, lean = design(inputs), uncertainty.lean_design(inputs)
    values = parameters.central(inputs.used_parameters)
    has_costs = any(map(parameters.is_cost, values))
    followed = outcomes.follow(whole, values)
    by_arm = outcomes.totals(whole, followed, values)
    change, grouping = outcomes.changes(whole, by_arm), outcomes.grouping_alone(whole, by_arm)
    at_limits = uncertainty.one_way(lean, lambda _: progress(0), map_chunks)

    drawn, drawn_values, found = None, None, dict[str, Columns]()
    if inputs.draws:
        drawn_values = uncertainty.draw(inputs)
        drawn = uncertainty.changes_in(lean, drawn_values, progress, map_chunks)
        found["draws"] = numbers.draws(whole, drawn_values, drawn, has_costs)
    ranked = numbers.icers(whole, change, has_costs)
    found |= {
        "outcomes": numbers.outcomes(whole, change, grouping, drawn, has_costs),
        "totals": audit.totals(whole, by_arm, has_costs),
        "reach": numbers.reach(whole, change),
        "trace": audit.trace(whole, followed),
        "matrices": audit.matrices(whole, followed, values, has_costs),
        "events": audit.events(whole, followed, values),
        "tornado": numbers.tornado(whole, at_limits, change, has_costs),
        "best": numbers.best(whole, drawn),
        "icers": ranked,
        "plane": numbers.plane(whole, change, drawn, has_costs),
        "acceptability": numbers.acceptability(whole, ranked, drawn, progress),
    }
    outliving = old_age.outliving(whole, followed)
    answer = wording.answer(whole, change, grouping, found, outliving)
    caveats = wording.caveats(whole, change, grouping, set(at_limits), drawn_values, outliving)
    return ScreeningResult(inputs, whole, wording.leader(change), has_costs, drawn, answer, caveats, found)


def _is_slow(inputs: ScreeningInputs) -> bool:
    runs = inputs.draws + 2 * len(inputs.rows("parameters"))
    return 3 * len(inputs.rows("risk_groups")) * inputs.years * runs > _SLOW


MODEL = Model(
    name="screening",
    source="Si et al., Journal of Peking University (Health Sciences) 2018;50(3):443-449, and Si's thesis",
    method="A cohort Markov model moves each sex and age band through yearly cycles: well, living with cardiovascular "
    "disease, and dead. A strategy sorts people into risk groups, whose treatment changes their rates. "
    "Outcomes are summed over the cycles and set against no screening. Intervals come from drawing each "
    "parameter at random from its distribution.",
    inputs=ScreeningInputs,
    run=run,
    is_slow=_is_slow,
)
