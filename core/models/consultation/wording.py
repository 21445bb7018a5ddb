"""The result in the clinician's words: the headline, its caveats, and each option's gains and harms."""

from core.base.words import count
from core.frame.results import Answer, Caveat, Gravity
from core.models.consultation.alerts import alerts
from core.models.consultation.cautions import cautions, caveats_on_table
from core.models.consultation.changes import Change, change_in_life, change_of, is_unsure
from core.models.consultation.details import per_cent
from core.models.consultation.effects import Effect
from core.models.consultation.options.option import Harm, Option
from core.models.consultation.plan import Plan
from core.models.consultation.scores import smart_reach
from core.models.gain.wording import range_in_words

NO_SCORE = "ten_year_risk"
"""The remedy that the headline offers when there is no ten-year risk."""
NO_CHOLESTEROL = "cholesterol"
"""The one that it offers when a change of tablets rests on an assumed cholesterol."""


def answer(plan: Plan) -> Answer:
    """The headline for the screen. Where there is no ten-year risk, it says how to get one."""
    lead, detail = findings(plan)
    if not plan.chosen:
        detail.append("No option is chosen.")
    if plan.ten_year_risk is not None:
        remedy = NO_CHOLESTEROL if _rests_on_assumed_cholesterol(plan) else None
        return Answer(" ".join(lead), " ".join(detail), _small_print(plan), remedy)
    prompt = "Type your own score for ten-year figures." if plan.inputs.diseases else "Type your own, or borrow one."
    detail.insert(1, prompt)
    return Answer(" ".join(lead), " ".join(detail), _small_print(plan), NO_SCORE)


def findings(plan: Plan) -> tuple[list[str], list[str]]:
    """The sentences of the headline, and those of its detail. None of them is a prompt."""
    lead = [_risk(plan)]
    detail = [_which_score(plan)]
    if not plan.chosen:
        return lead, detail
    event_free = _event_free(plan)
    if plan.untreated:
        lead.append(_life(plan))
        detail += filter(None, [event_free, _life_range(plan.together)])
    elif event_free:
        lead.insert(0, event_free)
        detail.append("Life gained is not estimated with existing disease.")
    elif plan.ten_year_risk is None:
        lead.insert(0, _relative_change(plan))
    if _rests_on_assumed_cholesterol(plan):
        lead.insert(0, "Overstated without a cholesterol.")
    return lead, detail


def _rests_on_assumed_cholesterol(plan: Plan) -> bool:
    changes_cholesterol = any(option.key == "cholesterol" for option in plan.chosen)
    return changes_cholesterol and plan.inputs.lacks_treated_cholesterol


def caveats(plan: Plan) -> tuple[Caveat, ...]:
    """The alerts, then the cautions about this person, then what holds for everyone."""
    told = [*alerts(plan.inputs), *cautions(plan)]
    found = [Caveat(caution.for_clinician, gravity=caution.gravity) for caution in told]
    found += [Caveat(text, gravity=Gravity.MINOR) for text in _notes(plan)]
    return (*found, *caveats_on_table(plan))


def in_words(change: Change | None) -> str:
    """A change in time, in which a loss reads as one: "6 months", "costs 4 months"."""
    if change is None:
        return "none"
    time = count(change.size, change.unit)
    return f"costs {time}" if change.is_loss else time


def gain_range(effect: Effect) -> str:
    """The limits of the life gained or lost, such as "2 to 9 months". It is empty if they are too close to state."""
    if is_unsure(effect):
        return range_in_words(effect.mean_gain_low_days or 0, effect.mean_gain_high_days or 0)
    change = change_in_life(effect)
    if change is None or change.limits is None:
        return ""
    return f"{change.limits.low:g} to {count(change.limits.high, change.unit)}"


def relative_cut(effect: Effect) -> str:
    """The change in events: "22% fewer", "9% more"."""
    cut = round(100 * (1 - effect.event_ratio))
    if cut == 0:
        return "no change"
    return f"{cut}% fewer" if cut > 0 else f"{-cut}% more"


def harms(option: Option) -> str:
    """An option's harms in one line, each with its own period. It is empty for an option that has none."""
    sentences = list(option.harm_notes)
    if option.has_unknown_harms and not sentences:
        sentences.append("Its harms are not counted.")
    if option.harms:
        direction = "avoided" if option.harms[0].more_per_1000 < 0 else "added"
        sentences.insert(0, f"Harms {direction} per 1,000: {', '.join(map(_harm, option.harms))}.")
    return " ".join(sentences)


def _harm(harm: Harm) -> str:
    return f"{harm.short_name} {abs(harm.more_per_1000):g} over {count(harm.rounded_years, 'year')}"


