"""The calibrated result, which stands beside one on the published baseline."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.base.arrays import Columns
from core.base.errors import InputError
from core.base.work import Mapper, Progress
from core.models.screening import numbers, parameters, uncertainty
from core.models.screening.design import Design
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.outcomes import Outcomes
from core.models.screening.parameters import Draws

PREFIX = "calibrated_"
"""What the name of a column starts with if it holds the calibrated counterpart of another."""

_ICER_COLUMNS = ("cost_change", "qalys_change", "status", "against", "icer", "net_benefit")


@dataclass(frozen=True)
class Calibrated:
    """Each strategy's change on the calibrated baseline."""

    design: Design
    change: Outcomes
    """At the central values, as a single run."""
    drawn: Outcomes | None
    """In the same draws as the published baseline had, or None if none were asked for."""


def calibrate(
    inputs: ScreeningInputs, drawn_values: Draws | None, progress: Progress, map_chunks: Mapper
) -> Calibrated | None:
    """Run the same inputs on the calibrated baseline. It is None if that pushes a transition row past 1."""
    lean = uncertainty.lean_design(inputs.model_copy(update={"baseline": "calibrated"}))
    central_values = parameters.central(inputs.used_parameters)
    drawn = None
    try:
        change = uncertainty.changes_in(lean, central_values, progress, map)
        if drawn_values:
            drawn = uncertainty.changes_in(lean, drawn_values, progress, map_chunks)
    except InputError:
        return None
    return Calibrated(lean, change, drawn)


def beside(published: Mapping[str, Columns], calibrated: Calibrated, progress: Progress) -> dict[str, Columns]:
    """The numbers that compare the strategies, each with its calibrated counterparts as its last columns."""
    design = calibrated.design
    change = calibrated.change
    has_costs = design.inputs.has_costs
    icers = _in_order(numbers.icers(design, change, has_costs), published["icers"]["choice"])
    plane = numbers.plane(design, change, calibrated.drawn, has_costs)
    willingness_to_pay = np.unique(published["acceptability"]["willingness_to_pay"])
    curves = numbers.curves(design, willingness_to_pay, calibrated.drawn, progress)
    changes = {"change": numbers.by_strategy_and_outcome(change, has_costs)}
    return {
        "outcomes": _extended(published["outcomes"], changes, "change"),
        "icers": _extended(published["icers"], icers, *_ICER_COLUMNS),
        "plane": _extended(published["plane"], plane, "qalys_change", "cost_change"),
        "acceptability": _extended(published["acceptability"], curves, "share_cost_effective"),
    }


def counterparts(columns: Columns) -> Columns | None:
    """The same rows with each calibrated column in the place of its published one, or None if there are none."""
    found = {name.removeprefix(PREFIX): column for name, column in columns.items() if name.startswith(PREFIX)}
    return {**columns, **found} if found else None


def _in_order(icers: Columns, choices: np.ndarray) -> Columns:
    """The rows of ICERs in the order of these choices, since each baseline sorts them by its own costs."""
    own_order = icers["choice"].tolist()
    rows = [own_order.index(choice) for choice in choices.tolist()]
    return {name: column[rows] for name, column in icers.items()}


def _extended(published: Columns, calibrated: Columns, *names: str) -> Columns:
    return {**published, **{PREFIX + name: calibrated[name] for name in names}}
