"""The numbers behind each figure."""

from collections.abc import Callable, Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Columns
from core.base.words import DAYS_A_MONTH, DAYS_A_YEAR
from core.frame.results import from_records, row_count
from core.models.gain.cohort import Cohort
from core.models.gain.exact import Exact
from core.models.gain.inputs import GainInputs
from core.models.gain.lives import Life
from core.models.gain.period import Fates, Period

GRID_SIDE = 32
COLOURS = ("white", "yellow", "blue", "green")
"""The paper's colours for no gain, and for a gain below, near and above the group's mean."""

_NEAR_MEAN_LOW = 0.75
_NEAR_MEAN_HIGH = 1.5
_BIN_WIDTHS_DAYS = (1, 2, 5, 10, 30, 73, 146, DAYS_A_YEAR, 2 * DAYS_A_YEAR, 5 * DAYS_A_YEAR)
_MOST_BINS = 40
_UPPER_QUANTILE = 0.999


def grid(cohort: Cohort) -> Columns:
    """The middle patient of each of 1,024 equal slices, the largest gain first. Row 1 is at the back."""
    bars = GRID_SIDE**2
    places = np.arange(bars)
    middle_ranks = (2 * places[::-1] + 1) * cohort.patients // (2 * bars)
    gain_days = cohort.gain_at(middle_ranks)
    mean_days = cohort.mean_gain_days
    return {
        "row": places // GRID_SIDE + 1,
        "column": places % GRID_SIDE + 1,
        "rank": middle_ranks + 1,
        "gain_days": gain_days,
        "gain_months": gain_days / DAYS_A_MONTH,
        "colour": colours_of(gain_days, mean_days),
        "group_mean_months": np.full(bars, mean_days / DAYS_A_MONTH),
    }


def colours_of(gain_days: NDArray[np.intp], mean_days: float) -> NDArray[np.str_]:
    """The colour of each person's bar, from their gain and the group's mean."""
    no_gain, below_mean, near_mean, above_mean = COLOURS
    return np.select(
        [gain_days == 0, gain_days < _NEAR_MEAN_LOW * mean_days, gain_days <= _NEAR_MEAN_HIGH * mean_days],
        [no_gain, below_mean, near_mean],
        default=above_mean,
    )


def mortality(inputs: GainInputs, lives: dict[str, Life]) -> Columns:
    """The probability of dying in each year of age, with a column for each life."""
    yearly_risks = {}
    for name, life in lives.items():
        survival_by_age_and_day = (1 - life.risk).reshape(-1, DAYS_A_YEAR)
        yearly_risks[name] = 1 - survival_by_age_and_day[inputs.start_age :].prod(axis=1)
    return {"age": np.arange(inputs.start_age, inputs.max_age), **yearly_risks}


def survival(inputs: GainInputs, lives: dict[str, Life]) -> Columns:
    """The share alive at each birthday from the start age, with a column for each life."""
    return alive_from(inputs.start_age, lives)


def alive_from(age: int, lives: dict[str, Life]) -> Columns:
    """The share alive at each birthday from this age to the maximum age, with a column for each life."""
    alive = {}
    for name, life in lives.items():
        at_maximum_age = life.survival[-1] * (1 - life.risk[-1])
        at_birthdays = np.append(life.survival[::DAYS_A_YEAR], at_maximum_age)
        alive[name] = at_birthdays[age:]
    return {"age": age + np.arange(row_count(alive)), **alive}


def histogram(cohort: Cohort, exact: Exact) -> Columns:
    """Of those who gain, the share in each bin, simulated and exact. A bin includes both its ends."""
    edges = _bin_edges_days(cohort, exact)
    patients = _binned(cohort.counts, edges)
    undefined = np.full(len(patients), np.nan)
    return {
        "from_days": edges[:-1] + 1,
        "to_days": edges[1:],
        "patients": patients,
        "simulated_share": patients / patients.sum() if patients.any() else undefined,
        "exact_share": _binned(exact.chances, edges) / exact.share_gaining if exact.share_gaining else undefined,
    }


def _bin_edges_days(cohort: Cohort, exact: Exact) -> NDArray[np.intp]:
    """Equal bins from 0, which cover nearly all of the exact distribution and every simulated gain."""
    upper_quantile_days = max(exact.quantile_if_any(_UPPER_QUANTILE), 1)
    # The width comes from the exact distribution, so that it does not flicker with the simulation's noise.
    wide_enough = [days for days in _BIN_WIDTHS_DAYS if days * _MOST_BINS >= upper_quantile_days]
    width_days = min(wide_enough, default=_BIN_WIDTHS_DAYS[-1])
    largest_simulated_days = len(cohort.counts) - 1
    return np.arange(0, max(upper_quantile_days, largest_simulated_days) + width_days, width_days)


def _binned(by_gain_days: NDArray[Any], edges: NDArray[np.intp]) -> NDArray[Any]:
    """The total of these counts or chances in each bin, from just above one edge up to the next."""
    cumulative = np.cumsum(by_gain_days)
    return np.diff(cumulative[np.minimum(edges, len(cumulative) - 1)])


def ranks(cohort: Cohort) -> Columns:
    """Everyone in ascending order of gain, with a row for each run of equal gains."""
    gain_days = np.flatnonzero(cohort.counts)
    run_lengths = cohort.counts[gain_days]
    last_rank = np.cumsum(run_lengths)
    return {"first_rank": last_rank - run_lengths + 1, "last_rank": last_rank, "gain_days": gain_days}


def period(period: Period) -> Columns:
    """A row for each life, with each fate as a share and as whole people."""

    def row(life: str, shares: Fates, people: Fates) -> dict[str, Any]:
        people_by_fate = {f"people_{fate}": number for fate, number in people._asdict().items()}
        return {"life": life, "years": period.years, **shares._asdict(), "people": period.denominator, **people_by_fate}

    untreated, treated = period.people()
    return from_records([row("untreated", period.untreated, untreated), row("treated", period.treated, treated)])


class Patients(Mapping[str, NDArray[Any]]):
    """A row for each patient. Columns are made when asked for, since they can outweigh the cohort itself."""

    def __init__(self, cohort: Cohort) -> None:
        self._columns: dict[str, Callable[[], NDArray[Any]]] = {
            "patient": lambda: np.arange(1, cohort.patients + 1, dtype=np.uint32),
            "death_day_untreated": lambda: cohort.untreated_day,
            "death_day_treated": lambda: cohort.treated_day,
            "gain_days": lambda: cohort.gain_days,
        }

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name]()

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


def summary(rows: dict[str, dict[str, float | None]]) -> Columns:
    """A row for the exact result and one for the simulated. A number that a row lacks is NaN."""
    columns = {"result": np.array(list(rows))}
    for key in dict.fromkeys(chain.from_iterable(rows.values())):
        columns[key] = np.array([row.get(key) for row in rows.values()], dtype=float)
    return columns
