"""Changes that span several sets of rows. Each takes all four by name, and returns those that change."""

from collections.abc import Mapping

from core.base.errors import InputError, UserError
from core.base.number_text import quote
from core.frame.rows import RowSet
from core.models.screening.bands import MOST_STRATEGIES, Band, strategies_in
from core.models.screening.parameters import RISKS, empty_row, is_cost, keys_of, own_cost_key, strategy_of

RowSets = Mapping[str, RowSet]

_BANDED = ("rates", "population", "risk_groups")


def _check_free(row_sets: RowSets, name: str) -> None:
    if name in strategies_in(row_sets["risk_groups"]):
        raise InputError(f"there is already a strategy {quote(name)}.", "name")


def _only(row_sets: RowSets, strategy: str, name: str) -> dict[str, RowSet]:
    """One strategy's rows, under another name."""
    keys = dict(zip(keys_of(strategy), keys_of(name), strict=True))
    return {
        "risk_groups": tuple(
            {**row, "strategy": name} for row in row_sets["risk_groups"] if row["strategy"] == strategy
        ),
        "parameters": tuple(
            {**row, "parameter": keys[row["parameter"]]} for row in row_sets["parameters"] if row["parameter"] in keys
        ),
    }


def _without(row_sets: RowSets, strategy: str) -> dict[str, RowSet]:
    return {
        "risk_groups": tuple(row for row in row_sets["risk_groups"] if row["strategy"] != strategy),
        "parameters": tuple(row for row in row_sets["parameters"] if strategy_of(row["parameter"]) != strategy),
    }


def add_strategy(row_sets: RowSets, name: str, like: str) -> RowSets:
    _check_free(row_sets, name)
    if len(strategies_in(row_sets["risk_groups"])) >= MOST_STRATEGIES:
        raise UserError(f"there can be at most {MOST_STRATEGIES} strategies.")
    old, new = _without(row_sets, name), _only(row_sets, like, name)
    keys = [row["parameter"] for row in old["parameters"]]
    ratios = max((n + 1 for n, key in enumerate(keys) if strategy_of(key) and not is_cost(key)), default=0)
    return {
        "risk_groups": old["risk_groups"] + new["risk_groups"],
        "parameters": old["parameters"][:ratios] + new["parameters"] + old["parameters"][ratios:],
    }


def rename_strategy(row_sets: RowSets, strategy: str, name: str) -> RowSets:
    if name == strategy:
        return {}
    _check_free(row_sets, name)
    keys = dict(zip(keys_of(strategy), keys_of(name), strict=True))
    kept = _without(row_sets, name)
    return {
        "risk_groups": tuple(
            {**row, "strategy": name} if row["strategy"] == strategy else row for row in kept["risk_groups"]
        ),
        "parameters": tuple(
            {**row, "parameter": keys.get(row["parameter"], row["parameter"])} for row in kept["parameters"]
        ),
    }


def remove_strategy(row_sets: RowSets, strategy: str) -> RowSets:
    if strategies_in(row_sets["risk_groups"]) == [strategy]:
        raise UserError("there must be at least one strategy.")
    return _without(row_sets, strategy)


def set_own_cost(row_sets: RowSets, strategy: str, cost: float | None) -> RowSets:
    """What screening one person costs under this strategy alone. With None it takes the common cost again."""
    key = own_cost_key(strategy)
    others = tuple(row for row in row_sets["parameters"] if row["parameter"] != key)
    return {"parameters": others if cost is None else (*others, {**empty_row(key), "value": cost})}


def add_band(row_sets: RowSets, band: Band) -> RowSets:
    """It starts with no people. If no rates cover its ages yet, it takes those of the nearest band."""
    for other in map(Band.of, row_sets["population"]):
        if other.sex == band.sex and other.age_from <= band.age_to and band.age_from <= other.age_to:
            raise UserError(f"it would overlap {other}. Change that band's ages first.")
    cells, strategies = band._asdict(), strategies_in(row_sets["risk_groups"])
    nearest = min(row_sets["rates"], key=lambda row: (row["sex"] != band.sex, abs(row["age_from"] - band.age_from)))
    is_covered = any(
        row["sex"] == band.sex and row["age_from"] <= band.age_from <= row["age_to"] for row in row_sets["rates"]
    )
    added = {
        "rates": [] if is_covered else [{**nearest, **cells}],
        "population": [{**cells, "people": 0.0}],
        "risk_groups": [{"strategy": name, **cells, **dict.fromkeys(RISKS, 0.0)} for name in strategies],
    }
    sexes = list(dict.fromkeys([*(row["sex"] for name in _BANDED for row in row_sets[name]), band.sex]))
    return {
        name: tuple(
            sorted(
                [*row_sets[name], *rows],
                key=lambda row: (
                    strategies.index(row.get("strategy", strategies[0])),
                    sexes.index(row["sex"]),
                    row["age_from"],
                ),
            )
        )
        for name, rows in added.items()
    }


def change_band(row_sets: RowSets, band: Band, new: Band) -> RowSets:
    return {
        name: tuple({**row, **new._asdict()} if Band.of(row) == band else row for row in row_sets[name])
        for name in _BANDED
    }


def remove_band(row_sets: RowSets, band: Band) -> RowSets:
    """Its rates stay if younger people will still grow into them."""
    others = [other for other in map(Band.of, row_sets["population"]) if other != band]
    if not others:
        raise UserError("there must be at least one age band.")
    is_reached = any(other.sex == band.sex and other.age_from < band.age_from for other in others)
    return {name: tuple(row for row in row_sets[name] if Band.of(row) != band) for name in _BANDED[is_reached:]}
