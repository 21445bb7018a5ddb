"""The figures of the Consultation tab."""

from dataclasses import dataclass

from core.base.words import signed, unit_for
from core.models.consultation import wording
from core.models.consultation.changes import change_in_life, change_of, is_unsure
from core.models.consultation.effects import Effect
from core.models.consultation.model import ConsultationResult
from core.models.consultation.plan import Plan
from gui.figures.figure import Axis, Bars, Chart, Figure, Key, Mark, Scoreboard
from gui.figures.grid.people import people

_LAST_AGE_DRAWN = 105
_UNKNOWN = "unknown"


@dataclass(frozen=True)
class _Row:
    """One option, or the chosen ones together."""

    name: str
    is_chosen: bool
    effect: Effect
    change: str = ""
    harms: str = ""
    has_unknown_event_ratio: bool = False


def figures(result: ConsultationResult) -> list[Figure]:
    """The comparison, and the curves and the grid for someone who has them."""
    plan = result.plan
    found = [Figure("options", "What each option would do", _options(plan), "Compare options")]
    if curves := plan.curves:
        title = "Alive and free of another event, by age" if curves.is_event_free else "Survival by age"
        found.append(Figure("survival", title, _survival(result, curves.is_event_free), "Survival"))
        measure = "Event-free time" if curves.is_event_free else "Life"
        grid = people(result.numbers["grid"], is_scattered=True, measure=measure)
        title = "1,024 such people, if chance decides" if plan.chosen else "Choose an option to see who gains"
        found.append(Figure("grid", title, grid, "Who gains"))
    return found


def _options(plan: Plan) -> Scoreboard:
    rows = []
    for option in plan.options:
        effect = plan.alone[option.key]
        harms = wording.harms(option)
        rows.append(_Row(option.name, option.chosen, effect, option.change, harms, option.has_unknown_event_ratio))
    has_total = len(plan.chosen) > 1
    if has_total:
        rows.append(_Row("Chosen together", True, plan.together))
    has_counts = plan.ten_year_risk is not None or plan.untreated is not None
    columns = [_avoided(plan, rows) if has_counts else _relative_cuts(rows)]
    if plan.untreated_event_free:
        columns.append(_event_free(plan, rows))
    if plan.untreated:
        columns.append(_life(rows))
    return Scoreboard(
        names=[row.name for row in rows],
        is_chosen=[row.is_chosen for row in rows],
        columns=columns,
        remarks_heading="Harms",
        remarks=[row.harms for row in rows],
        has_total=has_total,
        subtitles=[row.change for row in rows],
    )


def _avoided(plan: Plan, rows: list[_Row]) -> Bars:
    counts_events = plan.ten_year_risk is not None
    shares = [plan.avoided(row.effect) or 0 for row in rows]
    labels = []
    for row, share in zip(rows, shares, strict=True):
        labels.append(_UNKNOWN if counts_events and row.has_unknown_event_ratio else _per_1000(share))
    outcome = "Events" if counts_events else "CVD deaths"
    return Bars(f"{outcome} avoided in 10 years, per 1,000", "green", shares, labels)


def _per_1000(share: float) -> str:
    if abs(share) < 1e-12:
        return "0"
    size = f"{1000 * abs(share):.0f}" if abs(share) >= 0.00095 else "under 1"
    return size if share > 0 else f"causes {size}"


def _relative_cuts(rows: list[_Row]) -> Bars:
    cuts = [1 - row.effect.event_ratio for row in rows]
    labels = [_UNKNOWN if row.has_unknown_event_ratio else wording.relative_cut(row.effect) for row in rows]
    return Bars("Heart attacks and strokes", "green", cuts, labels)


def _event_free(plan: Plan, rows: list[_Row]) -> Bars:
    days = [row.effect.event_free_gain_days or 0 for row in rows]
    labels = []
    for row, gain_days in zip(rows, days, strict=True):
        labels.append(_UNKNOWN if row.has_unknown_event_ratio else wording.in_words(change_of(gain_days)))
    event = "another event" if plan.inputs.diseases else "heart attack or stroke"
    return Bars(f"Time gained free of {event}", "purple", days, labels)


def _life(rows: list[_Row]) -> Bars:
    effects = [row.effect for row in rows]
    return Bars(
        "Life gained: mean (range)",
        "sky",
        values=[effect.mean_gain_days or 0 for effect in effects],
        labels=[_life_label(effect) for effect in effects],
        limits=[(effect.mean_gain_low_days or 0, effect.mean_gain_high_days or 0) for effect in effects],
    )


def _life_label(effect: Effect) -> str:
    """The range is in the mean's own unit: "2 months (0.4 to 3.2)"."""
    change = change_in_life(effect)
    mean = wording.in_words(change)
    if change and change.limits:
        return f"{mean} ({change.limits.low:g} to {change.limits.high:g})"
    if change and is_unsure(effect):
        _, unit_days = unit_for(abs(effect.mean_gain_days or 0))
        low = signed((effect.mean_gain_low_days or 0) / unit_days, 1)
        high = signed((effect.mean_gain_high_days or 0) / unit_days, 1)
        return f"{mean} ({low} to +{high})"
    return mean


def _survival(result: ConsultationResult, is_event_free: bool) -> Chart:
    columns = result.numbers["survival"]
    shown = columns["age"] <= _LAST_AGE_DRAWN
    keys = {"untreated": Key("If nothing changes", "orange", "line")}
    if result.plan.chosen:
        keys["treated"] = Key("With the chosen options", "blue", "dashed")
    marks = [Mark(key, columns["age"][shown], 100 * columns[life][shown]) for life, key in keys.items()]
    ages = Axis("Age (years)", columns["age"][0] // 10 * 10, _LAST_AGE_DRAWN)
    shares = Axis("Alive and event-free (%)" if is_event_free else "Still alive (%)", 0, 100)
    return Chart(ages, shares, marks)
