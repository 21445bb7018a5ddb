"""The model's parameters: their keys and plain labels, their checks, and drawing them at random."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError, UserError
from core.base.number_text import quote
from core.frame.rows import Row, Rows, RowSet
from core.frame.specs import Choice, Number, Words, limits_fault
from core.storage.resources import bundled_rows

RISKS = ("low", "medium", "high")
LIFESTYLE = ("weight_control", "smoking_cessation", "salt_reduction")
COSTS = {
    "cost.screening": "Cost of screening one person",
    "cost.lifestyle_year": "Cost of a year of lifestyle measures",
    "cost.medication_year": "Cost of a year of medication",
    "cost.event": "Cost of one event",
    "cost.cvd_year": "Cost of a year with CVD",
}
_RATIOS = {
    "high_risk.cvd_death": "High risk: CVD death ratio",
    "cvd_history.incidence": "Past CVD: incidence ratio",
    "cvd_history.cvd_death": "Past CVD: CVD death ratio",
    "weight_control.incidence": "Weight control: incidence ratio",
    "weight_control.cvd_death": "Weight control: CVD death ratio",
    "smoking_cessation.incidence": "Stopping smoking: incidence ratio",
    "smoking_cessation.cvd_death": "Stopping smoking: CVD death ratio",
    "salt_reduction.incidence": "Less salt: incidence ratio",
    "salt_reduction.cvd_death": "Less salt: CVD death ratio",
    "medication.incidence": "Medication: incidence ratio",
    "medication.cvd_death": "Medication: CVD death ratio",
}


class _Bounded(NamedTuple):
    """A parameter that is neither a ratio nor a cost, and has a range of its own."""

    label: str
    lowest: float
    highest: float


_BOUNDED = {
    "case_fatality": _Bounded("Share of events that kill at once", 0, 1),
    "utility.well": _Bounded("Utility of a year when well", 0, 1),
    "utility.cvd": _Bounded("Utility of a year with CVD", -1, 1),
    "utility.event": _Bounded("Utility change at an event", -1, 0),
    "utility.medication": _Bounded("Utility change on medication, a year", -1, 1),
}
# Every parameter that does not belong to one strategy.
_LABELS = {**_RATIOS, **{key: parameter.label for key, parameter in _BOUNDED.items()}, **COSTS}
_OWN_RATIO_KEY = re.compile(r"strategy(.+)\.(low|medium|high)\.incidence")
_OWN_RATIO_LABEL = re.compile(r"strategy (.+), (low|medium|high) risk: incidence ratio", re.IGNORECASE)
_OWN_COST_KEY = re.compile(r"strategy(.+)\.cost\.screening")
_OWN_COST_LABEL = re.compile(r"strategy (.+), screening: cost for one person", re.IGNORECASE)
_HIGHEST_RATIO = 1000
HIGHEST_COST = 1e12
_NUMBER_COLUMNS = ("value", "low", "high")
_ROUNDING = 1e-12
# The width of a 95% interval, in standard deviations.
_INTERVAL_WIDTH = 3.92

Draws = dict[str, Floats]
"""Each parameter's values, by its key, with one value for each run of the model."""


def strategy_key(strategy: str, risk: str) -> str:
    """The key of the incidence ratio in one of a strategy's risk groups."""
    return f"strategy{strategy}.{risk}.incidence"


def own_cost_key(strategy: str) -> str:
    """The key of a strategy's own cost of screening. If that is given, it takes the place of `cost.screening`."""
    return f"strategy{strategy}.cost.screening"


def keys_of(strategy: str) -> list[str]:
    """The keys of a strategy's own parameters: its three ratios, then its cost of screening."""
    ratio_keys = [strategy_key(strategy, risk) for risk in RISKS]
    return [*ratio_keys, own_cost_key(strategy)]


def strategy_of(key: str) -> str | None:
    """The name of the strategy that a parameter belongs to, or None if it is common to all."""
    match = _OWN_RATIO_KEY.fullmatch(key) or _OWN_COST_KEY.fullmatch(key)
    return match[1] if match else None


def is_strategy_ratio(key: str) -> bool:
    """True for the incidence ratio in one of a strategy's risk groups."""
    return bool(_OWN_RATIO_KEY.fullmatch(key))


def is_cost(key: str) -> bool:
    return key in COSTS or bool(_OWN_COST_KEY.fullmatch(key))


