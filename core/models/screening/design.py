"""Who is followed: the arms that are compared, and the cohorts that they are made of."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.models.screening.bands import Band, published_meanings, strategy_title
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.parameters import RISKS

NO_SCREENING = "No screening"
GROUPS = (*RISKS, "unscreened")
LOW, MEDIUM, HIGH, UNSCREENED = range(4)

_RATE_COLUMNS = ("incidence", "cvd_death", "other_death")


class Cohort(NamedTuple):
    """People who share their transition matrices. Several arms may have people in one cohort."""

    band: int
    strategy: int
    group: int
    is_treated: bool


class Member(NamedTuple):
    """One band and group of one arm. Every field but `people` is an index."""

    arm: int
    band: int
    group: int
    people: float
    cohort: int


@dataclass(frozen=True)
class Design:
    """The arms that are compared, who is in each, and the rates that they meet."""

    inputs: ScreeningInputs
    bands: list[Band]
    arms: list[str]
    """No screening, then each strategy, then (unless left out) each strategy's groups with nobody treated."""
    members: list[Member]
    cohorts: NDArray[np.intp]
    """The fields of each Cohort, as four rows."""
    people: Floats
    """The number of people, by arm and cohort."""
    screened: Floats
    """The number of people screened, by strategy, band and risk group."""
    rates: Floats
    """Incidence, CVD death and other death, by cycle and starting band."""

    @property
    def strategy_count(self) -> int:
        return len(self.screened)

    @property
    def population_size(self) -> float:
        """The number of people in all bands together, which is the same in every arm."""
        return float(self.people[0].sum())

    @cached_property
    def _meanings(self) -> dict[str, str]:
        return published_meanings(self.inputs.rows("risk_groups"))

    def in_words(self, arm: str) -> str:
        """An arm's name for a sentence: "Strategy 2 (China-PAR 40-74)". The numbers keep the plain name."""
        if arm not in self._meanings:
            return arm
        return f"{arm} ({self._meanings[arm]})"

    def label(self, arm: str) -> str:
        """An arm's name for a figure, where room is short: "2: China-PAR 40-74"."""
        title, comma, rest = arm.partition(", ")
        if title not in self._meanings:
            return arm
        return f"{title.removeprefix('Strategy ')}: {self._meanings[title]}{comma}{rest}"


class _Arm(NamedTuple):
    title: str
    strategy: int | None
    """The index of its strategy, or None for no screening."""
    is_treated: bool


def design(inputs: ScreeningInputs, *, with_untreated: bool = True, with_empty: bool = True) -> Design:
    """Lay out the arms, and pool the people who share their transition matrices into cohorts.

    `with_untreated` adds an arm for each strategy's groups with nobody treated. `with_empty` keeps the groups that
    have no people in them.
    """
    bands = [Band.of(row) for row in inputs.rows("population")]
    screened = _screened(inputs, bands)
    arms = _arms(inputs.strategies, with_untreated)

    cohorts: dict[Cohort, int] = {}
    members = []
    for arm_index, arm in enumerate(arms):
        for band, group, people in _groups_in(arm, inputs, screened):
            if people or with_empty:
                cohort = _cohort_of(arm, band, group, inputs)
                cohort_index = cohorts.setdefault(cohort, len(cohorts))
                members.append(Member(arm_index, band, group, people, cohort_index))

    people_by_arm = np.zeros((len(arms), len(cohorts)))
    for member in members:
        people_by_arm[member.arm, member.cohort] += member.people

    return Design(
        inputs=inputs,
        bands=bands,
        arms=[arm.title for arm in arms],
        members=members,
        cohorts=np.array(list(cohorts), dtype=np.intp).T,
        people=people_by_arm,
        screened=screened,
        rates=_rates(inputs, bands),
    )


def _screened(inputs: ScreeningInputs, bands: list[Band]) -> Floats:
    """The number of people screened, by strategy, band and risk group."""
    names = inputs.strategies
    screened = np.zeros((len(names), len(bands), len(RISKS)))
    for row in inputs.people_in_groups:
        strategy = names.index(row["strategy"])
        band = bands.index(Band.of(row))
        screened[strategy, band] = [row[risk] for risk in RISKS]
    return screened


def _arms(strategies: list[str], with_untreated: bool) -> list[_Arm]:
    titles = [strategy_title(name) for name in strategies]
    arms = [_Arm(NO_SCREENING, strategy=None, is_treated=False)]
    for strategy, title in enumerate(titles):
        arms.append(_Arm(title, strategy, is_treated=True))
    if with_untreated:
        for strategy, title in enumerate(titles):
            arms.append(_Arm(f"{title}, nobody treated", strategy, is_treated=False))
    return arms


def _groups_in(arm: _Arm, inputs: ScreeningInputs, screened: Floats) -> Iterator[tuple[int, int, float]]:
    """Yield the band, the group and the number of people, for each of an arm's groups."""
    band_sizes = np.array([row["people"] for row in inputs.rows("population")])
    for band, size in enumerate(band_sizes):
        if arm.strategy is None:
            yield band, UNSCREENED, size
            continue
        by_risk = screened[arm.strategy, band]
        for group, people in enumerate(by_risk):
            yield band, group, people
        yield band, UNSCREENED, max(size - by_risk.sum(), 0)


def _cohort_of(arm: _Arm, band: int, group: int, inputs: ScreeningInputs) -> Cohort:
    if arm.strategy is not None and group != UNSCREENED:
        return Cohort(band, arm.strategy, group, is_treated=arm.is_treated and group in (MEDIUM, HIGH))
    if arm.strategy is not None and inputs.unscreened == "low":
        return Cohort(band, arm.strategy, LOW, is_treated=False)
    # No strategy changes the population's own rates, so all arms share one cohort, which is filed under the first.
    return Cohort(band, 0, UNSCREENED, is_treated=False)


def _rates(inputs: ScreeningInputs, bands: list[Band]) -> Floats:
    """The three rates, by cycle and starting band.

    People move to the next band's rates on reaching its first age, and the last band carries on.
    """
    rates = np.empty((len(_RATE_COLUMNS), inputs.years, len(bands)))
    for index, band in enumerate(bands):
        rows = [row for row in inputs.rows("rates") if row["sex"] == band.sex]
        rows.sort(key=Band.of)
        first_ages = [row["age_from"] for row in rows]
        ages = band.age_from + np.arange(inputs.years)
        row_at_age = np.searchsorted(first_ages, ages, side="right") - 1
        for kind, column in enumerate(_RATE_COLUMNS):
            by_row = np.array([row[column] for row in rows])
            rates[kind, :, index] = by_row[row_at_age]
    return rates
