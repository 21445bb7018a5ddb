"""The grid of 1,024 people, from the numbers of a simulated group."""

from core.base.arrays import Columns
from core.base.words import DAYS_A_MONTH, exact_duration
from gui.figures.figure import Axis, BarGrid, Key
from gui.figures.scales import round_up

_CLASSES = {
    "white": "No gain",
    "yellow": "Under ¾ of the mean",
    "blue": "¾ to 1½ times it",
    "green": "More",
}


def people(columns: Columns, *, is_scattered: bool = False) -> BarGrid:
    months, colours = columns["gain_months"], columns["colour"]
    mean = float(columns["group_mean_months"][0])
    hints = {days: _hint(days) for days in set(columns["gain_days"].tolist())}
    return BarGrid(
        Axis("Life gained (months)", 0, round_up(max(months.max(), mean))),
        months,
        colours,
        [hints[days] for days in columns["gain_days"].tolist()],
        mean,
        f"Mean of this simulated group: {mean:.{1 if mean >= 1 else 2}f} months",
        [Key(f"{label}: {(colours == name).sum():,}", name, "bars") for name, label in _CLASSES.items()],
        is_scattered,
    )


def _hint(days: int) -> str:
    if days == 0:
        return "This person gains nothing"
    also = "" if (other := exact_duration(days)).endswith("months") else f" ({other})"
    return f"This person gains {days / DAYS_A_MONTH:.1f} months{also}"