def _the_options(plan: Plan) -> str:
    if all(option.stops_tablets for option in plan.chosen):
        return "fewer tablets"
    return "these options" if len(plan.chosen) > 1 else "this option"


def _who_costs(plan: Plan) -> str:
    is_only_stopping = all(option.stops_tablets for option in plan.chosen)
    return "Stopping" if is_only_stopping else "The change"


def _risk(plan: Plan) -> str:
    if plan.ten_year_risk is None:
        return "The ten-year risk cannot be estimated."
    risk = f"Ten-year risk {per_cent(plan.ten_year_risk)}"
    treated = plan.together.ten_year_risk
    if treated is None or plan.together.event_ratio == 1:
        return f"{risk}."
    return f"{risk}, or {per_cent(treated)} with {_the_options(plan)}."


def _which_score(plan: Plan) -> str:
    inputs = plan.inputs
    scoring = inputs.scoring
    if plan.ten_year_risk is None:
        return plan.why_no_risk
    facts = [str(plan.score_name)]
    if not inputs.ten_year_risk:
        if scoring.region:
            facts.append(f"{scoring.region.replace('-', ' ')}-risk region")
        if scoring.is_borrowed:
            facts.append("borrowed")
    if plan.allows_for_other_illness:
        facts.append(f"from {per_cent(plan.stated_risk or 0)}, allowing for other illness")
    return f"Of a heart attack or stroke, fatal or not ({', '.join(facts)})."


def _life(plan: Plan) -> str:
    if is_unsure(plan.together):
        return f"It may not add life: from {gain_range(plan.together)}."
    change = change_in_life(plan.together)
    if change is None:
        return "Life gained: none." if plan.together.mean_gain_days == 0 else "Life changes by less than a day."
    time = count(change.size, change.unit)
    if change.is_loss:
        return f"{_who_costs(plan)} costs about {time} of life."
    return f"Life gained: {time} on average."


def _life_range(effect: Effect) -> str:
    change = change_in_life(effect)
    if change is None:
        return ""
    if is_unsure(effect):
        direction = "lost" if change.is_loss else "gained"
        return f"At the best estimate, the life {direction} is {count(change.size, change.unit)}."
    if change.limits is None:
        return ""
    return f"The life {'lost' if change.is_loss else 'gained'} is plausibly {gain_range(effect)}."


def _event_free(plan: Plan) -> str:
    days = plan.together.event_free_gain_days
    if days is None or plan.has_unknown_event_ratio:
        return ""
    event = "another event" if plan.inputs.diseases else "an event"
    change = change_of(days)
    if change is None:
        return f"Time free of {event} changes by less than a day."
    time = count(change.size, change.unit)
    if change.is_loss:
        return f"{_who_costs(plan)} costs about {time} free of {event}."
    return f"Time free of {event}: {time} more."


def _relative_change(plan: Plan) -> str:
    if plan.has_unknown_event_ratio:
        return "The effect on events is unknown."
    events = "Further events" if plan.inputs.diseases else "Events"
    return f"{events} with {_the_options(plan)}: {relative_cut(plan.together)}."


def _small_print(plan: Plan) -> str:
    sentences = []
    score = plan.inputs.scoring.score
    if score and plan.score_name and not plan.inputs.ten_year_risk:
        sentences.append(score.counts)
    if plan.curves:
        sentences.append("The gains carry the score's risks over the rest of life.")
        sentences.append("That joining is ours, and has not been clinically validated.")
    if plan.untreated:
        sentences.append("Ranges come from the limits of the ratios for death alone.")
    elif plan.inputs.diseases:
        sentences.append("No source is good enough for the deaths that follow an event, so no life gained is given.")
    return " ".join(sentences)


def _notes(plan: Plan) -> list[str]:
    inputs = plan.inputs
    person = inputs.patient
    notes = []
    if inputs.scoring.score is smart_reach.SMART_REACH:
        notes.append(
            f"SMART-REACH is adapted: pressure counts as at least {smart_reach.SYSTOLIC_FLOOR} mmHg, and cholesterol "
            f"as at least {smart_reach.CHOLESTEROL_FLOOR} mmol/L. Below those, U-Prevent's figure will be higher."
        )
    if person.has_diabetes and plan.untreated:
        notes.append("The years that diabetes costs are probably understated.")
    if person.smokes and plan.curves:
        notes.append("The gain from stopping smoking is probably understated, above all in the young.")
    notes.append("LifeGain does not check contraindications or interactions.")
    notes.append("The gains assume that tablets are taken for life.")
    if plan.untreated:
        notes.append("The death rates include people who already have cardiovascular disease.")
    return notes
