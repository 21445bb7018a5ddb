"""The lifespan gain in a patient's words. The story takes its sentences; the two arrays are for scripts."""

from dataclasses import dataclass

from core.base.words import count, duration, duration_range
from core.frame.story import ESTIMATES
from core.frame.table_caveats import MOST_OUTLIVING
from core.models.gain import wording
from core.models.gain.measurements import MEANT_FOR_AGES
from core.models.gain.outlook import Outlook
from core.models.gain.period import Fates, Period
from core.mortality.plausibility import implausibilities

LIMITS_HEADING = "What is uncertain or left out"
_HEART = "heart disease or stroke"


@dataclass(frozen=True)
class Group:
    """One icon array, and the same in words."""

    heading: str
    people: Fates
    lines: tuple[str, ...]
    """One for each fate."""


@dataclass(frozen=True)
class PatientWords:
    title: str
    groups: tuple[Group, Group]
    difference: str
    gain: str
    gain_range: str
    sharing: tuple[str, ...]
    limits: tuple[str, ...]


def patient_words(outlook: Outlook, years: int | None = None) -> PatientWords:
    period = outlook.period(years)
    untreated, treated = period.people()
    timing = wording.timing(outlook.inputs, "age ")
    mean = outlook.exact.mean_gain_days if outlook.exact.share_gaining else 0
    return PatientWords(
        f"{period.denominator:,} people like you, {count(period.years, 'year')} from now",
        (
            _group("Without treatment", untreated, period.untreated),
            _group(f"With treatment {timing}".strip(), treated, period.treated),
        ),
        _difference(period, untreated, treated),
        f"Treatment adds {duration(mean)} of life on average."
        if mean
        else "Treatment is not expected to add any life.",
        _range(outlook),
        _sharing(outlook),
        _limits(outlook),
    )


def _subject(number: float, one: str, many: str, word: str = "") -> str:
    return " ".join(filter(None, [f"{number:,.0f}", word, one if number == 1 else many]))


def _group(heading: str, people: Fates, shares: Fates) -> Group:
    verbs = [("is", "are"), ("has", "have"), ("has", "have")]
    endings = ["alive", f"died of {_HEART}", "died of something else"]
    lines = (
        f"{_subject(number, *verb) if number else f'Fewer than 1 {verb[0]}' if share else f'None {verb[1]}'} {ending}"
        for number, share, verb, ending in zip(people, shares, verbs, endings, strict=True)
    )
    return Group(heading, people, tuple(lines))


def _difference(period: Period, untreated: Fates, treated: Fates) -> str:
    fewer, more = untreated.cardiovascular_deaths - treated.cardiovascular_deaths, treated.alive - untreated.alive
    if period.untreated == period.treated:
        return "Treatment makes no difference in this time."
    if not fewer:
        return f"In this time, the difference is too small to show among {period.denominator:,} people."
    alive = f"{_subject(more, 'is', 'are', 'more')} alive"
    spared = f"With treatment, {_subject(fewer, 'has', 'have', 'fewer')} died of {_HEART}"
    if more == fewer:
        return f"{spared}, and {alive}."
    otherwise = f"{_subject(fewer - more, 'has', 'have', 'more')} died later of something else"
    return f"{spared}. But {otherwise}, so {alive if more else 'about as many are alive'}."


def _range(outlook: Outlook) -> str:
    if not (limits := wording.gain_range(outlook)):
        return "The true average could be higher or lower." if outlook.exact.share_gaining else ""
    return f"The true average could be {'anything from ' if ' to ' in limits else ''}{limits}."


def _sharing(outlook: Outlook) -> tuple[str, ...]:
    exact = outlook.exact
    if exact.mean_gain_if_any_days is None:
        return ()
    who = f"{wording.who_gains(exact.share_gaining)} {duration(exact.mean_gain_if_any_days)} on average"
    half = f"Half of those who gain get {duration_range(exact.quantile_if_any(0.25), exact.quantile_if_any(0.75))}."
    if outlook.inputs.assumption == "even":
        return "No one knows who gains.", f"If the gain is spread out, {who}. {half}", "Or a few may get most of it."
    return "No one knows who gains.", f"If chance decides, {who}. {half}", "Or the gain may be spread more evenly."


def _limits(outlook: Outlook) -> tuple[str, ...]:
    inputs = outlook.inputs
    lines = [
        ESTIMATES,
        "Only deaths are counted, so scores such as QRISK give much higher numbers.",
        "Side effects are not counted.",
    ]
    if inputs.is_measured:
        ages = " aged {} to {}".format(*MEANT_FOR_AGES) * wording.is_outside_ages(inputs)
        lines.append(f"This is a rough guide, for people{ages} with no heart disease, stroke or diabetes.")
    if inputs.smoker == "yes":
        lines.append(
            "Stopping smoking is not shown: it helps in more ways than this can count."
            + " Smokers may gain less from treatment than shown." * (inputs.other_risk <= 1)
        )
    if outlook.outliving_table > MOST_OUTLIVING and not inputs.mortality.may_carry_on:
        lines.append("The figures for old age are rough, so the gain may be less than shown.")
    if outlook.treated.survival[-1] > MOST_OUTLIVING:
        lines.append(f"Life after age {inputs.max_age} is not counted.")
    if implausibilities(inputs.table):
        lines.append("Some of the death rates behind this look unusual, and need checking.")
    return tuple(lines)
