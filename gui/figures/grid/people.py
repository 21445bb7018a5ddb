"""The grid of 1,024 people, from the numbers of a simulated group."""

from functools import lru_cache

import numpy as np

from core.base.arrays import Columns
from core.base.words import DAYS_A_MONTH, exact_duration
from gui.figures.figure import Axis, BarGrid, Key
from gui.figures.scales import round_up

_LABELS_OF_GAINS = {
    "white": "No gain",
    "yellow": "Under ¾ of the mean",
    "blue": "¾ to 1½ times it",
    "green": "More",
}
_LABELS_OF_LOSSES = {"white": "No change", "orange": "Lose"}
_LABELS_OF_BOTH = {"white": "No change", "green": "Gain", "orange": "Lose"}


def people(columns: Columns, *, is_scattered: bool = False, measure: str = "Life") -> BarGrid:
    """Describe the grid, from the `gain_months`, `gain_days`, `colour` and `group_mean_months` of each person.

    A loss is a negative gain. Its bar is as tall as the loss, and its colour and the axis say what it is.
    """
    has_losses = bool((columns["gain_days"] < 0).any())
    has_gains = bool((columns["gain_days"] > 0).any())
    # The tallest bars stand at the back, where they hide no others.
    order = np.argsort(-abs(columns["gain_days"]), kind="stable")
    heights = abs(columns["gain_months"][order])
    gain_days = columns["gain_days"][order].tolist()
    colours = columns["colour"][order]
    mean_months = float(columns["group_mean_months"][0])

    if has_losses and has_gains:
        direction = "gained or lost"
        verb = "gains or loses"
        labels = _LABELS_OF_BOTH
    elif has_losses or mean_months < 0:
        direction = "lost"
        verb = "loses"
        labels = _LABELS_OF_LOSSES
    else:
        direction = "gained"
        verb = "gains"
        labels = _LABELS_OF_GAINS
    hint_for = {days: _hint(days, has_losses) for days in set(gain_days)}
    return BarGrid(
        axis=Axis(f"{measure} {direction} (months)", 0, round_up(max(heights.max(), abs(mean_months)))),
        heights=heights,
        colours=colours,
        hints=[hint_for[days] for days in gain_days],
        mean=abs(mean_months),
        mean_label=_mean_label(mean_months, has_losses),
        legend=[Key(f"{label}: {(colours == colour).sum():,}", colour, "bars") for colour, label in labels.items()],
        is_scattered=is_scattered,
        scatter_note=f"No one knows\nwho {verb}",
    )


def _mean_label(mean_months: float, has_losses: bool) -> str:
    size = abs(mean_months)
    months = f"{size:.1f} months" if size >= 1 else f"{size:.2f} months"
    if mean_months < 0:
        return f"Mean loss in this simulated group: {months}"
    return f"Mean gain in this simulated group: {months}" if has_losses else f"Mean of this simulated group: {months}"


@lru_cache(maxsize=20_000)  # A live update needs hundreds, and mostly the same ones.
def _hint(days: int, others_lose: bool) -> str:
    if days == 0:
        return "Nothing changes for this person" if others_lose else "This person gains nothing"
    verb = "gains" if days > 0 else "loses"
    months = abs(days) / DAYS_A_MONTH
    duration = exact_duration(abs(days))
    if duration.endswith("months"):
        return f"This person {verb} {months:.1f} months"
    return f"This person {verb} {months:.1f} months ({duration})"
