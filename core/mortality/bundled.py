"""The tables that ship with the program."""

import json
from functools import cache
from importlib.resources import files

from core.mortality.table import CAUSES, SEXES, Mortality, MortalityTable
from core.storage.resources import bundled_rows


@cache
def bundled_tables() -> dict[str, MortalityTable]:
    index = json.loads(files("resources").joinpath("tables/index.json").read_text(encoding="utf-8"))
    return {name: _read(name, **details) for name, details in index.items()}


def _read(name: str, source: str, note: str) -> MortalityTable:
    rows = bundled_rows(f"tables/{name}.csv")
    sexes = {}
    for sex in SEXES:
        if own := [row for row in rows if row["sex"] == sex]:
            columns = {cause: [float(row[cause]) for row in own] for cause in CAUSES if cause in own[0]}
            sexes[sex] = Mortality.of(int(own[0]["age"]), columns)
    return MortalityTable(name=name, source=source, note=note, sexes=sexes)
