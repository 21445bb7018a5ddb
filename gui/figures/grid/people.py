"""The grid of 1,024 people, from the numbers of a simulated group."""

from core.base.arrays import Columns
from core.base.words import DAYS_A_MONTH, exact_duration
from gui.figures.figure import Axis, BarGrid, Key
from gui.figures.scales import round_up

_LABEL_OF_COLOUR = {
    "white": "No gain",
    "yellow": "Under ¾ of the mean",
    "blue": "¾ to 1½ times it",
    "green": "More",
}


def people(columns: Columns, *, is_scattered: bool = False) -> BarGrid:
    """Describe the grid, from the `gain_months`, `gain_days`, `colour` and `group_mean_months` of each person."""
    gain_months = columns["gain_months"]
    gain_days = columns["gain_days"].tolist()
    colours = columns["colour"]
    mean_months = float(columns["group_mean_months"][0])
    mean_decimals = 1 if mean_months >= 1 else 2
    hint_for = {days: _hint(days) for days in set(gain_days)}
    legend = []
    for colour, label in _LABEL_OF_COLOUR.items():
        count = (colours == colour).sum()
        legend.append(Key(f"{label}: {count:,}", colour, "bars"))
    return BarGrid(
        axis=Axis("Life gained (months)", 0, round_up(max(gain_months.max(), mean_months))),
        heights=gain_months,
        colours=colours,
        hints=[hint_for[days] for days in gain_days],
        mean=mean_months,
        mean_label=f"Mean of this simulated group: {mean_months:.{mean_decimals}f} months",
        legend=legend,
        is_scattered=is_scattered,
    )


def _hint(days: int) -> str:
    if days == 0:
        return "This person gains nothing"
    months = days / DAYS_A_MONTH
    duration = exact_duration(days)
    if duration.endswith("months"):
        return f"This person gains {months:.1f} months"
    return f"This person gains {months:.1f} months ({duration})"
