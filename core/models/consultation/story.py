"""The plan as the patient reads it, in the patient view and the handout. The sentences are in `patient_words.py`."""

from core.base.phrases import all_of, amount_of_time, length_of_time, number, percentage, with_a_capital
from core.frame.crowd import DEATHS, EVENTS, Crowd, finer, hundred_people
from core.frame.results import Gravity
from core.frame.story import CHOICE, ESTIMATES, Part, Story
from core.models.consultation import details
from core.models.consultation import patient_words as words
from core.models.consultation.alerts import alerts
from core.models.consultation.cautions import cautions, cautions_on_table
from core.models.consultation.changes import Change, change_in_life, change_of, is_unsure
from core.models.consultation.effects import Effect
from core.models.consultation.options.option import Harm, Option
from core.models.consultation.plan import Plan

_LEAST_SHOWN_CUT = 0.005


def story(plan: Plan) -> Story:
    """Everything that the patient's pages say."""
    chosen = plan.chosen
    together = plan.together
    crowd = _crowd(plan)
    measures, parts, second_measure = _parts(plan)
    return Story(
        options=with_a_capital(all_of([option.plain_name for option in chosen])) if chosen else words.NOTHING_CHOSEN,
        alerts=tuple(alert.for_patient for alert in alerts(plan.inputs)),
        title=_title(plan, crowd),
        crowd=crowd,
        has_extra_cases=_raises_the_risk(plan),
        in_place_of_crowd=(_relative_change(together),) if chosen and crowd is None else (),
        event_free=_event_free(plan),
        gain=_life(together) if chosen else "",
        gain_details=_gain_details(plan),
        measures=measures,
        parts=parts,
        second_measure=second_measure,
        smoking=_if_smoking_stopped(plan),
        smoking_note=words.SMOKING_ALSO if plan.inputs.smoker == "yes" else "",
        harms={_harms_heading(option): tuple(map(_harm, option.harms)) for option in chosen if option.harms},
        harm_notes=tuple(note for option in chosen for note in _harm_notes(option)),
        choice=_choice(plan),
        cautions=_cautions(plan),
        limits=_limits(plan),
        about=details.about(plan),
        sources=tuple(details.sources(plan)),
    )


def _counts_deaths(plan: Plan) -> bool:
    """True when the 100 people show cardiovascular deaths, because the effect on events is not known."""
    if plan.ten_year_deaths is None:
        return False
    return plan.ten_year_risk is None or plan.has_unknown_event_ratio


def _risks_shown(plan: Plan) -> tuple[float | None, float | None]:
    """The shares among the 100 people, if nothing changes and with the chosen options."""
    if _counts_deaths(plan):
        return plan.ten_year_deaths, plan.together.ten_year_deaths
    return plan.ten_year_risk, plan.together.ten_year_risk


def _crowd(plan: Plan) -> Crowd | None:
    untreated, treated = _risks_shown(plan)
    if untreated is None:
        return None
    is_compared = bool(plan.chosen) and (_counts_deaths(plan) or not plan.has_unknown_event_ratio)
    return hundred_people(untreated, treated if is_compared else None, DEATHS if _counts_deaths(plan) else EVENTS)


def _raises_the_risk(plan: Plan) -> bool:
    untreated, treated = _risks_shown(plan)
    return untreated is not None and treated is not None and treated > untreated + 1e-12


def _title(plan: Plan, crowd: Crowd | None) -> str:
    if crowd is None:
        return words.NO_RISK_GIVEN
    return words.PEOPLE_WITH_DISEASE if plan.inputs.diseases else words.PEOPLE_LIKE_YOU


def _relative_change(effect: Effect) -> str:
    cut = 1 - effect.event_ratio
    if abs(cut) < _LEAST_SHOWN_CUT:
        return words.RISK_UNCHANGED
    sentence = words.RISK_CUT if cut > 0 else words.RISK_RAISED
    return sentence.format(share=percentage(abs(cut)))


def _time(change: Change) -> str:
    return amount_of_time(change.size, change.unit)


def _event_free(plan: Plan) -> str:
    days = plan.together.event_free_gain_days
    if not plan.chosen or days is None or plan.has_unknown_event_ratio:
        return ""
    change = change_of(days)
    if change is None:
        return words.EVENT_FREE_UNCHANGED
    sentence = words.EVENT_FREE_LOST if change.is_loss else words.EVENT_FREE_GAINED
    return sentence.format(time=_time(change))


def _life(effect: Effect) -> str:
    if effect.mean_gain_days is None:
        return ""
    change = change_in_life(effect)
    if change is None:
        return words.LIFE_UNCHANGED
    if is_unsure(effect):
        return words.LIFE_UNSURE
    sentence = words.LIFE_LOST if change.is_loss else words.LIFE_GAINED
    return sentence.format(time=_time(change))


def _gain_details(plan: Plan) -> tuple[str, ...]:
    effect = plan.together
    # The range holds none of the doubt about smoking's effect, so with that it would look far too sure.
    stops_smoking = plan.inputs.stop_smoking
    sentences = []
    life = change_in_life(effect)
    if life and is_unsure(effect):
        sentences += _unsure_life(effect, life)
    elif life and life.limits and not stops_smoking:
        sentence = words.LOSS_RANGE if life.is_loss else words.GAIN_RANGE
        low = amount_of_time(life.limits.low, life.unit)
        high = amount_of_time(life.limits.high, life.unit)
        sentences.append(sentence.format(low=low, high=high))
    if leading := life or change_of(effect.event_free_gain_days):
        uneven_gain = words.UNEVEN_GAIN_FROM_STOPPING_SMOKING if stops_smoking else words.UNEVEN_GAIN
        sentences.append(words.UNEVEN_LOSS if leading.is_loss else uneven_gain)
        if effect.mean_gain_days is None:
            sentences.append(words.NO_LIFE_WITH_DISEASE)
    return tuple(sentences)


