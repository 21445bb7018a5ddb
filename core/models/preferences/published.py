"""The published survey (Finegold et al., Appendix 3): rounded percentages, without counts for each chance."""

from dataclasses import dataclass
from functools import cache

from core.storage.resources import bundled_rows

RESPONDENTS = 396
AGE_BANDS = ((18, 26), (27, 34), (35, 50), (51, 88))


@dataclass(frozen=True)
class Split:
    certain_percent: int
    chance_percent: int


@cache
def splits() -> dict[tuple[str, int], Split]:
    """By group ("female", "male" or a band's name) and chance offered."""
    return {
        (row["group"], int(row["chance_offered_percent"])): Split(
            int(row["chose_certain_percent"]), int(row["chose_chance_percent"])
        )
        for row in bundled_rows("preferences/published.csv")
    }


def band_name(band: tuple[int, int]) -> str:
    return "age {}-{}".format(*band)


def nearest_band(age: int) -> tuple[int, int]:
    return next((band for band in AGE_BANDS if age <= band[1]), AGE_BANDS[-1])
