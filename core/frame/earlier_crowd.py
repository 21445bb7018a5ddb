"""The 100 people from pieces of English, for scripts that call `crowd`. The program uses `hundred_people`."""

from typing import NamedTuple

from core.base.phrases import Counted, message
from core.frame.crowd import EVENTS, Crowd, CrowdWords, GroupWords, hundred_people


class Outcome(NamedTuple):
    """What the array counts, after one person, after several, and after "would not"."""

    one: str
    many: str
    bare: str


EVENT = Outcome("has a heart attack or stroke", "have a heart attack or stroke", "have one")
DEATH = Outcome("dies of heart disease or stroke", "die of heart disease or stroke", "die of that")


def crowd(untreated: float, treated: float | None, outcome: Outcome) -> Crowd:
    """The groups, from the shares who have the outcome. `treated` is None if no option is chosen."""
    not_anyway = f"would not {outcome.bare} anyway"
    words = CrowdWords(
        have_it=_words(outcome.one, outcome.many),
        do_not=_words("does not", "do not"),
        either_way=_words(f"{outcome.one} either way", f"{outcome.many} either way"),
        spared=EVENTS.spared,
        extra=EVENTS.extra,
        not_anyway=_words(not_anyway, not_anyway),
    )
    return hundred_people(untreated, None if treated is None else min(treated, untreated), words)


def _words(one: str, many: str) -> GroupWords:
    some = (f"{{count}} {one}", f"{{count}} {many}")
    under_one = f"Fewer than 1 {one} ({{share}})"
    no_one = f"No one {one}"
    return GroupWords(Counted(*some), message(under_one), message(no_one))
