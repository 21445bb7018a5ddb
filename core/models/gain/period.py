"""Who is alive after some years and what the rest died of: as shares, and as whole people for icon arrays."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from core.base.arrays import Floats
from core.base.words import DAYS_A_YEAR
from core.models.gain.lives import Life


class Fates(NamedTuple):
    """What has become of a group by the end of a period: as shares that sum to 1, or as numbers of people."""

    alive: float
    cardiovascular_deaths: float
    other_deaths: float


@dataclass(frozen=True)
class Period:
    """The shares who meet each fate within some years of the start age, without treatment and with it."""

    years: int
    untreated: Fates
    treated: Fates

    @property
    def deaths_put_off(self) -> float:
        """The fall in the share who die of cardiovascular causes."""
        return self.untreated.cardiovascular_deaths - self.treated.cardiovascular_deaths

    @property
    def denominator(self) -> int:
        """How many people to count: 100, or 1,000 if treatment puts off less than one death in 100."""
        return 100 if self.deaths_put_off >= 0.01 else 1000

    def people(self, denominator: int | None = None) -> tuple[Fates, Fates]:
        """The fates as whole people, untreated and treated, each within one of the truth.

        Rounding each number by itself could lose a person, show the treatment to harm, or make a whole person of a
        sliver. So the roundings are chosen together, as the pair with the least `_Distortion`.
        """
        total = denominator or self.denominator
        true_untreated = Fates(*(share * total for share in self.untreated))
        true_treated = Fates(*(share * total for share in self.treated))
        should_show_effect = self.deaths_put_off * total >= 0.5

        def distortion(pair: tuple[Fates, Fates]) -> _Distortion:
            untreated, treated = pair
            shows_effect = treated.cardiovascular_deaths < untreated.cardiovascular_deaths
            untreated_errors = _errors(untreated, true_untreated)
            treated_errors = _errors(treated, true_treated)
            return _Distortion(
                reversed_changes=_reversed_changes(untreated, treated),
                misstates_effect=shows_effect != should_show_effect,
                cardiovascular_error=untreated_errors.cardiovascular_deaths + treated_errors.cardiovascular_deaths,
                change_error=_change_error(untreated, treated, true_untreated, true_treated),
                total_error=sum(untreated_errors) + sum(treated_errors),
            )

        pairs = itertools.product(_roundings(true_untreated, total), _roundings(true_treated, total))
        return min(pairs, key=distortion)


class _Distortion(NamedTuple):
    """How far a pair of roundings would mislead. Tuples compare field by field, so the gravest fault comes first."""

    reversed_changes: int
    misstates_effect: bool
    """True if it shows an effect of under half a person, or hides a larger one."""
    cardiovascular_error: float
    change_error: float
    total_error: float


def _roundings(people: Fates, total: int) -> list[Fates]:
    """Every way to round each number up or down that keeps their total."""
    choices = [sorted({math.floor(number), math.ceil(number)}) for number in people]
    return [Fates(*rounded) for rounded in itertools.product(*choices) if sum(rounded) == total]


def _errors(rounded: Fates, true: Fates) -> Fates:
    return Fates(*(abs(whole - number) for whole, number in zip(rounded, true, strict=True)))


def _reversed_changes(untreated: Fates, treated: Fates) -> int:
    """How many of the three fates change in a direction in which treatment cannot move them."""
    is_reversed = [
        treated.cardiovascular_deaths > untreated.cardiovascular_deaths,
        treated.alive < untreated.alive,
        treated.other_deaths < untreated.other_deaths,
    ]
    return sum(is_reversed)


def _change_error(untreated: Fates, treated: Fates, true_untreated: Fates, true_treated: Fates) -> float:
    """The error in the change that treatment makes to each fate, summed over the fates."""
    by_fate = zip(untreated, treated, true_untreated, true_treated, strict=True)
    return sum(abs(after - before - true_after + true_before) for before, after, true_before, true_after in by_fate)


def fates(life: Life, start_age: int, years: int) -> Fates:
    """The shares who meet each fate within these years of the start age.

    On day d, the share who die of a cause is S(d − 1) × that day's risk from it.
    """
    days = slice(DAYS_A_YEAR * start_age, DAYS_A_YEAR * (start_age + years))
    survival = life.survival[days]
    risk = life.risk[days]
    cardiovascular_risk = life.cardiovascular[days]

    def share_dying(risk_from_cause: Floats) -> float:
        return min(float((survival * risk_from_cause).sum()), 1.0)

    return Fates(
        alive=float(survival[-1] * (1 - risk[-1])),
        cardiovascular_deaths=share_dying(cardiovascular_risk),
        other_deaths=share_dying(risk - cardiovascular_risk),
    )
