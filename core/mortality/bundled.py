"""The tables that ship with the program."""

import json
from functools import cache
from importlib.resources import files

import numpy as np

from core.base.arrays import Floats
from core.mortality.countries import RATES_SOURCE, SHARES_SOURCE, countries, country_called
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable, Sex
from core.storage.resources import bundled_rows

_SEXES_APART: tuple[Sex, ...] = ("male", "female")
REMARKS = {
    "uk-2012": "Its cardiovascular share is 5 to 11 points under WHO's for 2012, so it probably counts fewer causes."
}
"""By a table's name. A remark is shown beside its table but is not part of it, so that a study's copy stays equal."""


@cache
def bundled_tables() -> dict[str, MortalityTable]:
    """The two tables that the worked examples use, by name. `country_table` makes a country's when it is asked for."""
    index = json.loads(_resource_text("tables/index.json"))
    return {name: _read(name, **details) for name, details in index.items()}


def origin_of(table: MortalityTable) -> MortalityTable | None:
    """The bundled table that this one is, or was copied from, going by its source. None if there is no such table."""
    if table.is_projection:
        country_name = table.source.partition(":")[0]
        country = country_called(country_name)
        return country_table(country.key) if country else None
    for bundled in bundled_tables().values():
        if table.source.startswith(bundled.source):
            return bundled
    return None


def _read(name: str, source: str, note: str) -> MortalityTable:
    rows = bundled_rows(f"tables/{name}.csv")
    sexes = {}
    for sex in SEXES:
        own_rows = [row for row in rows if row["sex"] == sex]
        if not own_rows:
            continue
        columns = {}
        for cause in CAUSES:
            if cause in own_rows[0]:
                columns[cause] = [float(row[cause]) for row in own_rows]
        sexes[sex] = Mortality.of(int(own_rows[0]["age"]), columns)
    return MortalityTable(name=name, source=source, note=note, sexes=sexes)


@cache
def country_table(key: str) -> MortalityTable:
    """The table of the country with this `Country.key`: the UN's projected risks, split by cause.

    With q the risk from all causes, and s the age band's cardiovascular share of deaths:
    cardiovascular = 1 − (1 − q)^s, and other = 1 − (1 − q)^(1 − s).
    """
    country = countries()[key]
    sexes = {}
    for sex in _SEXES_APART:
        risks = np.array(_world_risks()[country.iso3, sex].split(","), dtype=float)
        survival = 1 - risks
        share = _cardiovascular_shares(country.share_group, sex, ages=np.arange(len(risks)))
        columns: dict[Cause, Floats] = {"cardiovascular": 1 - survival**share, "other": 1 - survival ** (1 - share)}
        sexes[sex] = Mortality.of(0, columns, ends_open=True)
    note = (
        "These rates are a projection, not observed: life expectancy is typically 1.1 years above the UN's estimate "
        f"for 2023. The cardiovascular share is that of a group of countries ({country.share_group}). Over age 50 a "
        "country's own differs from it by a median of 6 points, and by over 15 for one in ten. Gains move with it. "
        "The Table menu can replace it with the country's own rates, from a file."
    )
    return MortalityTable(name=key, source=f"{country.name}: {RATES_SOURCE}{SHARES_SOURCE}", note=note, sexes=sexes)


def _cardiovascular_shares(share_group: str, sex: Sex, ages: np.ndarray) -> Floats:
    """The share at each of these ages. An age below the first band takes that band's."""
    first_ages, per_cents = _share_bands()[share_group, sex]
    bands = np.searchsorted(first_ages, ages, side="right") - 1
    return per_cents[np.maximum(bands, 0)] / 100


@cache
def _world_risks() -> dict[tuple[str, str], str]:
    """The risks from age 0, by country code and sex. Most launches want one country at most, so they stay as text."""
    risks = {}
    for line in _resource_text("world/un-2030.csv").splitlines():
        code, sex, text = line.split(",", 2)
        risks[code, sex] = text
    return risks


@cache
def _share_bands() -> dict[tuple[str, str], tuple[Floats, Floats]]:
    """By group of countries and sex: the age bands' first ages, and their cardiovascular per cents of deaths."""
    bands = {}
    for row in bundled_rows("world/cardiovascular-percent.csv"):
        share_group = row.pop("share_group")
        sex = row.pop("sex")
        first_ages = np.array(list(row.keys()), dtype=float)
        per_cents = np.array(list(row.values()), dtype=float)
        bands[share_group, sex] = (first_ages, per_cents)
    return bands


def _resource_text(path: str) -> str:
    return files("resources").joinpath(path).read_text(encoding="utf-8")
