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
_NO_PUBLISHED_GROUP = ""
_BELOW_EVERY_AGE = -1

_Group = tuple[str, Sequence[Row], str]
Groups = list[_Group]
"""Each group's name, its responses, and the published group that stands beside it, if any."""


def wilson(chose: int, asked: int) -> tuple[float, float]:
    """The Wilson 95% interval of a share, or two NaNs if no one was asked.

    With k of n choosing, it is (k + z²/2 ∓ z √(k (n − k) / n + z²/4)) / (n + z²).
    """
    if not asked:
        return math.nan, math.nan
    centre = chose + _Z**2 / 2
    half_width = _Z * math.sqrt(chose * (asked - chose) / asked + _Z**2 / 4)
    denominator = asked + _Z**2
    low = 0.0 if chose == 0 else (centre - half_width) / denominator
    high = 1.0 if chose == asked else (centre + half_width) / denominator
    return low, high


def _counts(rows: Sequence[Row], chance: int) -> dict[str, Any]:
    """How those who were offered this chance chose."""
    asked = [row for row in rows if row["chance_percent"] == chance]
    chose_chance = [row for row in asked if row["choice"] == "chance"]
    equivalent_years = [row["equivalent_years"] for row in chose_chance if row["equivalent_years"] is not None]
    low, high = wilson(len(chose_chance), len(asked))
    return {
        "chance_percent": chance,
        "respondents": len(asked),
        "chose_certain": len(asked) - len(chose_chance),
        "chose_chance": len(chose_chance),
        "share": len(chose_chance) / len(asked) if asked else math.nan,
        "share_low": low,
        "share_high": high,
        "median_equivalent_years": float(np.median(equivalent_years)) if equivalent_years else math.nan,
    }


def by_chance(rows: RowSet) -> Columns:
    """A row for each chance offered, over all respondents.

    The publication gives no overall shares, and no counts to work them out from, so each sex's stands beside it.
    """
    records = []
    for chance in CHANCES:
        record = _counts(rows, chance)
        for sex in ("female", "male"):
            record[f"published_{sex}_percent"] = published.splits()[sex, chance].chance_percent
        records.append(record)
    return from_records(records)


def by_group(groups: Groups) -> Columns:
    """A row for each group and chance offered. A group with no responses and no published figures is left out."""
    records = []
    for name, rows, published_group in groups:
        if not rows and not published_group:
            continue
        for chance in CHANCES:
            records.append({"group": name, **_counts(rows, chance), **_published_split(published_group, chance)})
    return from_records(records)


def _published_split(group: str, chance: int) -> dict[str, Any]:
    split = published.splits().get((group, chance))
    return {
        "published_group": group,
        "published_certain_percent": split.certain_percent if split else math.nan,
        "published_chance_percent": split.chance_percent if split else math.nan,
    }


def sexes(rows: RowSet) -> Groups:
    """Women, men, and those who did not say."""
    return [
        ("female", _of_sex(rows, "female"), "female"),
        ("male", _of_sex(rows, "male"), "male"),
        (NOT_GIVEN, _of_sex(rows, None), _NO_PUBLISHED_GROUP),
    ]


def published_bands(rows: RowSet) -> Groups:
    """The published survey's age bands, with groups for those who are younger, are older, or did not say."""
    youngest, _ = published.AGE_BANDS[0]
    _, oldest = published.AGE_BANDS[-1]
    groups: Groups = [(f"under {youngest}", _aged(rows, 0, youngest - 1), _NO_PUBLISHED_GROUP)]
    for band in published.AGE_BANDS:
        name = published.band_name(band)
        groups.append((name, _aged(rows, *band), name))
    groups.append((f"over {oldest}", _aged(rows, oldest + 1, math.inf), _NO_PUBLISHED_GROUP))
    groups.append(_age_not_given(rows))
    return groups


def quartiles(rows: RowSet) -> Groups:
    """The respondents in quarters by age, each beside the same quarter of the published survey.

    People of one age stay together, so a quarter may be empty. A last group holds those who did not say.
    """
    groups: Groups = []
    last_quarters_oldest = _BELOW_EVERY_AGE
    quarters = zip(_oldest_in_each_quarter(rows), published.AGE_BANDS, strict=True)
    for number, (oldest, published_band) in enumerate(quarters, start=1):
        members = _aged(rows, last_quarters_oldest + 1, oldest)
        if members:
            youngest = min(row["age"] for row in members)
            name = published.band_name((youngest, oldest))
        else:
            name = f"quarter {number}"
        groups.append((name, members, published.band_name(published_band)))
        last_quarters_oldest = oldest
    groups.append(_age_not_given(rows))
    return groups


def _oldest_in_each_quarter(rows: RowSet) -> list[int]:
    ages = [row["age"] for row in rows if row["age"] is not None]
    if not ages:
        return [_BELOW_EVERY_AGE] * 4
    return np.quantile(ages, [0.25, 0.5, 0.75, 1], method="inverted_cdf").tolist()


def _of_sex(rows: RowSet, sex: str | None) -> list[Row]:
    return [row for row in rows if row["sex"] == sex]


def _aged(rows: RowSet, youngest: float, oldest: float) -> list[Row]:
    return [row for row in rows if row["age"] is not None and youngest <= row["age"] <= oldest]


def _age_not_given(rows: RowSet) -> _Group:
    return NOT_GIVEN, [row for row in rows if row["age"] is None], _NO_PUBLISHED_GROUP
