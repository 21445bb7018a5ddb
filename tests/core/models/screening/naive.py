"""The method as a plain loop over cohorts and cycles, sharing no code with the model."""

import math

import numpy as np

KEYS = ("first_events", "repeat_events", "cvd_deaths", "all_deaths", "life_years", "qalys", "cost")
RISKS = ("low", "medium", "high")


def cohort(inputs, p, band, incidence_ratio=1.0, death_ratio=1.0, lifestyle=False, medication=False):
    def chance(rate, ratio):
        plain = 1 - math.exp(-rate)
        return (
            1 - math.exp(-ratio * rate)
            if inputs.hazard_scale == "rate"
            else ratio * plain / (1 - plain + ratio * plain)
        )

    rates = [row for row in inputs.rows("rates") if row["sex"] == band["sex"]]
    state, f, totals = np.array([1.0, 0, 0, 0]), p["case_fatality"], dict.fromkeys(KEYS, 0.0)
    for cycle in range(inputs.years):
        row = max((r for r in rates if r["age_from"] <= band["age_from"] + cycle), key=lambda r: r["age_from"])
        i, d = chance(row["incidence"], incidence_ratio), chance(row["cvd_death"], death_ratio)
        i2, d2 = (
            chance(row["incidence"], p["cvd_history.incidence"]),
            chance(row["cvd_death"], p["cvd_history.cvd_death"]),
        )
        o = 1 - math.exp(-row["other_death"])
        matrix = [
            [1 - i - d - o, i * (1 - f), d + i * f, o],
            [0, 1 - d2 - i2 * f - o, d2 + i2 * f, o],
            [0, 0, 1, 0],
            [0, 0, 0, 1],
        ]
        after = state @ np.array(matrix)
        well, ill = {"start": state, "end": after, "half-cycle": (state + after) / 2}[inputs.counting][:2]
        events, weight = state[0] * i + state[1] * i2, (1 + inputs.discount) ** -cycle
        totals["first_events"] += state[0] * i
        totals["repeat_events"] += state[1] * i2
        totals["life_years"] += weight * (well + ill)
        totals["qalys"] += weight * (
            (p["utility.well"] + medication * p["utility.medication"]) * well
            + p["utility.cvd"] * ill
            + p["utility.event"] * (1 - f) * events
        )
        yearly = lifestyle * p.get("cost.lifestyle_year", 0) + medication * p.get("cost.medication_year", 0)
        cost_rate = inputs.discount if inputs.cost_discount is None else inputs.cost_discount
        weight = (1 + cost_rate) ** -cycle
        totals["cost"] += weight * (yearly * well + p.get("cost.cvd_year", 0) * ill + p.get("cost.event", 0) * events)
        state = after
    totals["cvd_deaths"], totals["all_deaths"] = state[2], state[2] + state[3]
    return np.array(list(totals.values()))


def strategy(inputs, p, name, treated):
    total = np.zeros(len(KEYS))
    for band in inputs.rows("population"):
        (row,) = (
            r
            for r in inputs.rows("risk_groups")
            if (r["strategy"], r["sex"], r["age_from"]) == (name, band["sex"], band["age_from"])
        )
        counts = np.array([row[risk] for risk in RISKS])
        ratios = np.array([[p[f"strategy{name}.{risk}.incidence"] for risk in RISKS], [1, 1, p["high_risk.cvd_death"]]])
        if inputs.baseline == "calibrated" and counts.any():
            ratios /= (ratios @ counts / counts.sum())[:, None]
        total += (band["people"] - counts.sum()) * cohort(
            inputs, p, band, *(ratios[:, 0] if inputs.unscreened == "low" else ())
        )
        total[-1] += treated * counts.sum() * p.get("cost.screening", 0)
        for level, count in enumerate(counts):
            measures = ["weight_control", "smoking_cessation", "salt_reduction", "medication"][
                : (0, 3, 4)[level] * treated
            ]
            effects = [
                math.prod(p[f"{measure}.{outcome}"] for measure in measures) for outcome in ("incidence", "cvd_death")
            ]
            if count:
                total += count * cohort(
                    inputs, p, band, *(ratios[:, level] * effects), bool(measures), len(measures) == 4
                )
    return total


def changes(inputs, p):
    """Each strategy minus its baseline, with a column for each of KEYS."""
    if inputs.baseline == "calibrated":
        return np.array(
            [strategy(inputs, p, name, True) - strategy(inputs, p, name, False) for name in inputs.strategies]
        )
    unscreened = sum(band["people"] * cohort(inputs, p, band) for band in inputs.rows("population"))
    return np.array([strategy(inputs, p, name, True) - unscreened for name in inputs.strategies])
