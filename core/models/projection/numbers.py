"""The numbers behind one projection's figures."""

import math

import numpy as np

from core.base.arrays import Columns, Floats
from core.frame.results import from_records
from core.models.projection.endings import TICKS_A_YEAR
from core.models.projection.simulation import Simulated
from core.models.projection.survival import Curve, compare
from core.models.projection.trial.participants import ARMS, DAYS_A_CALENDAR_YEAR, EVENTS, Arm, Trial

_CURVE_POINTS = 240
_LIVES_AN_ARM = 7


def curve_times(trial: Trial, horizon: float) -> Floats:
    """Evenly spaced, with the whole and half years, and closer during the trial."""
    in_trial = min(max(float(arm.years.max()) for arm in trial.arms), horizon)
    parts = [
        np.linspace(0, horizon, _CURVE_POINTS),
        np.linspace(0, in_trial, _CURVE_POINTS // 2),
        np.arange(0, horizon, 0.5),
    ]
    return np.unique(np.concatenate(parts))


def survival(trial: Trial, curves: list[Curve], simulated: Simulated | None, times: Floats) -> Columns:
    """The trial's own curves while it has anyone left, and the projected ones averaged over the simulations."""
    columns = {"years": times}
    for index, (name, arm) in enumerate(zip(ARMS, trial.arms, strict=True)):
        unknown = np.full(len(times), np.nan)
        observed = curves[index].at(times)
        is_known = (times <= arm.years.max()) | ((observed == 0) & (simulated is None))
        columns[f"{name}_in_trial"] = np.where(is_known, observed, np.nan)
        columns[f"{name}_at_risk_in_trial"] = len(arm) - np.searchsorted(np.sort(arm.years), times).astype(float)
        columns[f"{name}_projected"] = simulated.survival[index] if simulated else unknown
        columns[f"{name}_at_risk_projected"] = simulated.at_risk[index] if simulated else unknown
    return columns


def trial_alone(curves: list[Curve], horizon: float) -> Columns:
    keys = ("estimate", "standard_error", "low", "high", "p")
    measures = compare(curves[0], curves[1], horizon)
    return from_records(
        [
            {"measure": name, **dict(zip(keys, values, strict=True)), "horizon_years": horizon}
            for name, values in measures.items()
        ]
    )


def arms(trial: Trial) -> Columns:
    return from_records(
        [
            {
                "arm": name,
                "participants": len(arm),
                "deaths": arm.deaths,
                "mean_age": arm.age.mean(),
                "share_women": math.nan if "sex" in trial.lacks else 1 - arm.is_male.mean(),
                "mean_follow_up_years": arm.years.mean(),
                **{event: arm.terms[event].sum() if event in arm.terms else math.nan for event in EVENTS},
            }
            for name, arm in zip(ARMS, trial.arms, strict=True)
        ]
    )


def spread_of(values: Floats) -> dict[str, float]:
    """How a figure varies between simulations. Skewness and excess kurtosis are the plain moment ratios."""
    mean, sd = float(values.mean()), float(values.std(ddof=1)) if len(values) > 1 else math.nan
    scores = (values - mean) / values.std() if sd > 1e-9 else values * math.nan
    quartiles = np.percentile(values, [0, 25, 50, 75, 100]).tolist()
    return {
        "mean": mean,
        "sd": sd,
        **dict(zip(("minimum", "lower_quartile", "median", "upper_quartile", "maximum"), quartiles, strict=True)),
        "skewness": float((scores**3).mean()),
        "excess_kurtosis": float((scores**4).mean() - 3),
        "spread_low": mean - 1.96 * sd,
        "spread_high": mean + 1.96 * sd,
    }


def simulations(means: Floats, horizon: float) -> Columns:
    treated, control = means
    lost = horizon * DAYS_A_CALENDAR_YEAR - means
    return {
        "simulation": np.arange(1, len(treated) + 1),
        "rmst_treated_days": treated,
        "rmst_control_days": control,
        "gain_days": treated - control,
        "ratio": _ratio(treated, control),
        "time_lost_ratio": _ratio(lost[0], lost[1]),
    }


def _ratio(top: Floats, bottom: Floats) -> Floats:
    # Times are whole ticks, so less than a thousandth of a day is nothing.
    return np.divide(top, bottom, out=np.full(len(top), np.nan), where=bottom > 1e-3)


def spread(each: Columns) -> Columns:
    return from_records(
        [{"measure": name, **spread_of(values)} for name, values in each.items() if name != "simulation"]
    )


def lives(trial: Trial, simulated: Simulated | None) -> Columns:
    """A few participants from each arm, with what befell them in the first simulation."""
    rows = []
    for index, (name, arm) in enumerate(zip(ARMS, trial.arms, strict=True)):
        for person in _examples(arm):
            ending = int(simulated.first_endings[index][person]) if simulated else 0
            events = [event for event in EVENTS if event in arm.terms and arm.terms[event][person]]
            is_projected = simulated is not None and not arm.died[person]
            rows.append(
                {
                    "arm": name,
                    "row": arm.row[person],
                    "age": arm.age[person],
                    "sex": "" if "sex" in trial.lacks else "male" if arm.is_male[person] else "female",
                    "events": " ".join(events),
                    "follow_up_years": arm.years[person],
                    "end_years": ending // 2 / TICKS_A_YEAR if is_projected else arm.years[person],
                    "died": int(ending % 2 == 0 if is_projected else arm.died[person]),
                }
            )
    return from_records(rows)


def _examples(arm: Arm) -> list[int]:
    """One who died in the trial, one with each event, and others across the ages."""
    kinds = [arm.died, *(arm.terms[event] == 1 for event in EVENTS if event in arm.terms)]
    chosen = {int(found[len(found) // 2]) for kind in kinds if len(found := np.flatnonzero(kind))}
    others = _LIVES_AN_ARM - len(chosen)
    ranked = np.argsort(arm.age if np.ptp(arm.age) > 0 else arm.years)
    chosen.update(ranked[((np.arange(others) + 0.5) / others * len(arm)).astype(int)].tolist())
    return sorted(chosen, key=lambda person: arm.age[person])
