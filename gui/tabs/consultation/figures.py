"""The figures of the Consultation tab."""

from core.base.words import DAYS_A_YEAR, duration, signed, unit_for
from core.models.consultation.model import ConsultationResult
from core.models.consultation.options import Option
from core.models.consultation.plan import Effect, Plan
from gui.figures.figure import Axis, Bars, Chart, Figure, Key, Mark, Scoreboard
from gui.figures.grid.people import people

_LAST_AGE_DRAWN = 105


def figures(result: ConsultationResult) -> list[Figure]:
    is_chosen = bool(result.plan.chosen)
    who = "1,024 such people, if chance decides" if is_chosen else "Choose an option to see who gains"
    return [
        Figure("options", "What each option would do", _options(result.plan), "Options"),
        Figure("survival", "Survival by age", _survival(result), "Survival"),
        Figure("grid", who, people(result.numbers["grid"], is_scattered=True), "Who gains"),
    ]


def _per_1000(share: float) -> str:
    return f"{1000 * share:.0f}" if share >= 0.00095 else "under 1" if share > 0 else "0"


def _gain(effect: Effect) -> str:
    """The range is in the mean's own unit: "2 months (0.4 to 3.2)"."""
    if effect.mean_gain_days < 1:
        return duration(0) if effect.mean_gain_days > 0 else "none"
    size = unit_for(effect.mean_gain_days)[1]
    ends = [days / size for days in (effect.mean_gain_low_days, effect.mean_gain_high_days)]
    is_whole = (size < DAYS_A_YEAR and abs(ends[0]) >= 1) or effect.mean_gain_days >= 5 * DAYS_A_YEAR
    low, high = (signed(end, 0 if is_whole else 1) for end in ends)
    return duration(effect.mean_gain_days) + f" ({low} to {high})" * (low != high)


def _harms(option: Option) -> str:
    counts = ", ".join(f"{harm.short_name} {harm.more_per_1000:g}" for harm in option.harms)
    unknown = "; ezetimibe's not counted" if counts else "not counted"
    text = counts + unknown * option.has_unknown_harms or "none counted"
    return text[0].upper() + text[1:]


def _options(plan: Plan) -> Scoreboard:
    rows = [(option.name, option.chosen, plan.alone[option.key], _harms(option)) for option in plan.options]
    if has_total := len(plan.chosen) > 1:
        rows.append(("Chosen together", True, plan.together, "Those of each, above"))
    names, chosen, effects, harms = zip(*rows, strict=True)
    has_score = plan.ten_year_risk is not None
    avoided = [plan.avoided(effect) for effect in effects]
    counts = [
        "unknown" if has_score and effect is plan.alone.get("treatment") else _per_1000(share)
        for effect, share in zip(effects, avoided, strict=True)
    ]
    limits = [(effect.mean_gain_low_days, effect.mean_gain_high_days) for effect in effects]
    columns = [
        Bars(f"{'Events' if has_score else 'CVD deaths'} avoided in 10 years, per 1,000", "green", avoided, counts),
        Bars(
            "Life gained: mean (range)",
            "sky",
            [e.mean_gain_days for e in effects],
            list(map(_gain, effects)),
            limits,
        ),
    ]
    return Scoreboard(names, chosen, columns, "Harms added in 3 to 5 years, per 1,000", harms, has_total)


def _survival(result: ConsultationResult) -> Chart:
    columns = result.numbers["survival"]
    shown = columns["age"] <= _LAST_AGE_DRAWN
    keys = {"untreated": Key("If nothing changes", "orange", "line")}
    if result.plan.chosen:
        keys["treated"] = Key("With the chosen options", "blue", "dashed")
    marks = [Mark(key, columns["age"][shown], 100 * columns[life][shown]) for life, key in keys.items()]
    return Chart(
        Axis("Age (years)", columns["age"][0] // 10 * 10, _LAST_AGE_DRAWN), Axis("Still alive (%)", 0, 100), marks
    )
