"""A seeded stand-in for COMPASS, whose records are not public. Only its totals and shares come from the trial."""

from functools import cache
from statistics import NormalDist

import numpy as np

from core.base.arrays import Floats
from core.models.projection.trial.participants import Arm, Trial

NAME = "synthetic COMPASS-like cohort"

_SEED = 2017
_LONGEST_YEARS = 47 / 12
_AGE = NormalDist(68.2, 7.9)
# Participants, deaths, mean years of follow-up, and events.
_ARMS = (
    (9152, 313, 1.95, {"mi": 178, "stroke": 68, "bleed": 288}),
    (9126, 378, 1.94, {"mi": 205, "stroke": 132, "bleed": 170}),
)
_WOMEN = 0.22
_REPORTED = {"diabetes": 0.38, "heart_failure": 0.21, "smoker": 0.21, "statin": 0.9, "aspirin": 1}
_ASSUMED = {
    "bmi_under_20": 0.02,
    "recent_event": 0.05,
    "atrial_fibrillation": 0,
    "eastern_europe_middle_east": 0.15,
    "japan_australia": 0.1,
}
_ASSUMED_TWO_BEDS = 0.2
_ASSUMED_RISK_GROWTH = 0.05


@cache
def synthetic_trial() -> Trial:
    # RandomState's streams never change between numpy versions.
    random = np.random.RandomState(_SEED)
    treated, control = (_arm(random, *numbers) for numbers in _ARMS)
    return Trial(NAME, True, (treated, control), {})


def _arm(random: np.random.RandomState, size: int, deaths: int, mean_years: float, events: dict[str, int]) -> Arm:
    def some(count: float) -> Floats:
        return (random.permutation(size) < round(count)).astype(float)

    # Both arms have the same quantiles of age, since a chance imbalance would swamp a small gain.
    age = np.array([_AGE.inv_cdf((rank + 0.5) / size) for rank in range(size)])
    on_study = random.beta(3, 3, size)
    weights = on_study * np.exp(_ASSUMED_RISK_GROWTH * age)
    died = np.isin(np.arange(size), random.choice(size, deaths, replace=False, p=weights / weights.sum()))
    terms = {name: some(count) for name, count in events.items()}
    terms |= {name: some(share * size) for name, share in (_REPORTED | _ASSUMED).items()}
    terms["vascular_beds"] = 1 + some(_ASSUMED_TWO_BEDS * size)
    years = _with_mean(on_study * np.where(died, random.random_sample(size), 1), mean_years)
    return Arm(np.arange(1, size + 1), age, some(_WOMEN * size) == 0, years, died, terms).among(np.arange(size))


def _with_mean(times: Floats, mean_years: float) -> Floats:
    """Bend the times by a power, so that they have the trial's mean and its longest."""
    shares, low, high = times / times.max(), 0.1, 10.0
    for _ in range(40):
        power = (low + high) / 2
        low, high = (power, high) if (shares**power).mean() * _LONGEST_YEARS > mean_years else (low, power)
    return shares**power * _LONGEST_YEARS
