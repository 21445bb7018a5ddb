"""The tables that ship with the program."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

from core.mortality.countries import RATES_SOURCE, SHARES_SOURCE, countries, country_called
from core.mortality.table import CAUSES, SEXES, Mortality, MortalityTable, Sex
from core.storage.resources import bundled_rows

_SEXES_APART: tuple[Sex, ...] = ("male", "female")
REMARKS = {
    "uk-2012": "Its cardiovascular share is 5 to 11 points under WHO's for 2012, so it probably counts fewer causes."
}
"""Shown beside a table but not part of it, so that a study's copy stays equal to the bundled one."""


@cache
def bundled_tables() -> dict[str, MortalityTable]:
    """The two that the worked examples use. A country's is made when it is asked for."""
    index = json.loads(files("resources").joinpath("tables/index.json").read_text(encoding="utf-8"))
    return {name: _read(name, **details) for name, details in index.items()}


def origin_of(table: MortalityTable) -> MortalityTable | None:
    """The bundled table that this one is, or was copied from."""
    if table.is_projection:
        country = country_called(table.source.partition(":")[0])
        return country_table(country.key) if country else None
    return next((other for other in bundled_tables().values() if table.source.startswith(other.source)), None)


def _read(name: str, source: str, note: str) -> MortalityTable:
    rows = bundled_rows(f"tables/{name}.csv")
    sexes = {}
    for sex in SEXES:
        if own := [row for row in rows if row["sex"] == sex]:
            columns = {cause: [float(row[cause]) for row in own] for cause in CAUSES if cause in own[0]}
            sexes[sex] = Mortality.of(int(own[0]["age"]), columns)
    return MortalityTable(name=name, source=source, note=note, sexes=sexes)


@cache
def country_table(key: str) -> MortalityTable:
    """With s the band's share of deaths: cardiovascular = 1 − (1 − q)^s, and other = 1 − (1 − q)^(1 − s)."""
    country, sexes = countries()[key], {}
    for sex in _SEXES_APART:
        surviving = 1 - np.array(_world_risks()[f"{country.iso3},{sex}"].split(","), dtype=float)
        starts, per_cents = _shares()[country.share_group, sex]
        share = per_cents[np.maximum(np.searchsorted(starts, np.arange(len(surviving)), side="right") - 1, 0)] / 100
        sexes[sex] = Mortality.of(
            0, {"cardiovascular": 1 - surviving**share, "other": 1 - surviving ** (1 - share)}, True
        )
    note = (
        "These rates are a projection, not observed: life expectancy is typically 1.1 years above the UN's estimate "
        f"for 2023. The cardiovascular share is that of a group of countries ({country.share_group}). Over age 50 a "
        "country's own differs from it by a median of 6 points, and by over 15 for one in ten. Gains move with it. "
        "The Table menu can replace it with the country's own rates, from a file."
    )
    return MortalityTable(name=key, source=f"{country.name}: {RATES_SOURCE}{SHARES_SOURCE}", note=note, sexes=sexes)


@cache
def _world_risks() -> dict[str, str]:
    """Each line by its country and sex. Most launches want one country at most, so the rest stay as text."""
    lines = files("resources").joinpath("world/un-2030.csv").read_text(encoding="utf-8").splitlines()
    return {f"{code},{sex}": risks for code, sex, risks in (line.split(",", 2) for line in lines)}


@cache
def _shares() -> dict[tuple[str, str], np.ndarray]:
    """By group of countries and sex: the bands' first ages, and their per cents."""
    return {
        (row.pop("share_group"), row.pop("sex")): np.array([list(row), list(row.values())], dtype=float)
        for row in bundled_rows("world/cardiovascular-percent.csv")
    }
