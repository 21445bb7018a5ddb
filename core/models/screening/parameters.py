"""The model's parameters: their keys and plain labels, their checks, and drawing them at random."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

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
    **{
        f"{key}.{outcome}": f"{name}: {words} ratio"
        for key, name in {
            "cvd_history": "Past CVD",
            "weight_control": "Weight control",
            "smoking_cessation": "Stopping smoking",
            "salt_reduction": "Less salt",
            "medication": "Medication",
        }.items()
        for outcome, words in {"incidence": "incidence", "cvd_death": "CVD death"}.items()
    },
}
# Each one's label, and its lowest and highest value.
_OTHERS = {
    "case_fatality": ("Share of events that kill at once", 0, 1),
    "utility.well": ("Utility of a year when well", 0, 1),
    "utility.cvd": ("Utility of a year with CVD", -1, 1),
    "utility.event": ("Utility change at an event", -1, 0),
    "utility.medication": ("Utility change on medication, a year", -1, 1),
}
_LABELS = {**_RATIOS, **{key: label for key, (label, _, _) in _OTHERS.items()}, **COSTS}
_STRATEGY_KEY = re.compile(r"strategy(.+)\.(low|medium|high)\.incidence")
_STRATEGY_LABEL = re.compile(r"strategy (.+), (low|medium|high) risk: incidence ratio", re.IGNORECASE)
_OWN_COST_KEY = re.compile(r"strategy(.+)\.cost\.screening")
_OWN_COST_LABEL = re.compile(r"strategy (.+), screening: cost for one person", re.IGNORECASE)
_HIGHEST_RATIO = 1000
# The width of a 95% interval, in standard deviations.
_INTERVAL = 3.92

Draws = dict[str, Floats]
"""Each parameter's value in each of some runs."""


def strategy_key(strategy: str, risk: str) -> str:
    return f"strategy{strategy}.{risk}.incidence"


def own_cost_key(strategy: str) -> str:
    """Where it is given, it takes the place of `cost.screening` for that strategy."""
    return f"strategy{strategy}.cost.screening"


def keys_of(strategy: str) -> list[str]:
    return [*(strategy_key(strategy, risk) for risk in RISKS), own_cost_key(strategy)]


def strategy_of(key: str) -> str | None:
    return match[1] if (match := _STRATEGY_KEY.fullmatch(key) or _OWN_COST_KEY.fullmatch(key)) else None


def is_cost(key: str) -> bool:
    return key in COSTS or bool(_OWN_COST_KEY.fullmatch(key))


def label_of(key: str) -> str:
    if match := _OWN_COST_KEY.fullmatch(key):
        return f"Strategy {match[1]}, screening: cost for one person"
    match = _STRATEGY_KEY.fullmatch(key)
    return f"Strategy {match[1]}, {match[2]} risk: incidence ratio" if match else _LABELS[key]


@dataclass(frozen=True, kw_only=True)
class _Name(Words):
    """Files hold a parameter's key and the window shows its label. Either may be typed."""

    def check(self, value: object) -> str:
        text = super().check(value)
        if match := _STRATEGY_KEY.fullmatch(text) or _STRATEGY_LABEL.fullmatch(text):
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
    """One column holds costs, ratios and shares."""

    def runs_to_thousands(self, row: Sequence[Any]) -> bool:
        return is_cost(row[0])


def _number(label: str, help: str) -> Number:
    return _Value(label=label, help=help, low=-1, high=1e12, blank="none")


def empty_row(key: str) -> Row:
    return {"parameter": key, "value": None, "low": None, "high": None, "distribution": "fixed"}


def _new_row(rows: RowSet) -> Row:
    present = {row["parameter"] for row in rows}
    return empty_row(next((key for key in _LABELS if key not in present), strategy_key("new", "low")))


@cache
def _published() -> RowSet:
    """With an empty row for each cost, since the publication has none and the program invents none."""
    return PARAMETERS.check([*bundled_rows("screening/parameters.csv"), *map(empty_row, COSTS)]) or ()