def _unsure_life(effect: Effect, life: Change) -> list[str]:
    best_estimate = words.BEST_ESTIMATE_LOSS if life.is_loss else words.BEST_ESTIMATE_GAIN
    sentences: list[str] = [best_estimate.format(time=_time(life))]
    loss_days = -(effect.mean_gain_low_days or 0)
    gain_days = effect.mean_gain_high_days or 0
    if loss_days >= 1 and gain_days >= 1:
        sentences.append(words.UNSURE_RANGE.format(low=length_of_time(loss_days), high=length_of_time(gain_days)))
    return sentences


def _parts(plan: Plan) -> tuple[tuple[str, ...], tuple[Part, ...], dict[str, str]]:
    """The measures' headings, each chosen option in the first measure, and each in the second if there is one."""
    if len(plan.chosen) < 2:
        return (), (), {}
    columns: dict[str, list[str]] = {}
    if plan.untreated:
        columns[words.LIFE_COLUMN] = [_time_cell(change_in_life(plan.alone[option.key])) for option in plan.chosen]
    if plan.untreated_event_free:
        columns[words.EVENT_FREE_COLUMN] = [_event_free_cell(plan, option) for option in plan.chosen]
    if not columns:
        columns[words.RISK_COLUMN] = [_risk_cell(plan, option) for option in plan.chosen]
    names = [with_a_capital(option.plain_name) for option in plan.chosen]
    first, *others = columns.values()
    second_measure: dict[str, str] = dict(zip(names, others[0], strict=True)) if others else {}
    return tuple(columns), tuple(map(Part, names, first)), second_measure


def _time_cell(change: Change | None) -> str:
    if change is None:
        return words.NO_CHANGE
    sentence = words.TIME_LESS if change.is_loss else words.TIME_MORE
    return sentence.format(time=_time(change))


def _event_free_cell(plan: Plan, option: Option) -> str:
    if option.has_unknown_event_ratio:
        return words.NOT_KNOWN
    return _time_cell(change_of(plan.alone[option.key].event_free_gain_days))


def _risk_cell(plan: Plan, option: Option) -> str:
    if option.has_unknown_event_ratio:
        return words.NOT_KNOWN
    cut = 1 - plan.alone[option.key].event_ratio
    if abs(cut) < _LEAST_SHOWN_CUT:
        return words.NO_CHANGE
    sentence = words.SHARE_LOWER if cut > 0 else words.SHARE_HIGHER
    return sentence.format(share=percentage(abs(cut)))


def _if_smoking_stopped(plan: Plan) -> str:
    """For a smoker who has not chosen to stop. One who has finds it among the gains."""
    if plan.inputs.smoker != "yes" or plan.inputs.stop_smoking:
        return ""
    effect = plan.alone["smoking"]
    life = change_in_life(effect)
    event_free = change_of(effect.event_free_gain_days)
    if life and event_free:
        return words.SMOKING_LIFE_AND_EVENTS.format(life=_time(life), time=_time(event_free))
    if life:
        return words.SMOKING_LIFE.format(life=_time(life))
    if event_free:
        return words.SMOKING_EVENTS.format(time=_time(event_free))
    return words.SMOKING_CUT.format(share=percentage(1 - effect.event_ratio))


def _harms_heading(option: Option) -> str:
    is_avoided = option.harms[0].more_per_1000 < 0
    sentence = words.HARMS_AVOIDED if is_avoided else words.HARMS_ADDED
    return sentence.format(option=with_a_capital(option.plain_name))


def _harm(harm: Harm) -> tuple[str, str]:
    """Harms are counted among 100 people, as those who are spared are, so that the two can be compared."""
    name = words.HARM_OVER_PERIOD.format(harm=harm.name, time=amount_of_time(harm.rounded_years, "year"))
    share = abs(harm.more_per_1000) / 1000
    if share >= 0.01:
        return name, number(100 * share, places=0)
    return name, words.HARM_COUNT_UNDER_ONE.format(share=finer(share))


def _harm_notes(option: Option) -> tuple[str, ...]:
    if option.has_unknown_harms and not option.plain_harm_notes:
        return (words.HARMS_NOT_COUNTED.format(option=with_a_capital(option.plain_name)),)
    return option.plain_harm_notes


def _choice(plan: Plan) -> str:
    """It is not said against an alert or a grave caution about the plan, and it is never said of smoking."""
    gravities = [caution.gravity for option in plan.chosen for caution in option.cautions]
    if alerts(plan.inputs) or Gravity.GRAVE in gravities:
        return ""
    if plan.inputs.smoker != "yes":
        return CHOICE
    weighs_tablets = any(option.key in ("cholesterol", "pressure") for option in plan.chosen)
    return words.TABLET_CHOICE if weighs_tablets else ""


def _cautions(plan: Plan) -> tuple[str, ...]:
    sentences = [caution.for_patient for caution in (*cautions(plan), *cautions_on_table(plan))]
    if _counts_deaths(plan):
        sentences.append(words.ONLY_DEATHS)
    return tuple(sentences)


def _limits(plan: Plan) -> tuple[str, ...]:
    sentences = [ESTIMATES]
    if plan.chosen:
        sentences.append(words.FOR_LIFE)
    if any(not option.stops_smoking for option in plan.chosen):
        sentences.append(words.NOT_EVERY_HARM)
    return tuple(sentences)
