"""The plan, for the patient view and the handout."""

from core.base.words import duration, listed
from core.frame.story import DEATH, ESTIMATES, EVENT, Part, Story, crowd, finer
from core.models.consultation import wording
from core.models.consultation.evidence import Harm
from core.models.consultation.options import Option
from core.models.consultation.plan import YEARS, Plan

_HARM_HEADINGS = {"cholesterol": "A statin, over 4 to 5 years", "pressure": "Blood pressure tablets, over 3 years"}
_PLAIN_NAMES = {"systolic": "blood pressure", "cholesterol": "cholesterol", "hdl": "HDL cholesterol"}


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _has_only_deaths(plan: Plan) -> bool:
    """So it is with no score, and with a treatment whose effect on events is unknown."""
    return plan.ten_year_risk is None or (bool(plan.chosen) and plan.together.event_ratio == 1)


def story(plan: Plan) -> Story:
    together, chosen = plan.together, plan.chosen
    if plan.ten_year_risk is None or _has_only_deaths(plan):
        people = crowd(plan.ten_year_deaths, together.ten_year_deaths if chosen else None, DEATH)
    else:
        people = crowd(plan.ten_year_risk, together.ten_year_risk if chosen else None, EVENT)
    gain = f"{_capital(duration(together.mean_gain_days))} more life, on average."
    if wording.is_unsure(together):
        gain = f"It may not add life. The best estimate is {duration(together.mean_gain_days)} more, on average."
    limits = wording.gain_range(together)
    return Story(
        options=_capital(listed([option.plain_name for option in chosen])) or "If nothing changes",
        title=f"100 people like you, over the next {YEARS} years",
        crowd=people,
        gain=gain if together.mean_gain_days > 0 else "No life is added." * bool(chosen),
        gain_details=(f"It could be {limits}. " * bool(limits) + "Some gain far more, and many nothing.",)
        if together.mean_gain_days > 0
        else (),
        parts=tuple(_part(plan, option) for option in chosen) if len(chosen) > 1 else (),
        harms={_HARM_HEADINGS[option.key]: tuple(map(_harm, option.harms)) for option in chosen if option.harms},
        limits=_limits(plan),
        about=wording.about(plan),
        sources=tuple(wording.sources(plan)),
    )


def _part(plan: Plan, option: Option) -> Part:
    days = plan.alone[option.key].mean_gain_days
    return Part(_capital(option.plain_name), duration(days) if days > 0 else "none")


def _harm(harm: Harm) -> tuple[str, str]:
    share = harm.more_per_1000 / 1000
    return harm.name, f"{round(100 * share)} in 100" if share >= 0.01 else f"under 1 ({finer(share)})"


def _limits(plan: Plan) -> tuple[str, ...]:
    """This person's own come first, since a crowded screen shows only the first few."""
    inputs, age = plan.inputs, plan.inputs.person[1]
    assumed = listed([_PLAIN_NAMES[name] for name in inputs.assumed])
    is_low = inputs.pressure_drugs and wording.pressure_treated(inputs) < wording.LOW_PRESSURE
    lines = {
        f"Your {assumed} {'were' if len(inputs.assumed) > 1 else 'was'} assumed to be average.": assumed,
        "With diabetes, the life gained may be less than shown.": inputs.diabetes == "yes" and plan.chosen,
        f"Over {wording.UNCERTAIN_OVER}, it is less certain that a statin helps.": inputs.statin
        and age > wording.UNCERTAIN_OVER,
        "Your blood pressure would become lower than usual.": is_low,
        "Only deaths are counted here, not heart attacks and strokes that people survive.": _has_only_deaths(plan),
        ESTIMATES: True,
        "The gain assumes that tablets are taken for life.": any(option.key != "smoking" for option in plan.chosen),
        "Not every side effect is counted.": any(option.key != "smoking" for option in plan.chosen),
    }
    return tuple(line for line, applies in lines.items() if applies)
