"""The method as written: one random number a person a cycle, and a plain Kaplan-Meier curve."""

import math

import numpy as np

from core.models.projection.trial.reach import TERMS

LENGTHS = {"monthly": 1 / 12, "quarterly": 1 / 4, "half-yearly": 1 / 2, "yearly": 1}


def chances(inputs, arm, ratio):
    """Each participant's chance of death in each cycle. `ratio` is the treatment's, before compliance."""
    length = LENGTHS[inputs.cycle]
    starts = np.arange(round(inputs.years / length)) * length
    age = (arm.age + arm.years)[:, None] + starts + length / 2 * (inputs.age_correction == "on")
    hazard = np.empty(age.shape)
    for sex, own in (("male", arm.is_male), ("female", ~arm.is_male)):
        rows = inputs.table.sexes[sex]
        q = rows.risks("other" if inputs.background == "reach" and rows.is_split else "all_causes")
        hazard[own] = -np.log(1 - q[np.minimum(np.floor(age[own] + 1e-9).astype(int), rows.last_age) - rows.first_age])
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
        lasts = math.inf if inputs.treatment_years is None else inputs.treatment_years
        hazard *= 1 - np.clip((lasts - starts) / length, 0, 1) * inputs.compliance * (1 - ratio)
    return 1 - np.exp(-length * hazard)


def simulate(inputs, arm, each_cycle, random):
    """Everyone's time in years, and whether it is a death."""
    dies = random.random(each_cycle.shape) < each_cycle
    died = dies.any(axis=1)
    cycles = dies.argmax(axis=1) + (0.5 if inputs.age_correction == "on" else 1)
    added = np.where(died, cycles * LENGTHS[inputs.cycle], inputs.years)
    return arm.years + added * ~arm.died, died | arm.died


def restricted_mean(times, died, horizon):
    area, alive, before = 0, 1, 0
    for time in sorted({time for time, dead in zip(times, died, strict=True) if dead and time <= horizon}):
        area += alive * (time - before)
        deaths = sum(dead and other == time for other, dead in zip(times, died, strict=True))
        alive, before = alive * (1 - deaths / sum(other >= time for other in times)), time
    return area + alive * (horizon - before)
