"""The numbers behind one projection's figures."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from core.base.arrays import Columns, Floats
from core.frame.results import from_records, record, rows_where
from core.models.projection.endings import TICKS_A_YEAR
from core.models.projection.simulation import CONTROL, TREATED, Simulated
from core.models.projection.survival import Curve, compare
from core.models.projection.trial.participants import ARMS, DAYS_A_CALENDAR_YEAR, EVENTS, Arm, Trial

_CURVE_POINTS = 240
_LIVES_AN_ARM = 7
# An SD this small is only rounding, and leaves the skewness and the kurtosis undefined.
_NEGLIGIBLE_SD = 1e-9
# Times are whole ticks, so less than a thousandth of a day is nothing.
_NEGLIGIBLE_DAYS = 1e-3


def headline(numbers: Mapping[str, Columns]) -> dict[str, float | None]:
    """Return the restricted means and the gain: the projection's if there is one, and otherwise the trial's own."""
    if "spread" in numbers:
        return _projected_headline(numbers["spread"], numbers.get("resamples"))
    return _trial_headline(numbers["trial-alone"])


def _projected_headline(spreads: Columns, resamples: Columns | None) -> dict[str, float | None]:
    low_days = high_days = None
    if resamples is not None:
        low_days, high_days = np.percentile(resamples["gain_days"], [2.5, 97.5]).tolist()
    gain = row_for(spreads, "gain_days")
    return {
        "rmst_treated_days": row_for(spreads, "rmst_treated_days")["mean"],
        "rmst_control_days": row_for(spreads, "rmst_control_days")["mean"],
        "gain_days": gain["mean"],
        "gain_sd_days": gain["sd"],
        "gain_low_days": low_days,
        "gain_high_days": high_days,
        "p": None,
    }


def _trial_headline(estimates: Columns) -> dict[str, float | None]:
    gain = row_for(estimates, "difference_years")
    return {
        "rmst_treated_days": row_for(estimates, "treated_years")["estimate"] * DAYS_A_CALENDAR_YEAR,
        "rmst_control_days": row_for(estimates, "control_years")["estimate"] * DAYS_A_CALENDAR_YEAR,
        "gain_days": gain["estimate"] * DAYS_A_CALENDAR_YEAR,
        "gain_sd_days": None,
        "gain_low_days": gain["low"] * DAYS_A_CALENDAR_YEAR,
        "gain_high_days": gain["high"] * DAYS_A_CALENDAR_YEAR,
        "p": gain["p"],
    }


def row_for(columns: Columns, measure: str) -> dict[str, Any]:
    """Return one measure's row from the numbers of `spread` or `trial_alone`. What is undefined is None."""
    return record(rows_where(columns, measure=measure), 0)


