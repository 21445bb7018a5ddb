"""The share choosing each option by chance offered, beside the published survey's."""

import math
from collections.abc import Sequence
from statistics import NormalDist
from typing import Any

import numpy as np

from core.base.arrays import Columns
from core.frame.results import from_records
from core.frame.rows import Row, RowSet
from core.models.preferences import published
from core.models.preferences.responses import CHANCES

NOT_GIVEN = "not given"
_Z = NormalDist().inv_cdf(0.975)

Groups = list[tuple[str, Sequence[Row], str]]
"""Each group's name, its responses, and the published group that stands beside it, if any."""


def wilson(chose: int, asked: int) -> tuple[float, float]:
    """The Wilson 95% interval of a share: (k + z²/2 ∓ z √(k (n − k) / n + z²/4)) / (n + z²)."""
    if not asked:
        return math.nan, math.nan
    centre, half = chose + _Z**2 / 2, _Z * math.sqrt(chose * (asked - chose) / asked + _Z**2 / 4)
    low, high = (centre - half) / (asked + _Z**2), (centre + half) / (asked + _Z**2)
    return 0.0 if chose == 0 else low, 1.0 if chose == asked else high


def _counts(rows: Sequence[Row], chance: int) -> dict[str, Any]:
    asked = [row for row in rows if row["chance_percent"] == chance]
    took = [row for row in asked if row["choice"] == "chance"]
    matching = [row["equivalent_years"] for row in took if row["equivalent_years"] is not None]
    low, high = wilson(len(took), len(asked))
    return {
        "chance_percent": chance,
        "respondents": len(asked),
        "chose_certain": len(asked) - len(took),
        "chose_chance": len(took),
        "share": len(took) / len(asked) if asked else math.nan,
        "share_low": low,
        "share_high": high,
        "median_equivalent_years": float(np.median(matching)) if matching else math.nan,
    }


def by_chance(rows: RowSet) -> Columns:
    """The publication gives no overall shares, and no counts to work them out from, so each sex's stands here."""
    return from_records(
        [
            _counts(rows, chance)
            | {f"published_{sex}_percent": published.splits()[sex, chance].chance_percent for sex in ("female", "male")}
            for chance in CHANCES
        ]
    )


def by_group(groups: Groups) -> Columns:
    def beside(group: str, chance: int) -> dict[str, Any]:
        split = published.splits().get((group, chance))
        return {
            "published_group": group,
            "published_certain_percent": split.certain_percent if split else math.nan,
            "published_chance_percent": split.chance_percent if split else math.nan,
        }

    return from_records(
        [
            {"group": name, **_counts(rows, chance), **beside(theirs, chance)}
            for name, rows, theirs in groups
            if rows or theirs
            for chance in CHANCES
        ]
    )


def sexes(rows: RowSet) -> Groups:
    return [
        (sex or NOT_GIVEN, [row for row in rows if row["sex"] == sex], sex or "") for sex in ("female", "male", None)
    ]


def published_bands(rows: RowSet) -> Groups:
    youngest, oldest = published.AGE_BANDS[0][0], published.AGE_BANDS[-1][1]
    return [
        (f"under {youngest}", _aged(rows, 0, youngest - 1), ""),
        *((published.band_name(band), _aged(rows, *band), published.band_name(band)) for band in published.AGE_BANDS),
        (f"over {oldest}", _aged(rows, oldest + 1, math.inf), ""),
        _ageless(rows),
    ]


def quartiles(rows: RowSet) -> Groups:
    """Each quarter stands beside the same quarter of the published survey. People of one age stay together."""
    ages = [row["age"] for row in rows if row["age"] is not None]
    tops = np.quantile(ages, [0.25, 0.5, 0.75, 1], method="inverted_cdf").tolist() if ages else [-1] * 4
    groups: Groups = []
    for number, (below, top, band) in enumerate(zip([-1, *tops], tops, published.AGE_BANDS, strict=False), 1):
        members = _aged(rows, below + 1, top)
        name = published.band_name((min(row["age"] for row in members), top)) if members else f"quarter {number}"
        groups.append((name, members, published.band_name(band)))
    return [*groups, _ageless(rows)]


def _aged(rows: RowSet, first: float, last: float) -> list[Row]:
    return [row for row in rows if row["age"] is not None and first <= row["age"] <= last]


def _ageless(rows: RowSet) -> tuple[str, list[Row], str]:
    return NOT_GIVEN, [row for row in rows if row["age"] is None], ""
