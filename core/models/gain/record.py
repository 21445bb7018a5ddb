"""A scenario in the clinician's words: its inputs and sources, a note for the patient's record, and a comparison."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from core.base.about import NAME, VERSION
from core.base.words import count, long_date, unit_for
from core.models.gain import first_release_wording, wording
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.models.gain.period import Fates

SOURCE = (
    'Finegold et al., "Distribution of lifespan gain from primary prevention intervention", Open Heart 2016;3:e000343'
)
# Deaths are always counted among the same number of people, so that scenarios can be compared.
_DENOMINATOR = 1000


def person(inputs: GainInputs) -> str:
    """The sex, the age and any measurements: "Male, aged 50"."""
    sex = inputs.specs()["sex"].describe(inputs.sex)
    return ", ".join([sex, f"aged {inputs.start_age}", *first_release_wording.measurements_given(inputs)])


def risks(inputs: GainInputs) -> str:
    """The multiple of the table's cardiovascular risk, and that of its other risks if it is not 1."""
    cardiovascular = f"{wording.multiple(inputs)} the average risk of cardiovascular death for this age and sex"
    if inputs.other_risk == 1:
        return cardiovascular
    return f"{cardiovascular}, and {inputs.other_risk:g}× that of other deaths"


def treatment(inputs: GainInputs) -> str:
    """The names of any treatments, the reduction, and when it is taken."""
    timing = wording.timing(inputs, before_age="age ") or "from now"
    _, treat_until = inputs.treated_ages
    if treat_until == inputs.max_age:
        timing += ", for life"
    effect = f"Cuts the risk of cardiovascular death by {wording.cut(inputs)}, taken {timing}"
    if not inputs.treatment:
        return effect
    names = inputs.specs()["treatment"].describe(inputs.treatment)
    return f"{names}. {effect}"


def input_lines(inputs: GainInputs) -> dict[str, str]:
    """The inputs in three lines, each under its label."""
    return {"Person": person(inputs), "Risk": risks(inputs), "Treatment": treatment(inputs)}


def sources(inputs: GainInputs) -> list[str]:
    """A line for each source: the model, the mortality table, and any measurements or named treatments."""
    return [f"Model: {SOURCE}.", inputs.table.credit, *first_release_wording.sources(inputs)]


def deaths(outlook: Outlook, years: int) -> str:
    """The sentence that counts cardiovascular deaths among 1,000 people in these years, untreated and treated."""
    period = outlook.period(years)
    untreated_people, treated_people = period.people(_DENOMINATOR)
    untreated = _cardiovascular_deaths(untreated_people, period.untreated)
    treated = _cardiovascular_deaths(treated_people, period.treated)
    return (
        f"Cardiovascular deaths in {count(period.years, 'year')}: "
        f"{untreated} in {_DENOMINATOR:,} untreated, {treated} treated."
    )


def _cardiovascular_deaths(people: Fates, shares: Fates) -> str:
    if shares.cardiovascular_deaths and not people.cardiovascular_deaths:
        return "under 1"
    return f"{people.cardiovascular_deaths:,}"


def summary(outlook: Outlook, day: date, pinned: Outlook | None = None) -> str:
    """A few lines of plain text for the patient's record."""
    inputs = outlook.inputs
    answer = wording.answer(outlook)
    lines = [
        f"{NAME} {VERSION} estimate, {long_date(day)}, from the table {inputs.table.label}. "
        "Not a validated medical device."
    ]
    for label, text in input_lines(inputs).items():
        lines.append(f"{label}: {text}.")
    lines.append(f"{answer.lead} {answer.detail}")
    lines.append(deaths(outlook, inputs.period))
    if pinned:
        pinned_side, _ = compare(pinned, outlook).sides
        lines.append(f"Compared with: {pinned_side.scenario} Mean gain {pinned_side.gain}. {pinned_side.detail}")
    caveats = [caveat.text for caveat in wording.caveats(outlook)]
    lines.append(" ".join([answer.small_print, *caveats]))
    return plain_text(lines)


