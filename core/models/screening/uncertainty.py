"""Running the model many times: one parameter at a time, or all of them at random."""

from contextlib import suppress

import numpy as np

from core.base.arrays import Floats
from core.base.errors import InputError
from core.base.work import Mapper, Progress
from core.models.screening import outcomes, parameters
from core.models.screening.design import Design, design
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.outcomes import Outcomes
from core.models.screening.parameters import Draws

# A chunk's trace then stays in the processor's cache.
_COHORT_CYCLES_A_CHUNK = 300_000


def lean_design(inputs: ScreeningInputs) -> Design:
    """Only the cohorts that the changes depend on."""
    return design(inputs, with_untreated=inputs.baseline == "calibrated", with_empty=False)


def changes_in(lean: Design, values: Draws, progress: Progress, map_chunks: Mapper) -> Outcomes:
    """Each strategy's change in each run."""
    runs = len(values["case_fatality"])
    size = max(_COHORT_CYCLES_A_CHUNK // (lean.people.shape[1] * lean.inputs.years), 1)

    def work(start: int) -> Outcomes:
        progress(start / runs)
        part = {key: column[start : start + size] for key, column in values.items()}
        followed = outcomes.follow(lean, part, lambda run: f" of draw {start + run + 1:,}")
        return outcomes.changes(lean, outcomes.totals(lean, followed, part))

    parts = list(map_chunks(work, range(0, runs, size)))
    return {name: np.concatenate([part[name] for part in parts], axis=1) for name in parts[0]}


def one_way(lean: Design, progress: Progress, map_chunks: Mapper) -> dict[str, Outcomes]:
    """For each parameter with limits, the changes at its low and its high. One that breaks a matrix is left out."""
    used = lean.inputs.used_parameters
    varied = [key for key, row in used.items() if row["low"] is not None]

    def at_limits(keys: list[str]) -> dict[str, Outcomes]:
        values = parameters.central(used, 2 * len(keys))
        for index, key in enumerate(keys):
            values[key][2 * index : 2 * index + 2] = used[key]["low"], used[key]["high"]
        found = changes_in(lean, values, progress, map_chunks)
        return {key: {name: runs[:, 2 * n : 2 * n + 2] for name, runs in found.items()} for n, key in enumerate(keys)}

    try:
        return at_limits(varied) if varied else {}
    except InputError:
        found: dict[str, Outcomes] = {}
        for key in varied:
            with suppress(InputError):
                found |= at_limits([key])
        return found


def draw(inputs: ScreeningInputs) -> Draws:
    values = parameters.drawn(inputs.used_parameters, inputs.draws, inputs.seed)
    if (impossible := values["case_fatality"] > 1).any():
        raise InputError(
            f"draw {impossible.argmax() + 1:,} has a case fatality above 1. Narrow its limits, or make it uniform.",
            "parameters",
        )
    return values


def share_best(benefits: Floats) -> Floats:
    """How often no screening, then each strategy, has the largest benefit. A tie is shared equally.

    `benefits` are by strategy and run, against no screening.
    """
    choices = np.vstack([np.zeros(benefits.shape[1]), benefits])
    best = choices.max(axis=0)
    wins = choices >= best - 1e-9 * abs(best)
    return (wins / wins.sum(axis=0)).mean(axis=1)
