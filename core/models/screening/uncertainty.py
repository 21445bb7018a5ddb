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
# Benefits that differ by less than this share are tied.
_TIE_TOLERANCE = 1e-9


def lean_design(inputs: ScreeningInputs) -> Design:
    """A design with only the cohorts that the changes depend on, which is quicker to run many times."""
    return design(inputs, with_untreated=inputs.baseline == "calibrated", with_empty=False)


def changes_in(lean: Design, values: Draws, progress: Progress, map_chunks: Mapper) -> Outcomes:
    """Each strategy's change in each run."""
    runs = parameters.run_count(values)
    cohorts = lean.people.shape[1]
    runs_a_chunk = max(_COHORT_CYCLES_A_CHUNK // (cohorts * lean.inputs.years), 1)

    def run_chunk(start: int) -> Outcomes:
        def name_run(run: int) -> str:
            return f" of draw {start + run + 1:,}"

        progress(start / runs)
        chunk_values = {key: by_run[start : start + runs_a_chunk] for key, by_run in values.items()}
        followed = outcomes.follow(lean, chunk_values, name_run)
        by_arm = outcomes.totals(lean, followed, chunk_values)
        return outcomes.changes(lean, by_arm)

    chunks = list(map_chunks(run_chunk, range(0, runs, runs_a_chunk)))
    changes = {}
    for name in chunks[0]:
        changes[name] = np.concatenate([chunk[name] for chunk in chunks], axis=1)
    return changes


def one_way(lean: Design, progress: Progress, map_chunks: Mapper) -> dict[str, Outcomes]:
    """The one-way sensitivity analysis: for each parameter with limits, the changes at its low and at its high.

    A parameter is left out if one of its limits pushes a row of a transition matrix past 1.
    """
    keys = [key for key, row in lean.inputs.used_parameters.items() if row["low"] is not None]
    if not keys:
        return {}
    try:
        return _at_limits(lean, keys, progress, map_chunks)
    except InputError:
        # Running them one by one is slower, but finds those that are at fault.
        by_parameter: dict[str, Outcomes] = {}
        for key in keys:
            with suppress(InputError):
                by_parameter |= _at_limits(lean, [key], progress, map_chunks)
        return by_parameter


def _at_limits(lean: Design, keys: list[str], progress: Progress, map_chunks: Mapper) -> dict[str, Outcomes]:
    """Give each of these parameters two runs, at its low and its high, with all the others at their central values."""
    used = lean.inputs.used_parameters
    runs_of = {key: slice(2 * index, 2 * index + 2) for index, key in enumerate(keys)}
    values = parameters.central(used, 2 * len(keys))
    for key, runs in runs_of.items():
        values[key][runs] = [used[key]["low"], used[key]["high"]]
    changes = changes_in(lean, values, progress, map_chunks)
    by_parameter = {}
    for key, runs in runs_of.items():
        by_parameter[key] = {name: change[:, runs] for name, change in changes.items()}
    return by_parameter


def draw(inputs: ScreeningInputs) -> Draws:
    """Draw every parameter for the probabilistic sensitivity analysis. A case fatality above 1 is refused."""
    values = parameters.drawn(inputs.used_parameters, inputs.draws, inputs.seed)
    is_impossible = values["case_fatality"] > 1
    if is_impossible.any():
        first = is_impossible.argmax() + 1
        raise InputError(
            f"draw {first:,} has a case fatality above 1. Narrow its limits, or make it uniform.", "parameters"
        )
    return values


def share_best(benefits: Floats) -> Floats:
    """How often no screening, then each strategy, has the largest benefit. A tie is shared equally.

    `benefits` are by strategy and run, against no screening.
    """
    no_screening = np.zeros(benefits.shape[1])
    by_choice = np.vstack([no_screening, benefits])
    largest = by_choice.max(axis=0)
    is_best = by_choice >= largest - _TIE_TOLERANCE * abs(largest)
    share_of_win = is_best / is_best.sum(axis=0)
    return share_of_win.mean(axis=1)