def label_of(key: str) -> str:
    """A parameter's name in plain words, as the window shows it."""
    if match := _OWN_COST_KEY.fullmatch(key):
        return f"Strategy {match[1]}, screening: cost for one person"
    if match := _OWN_RATIO_KEY.fullmatch(key):
        return f"Strategy {match[1]}, {match[2]} risk: incidence ratio"
    return _LABELS[key]


@dataclass(frozen=True, kw_only=True)
class _Name(Words):
    """The column that names a parameter. Files hold its key and the window shows its label. Either may be typed."""

    def check(self, value: object) -> str:
        text = super().check(value)
        if match := _OWN_RATIO_KEY.fullmatch(text) or _OWN_RATIO_LABEL.fullmatch(text):
            return strategy_key(match[1], match[2].lower())
        if match := _OWN_COST_KEY.fullmatch(text) or _OWN_COST_LABEL.fullmatch(text):
            return own_cost_key(match[1])
        for key, label in _LABELS.items():
            if text.casefold() in (key, label.casefold()):
                return key
        raise UserError(f"{quote(text, 60)} is not one of this model's parameters.")

    def describe(self, value: str) -> str:
        return label_of(value)


@dataclass(frozen=True, kw_only=True)
class _Value(Number):
    """A column that holds costs, ratios and shares alike. Only a cost may be typed with a mark between thousands."""

    def runs_to_thousands(self, row: Sequence[Any]) -> bool:
        return is_cost(row[0])


def _number(label: str, help: str) -> Number:
    return _Value(label=label, help=help, low=-1, high=HIGHEST_COST, blank="none")


def empty_row(key: str) -> Row:
    """A row for this parameter, with no value and no limits."""
    return {"parameter": key, "value": None, "low": None, "high": None, "distribution": "fixed"}


def _new_row(rows: RowSet) -> Row:
    """An empty row for the first common parameter that is missing, or else for a new strategy's ratio."""
    present = {row["parameter"] for row in rows}
    for key in _LABELS:
        if key not in present:
            return empty_row(key)
    return empty_row(strategy_key("new", "low"))


def _with_typed_cells(row: Row, typed: Row) -> Row:
    """The row after some cells are typed. Giving it limits makes it vary, and clearing both makes it fixed again.

    A ratio or a cost becomes lognormal. One whose lower limit is zero, a share and a utility become uniform, so that
    no draw leaves their range. A distribution that is typed or pasted with the limits is kept.
    """
    row = {**row, **typed}
    if "distribution" in typed or typed.keys().isdisjoint({"low", "high"}):
        return row
    if row["low"] is None and row["high"] is None:
        return {**row, "distribution": "fixed"}
    has_range = row["low"] is not None and row["high"] is not None and row["low"] < row["high"]
    if not has_range or row["distribution"] != "fixed":
        return row
    is_lognormal = row["low"] > 0 and row["parameter"] not in _BOUNDED
    return {**row, "distribution": "lognormal" if is_lognormal else "uniform"}


@cache
def _published() -> RowSet:
    """The published rows. Those for costs are empty, since the publication has none and the program invents none."""
    rows = [*bundled_rows("screening/parameters.csv"), *map(empty_row, COSTS)]
    return PARAMETERS.check(rows) or ()


PARAMETERS = Rows(
    label="Parameters and costs",
    help="Ratios, case fatality, utilities and optional costs, with their limits and distributions.",
    group="Tables",
    columns={
        "parameter": _Name(label="Parameter", help="CVD is cardiovascular disease.", longest=120),
        "value": _number("Value", "Its central value. Costs may be left empty, and are in any one currency."),
        "low": _number("Low", "Its lower limit. With both limits, it varies in the tornado plot and the draws."),
        "high": _number("High", "Its upper limit."),
        "distribution": Choice(
            label="Distribution",
            help="How it is drawn: fixed, lognormal (the limits are a 95% interval) or uniform (between the limits).",
            options={"fixed": "Fixed", "lognormal": "Lognormal", "uniform": "Uniform"},
        ),
    },
    most=100,
    published=lambda _: _published(),
    new_row=_new_row,
    with_typed_cells=_with_typed_cells,
)


def in_use(rows: RowSet, strategies: list[str], case_fatality: float | None) -> dict[str, Row]:
    """The checked rows that these strategies need, by key.

    A given `case_fatality` is held fixed. Costs are optional, and one whose row is missing or empty is left out.
    """
    index_of = _row_indices(rows)
    used = {}
    for key in _keys_needed(strategies):
        if key == "case_fatality" and case_fatality is not None:
            used[key] = {**empty_row(key), "value": case_fatality}
        elif key in index_of:
            row = rows[index_of[key]]
            if is_cost(key) and _is_empty(row):
                continue
            _check_row(index_of[key], row)
            used[key] = row
        elif not is_cost(key):
            raise InputError(f'the parameter "{label_of(key)}" ({key}) is missing.', "parameters")
    _check_medication(index_of["utility.medication"], used["utility.medication"], used["utility.well"])
    return used