def plain_text(lines: list[str]) -> str:
    """The lines as one text, with the signs that old record systems garble spelt out."""
    return "\n".join(lines).replace("×", " times").replace("−", "-").replace("²", "2")


@dataclass(frozen=True)
class Side:
    """One of two scenarios that are compared, in words."""

    scenario: str
    gain: str
    detail: str


@dataclass(frozen=True)
class Comparison:
    """Two scenarios side by side, and how their mean gains differ."""

    sides: tuple[Side, Side]
    """The pinned scenario, then the current one."""
    difference: str


class _Circumstances(NamedTuple):
    """A phrase for each part of a scenario other than its treatment."""

    person: str
    risk: str
    other_risk: str
    table: str
    max_age: str


def compare(pinned: Outlook, current: Outlook) -> Comparison:
    """The two scenarios in words. Each side gives its treatment, and whatever else differs from the other side.

    Both count deaths over the current scenario's period.
    """
    pinned_circumstances = _circumstances(pinned.inputs)
    current_circumstances = _circumstances(current.inputs)
    has_same_table_label = pinned_circumstances.table == current_circumstances.table
    if has_same_table_label and pinned.inputs.table != current.inputs.table:
        pinned_circumstances = pinned_circumstances._replace(table=f"{pinned_circumstances.table}, as it was")
    is_another_person = pinned_circumstances != current_circumstances

    # Both gains take one unit, and their difference is that of the numbers shown, so that the three add up.
    unit, unit_days = unit_for(max(pinned.exact.mean_gain_days, current.exact.mean_gain_days))
    pinned_gain = round(pinned.exact.mean_gain_days / unit_days, 1)
    current_gain = round(current.exact.mean_gain_days / unit_days, 1)

    years = current.inputs.period
    pinned_side = Side(
        scenario=_scenario(pinned.inputs, pinned_circumstances, current_circumstances),
        gain=f"{pinned_gain:.1f} {unit}s",
        detail=_detail(pinned, years, is_another_person),
    )
    current_side = Side(
        scenario=_scenario(current.inputs, current_circumstances, pinned_circumstances),
        gain=f"{current_gain:.1f} {unit}s",
        detail=_detail(current, years, is_another_person),
    )
    if pinned.inputs == current.inputs:
        difference = "Change an input to compare"
    else:
        difference = _difference(current_gain - pinned_gain, unit)
    return Comparison((pinned_side, current_side), difference)


def _circumstances(inputs: GainInputs) -> _Circumstances:
    return _Circumstances(
        person=person(inputs),
        risk=f"Risk {wording.multiple(inputs)}",
        other_risk=f"Other deaths {inputs.other_risk:g}×",
        table=f"Table {inputs.table.label}",
        max_age=f"Up to age {inputs.max_age}",
    )


def _scenario(inputs: GainInputs, own: _Circumstances, other: _Circumstances) -> str:
    differences = [phrase for phrase in own if phrase not in other]
    return ". ".join([*differences, treatment(inputs)]) + "."


def _detail(outlook: Outlook, years: int, is_another_person: bool) -> str:
    sentences = []
    if is_another_person:
        # Someone healthier gains less from treatment and yet lives longer, which must not read as a loss.
        sentences.append(f"Untreated, they live to {outlook.untreated.mean_age_years:.1f}.")
    if plausible_gain := wording.gain_range(outlook):
        sentences.append(f"The average is plausibly {plausible_gain}.")
    sentences.append(deaths(outlook, years))
    return " ".join(sentences)


def _difference(extra_gain: float, unit: str) -> str:
    if extra_gain == 0:
        return "About the same"
    direction = "more" if extra_gain > 0 else "less"
    return f"Treatment adds {abs(extra_gain):.1f} {unit}s {direction}"
