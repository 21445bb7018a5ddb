"""A seeded stand-in for COMPASS, whose records are not public. Only its totals and shares come from the trial."""

from functools import cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from core.base.arrays import Floats
from core.models.projection.trial.participants import Arm, Trial

NAME = "synthetic COMPASS-like cohort"


class _Totals(NamedTuple):
    """What the trial reports for one arm."""

    participants: int
    deaths: int
    mean_years: float
    events: dict[str, int]


_SEED = 2017
_LONGEST_YEARS = 47 / 12
_AGE = NormalDist(68.2, 7.9)
_TREATED = _Totals(participants=9152, deaths=313, mean_years=1.95, events={"mi": 178, "stroke": 68, "bleed": 288})
_CONTROL = _Totals(participants=9126, deaths=378, mean_years=1.94, events={"mi": 205, "stroke": 132, "bleed": 170})
_SHARE_WOMEN = 0.22
_REPORTED_SHARES = {"diabetes": 0.38, "heart_failure": 0.21, "smoker": 0.21, "statin": 0.9, "aspirin": 1}
_ASSUMED_SHARES = {
    "bmi_under_20": 0.02,
    "recent_event": 0.05,
    "atrial_fibrillation": 0,
    "eastern_europe_middle_east": 0.15,
    "japan_australia": 0.1,
}
_ASSUMED_SHARE_WITH_TWO_BEDS = 0.2
_ASSUMED_LOG_RISK_A_YEAR_OF_AGE = 0.05


@cache
def synthetic_trial() -> Trial:
    """The synthetic cohort, which is the same on every machine."""
    # RandomState's streams never change between numpy versions.
    random = np.random.RandomState(_SEED)
    treated = _arm(random, _TREATED)
    control = _arm(random, _CONTROL)
    return Trial(NAME, is_synthetic=True, arms=(treated, control), left_out={})


def _arm(random: np.random.RandomState, totals: _Totals) -> Arm:
    size = totals.participants
    everyone = np.arange(size)

    def random_flags(count: float) -> Floats:
        """A 1 for this many participants, chosen at random, and a 0 for the rest."""
        return (random.permutation(size) < round(count)).astype(float)

    # Both arms have the same quantiles of age, since a chance imbalance would swamp a small gain.
    age = np.array([_AGE.inv_cdf((rank + 0.5) / size) for rank in range(size)])
    time_on_study = random.beta(3, 3, size)
    risk = time_on_study * np.exp(_ASSUMED_LOG_RISK_A_YEAR_OF_AGE * age)
    dead = random.choice(size, totals.deaths, replace=False, p=risk / risk.sum())
    died = np.isin(everyone, dead)

    terms = {name: random_flags(count) for name, count in totals.events.items()}
    for name, share in (_REPORTED_SHARES | _ASSUMED_SHARES).items():
        terms[name] = random_flags(share * size)
    terms["vascular_beds"] = 1 + random_flags(_ASSUMED_SHARE_WITH_TWO_BEDS * size)

    share_lived = np.where(died, random.random_sample(size), 1)
    years = _with_mean(time_on_study * share_lived, totals.mean_years)
    is_male = random_flags(_SHARE_WOMEN * size) == 0
    unsorted = Arm(row=everyone + 1, age=age, is_male=is_male, years=years, died=died, terms=terms)
    return unsorted.among(everyone)


def _with_mean(times: Floats, mean_years: float) -> Floats:
    """The times in years, scaled to the trial's longest and raised to the power that gives them the trial's mean."""
    shares = times / times.max()
    # The mean falls as the power rises, so bisection finds the power.
    low = 0.1
    high = 10.0
    for _ in range(40):
        power = (low + high) / 2
        if (shares**power).mean() * _LONGEST_YEARS > mean_years:
            low = power
        else:
            high = power
    return shares**power * _LONGEST_YEARS
