"""The first release's patient view in words: two icon arrays side by side, without treatment and with it.

No screen, handout or command uses this module. It is kept for scripts that call `patient_words`. What a patient
reads is in `story`, from which this borrows the sentences about the gain.
"""

from dataclasses import dataclass
from typing import NamedTuple

from core.base.words import count
from core.models.gain import story, wording
from core.models.gain.outlook import Outlook
from core.models.gain.period import Fates, Period

LIMITS_HEADING = "What is uncertain or left out"


class _Verb(NamedTuple):
    singular: str
    plural: str

    def after(self, people: float) -> str:
        return self.singular if people == 1 else self.plural


_BE = _Verb("is", "are")
_HAVE = _Verb("has", "have")


@dataclass(frozen=True)
class Group:
    """One icon array, and the same in words."""

    heading: str
    people: Fates
    lines: tuple[str, ...]
    """One line for each fate."""


@dataclass(frozen=True)
class PatientWords:
    """Every sentence of the view with two icon arrays."""

    title: str
    groups: tuple[Group, Group]
    """Without treatment, and with it."""
    difference: str
    gain: str
    gain_range: str
    sharing: tuple[str, ...]
    limits: tuple[str, ...]


def patient_words(outlook: Outlook, years: int | None = None) -> PatientWords:
    """The two icon arrays after these years, or else after the inputs' period, with the gain in a patient's words."""
    period = outlook.period(years)
    untreated, treated = period.people()
    timing = wording.timing(outlook.inputs, before_age="age ")
    return PatientWords(
        title=f"{period.denominator:,} people like you, {count(period.years, 'year')} from now",
        groups=(
            _group("Without treatment", untreated, period.untreated),
            _group(f"With treatment {timing}".strip(), treated, period.treated),
        ),
        difference=_difference(period, untreated, treated),
        gain=story.mean_gain(outlook),
        gain_range=story.gain_range(outlook),
        sharing=story.sharing(outlook),
        limits=story.limits(outlook),
    )


def _group(heading: str, people: Fates, shares: Fates) -> Group:
    alive = _how_many(people.alive, shares.alive, _BE)
    cardiovascular = _how_many(people.cardiovascular_deaths, shares.cardiovascular_deaths, _HAVE)
    other = _how_many(people.other_deaths, shares.other_deaths, _HAVE)
    lines = (f"{alive} alive", f"{cardiovascular} died of heart disease or stroke", f"{other} died of something else")
    return Group(heading, people, lines)


def _how_many(people: float, share: float, verb: _Verb) -> str:
    """The start of a sentence: "7 have", "Fewer than 1 has" or "None have"."""
    if people:
        return f"{people:,.0f} {verb.after(people)}"
    if share:
        return f"Fewer than 1 {verb.singular}"
    return f"None {verb.plural}"


def _difference(period: Period, untreated: Fates, treated: Fates) -> str:
    if period.untreated == period.treated:
        return "Treatment makes no difference in this time."
    spared = untreated.cardiovascular_deaths - treated.cardiovascular_deaths
    if not spared:
        return f"In this time, the difference is too small to show among {period.denominator:,} people."
    fewer_died = f"With treatment, {spared:,.0f} fewer {_HAVE.after(spared)} died of heart disease or stroke"
    extra_alive = treated.alive - untreated.alive
    more_alive = f"{extra_alive:,.0f} more {_BE.after(extra_alive)} alive"
    if extra_alive == spared:
        return f"{fewer_died}, and {more_alive}."
    other_deaths = spared - extra_alive
    died_later = f"{other_deaths:,.0f} more {_HAVE.after(other_deaths)} died later of something else"
    if not extra_alive:
        return f"{fewer_died}. But {died_later}, so about as many are alive."
    return f"{fewer_died}. But {died_later}, so {more_alive}."
