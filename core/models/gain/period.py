"""Who is alive after some years and what the rest died of: as shares, and as whole people for icon arrays."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from core.base.words import DAYS_A_YEAR
from core.models.gain.lives import Life


class Fates(NamedTuple):
    """Shares that sum to 1, or people who sum to the denominator."""

    alive: float
    cardiovascular_deaths: float
    other_deaths: float


@dataclass(frozen=True)
class Period:
    years: int
    untreated: Fates
    treated: Fates

    @property
    def deaths_put_off(self) -> float:
        """The fall in the share who die of cardiovascular causes."""
        return self.untreated.cardiovascular_deaths - self.treated.cardiovascular_deaths

    @property
    def denominator(self) -> int:
        return 100 if self.deaths_put_off >= 0.01 else 1000

    def people(self, denominator: int | None = None) -> tuple[Fates, Fates]:
        """Whole people, untreated and treated, each within one of the truth.

        Rounding each number by itself could lose a person, show the treatment to harm, or make a whole person of a
        sliver. So the roundings are chosen together, with cardiovascular deaths the nearest that this allows,
        and then the differences between the two arrays.
        """
        size = denominator or self.denominator
        exact = [[share * size for share in fates] for fates in (self.untreated, self.treated)]

        def faults(pair: tuple[Fates, ...]) -> tuple[int, bool, float, float, float]:
            before, after = pair
            fewer = before.cardiovascular_deaths - after.cardiovascular_deaths
            errors = [[abs(a - b) for a, b in zip(*both, strict=True)] for both in zip(pair, exact, strict=True)]
            return (
                (fewer < 0) + (after.alive < before.alive) + (after.other_deaths < before.other_deaths),
                (fewer > 0) != (self.deaths_put_off * size >= 0.5),
                errors[0][1] + errors[1][1],
                sum(abs(after[fate] - before[fate] - exact[1][fate] + exact[0][fate]) for fate in range(3)),
                sum(map(sum, errors)),
            )

        untreated, treated = min(itertools.product(*(_roundings(row, size) for row in exact)), key=faults)
        return untreated, treated


def _roundings(people: list[float], total: int) -> list[Fates]:
    ways = itertools.product(*(sorted({math.floor(number), math.ceil(number)}) for number in people))
    return [Fates(*way) for way in ways if sum(way) == total]


def fates(life: Life, start_age: int, years: int) -> Fates:
    """On day d, S(d − 1) × that day's cardiovascular risk die of cardiovascular causes."""
    days = slice(DAYS_A_YEAR * start_age, DAYS_A_YEAR * (start_age + years))
    survival, risk, cardiovascular = life.survival[days], life.risk[days], life.cardiovascular[days]
    deaths = (min(float((survival * part).sum()), 1.0) for part in (cardiovascular, risk - cardiovascular))
    return Fates(float(survival[-1] * (1 - risk[-1])), *deaths)
