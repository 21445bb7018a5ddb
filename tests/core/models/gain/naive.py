"""The method as plain loops over days, sharing no code with the model."""

import math

import numpy as np


def daily_risks(inputs):
    """Untreated and treated risks, where index d is day d."""
    rows = inputs.table.sexes[inputs.sex]
    first = inputs.start_age if inputs.treat_from is None else inputs.treat_from
    last = inputs.max_age if inputs.treat_until is None else inputs.treat_until
    untreated, treated = [0.0], [0.0]
    for day in range(1, 365 * inputs.max_age + 1):
        row = max(min(day // 365, rows.last_age) - rows.first_age, 0)
        c = 1 - (1 - rows.columns["cardiovascular"][row]) ** (1 / 365)
        o = (1 - (1 - rows.columns["other"][row]) ** (1 / 365)) * inputs.other_risk
        u = o + inputs.risk * c
        t = o + inputs.risk * c * (1 - inputs.reduction) if 365 * first < day <= 365 * last else u
        alive_anyway = day <= 365 * inputs.start_age
        untreated.append(0 if alive_anyway else min(u, 1))
        treated.append(0 if alive_anyway else min(t, 1))
    return untreated, treated


def survival(risks):
    curve = [1.0]
    for risk in risks[1:]:
        curve.append(curve[-1] * (1 - risk))
    return curve


def exact(inputs):
    u, t = daily_risks(inputs)
    su, st, n = survival(u), survival(t), len(u) - 1
    return {
        "mean_gain_days": sum(st[d - 1] - su[d - 1] for d in range(1, n + 1)),
        "share_gaining": sum(su[d - 1] * (u[d] - t[d]) for d in range(1, n)),
    }


def chances_by_chance(inputs):
    """Follows everyone who is saved on each day to the day that their treated life ends."""
    u, t = daily_risks(inputs)
    su, n = survival(u), len(u) - 1
    chances = np.zeros(n)
    for saved_on in range(1, n):
        alive = su[saved_on - 1] * (u[saved_on] - t[saved_on])
        for day in range(saved_on + 1, n + 1):
            dying = alive if day == n else alive * t[day]
            chances[day - saved_on] += dying
            alive -= dying
    return chances


def gains_evenly(inputs, people):
    su, st = (survival(risks) for risks in daily_risks(inputs))
    n = len(su) - 1

    def last_day(curve, v):
        return next((day for day in range(1, n) if curve[day] < v), n)

    return np.array([last_day(st, v) - last_day(su, v) for v in (np.arange(people) + 0.5) / people])


def death_days(inputs, next_number):
    u, t = daily_risks(inputs)
    n = len(u) - 1
    for _ in range(inputs.patients):
        numbers = [None, *(next_number() for _ in range(n))]
        yield tuple(next((day for day in range(1, n + 1) if numbers[day] < risks[day]), n) for risks in (u, t))


def risk_multiple(systolic=None, cholesterol=None, smoker=None, average=(135, 5.5, 0.2)):
    k, risk = math.exp(0.71), 1
    if systolic is not None:
        risk *= math.exp(0.018 * (systolic - average[0]))
    if cholesterol is not None:
        risk *= math.exp(0.24 * (cholesterol - average[1]))
    if smoker is not None:
        risk *= (k if smoker == "yes" else 1) / (1 + average[2] * (k - 1))
    return risk


def period(inputs, treated):
    """The shares alive, dead of cardiovascular causes and dead of others, for a typed risk and reduction."""
    everything = daily_risks(inputs)[treated]
    other = daily_risks(inputs.model_copy(update={"risk": 0}))[treated]
    alive, cardiovascular_deaths, other_deaths = 1, 0, 0
    for day in range(365 * inputs.start_age + 1, 365 * (inputs.start_age + inputs.period) + 1):
        cardiovascular_deaths += alive * (everything[day] - other[day])
        other_deaths += alive * other[day]
        alive *= 1 - everything[day]
    return {"alive": alive, "cardiovascular_deaths": cardiovascular_deaths, "other_deaths": other_deaths}
