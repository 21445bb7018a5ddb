"""Changes that span several sets of rows. Each takes all four by name, and returns those that change."""

from collections.abc import Mapping

from core.base.errors import InputError, UserError
from core.base.number_text import quote
from core.frame.rows import Row, RowSet
from core.models.screening.bands import MOST_STRATEGIES, Band, strategies_in
from core.models.screening.parameters import RISKS, empty_row, is_strategy_ratio, keys_of, own_cost_key, strategy_of

RowSets = Mapping[str, RowSet]

_BANDED = ("rates", "population", "risk_groups")


def _check_name_is_free(row_sets: RowSets, name: str) -> None:
    if name in strategies_in(row_sets["risk_groups"]):
        raise InputError(f"there is already a strategy {quote(name)}.", "name")


def _renamed_keys(strategy: str, name: str) -> dict[str, str]:
    """What each key of a strategy's own parameters becomes under another name."""
    return dict(zip(keys_of(strategy), keys_of(name), strict=True))


def _copy_of(row_sets: RowSets, strategy: str, name: str) -> dict[str, RowSet]:
    """One strategy's rows, under another name."""
    new_keys = _renamed_keys(strategy, name)
    risk_groups = [row for row in row_sets["risk_groups"] if row["strategy"] == strategy]
    parameters = [row for row in row_sets["parameters"] if row["parameter"] in new_keys]
    return {
        "risk_groups": tuple({**row, "strategy": name} for row in risk_groups),
        "parameters": tuple({**row, "parameter": new_keys[row["parameter"]]} for row in parameters),
    }


def _without(row_sets: RowSets, strategy: str) -> dict[str, RowSet]:
    return {
        "risk_groups": tuple(row for row in row_sets["risk_groups"] if row["strategy"] != strategy),
        "parameters": tuple(row for row in row_sets["parameters"] if strategy_of(row["parameter"]) != strategy),
    }


def _end_of_strategy_ratios(parameters: RowSet) -> int:
    """The index just past the last row that holds a strategy's own ratio."""
    end = 0
    for index, row in enumerate(parameters):
        if is_strategy_ratio(row["parameter"]):
            end = index + 1
    return end


def add_strategy(row_sets: RowSets, name: str, like: str) -> RowSets:
    """Add a copy of the strategy `like`. Its parameters go after the other strategies' ratios."""
    _check_name_is_free(row_sets, name)
    if len(strategies_in(row_sets["risk_groups"])) >= MOST_STRATEGIES:
        raise UserError(f"there can be at most {MOST_STRATEGIES} strategies.")
    kept = _without(row_sets, name)
    added = _copy_of(row_sets, like, name)
    place = _end_of_strategy_ratios(kept["parameters"])
    return {
        "risk_groups": kept["risk_groups"] + added["risk_groups"],
        "parameters": kept["parameters"][:place] + added["parameters"] + kept["parameters"][place:],
    }


def rename_strategy(row_sets: RowSets, strategy: str, name: str) -> RowSets:
    """Rename a strategy in its risk groups and in the keys of its parameters."""
    if name == strategy:
        return {}
    _check_name_is_free(row_sets, name)
    new_keys = _renamed_keys(strategy, name)
    kept = _without(row_sets, name)
    risk_groups = [{**row, "strategy": name} if row["strategy"] == strategy else row for row in kept["risk_groups"]]
    parameters = []
    for row in kept["parameters"]:
        key = row["parameter"]
        parameters.append({**row, "parameter": new_keys.get(key, key)})
    return {"risk_groups": tuple(risk_groups), "parameters": tuple(parameters)}


def remove_strategy(row_sets: RowSets, strategy: str) -> RowSets:
    if strategies_in(row_sets["risk_groups"]) == [strategy]:
        raise UserError("there must be at least one strategy.")
    return _without(row_sets, strategy)


def set_own_cost(row_sets: RowSets, strategy: str, cost: float | None) -> RowSets:
    """Set what screening one person costs under this strategy alone. With None it takes the common cost again."""
    key = own_cost_key(strategy)
    parameters = [row for row in row_sets["parameters"] if row["parameter"] != key]
    if cost is not None:
        parameters.append({**empty_row(key), "value": cost})
    return {"parameters": tuple(parameters)}


def add_band(row_sets: RowSets, band: Band) -> RowSets:
    """Add a band with no people. If no rates cover its first age yet, it takes those of the nearest band."""
    for other in map(Band.of, row_sets["population"]):
        if other.sex == band.sex and other.age_from <= band.age_to and band.age_from <= other.age_to:
            raise UserError(f"it would overlap {other}. Change that band's ages first.")
    cells = band._asdict()
    strategies = strategies_in(row_sets["risk_groups"])
    nobody = dict.fromkeys(RISKS, 0.0)
    added: dict[str, list[Row]] = {
        "rates": _missing_rates(row_sets["rates"], band),
        "population": [{**cells, "people": 0.0}],
        "risk_groups": [{"strategy": name, **cells, **nobody} for name in strategies],
    }
    sexes = _sexes_in_order(row_sets, band)

    def place(row: Row) -> tuple[int, int, int]:
        strategy = strategies.index(row["strategy"]) if "strategy" in row else 0
        return strategy, sexes.index(row["sex"]), row["age_from"]

    return {name: tuple(sorted([*row_sets[name], *rows], key=place)) for name, rows in added.items()}


def _missing_rates(rates: RowSet, band: Band) -> list[Row]:
    """The row of rates that a new band needs, if it needs one."""
    if any(row["sex"] == band.sex and row["age_from"] <= band.age_from <= row["age_to"] for row in rates):
        return []

    def distance(row: Row) -> tuple[bool, int]:
        """Any row of the band's own sex is nearer than one of another."""
        return row["sex"] != band.sex, abs(row["age_from"] - band.age_from)

    nearest = min(rates, key=distance)
    return [{**nearest, **band._asdict()}]


def _sexes_in_order(row_sets: RowSets, new_band: Band) -> list[str]:
    """The sexes in the order in which the rows have them. One that is new comes last."""
    sexes = []
    for name in _BANDED:
        sexes += [row["sex"] for row in row_sets[name]]
    sexes.append(new_band.sex)
    return list(dict.fromkeys(sexes))


def change_band(row_sets: RowSets, band: Band, new: Band) -> RowSets:
    """Put `new` in the place of `band` in the rates, the population and the risk groups."""
    cells = new._asdict()
    changed = {}
    for name in _BANDED:
        changed[name] = tuple({**row, **cells} if Band.of(row) == band else row for row in row_sets[name])
    return changed


def remove_band(row_sets: RowSets, band: Band) -> RowSets:
    """Remove a band's people. Its rates stay if younger people will still grow into them."""
    others = [other for other in map(Band.of, row_sets["population"]) if other != band]
    if not others:
        raise UserError("there must be at least one age band.")
    has_younger_band = any(other.sex == band.sex and other.age_from < band.age_from for other in others)
    names = ("population", "risk_groups") if has_younger_band else _BANDED
    changed = {}
    for name in names:
        changed[name] = tuple(row for row in row_sets[name] if Band.of(row) != band)
    return changed
