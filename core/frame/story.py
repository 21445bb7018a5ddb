"""A result as a patient reads it, on the screen and in the handout: short sentences, no jargon, and no advice."""

from __future__ import annotations

from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

GAIN_HEADING = "Over the rest of life"
PARTS_HEADING = "Each by itself"
HARMS_HEADING = "Side effects: extra people in 100"
CHOICE = "Having treatment and not having it are both real options. The choice is yours."
ESTIMATES = "These are estimates. No one can say what will happen to you."


class Outcome(NamedTuple):
    """What the array counts, after one person, after several, and after "would not"."""

    one: str
    many: str
    bare: str


EVENT = Outcome("has a heart attack or stroke", "have a heart attack or stroke", "have one")
DEATH = Outcome("dies of heart disease or stroke", "die of heart disease or stroke", "die of that")


class Group(NamedTuple):
    people: int
    words: str
    """Empty if there is nothing to say of it."""


class Crowd(NamedTuple):
    """100 people."""

    anyway: Group
    spared: Group
    never: Group


class Part(NamedTuple):
    name: str
    words: str


@dataclass(frozen=True)
class Story:
    options: str
    """What is being weighed."""
    title: str
    crowd: Crowd
    gain: str
    gain_details: tuple[str, ...]
    parts: tuple[Part, ...]
    """What each option would gain by itself, if there are several."""
    harms: Mapping[str, tuple[tuple[str, str], ...]]
    """Under each heading, side effects with how many more people in 100 get them."""
    limits: tuple[str, ...]
    about: Mapping[str, str]
    sources: tuple[str, ...]
    years: int = 10
    most_years: int = 0
    look_ahead: Callable[[int], Story] | None = None
    """The same story over another period, up to `most_years`. A ten-year score has none."""


def add_handout_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--handout", type=Path, metavar="FILE", help="Also write the patient's one-page PDF.")


def finer(share: float) -> str:
    """For a share that is under 1 in 100, so that a real effect is never rounded to nothing."""
    if share >= 0.001:
        return f"{min(round(1000 * share), 9)} in 1,000"
    return f"{round(10_000 * share)} in 10,000" if share >= 0.00005 else "under 1 in 10,000"


def crowd(untreated: float, treated: float | None, outcome: Outcome) -> Crowd:
    """From the shares who have the outcome. `treated` is None if no option is chosen, and then no one is spared."""
    rest = untreated if treated is None else min(treated, untreated)
    shares = rest, untreated - rest, 1 - untreated
    anyway = int(100 * rest + 0.5)
    spared = min(int(100 * shares[1] + 0.5), 100 - anyway)
    either_way = " either way" * (treated is not None)
    verbs = (
        (f"{outcome.one}{either_way}", f"{outcome.many}{either_way}"),
        ("is spared that", "are spared that"),
        (f"would not {outcome.bare} anyway",) * 2 if either_way else ("does not", "do not"),
    )

    def group(people: int, share: float, verb: tuple[str, ...]) -> Group:
        if people:
            return Group(people, f"{people} {verb[people > 1]}")
        return Group(0, f"Fewer than 1 {verb[0]} ({finer(share)})" if share > 1e-12 else f"No one {verb[0]}")

    first, second, third = map(group, (anyway, spared, 100 - anyway - spared), shares, verbs)
    return Crowd(first, second if either_way else Group(0, ""), third)
