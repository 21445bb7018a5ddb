"""The numbers behind each figure."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Columns
from core.base.words import DAYS_A_MONTH, DAYS_A_YEAR
from core.frame.results import from_records
from core.models.gain.cohort import Cohort
from core.models.gain.exact import Exact
from core.models.gain.inputs import GainInputs
from core.models.gain.lives import Life
from core.models.gain.period import Period

GRID_SIDE = 32
COLOURS = ("white", "yellow", "blue", "green")
_BIN_DAYS = (1, 2, 5, 10, 30, 73, 146, DAYS_A_YEAR, 2 * DAYS_A_YEAR, 5 * DAYS_A_YEAR)
_MOST_BINS = 40


def grid(cohort: Cohort) -> Columns:
    """The middle patient of each of 1,024 equal slices, the largest gain first. Row 1 is at the back."""
    bars = GRID_SIDE**2
    ranks = (2 * np.arange(bars)[::-1] + 1) * cohort.patients // (2 * bars)
    gains, mean = cohort.gain_at(ranks), cohort.mean_gain_days
    colour = np.select([gains == 0, gains < 0.75 * mean, gains <= 1.5 * mean], COLOURS[:3], COLOURS[3])
    return {
        "row": np.arange(bars) // GRID_SIDE + 1,
        "column": np.arange(bars) % GRID_SIDE + 1,
        "rank": ranks + 1,
        "gain_days": gains,
        "gain_months": gains / DAYS_A_MONTH,
        "colour": colour,
        "group_mean_months": np.full(bars, mean / DAYS_A_MONTH),
    }


def mortality(inputs: GainInputs, lives: dict[str, Life]) -> Columns:
    """The probability of dying in each year of age."""
    yearly = {
        name: 1 - (1 - life.risk).reshape(-1, DAYS_A_YEAR)[inputs.start_age :].prod(axis=1)
        for name, life in lives.items()
    }
    return {"age": np.arange(inputs.start_age, inputs.max_age), **yearly}


def survival(inputs: GainInputs, lives: dict[str, Life]) -> Columns:
    return alive_from(inputs.start_age, lives)


def alive_from(age: int, lives: dict[str, Life]) -> Columns:
    """The share alive at each birthday, up to the maximum age."""
    alive = {
        name: np.append(life.survival[::DAYS_A_YEAR], life.survival[-1] * (1 - life.risk[-1]))[age:]
        for name, life in lives.items()
    }
    return {"age": age + np.arange(len(next(iter(alive.values())))), **alive}


def histogram(cohort: Cohort, exact: Exact) -> Columns:
    """Of those who gain, the share in each bin, simulated and exact. A bin includes both its ends."""
    # The width comes from the exact distribution, so that it does not flicker with the simulation's noise.
    reach = max(exact.quantile_if_any(0.999), 1)
    width = next((days for days in _BIN_DAYS if days * _MOST_BINS >= reach), _BIN_DAYS[-1])
    edges = np.arange(0, max(reach, len(cohort.counts) - 1) + width, width)

    def binned(by_day: np.ndarray) -> np.ndarray:
        return np.diff(np.cumsum(by_day)[np.minimum(edges, len(by_day) - 1)])

    patients = binned(cohort.counts)
    undefined = np.full(len(patients), np.nan)
    return {
        "from_days": edges[:-1] + 1,
        "to_days": edges[1:],
        "patients": patients,
        "simulated_share": patients / patients.sum() if patients.any() else undefined,
        "exact_share": binned(exact.chances) / exact.share_gaining if exact.share_gaining else undefined,
    }


def ranks(cohort: Cohort) -> Columns:
    """Everyone in ascending order of gain, with a row for each run of equal gains."""
    gains = np.flatnonzero(cohort.counts)
    last = np.cumsum(cohort.counts[gains])
    return {"first_rank": last - cohort.counts[gains] + 1, "last_rank": last, "gain_days": gains}


def period(period: Period) -> Columns:
    """A row for each life: the shares, and the whole people that the icon arrays show."""
    lives = zip(("untreated", "treated"), (period.untreated, period.treated), period.people(), strict=True)
    return from_records(
        [
            {"life": life, "years": period.years, **shares._asdict(), "people": period.denominator}
            | {f"people_{fate}": number for fate, number in people._asdict().items()}
            for life, shares, people in lives
        ]
    )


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
    """A row for the exact result and one for the simulated."""
    keys = dict.fromkeys(key for row in rows.values() for key in row)
    values = {key: np.array([row.get(key) for row in rows.values()], dtype=float) for key in keys}
    return {"result": np.array(list(rows)), **values}
