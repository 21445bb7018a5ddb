"""A consultation in the clinician's words: its inputs and sources, a note for the record, and a comparison."""

from dataclasses import dataclass
from datetime import date

from core.base.about import NAME, VERSION
from core.base.words import count, long_date, unit_for
from core.models.gain import measurements, treatments, wording
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook

SOURCE = (
    'Finegold et al., "Distribution of lifespan gain from primary prevention intervention", Open Heart 2016;3:e000343'
)
_SMOKING = {"yes": "smoker", "no": "non-smoker"}


def person(inputs: GainInputs) -> str:
    specs = inputs.specs()
    parts = [f"{specs['sex'].describe(inputs.sex)}, aged {inputs.start_age}"]
    if inputs.systolic:
        parts.append(f"systolic blood pressure {specs['systolic'].describe(inputs.systolic)}")
    if inputs.cholesterol:
        parts.append(f"total cholesterol {specs['cholesterol'].describe(inputs.cholesterol)}")
    return ", ".join([*parts, _SMOKING[inputs.smoker]] if inputs.smoker else parts)


def risks(inputs: GainInputs) -> str:
    other = f", and {inputs.other_risk:g}× that of other deaths" if inputs.other_risk != 1 else ""
    return f"{wording.multiple(inputs)} the average risk of cardiovascular death for this age and sex{other}"


def average_person(inputs: GainInputs) -> str:
    smokers = inputs.specs()["average_smokers"].describe(inputs.average_smokers)
    return f"{inputs.average_systolic:g} mmHg, {inputs.average_cholesterol:.3g} mmol/L and {smokers} smokers"


def treatment(inputs: GainInputs) -> str:
    names = f"{inputs.specs()['treatment'].describe(inputs.treatment)}. " if inputs.treatment else ""
    timing = wording.timing(inputs, "age ") or "from now"
    for_life = ", for life" * (inputs.treated_ages[1] == inputs.max_age)
    return f"{names}Cuts the risk of cardiovascular death by {wording.cut(inputs)}, taken {timing}{for_life}"


def input_lines(inputs: GainInputs) -> dict[str, str]:
    return {"Person": person(inputs), "Risk": risks(inputs), "Treatment": treatment(inputs)}


def sources(inputs: GainInputs) -> list[str]:
    lines = [f"Model: {SOURCE}.", inputs.table.credit]
    if inputs.is_measured:
        lines.append(f"Risk: {measurements.SOURCE}, taking {average_person(inputs)} as average.")
    lines += [f"{row['name']}. {treatments.evidence(row)}" for row in inputs.treatment]
    return lines + ["Each ratio is applied here to all cardiovascular deaths."] * bool(inputs.treatment)


def deaths(outlook: Outlook, years: int) -> str:
    """Always of 1,000, so that scenarios can be compared."""
    period, size = outlook.period(years), 1000
    before, after = (
        f"{people.cardiovascular_deaths:,}"
        if people.cardiovascular_deaths or not shares.cardiovascular_deaths
        else "under 1"
        for people, shares in zip(period.people(size), (period.untreated, period.treated), strict=True)
    )
    return f"Cardiovascular deaths in {count(period.years, 'year')}: {before} in {size:,} untreated, {after} treated."


def summary(outlook: Outlook, day: date, pinned: Outlook | None = None) -> str:
    """A few lines of plain text for the patient's record."""
    inputs, answer = outlook.inputs, wording.answer(outlook)
    lines = [
        f"{NAME} {VERSION} estimate, {long_date(day)}, from the table {inputs.table.label}. "
        "Not a validated medical device.",
        *(f"{label}: {text}." for label, text in input_lines(inputs).items()),
        f"{answer.lead} {answer.detail}",
        deaths(outlook, inputs.period),
    ]
    if pinned:
        side = compare(pinned, outlook).sides[0]
        lines.append(f"Compared with: {side.scenario} Mean gain {side.gain}. {side.detail}")
    lines.append(" ".join([answer.small_print, *(caveat.text for caveat in wording.caveats(outlook))]))
    return plain_text(lines)


def plain_text(lines: list[str]) -> str:
    """Old record systems garble signs, so they are spelt out."""
    return "\n".join(lines).replace("×", " times").replace("−", "-").replace("²", "2")


@dataclass(frozen=True)
class Side:
    scenario: str
    gain: str
    detail: str


@dataclass(frozen=True)
class Comparison:
    sides: tuple[Side, Side]
    """The pinned and the current."""
    difference: str


def compare(pinned: Outlook, current: Outlook) -> Comparison:
    """Each side gives its treatment, and whatever else differs. Both have the current period."""
    years = current.inputs.period
    parts = [
        [
            person(inputs),
            f"Risk {wording.multiple(inputs)}",
            f"Other deaths {inputs.other_risk:g}×",
            f"Table {inputs.table.label}",
            f"Up to age {inputs.max_age}",
        ]
        for inputs in (pinned.inputs, current.inputs)
    ]
    if pinned.inputs.table != current.inputs.table and parts[0][3] == parts[1][3]:
        parts[0][3] += ", as it was"

    # Both gains take one unit, and their difference is that of the numbers shown, so that the three add up.
    noun, size = unit_for(max(pinned.exact.mean_gain_days, current.exact.mean_gain_days))

    # Someone healthier gains less from treatment and yet lives longer, which must not read as a loss.
    is_another_person = parts[0] != parts[1]

    def amount(outlook: Outlook) -> float:
        return round(outlook.exact.mean_gain_days / size, 1)

    def side(outlook: Outlook, own: list[str], other: list[str]) -> Side:
        limits = wording.gain_range(outlook)
        return Side(
            ". ".join([*(part for part in own if part not in other), treatment(outlook.inputs)]) + ".",
            f"{amount(outlook):.1f} {noun}s",
            f"Untreated, they live to {outlook.untreated.mean_age_years:.1f}. " * is_another_person
            + f"The average is plausibly {limits}. " * bool(limits)
            + deaths(outlook, years),
        )

    more = amount(current) - amount(pinned)
    if pinned.inputs == current.inputs:
        difference = "Change an input to compare"
    elif more == 0:
        difference = "About the same"
    else:
        difference = f"Treatment adds {abs(more):.1f} {noun}s {'more' if more > 0 else 'less'}"
    return Comparison((side(pinned, *parts), side(current, *parts[::-1])), difference)
