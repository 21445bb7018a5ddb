"""A few lines of plain text for the patient's record. They hold no prompt that is meant for the screen."""

from datetime import date

from core.base.about import NAME, VERSION
from core.base.words import long_date
from core.models.consultation import details, wording
from core.models.consultation.alerts import alerts
from core.models.consultation.cautions import cautions, cautions_on_table
from core.models.consultation.changes import Change, change_in_life, change_of
from core.models.consultation.options.option import Option
from core.models.consultation.plan import Plan
from core.models.gain import record


def summary(plan: Plan, day: date) -> str:
    """The inputs, any alerts, the answer, each option by itself, the harms and the cautions."""
    table = f", from the table {plan.inputs.table_used.label}" if plan.untreated else ""
    lines = [f"{NAME} {VERSION} estimate, {long_date(day)}{table}. Not a validated medical device."]
    lines += [f"{label}: {text}." for label, text in details.about(plan).items()]
    lines += [f"Alert: {alert.for_clinician}" for alert in alerts(plan.inputs)]
    lead, detail = wording.findings(plan)
    lines.append(" ".join([*lead, *detail]))
    lines.append(f"Each option alone: {'; '.join(_alone(plan, option) for option in plan.options)}.")
    for option in plan.chosen:
        if harms := wording.harms(option):
            lines.append(f"{option.name}. {harms}")
    lines.append(" ".join(_cautions(plan)))
    return record.plain_text(lines).strip()


def _alone(plan: Plan, option: Option) -> str:
    effect = plan.alone[option.key]
    facts = []
    if option.has_unknown_event_ratio:
        facts.append("effect on events unknown")
    elif effect.ten_year_risk is None:
        facts.append(f"events {wording.relative_cut(effect)}")
    else:
        facts.append(f"risk {details.per_cent(effect.ten_year_risk)}")
    if effect.event_free_gain_days is not None and not option.has_unknown_event_ratio:
        facts.append(_gained_or_lost("event-free time", change_of(effect.event_free_gain_days)))
    if effect.mean_gain_days is not None:
        facts.append(_gained_or_lost("life", change_in_life(effect)))
    return f"{option.name}: {', '.join(facts)}"


def _gained_or_lost(measure: str, change: Change | None) -> str:
    if change and change.is_loss:
        return f"{wording.in_words(change)} of {measure}"
    return f"{measure} gained {wording.in_words(change)}"


def _cautions(plan: Plan) -> list[str]:
    return [caution.for_clinician for caution in (*cautions(plan), *cautions_on_table(plan))]
