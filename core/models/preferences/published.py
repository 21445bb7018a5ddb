"""The published survey (Finegold et al., Appendix 3): rounded percentages, without counts for each chance."""

from dataclasses import dataclass
from functools import cache

from core.storage.resources import bundled_rows

RESPONDENTS = 396
AGE_BANDS = ((18, 26), (27, 34), (35, 50), (51, 88))
"""The youngest and the oldest age in each quarter of the respondents."""


@dataclass(frozen=True)
class Split:
    """How one group divided between the two options. Rounding may keep the two from adding up to 100."""

    certain_percent: int
    chance_percent: int


@cache
def splits() -> dict[tuple[str, int], Split]:
    """The published figures, by group ("female", "male" or a band's name) and chance offered."""
    found = {}
    for row in bundled_rows("preferences/published.csv"):
        chance_offered = int(row["chance_offered_percent"])
        found[row["group"], chance_offered] = Split(
            certain_percent=int(row["chose_certain_percent"]),
            chance_percent=int(row["chose_chance_percent"]),
        )
    return found


def band_name(band: tuple[int, int]) -> str:
    """The name of an age band's group: "age 18-26"."""
    youngest, oldest = band
    return f"age {youngest}-{oldest}"


def nearest_band(age: int) -> tuple[int, int]:
    """The published band that holds this age, or else the first or the last band."""
    for youngest, oldest in AGE_BANDS:
        if age <= oldest:
            return youngest, oldest
    return AGE_BANDS[-1]