PARAMETERS = Rows(
    label="Parameters and costs",
    help="Ratios, case fatality, utilities and optional costs, with their limits and distributions.",
    group="Tables",
    columns={
        "parameter": _Name(label="Parameter", help="CVD is cardiovascular disease.", longest=120),
        "value": _number("Value", "Its central value. Costs may be left empty, and are in any one currency."),
        "low": _number("Low", "Its lower limit, for the tornado plot and the uncertainty analysis."),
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
)


def in_use(rows: RowSet, strategies: list[str], case_fatality: float | None) -> dict[str, Row]:
    """The checked rows that these strategies need, by key. A given `case_fatality` is held fixed."""
    places: dict[str, int] = {}
    for index, row in enumerate(rows):
        if places.setdefault(row["parameter"], index) != index:
            raise PARAMETERS.cell_error("parameters", index, "parameter", f"{row['parameter']} has two rows.")
    used = {}
    for key in (
        *(strategy_key(name, risk) for name in strategies for risk in RISKS),
        *_LABELS,
        *map(own_cost_key, strategies),
    ):
        if key == "case_fatality" and case_fatality is not None:
            used[key] = {**empty_row(key), "value": case_fatality}
        elif key in places:
            row = rows[places[key]]
            if not is_cost(key) or any(row[column] is not None for column in ("value", "low", "high")):
                _check(places[key], row)
                used[key] = row
        elif not is_cost(key):
            raise InputError(f'the parameter "{label_of(key)}" ({key}) is missing.', "parameters")
    _check_medication(places["utility.medication"], used["utility.medication"], used["utility.well"])
    return used


def _check_medication(index: int, row: Row, well: Row) -> None:
    """Its value is added to that of being well, and is easily mistaken for a utility itself."""
    for column in ("value", "high"):
        change, base = (own["value"] if own[column] is None else own[column] for own in (row, well))
        if base + change > 1 + 1e-12:
            raise PARAMETERS.cell_error(
                "parameters",
                index,
                "value" if row[column] is None else column,
                f"a year on medication would be worth {base + change:g}, but no utility can pass 1. "
                f'"{label_of(row["parameter"])}" ({row["parameter"]}) is added to the {base:g} of a year when well, '
                "so a burden is negative, such as -0.01.",
            )


def bounds(key: str) -> tuple[float, float]:
    return _OTHERS[key][1:] if key in _OTHERS else (0, 1e12 if is_cost(key) else _HIGHEST_RATIO)


def _check(index: int, row: Row) -> None:
    key = row["parameter"]

    def refuse(column: str, why: str) -> InputError:
        return PARAMETERS.cell_error("parameters", index, column, f'"{label_of(key)}" ({key}) {why}')

    if row["value"] is None:
        raise refuse("value", "needs a value.")
    lowest, highest = bounds(key)
    for column in ("value", "low", "high"):
        if row[column] is not None and not lowest <= row[column] <= highest:
            raise refuse(column, f"must be from {lowest:,g} to {highest:,g}, not {row[column]:g}.")
    if fault := limits_fault(row["value"], row["low"], row["high"]):
        raise refuse(fault[0], f"has faulty limits: {fault[1]}")
    if row["distribution"] != "fixed" and row["low"] is None:
        raise refuse("low", f"needs limits to be {row['distribution']}.")
    if row["distribution"] == "lognormal" and row["low"] <= 0:
        raise refuse("low", "needs limits above zero to be lognormal.")


def central(used: dict[str, Row], runs: int = 1) -> Draws:
    return {key: np.full(runs, row["value"]) for key, row in used.items()}


def drawn(used: dict[str, Row], draws: int, seed: int) -> Draws:
    """Each parameter has a stream of its own, so adding a strategy or a cost leaves the others' draws as they were."""
    values = {}
    for key, row in used.items():
        random = np.random.default_rng([seed, zlib.crc32(key.encode(errors="replace"))])
        if row["distribution"] == "lognormal":
            values[key] = random.lognormal(np.log(row["value"]), np.log(row["high"] / row["low"]) / _INTERVAL, draws)
        elif row["distribution"] == "uniform":
            values[key] = random.uniform(row["low"], row["high"], draws)
        else:
            values[key] = np.broadcast_to(row["value"], draws)
    return values
