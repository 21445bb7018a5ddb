"""The method as written: one random number a person a cycle, and a plain Kaplan-Meier curve."""

import math

import numpy as np
from scipy import optimize, stats

from core.models.projection.trial.reach import TERMS

LENGTHS = {"monthly": 1 / 12, "quarterly": 1 / 4, "half-yearly": 1 / 2, "yearly": 1}


def chances(inputs, arm, ratio):
    """Return each participant's chance of death in each cycle. `ratio` is the treatment's, before compliance."""
    length = LENGTHS[inputs.cycle]
    starts = np.arange(round(inputs.years / length)) * length
    age_offset = length / 2 if inputs.age_correction == "on" else 0
    age = (arm.age + arm.years)[:, None] + starts + age_offset
    hazard = np.empty(age.shape)
    for sex, is_of_sex in (("male", arm.is_male), ("female", ~arm.is_male)):
        rows = inputs.table.sexes[sex]
        q = rows.risks("other" if inputs.background == "reach" and rows.is_split else "all_causes")
        table_age = np.minimum(np.floor(age[is_of_sex] + 1e-9).astype(int), rows.last_age)
        hazard[is_of_sex] = -np.log(1 - q[table_age - rows.first_age])
    if inputs.background == "reach":
        score = 0.24519 * arm.is_male + sum(
            beta * arm.terms.get(name, name == "vascular_beds") for name, (_, beta) in TERMS.items()
        )
        surviving = 0.97749 ** np.exp(score[:, None] + 0.04966 * age - 4.03317)
        hazard = hazard * (1 if rows.is_split else inputs.other_share) - np.log(surviving) * 12 / 20
    hazard *= inputs.background_ratio
    if inputs.scenario != "A":
        for event in ("mi", "stroke", "bleed"):
            hazard[arm.terms[event] == 1] *= getattr(inputs, f"{event}_ratio")
    if inputs.scenario == "C":
        effect_years = math.inf if inputs.treatment_years is None else inputs.treatment_years
        hazard *= 1 - np.clip((effect_years - starts) / length, 0, 1) * inputs.compliance * (1 - ratio)
    return 1 - np.exp(-length * hazard)


def log_hazard_and_cumulative(family, parameters, t):
    """Return log h(t) and H(t). The parameters are a log scale, and a log shape or Gompertz's rate of growth."""
    scale = np.exp(parameters[0])
    shape = np.exp(parameters[-1]) if family != "exponential" else 1
    if family == "gompertz":
        return parameters[1] * t - parameters[0], np.expm1(parameters[1] * t) / parameters[1] / scale
    if family == "lognormal":
        z = np.log(t / scale) * shape
        cumulative = -stats.norm.logsf(z)
        return stats.norm.logpdf(z) + np.log(shape / t) + cumulative, cumulative
    power = (t / scale) ** shape
    if family == "log-logistic":
        return np.log(shape / t * power / (1 + power)), np.log1p(power)
    return np.log(shape / t * power), power


def fit(family, years, died, method="Nelder-Mead"):
    """Return the parameters and the log-likelihood that scipy's optimiser finds."""

    def loss(parameters):
        log_hazard, cumulative = log_hazard_and_cumulative(family, parameters, years)
        return cumulative.sum() - log_hazard[died].sum()

    start = [math.log(years.sum() / died.sum())]
    if family != "exponential":
        start.append(0.01)
    best = optimize.minimize(loss, start, method=method)
    return best.x, -best.fun


def interval_log_likelihood(family, parameters, last_alive, years, died):
    """Return Σ log(S(last alive) − S(years)) over the deaths, plus Σ log S(years) over the others."""
    with np.errstate(all="ignore"):
        before = np.exp(-log_hazard_and_cumulative(family, parameters, last_alive)[1])
        after = np.exp(-log_hazard_and_cumulative(family, parameters, years)[1])
        return np.log(np.where(died, before - after, after)).sum()


def fitted_chances(inputs, arm, cumulative, ratio):
    """Return the same as `chances`, but under a fitted cumulative hazard."""
    length = LENGTHS[inputs.cycle]
    table = inputs.model_copy(update={"background": "table"})
    floor = -np.log1p(-chances(table.model_copy(update={"scenario": "A"}), arm, 1))
    ratios = -np.log1p(-chances(table, arm, ratio)) / floor
    ends = arm.years[:, None] + np.arange(floor.shape[1] + 1) * length
    return 1 - np.exp(-np.maximum(ratios * np.diff(cumulative(ends)), floor))


def cox(years, died, is_treated):
    """Return the hazard ratio that maximises Efron's partial likelihood."""

    def loss(beta):
        risk = np.exp(beta * is_treated)
        total = 0
        for time in np.unique(years[died]):
            dying = died & (years == time)
            sets = risk[years >= time].sum() - np.arange(dying.sum()) / dying.sum() * risk[dying].sum()
            total += np.log(sets).sum() - beta * is_treated[dying].sum()
        return total

    return math.exp(optimize.minimize_scalar(loss).x)


def simulate(inputs, arm, each_cycle, random):
    """Return everyone's time in years, and whether it is a death."""
    dies = random.random(each_cycle.shape) < each_cycle
    died = dies.any(axis=1)
    cycles = dies.argmax(axis=1) + (0.5 if inputs.age_correction == "on" else 1)
    added = np.where(died, cycles * LENGTHS[inputs.cycle], inputs.years)
    return arm.years + added * ~arm.died, died | arm.died


def restricted_mean(times, died, horizon):
    """Return the area under the Kaplan-Meier curve, one step at a time."""
    area = 0
    survival = 1
    previous_time = 0
    for time in sorted({time for time, dead in zip(times, died, strict=True) if dead and time <= horizon}):
        area += survival * (time - previous_time)
        deaths = sum(dead and other == time for other, dead in zip(times, died, strict=True))
        survival = survival * (1 - deaths / sum(other >= time for other in times))
        previous_time = time
    return area + survival * (horizon - previous_time)
