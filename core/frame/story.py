"""A result as a patient reads it, on the screen and in the handout: short sentences, and no jargon."""

from __future__ import annotations

from argparse import ArgumentParser
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from core.base.phrases import ENGLISH, Language, message
from core.frame.crowd import Crowd

TITLE = message("Treatment or no treatment: what to expect")
GAIN_HEADING = message("Over the rest of life")
PARTS_HEADING = message("Each by itself")
HARMS_HEADING = message("Side effects")
NOTES_HEADING = message("My questions and notes")
BACK = message("Back")
CHOICE = message("Having treatment and not having it are both real options. The choice is yours.")
ESTIMATES = message("These are estimates. No one can say what will happen to you.")
MACHINE_TRANSLATION = message("This is a machine translation. It has not been checked by a clinician.")
FOOT = message(
    "LifeGain illustrates published models, for discussion, teaching and research. It is not a validated medical "
    "device, and it gives no advice to take or refuse a treatment. Version {version}."
)


class Part(NamedTuple):
    """What one option would do by itself."""

    name: str
    words: str


@dataclass(frozen=True)
class Story:
    options: str
    """What is being weighed."""
    title: str
    """The heading of the 100 people."""
    crowd: Crowd | None
    """None where no risk can be given. `in_place_of_crowd` then says what is known."""
    gain: str
    """The sentence on life gained or lost. It is empty if there is none to give."""
    gain_details: tuple[str, ...]
    parts: tuple[Part, ...]
    """What each option would do by itself, if there are several. They are in the first of `measures`."""
    harms: Mapping[str, tuple[tuple[str, str], ...]]
    """Under each heading, side effects with how many people in 100 they touch."""
    limits: tuple[str, ...]
    """What is uncertain or left out for everyone."""
    about: Mapping[str, str]
    sources: tuple[str, ...]
    years: int = 10
    most_years: int = 0
    look_ahead: Callable[[int], Story] | None = None
    """The same story over another period, up to `most_years`. A ten-year score has none."""

    alerts: tuple[str, ...] = ()
    """What guidelines say of this person, whatever the numbers. They stand above everything else."""
    cautions: tuple[str, ...] = ()
    """What is uncertain or risky for this person in particular."""
    choice: str = CHOICE
    """The sentence that leaves the choice to the patient. It is empty where guidelines do not."""
    has_extra_cases: bool = False
    """True when the choice raises the risk, so that the crowd's middle group is harmed and not spared."""
    in_place_of_crowd: tuple[str, ...] = ()
    event_free: str = ""
    """The sentence on time free of a heart attack or stroke."""
    measures: tuple[str, ...] = ()
    """The headings of the columns in which `parts` are compared."""
    second_measure: Mapping[str, str] = field(default_factory=dict)
    """Each part in the second of `measures`, by its name."""
    smoking: str = ""
    """What stopping would give, for a smoker who has not chosen it."""
    smoking_note: str = ""
    """What every smoker is told beyond the numbers."""
    harm_notes: tuple[str, ...] = ()
    """Sentences on side effects that have no count."""

    @property
    def part_rows(self) -> list[tuple[str, ...]]:
        """The parts as a table: a row of headings, and then a row for each. It is empty if there are no parts."""
        if not self.parts:
            return []
        rows: list[tuple[str, ...]] = [(PARTS_HEADING, *self.measures)]
        for name, words in self.parts:
            rows.append((name, words, self.second_measure[name]) if self.second_measure else (name, words))
        return rows


def add_handout_flag(parser: ArgumentParser) -> None:
    """Add `--handout` to the command of a model that has a story."""
    parser.add_argument("--handout", type=Path, metavar="FILE", help="Also write the patient's one-page PDF.")


def translation_notice(language: Language) -> str:
    """What a translated page says of itself, in its language and in English. It is empty for English."""
    if language is ENGLISH:
        return ""
    return f"{language.say(MACHINE_TRANSLATION)} / {MACHINE_TRANSLATION}"
