"""What an option declares. Every output is made from this alone."""

from dataclasses import dataclass, field
from typing import NamedTuple

from core.frame.results import Gravity


class Ratios(NamedTuple):
    """Hazard ratios for events, and for cardiovascular death with its weaker and stronger limits."""

    event: float = 1
    death: float = 1
    death_weak: float = 1
    death_strong: float = 1

    def to_the(self, size: float) -> "Ratios":
        """The ratios for this many units of change. A negative size undoes a treatment."""
        return Ratios(*(ratio**size for ratio in self))

    def with_also(self, other: "Ratios") -> "Ratios":
        """The ratios of both together."""
        return Ratios(*(one * two for one, two in zip(self, other, strict=True)))


class Harm(NamedTuple):
    """A side effect that a trial counted."""

    name: str
    """As a patient reads it."""
    short_name: str
    """As a clinician reads it, in a list."""
    more_per_1000: float
    """It is negative where the option avoids the harm."""
    years: float
    source: str = ""

    @property
    def rounded_years(self) -> float:
        """The period as it is said: in whole years, unless it is shorter than two."""
        return round(self.years, 0 if self.years >= 2 else 1)

    def avoided(self) -> "Harm":
        """The same harm, for someone who stops the tablet."""
        return self._replace(more_per_1000=-self.more_per_1000)


@dataclass(frozen=True)
class Caution:
    """Something about this person or plan that both readers must be told."""

    for_clinician: str
    for_patient: str
    gravity: Gravity = Gravity.USUAL


@dataclass(frozen=True)
class Option:
    """One change that this person could make."""

    key: str
    name: str
    """As a clinician says it."""
    plain_name: str
    """As a patient says it, within a sentence."""
    chosen: bool
    ratios: Ratios
    harms: tuple[Harm, ...] = ()
    has_unknown_harms: bool = False
    source: str = field(default="", kw_only=True)
    """The source of its ratios, and of its notes on harms."""
    change: str = field(default="", kw_only=True)
    """What it does to a measurement, such as "152 to 143 mmHg"."""
    harm_notes: tuple[str, ...] = field(default=(), kw_only=True)
    """Sentences for the clinician, on harms that have no count."""
    plain_harm_notes: tuple[str, ...] = field(default=(), kw_only=True)
    """The same for the patient."""
    cautions: tuple[Caution, ...] = field(default=(), kw_only=True)
    """They are told only if the option is chosen."""
    stops_smoking: bool = field(default=False, kw_only=True)
    """True when it works through the daily risks, and not through the ratios for death."""
    stops_tablets: bool = field(default=False, kw_only=True)
    has_unknown_event_ratio: bool = field(default=False, kw_only=True)
    """True when only its effect on deaths is known. Its effect on events then counts as none."""