def curve_times(trial: Trial, horizon: float) -> Floats:
    """Return the years at which to give the curves: evenly spaced, closer during the trial, and at every half year."""
    longest_follow_up = max(float(arm.years.max()) for arm in trial.arms)
    throughout = np.linspace(0, horizon, _CURVE_POINTS)
    during_trial = np.linspace(0, min(longest_follow_up, horizon), _CURVE_POINTS // 2)
    half_years = np.arange(0, horizon, 0.5)
    return np.unique(np.concatenate([throughout, during_trial, half_years]))


def survival(trial: Trial, curves: list[Curve], simulated: Simulated | None, times: Floats) -> Columns:
    """Return the trial's own curves while it has anyone left, and the projected ones averaged over the simulations."""
    columns = {"years": times}
    for index, (name, arm) in enumerate(zip(ARMS, trial.arms, strict=True)):
        observed = curves[index].at(times)
        is_known = times <= arm.years.max()
        if simulated is None:
            # The trial's own analysis can run past the end of an arm whose curve has fallen to 0.
            is_known |= observed == 0
        ended_before = np.searchsorted(np.sort(arm.years), times).astype(float)
        unknown = np.full(len(times), np.nan)
        columns[f"{name}_in_trial"] = np.where(is_known, observed, np.nan)
        columns[f"{name}_at_risk_in_trial"] = len(arm) - ended_before
        columns[f"{name}_projected"] = simulated.survival[index] if simulated else unknown
        columns[f"{name}_at_risk_projected"] = simulated.at_risk[index] if simulated else unknown
    return columns


def trial_alone(curves: list[Curve], horizon: float) -> Columns:
    """Return a row for each comparison of the arms' own restricted means, with nothing projected."""
    rows = []
    for measure, estimate in compare(curves[TREATED], curves[CONTROL], horizon).items():
        rows.append({"measure": measure, **estimate._asdict(), "horizon_years": horizon})
    return from_records(rows)


def arms(trial: Trial) -> Columns:
    """Return a row that describes each arm's participants. What the trial does not give is NaN."""
    rows = []
    for name, arm in zip(ARMS, trial.arms, strict=True):
        row = {
            "arm": name,
            "participants": len(arm),
            "deaths": arm.deaths,
            "mean_age": arm.age.mean(),
            "share_women": math.nan if "sex" in trial.lacks else 1 - arm.is_male.mean(),
            "mean_follow_up_years": arm.years.mean(),
        }
        for event in EVENTS:
            row[event] = arm.terms[event].sum() if event in arm.terms else math.nan
        rows.append(row)
    return from_records(rows)


def spread_of(values: Floats) -> dict[str, float]:
    """Return how a measure varies between simulations. Skewness and excess kurtosis are the plain moment ratios."""
    mean = float(values.mean())
    sd = float(values.std(ddof=1)) if len(values) > 1 else math.nan
    z_scores = (values - mean) / values.std() if sd > _NEGLIGIBLE_SD else np.full(len(values), math.nan)
    minimum, lower_quartile, median, upper_quartile, maximum = np.percentile(values, [0, 25, 50, 75, 100]).tolist()
    return {
        "mean": mean,
        "sd": sd,
        "minimum": minimum,
        "lower_quartile": lower_quartile,
        "median": median,
        "upper_quartile": upper_quartile,
        "maximum": maximum,
        "skewness": float((z_scores**3).mean()),
        "excess_kurtosis": float((z_scores**4).mean() - 3),
        "spread_low": mean - 1.96 * sd,
        "spread_high": mean + 1.96 * sd,
    }


def simulations(means: Floats, horizon: float) -> Columns:
    """Return a row for each simulation. `means` are the restricted means in days, by arm and simulation."""
    treated_days, control_days = means
    treated_lost_days, control_lost_days = horizon * DAYS_A_CALENDAR_YEAR - means
    return {
        "simulation": np.arange(1, len(treated_days) + 1),
        "rmst_treated_days": treated_days,
        "rmst_control_days": control_days,
        "gain_days": treated_days - control_days,
        "ratio": _ratio(treated_days, control_days),
        "time_lost_ratio": _ratio(treated_lost_days, control_lost_days),
    }


def _ratio(treated_days: Floats, control_days: Floats) -> Floats:
    undefined = np.full(len(treated_days), np.nan)
    return np.divide(treated_days, control_days, out=undefined, where=control_days > _NEGLIGIBLE_DAYS)


def spread(by_simulation: Columns) -> Columns:
    """Return a row for each measure in the numbers of `simulations`, which says how it varies between them."""
    rows = []
    for measure, values in by_simulation.items():
        if measure != "simulation":
            rows.append({"measure": measure, **spread_of(values)})
    return from_records(rows)


def lives(trial: Trial, simulated: Simulated | None) -> Columns:
    """Return a few participants from each arm, with what happened to them in the first simulation."""
    rows = []
    for index, (name, arm) in enumerate(zip(ARMS, trial.arms, strict=True)):
        for person in _examples(arm):
            end_years = arm.years[person]
            died = arm.died[person]
            if simulated and not died:
                ticks, is_censored = divmod(int(simulated.first_endings[index][person]), 2)
                end_years = ticks / TICKS_A_YEAR
                died = not is_censored
            events = [event for event in EVENTS if event in arm.terms and arm.terms[event][person]]
            sex = "male" if arm.is_male[person] else "female"
            rows.append(
                {
                    "arm": name,
                    "row": arm.row[person],
                    "age": arm.age[person],
                    "sex": "" if "sex" in trial.lacks else sex,
                    "events": " ".join(events),
                    "follow_up_years": arm.years[person],
                    "end_years": end_years,
                    "died": int(died),
                }
            )
    return from_records(rows)


def _examples(arm: Arm) -> list[int]:
    """Choose one participant who died in the trial, one with each event, and others across the ages."""
    groups = [np.flatnonzero(arm.died)]
    for event in EVENTS:
        if event in arm.terms:
            groups.append(np.flatnonzero(arm.terms[event] == 1))
    chosen = {int(group[len(group) // 2]) for group in groups if len(group)}

    # Where the ages are all alike or unknown, the others are spread across the lengths of follow-up instead.
    ranked = np.argsort(arm.age if np.ptp(arm.age) > 0 else arm.years)
    other_count = _LIVES_AN_ARM - len(chosen)
    quantiles = (np.arange(other_count) + 0.5) / other_count
    ranks = (quantiles * len(arm)).astype(int)
    chosen.update(ranked[ranks].tolist())
    return sorted(chosen, key=lambda person: arm.age[person])
