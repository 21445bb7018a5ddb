"""100 people in three groups, with a sentence for each group."""

from dataclasses import dataclass
from typing import NamedTuple

from core.base.phrases import Counted, Phrase, message

_NOTHING = 1e-12


class Group(NamedTuple):
    people: int
    words: str
    """Empty if there is nothing to say of it."""


class Crowd(NamedTuple):
    """100 people."""

    anyway: Group
    """Those to whom it happens either way."""
    spared: Group
    """Those whom the choice spares. Where the choice raises the risk, they are those to whom it also happens."""
    never: Group


@dataclass(frozen=True)
class GroupWords:
    """The sentences for one group, by its size."""

    some: Counted
    under_one: Phrase
    """Its place `{share}` takes a finer count."""
    no_one: Phrase


@dataclass(frozen=True)
class CrowdWords:
    """The sentences for one outcome."""

    have_it: GroupWords
    do_not: GroupWords
    either_way: GroupWords
    spared: GroupWords
    extra: GroupWords
    not_anyway: GroupWords


_SPARED = GroupWords(
    # Translators: Of 100 people, those who avoid the outcome of the line above because of the treatment.
    Counted("{count} is spared that", "{count} are spared that"),
    message("Fewer than 1 is spared that ({share})"),
    message("No one is spared that"),
)
_DO_NOT = GroupWords(
    Counted("{count} does not", "{count} do not"),
    message("Fewer than 1 does not ({share})"),
    message("No one escapes it"),
)
_EXTRA_EVENTS = GroupWords(
    # Translators: The extra people who have a heart attack or stroke because a tablet is stopped or lowered.
    Counted("{count} more has one because of the change", "{count} more have one because of the change"),
    message("Fewer than 1 more has one because of the change ({share})"),
    message("No one has one because of the change"),
)
_NO_EVENT_ANYWAY = GroupWords(
    Counted("{count} would not have one anyway", "{count} would not have one anyway"),
    message("Fewer than 1 would not have one anyway ({share})"),
    _DO_NOT.no_one,
)

EVENTS = CrowdWords(
    have_it=GroupWords(
        Counted("{count} has a heart attack or stroke", "{count} have a heart attack or stroke"),
        message("Fewer than 1 has a heart attack or stroke ({share})"),
        message("No one has a heart attack or stroke"),
    ),
    do_not=_DO_NOT,
    either_way=GroupWords(
        Counted("{count} has a heart attack or stroke either way", "{count} have a heart attack or stroke either way"),
        message("Fewer than 1 has a heart attack or stroke either way ({share})"),
        message("No one has a heart attack or stroke either way"),
    ),
    spared=_SPARED,
    extra=_EXTRA_EVENTS,
    not_anyway=_NO_EVENT_ANYWAY,
)
DEATHS = CrowdWords(
    have_it=GroupWords(
        Counted("{count} dies of heart disease or stroke", "{count} die of heart disease or stroke"),
        message("Fewer than 1 dies of heart disease or stroke ({share})"),
        message("No one dies of heart disease or stroke"),
    ),
    do_not=GroupWords(
        Counted("{count} does not die of that", "{count} do not die of that"),
        message("Fewer than 1 does not die of that ({share})"),
        _DO_NOT.no_one,
    ),
    either_way=GroupWords(
        Counted(
            "{count} dies of heart disease or stroke either way", "{count} die of heart disease or stroke either way"
        ),
        message("Fewer than 1 dies of heart disease or stroke either way ({share})"),
        message("No one dies of heart disease or stroke either way"),
    ),
    spared=_SPARED,
    extra=GroupWords(
        Counted("{count} more dies of that because of the change", "{count} more die of that because of the change"),
        message("Fewer than 1 more dies of that because of the change ({share})"),
        message("No one dies of that because of the change"),
    ),
    not_anyway=GroupWords(
        Counted("{count} would not die of that anyway", "{count} would not die of that anyway"),
        message("Fewer than 1 would not die of that anyway ({share})"),
        _DO_NOT.no_one,
    ),
)

_SO_MANY_IN = message("{count} in {people}")
_UNDER_ONE_IN = message("under 1 in {people}")


def finer(share: float) -> str:
    """A share under 1 in 100, counted among more people, so that a real effect is never rounded to nothing."""
    if share >= 0.001:
        return _SO_MANY_IN.format(count=min(round(1000 * share), 9), people=1000)
    if share >= 0.00005:
        return _SO_MANY_IN.format(count=round(10_000 * share), people=10_000)
    return _UNDER_ONE_IN.format(people=10_000)


def hundred_people(untreated: float, treated: float | None, words: CrowdWords) -> Crowd:
    """The groups, from the shares who have the outcome. `treated` is None if no option is chosen.

    Those who have it if nothing changes always number the untreated risk, rounded.
    """
    at_risk = _people(untreated)
    if treated is None:
        return Crowd(
            anyway=_group(at_risk, untreated, words.have_it),
            spared=Group(0, ""),
            never=_group(100 - at_risk, 1 - untreated, words.do_not),
        )
    if treated > untreated + _NOTHING:
        extra = min(_people(treated - untreated), 100 - at_risk)
        return Crowd(
            anyway=_group(at_risk, untreated, words.either_way),
            spared=_group(extra, treated - untreated, words.extra),
            never=_group(100 - at_risk - extra, 1 - treated, words.not_anyway),
        )
    spared_share = max(untreated - treated, 0)
    spared = _spared_of(at_risk, treated, spared_share)
    return Crowd(
        anyway=_group(at_risk - spared, treated, words.either_way),
        spared=_group(spared, spared_share, words.spared),
        never=_group(100 - at_risk, 1 - untreated, words.not_anyway),
    )


def _people(share: float) -> int:
    return int(100 * share + 0.5)


def _spared_of(at_risk: int, treated: float, spared_share: float) -> int:
    """Divide those at risk between the two groups by the largest remainder, so that they add up."""
    spared, spared_remainder = divmod(100 * spared_share, 1)
    anyway, anyway_remainder = divmod(100 * treated, 1)
    left_over = at_risk - int(spared) - int(anyway)
    gets_one_more = left_over == 2 or (left_over == 1 and spared_remainder > anyway_remainder)
    return int(spared) + 1 if gets_one_more else int(spared)


def _group(people: int, share: float, words: GroupWords) -> Group:
    if people:
        return Group(people, words.some.format(people))
    if share > _NOTHING:
        return Group(0, words.under_one.format(share=finer(share)))
    return Group(0, words.no_one)