def _row_indices(rows: RowSet) -> dict[str, int]:
    """Each parameter's place among the rows. One that has two rows is refused."""
    index_of = {}
    for index, row in enumerate(rows):
        key = row["parameter"]
        if key in index_of:
            raise PARAMETERS.cell_error("parameters", index, "parameter", f"{key} has two rows.")
        index_of[key] = index
    return index_of


def _keys_needed(strategies: list[str]) -> list[str]:
    own_ratios = []
    for name in strategies:
        own_ratios += [strategy_key(name, risk) for risk in RISKS]
    own_costs = [own_cost_key(name) for name in strategies]
    return [*own_ratios, *_LABELS, *own_costs]


def _is_empty(row: Row) -> bool:
    return all(row[column] is None for column in _NUMBER_COLUMNS)


def _check_medication(index: int, medication: Row, well: Row) -> None:
    """Refuse a change on medication that lifts a year's utility past 1, at the values or at the upper limits.

    It is added to the utility of being well, and is easily mistaken for a utility itself.
    """
    key = medication["parameter"]
    for column in ("value", "high"):
        medication_column = _given_column(medication, column)
        well_utility = well[_given_column(well, column)]
        utility = well_utility + medication[medication_column]
        if utility > 1 + _ROUNDING:
            why = (
                f"a year on medication would be worth {utility:g}, but no utility can pass 1. "
                f'"{label_of(key)}" ({key}) is added to the {well_utility:g} of a year when well, '
                "so a burden is negative, such as -0.01."
            )
            raise PARAMETERS.cell_error("parameters", index, medication_column, why)


def _given_column(row: Row, column: str) -> str:
    """This column, or that of the value if the row leaves this one empty."""
    return "value" if row[column] is None else column


def bounds(key: str) -> tuple[float, float]:
    """The lowest and the highest value that a parameter may have."""
    if key in _BOUNDED:
        return _BOUNDED[key].lowest, _BOUNDED[key].highest
    if is_cost(key):
        return 0, HIGHEST_COST
    return 0, _HIGHEST_RATIO


def _check_row(index: int, row: Row) -> None:
    key = row["parameter"]

    def refuse(column: str, why: str) -> InputError:
        return PARAMETERS.cell_error("parameters", index, column, f'"{label_of(key)}" ({key}) {why}')

    if row["value"] is None:
        raise refuse("value", "needs a value.")
    lowest, highest = bounds(key)
    for column in _NUMBER_COLUMNS:
        if row[column] is not None and not lowest <= row[column] <= highest:
            raise refuse(column, f"must be from {lowest:,g} to {highest:,g}, not {row[column]:g}.")
    if fault := limits_fault(row["value"], row["low"], row["high"]):
        column, why = fault
        raise refuse(column, f"has faulty limits: {why}")
    if row["distribution"] != "fixed" and row["low"] is None:
        raise refuse("low", f"needs limits to be {row['distribution']}.")
    if row["distribution"] == "lognormal" and row["low"] <= 0:
        raise refuse("low", "needs limits above zero to be lognormal.")


def run_count(values: Draws) -> int:
    return len(values["case_fatality"])


def central(used: dict[str, Row], runs: int = 1) -> Draws:
    """Every parameter at its central value, in each of so many runs."""
    return {key: np.full(runs, row["value"]) for key, row in used.items()}


def drawn(used: dict[str, Row], draws: int, seed: int) -> Draws:
    """Every parameter drawn at random from its distribution.

    A lognormal has the value as its median, and σ = log(high / low) / 3.92. A uniform runs between the limits.
    Each parameter has a stream of its own, so adding a strategy or a cost leaves the others' draws as they were.
    """
    values = {}
    for key, row in used.items():
        stream = zlib.crc32(key.encode(errors="replace"))
        random = np.random.default_rng([seed, stream])
        if row["distribution"] == "lognormal":
            sigma = np.log(row["high"] / row["low"]) / _INTERVAL_WIDTH
            values[key] = random.lognormal(np.log(row["value"]), sigma, draws)
        elif row["distribution"] == "uniform":
            values[key] = random.uniform(row["low"], row["high"], draws)
        else:
            values[key] = np.broadcast_to(row["value"], draws)
    return values
