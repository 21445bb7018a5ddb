"""Who is followed: the arms that are compared, and the cohorts that they are made of."""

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


class Cohort(NamedTuple):
    """People who share their transition matrices. Several arms may have people in one cohort."""

    band: int
    strategy: int
    group: int
    is_treated: bool


class Member(NamedTuple):
    """One band and group of one arm."""

    arm: int
    band: int
    group: int
    people: float
    cohort: int


@dataclass(frozen=True)
class Design:
    inputs: ScreeningInputs
    bands: list[Band]
    arms: list[str]
    """No screening, then each strategy, then (unless left out) each strategy's groups with nobody treated."""
    members: list[Member]
    cohorts: NDArray[np.intp]
    """The fields of each Cohort, as four rows."""
    people: Floats
    """By arm and cohort."""
    counts: Floats
    """The screened, by strategy, band and risk group."""
    rates: Floats
    """Incidence, CVD death and other death, by cycle and starting band."""

    @property
    def strategies(self) -> int:
        return len(self.counts)

    @cached_property
    def _meanings(self) -> dict[str, str]:
        return published_meanings(self.inputs.rows("risk_groups"))

    def in_words(self, arm: str) -> str:
        """An arm's name for a sentence: "Strategy 2 (China-PAR 40-74)". The numbers keep the plain name."""
        return f"{arm} ({self._meanings[arm]})" if arm in self._meanings else arm

    def label(self, arm: str) -> str:
        """The same for a figure, where room is short: "2: China-PAR 40-74"."""
        title, comma, rest = arm.partition(", ")
        if title not in self._meanings:
            return arm
        return f"{title.removeprefix('Strategy ')}: {self._meanings[title]}{comma}{rest}"


def design(inputs: ScreeningInputs, *, with_untreated: bool = True, with_empty: bool = True) -> Design:
    population, names = inputs.rows("population"), inputs.strategies
    bands = [Band.of(row) for row in population]
    sizes = np.array([row["people"] for row in population])
    counts = np.zeros((len(names), len(bands), len(RISKS)))
    for row in inputs.people_in_groups:
        counts[names.index(row["strategy"]), bands.index(Band.of(row))] = [row[risk] for risk in RISKS]

    cohorts: dict[Cohort, int] = {}
    members = []

    def enrol(arm: int, band: int, group: int, people: float, cohort: Cohort) -> None:
        if people or with_empty:
            members.append(Member(arm, band, group, people, cohorts.setdefault(cohort, len(cohorts))))

    arms = [NO_SCREENING]
    for band, size in enumerate(sizes):
        enrol(0, band, UNSCREENED, size, Cohort(band, 0, UNSCREENED, False))
    for is_treated in (True, False)[: 1 + with_untreated]:
        for strategy, name in enumerate(names):
            arms.append(strategy_title(name) + ("" if is_treated else ", nobody treated"))
            for band, size in enumerate(sizes):
                for group, people in enumerate([*counts[strategy, band], max(size - counts[strategy, band].sum(), 0)]):
                    acts_as = LOW if group == UNSCREENED and inputs.unscreened == "low" else group
                    cohort = Cohort(
                        band, strategy * (acts_as != UNSCREENED), acts_as, is_treated and group in (MEDIUM, HIGH)
                    )
                    enrol(len(arms) - 1, band, group, people, cohort)

    people_in = np.zeros((len(arms), len(cohorts)))
    for member in members:
        people_in[member.arm, member.cohort] += member.people
    return Design(
        inputs, bands, arms, members, np.array(list(cohorts), dtype=np.intp).T, people_in, counts, _rates(inputs, bands)
    )


def _rates(inputs: ScreeningInputs, bands: list[Band]) -> Floats:
    """People move to the next band's rates on reaching its first age, and the last band carries on."""
    rates = np.empty((3, inputs.years, len(bands)))
    for index, band in enumerate(bands):
        rows = sorted((row for row in inputs.rows("rates") if row["sex"] == band.sex), key=Band.of)
        reached = (
            np.searchsorted([row["age_from"] for row in rows], band.age_from + np.arange(inputs.years), side="right")
            - 1
        )
        rates[:, :, index] = np.array([[row["incidence"], row["cvd_death"], row["other_death"]] for row in rows])[
            reached
        ].T
    return rates
