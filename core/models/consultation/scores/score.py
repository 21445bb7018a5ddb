"""What a ten-year score declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import prod

from core.models.consultation.person import Person
from core.mortality.countries import Country


@dataclass(frozen=True)
class Estimate:
    """A score's ten-year risk for one person."""

    risk: float
    model: str
    """The equation that gave it, such as "score2_op"."""
    name: str
    source: str


@dataclass(frozen=True, kw_only=True)
class Score:
    key: str
    """Its value of `--score`."""
    name: str
    made_for: str
    """Where it belongs, as in "made for Europe"."""
    counts: str
    """The events that it counts, as a sentence."""
    is_own: Callable[[Country], bool]
    """Whether it was made or calibrated for this country."""
    region_of: Callable[[Country], str] | None = None
    """For a score that has risk regions: a country's, or "" if it has none."""
    exclusion: Callable[[Person], str]
    """Why it cannot be used for this person, as a sentence, or "" if it can."""
    estimate: Callable[[Person, str], Estimate]
    """Takes the person and the region."""
    reads_egfr: bool = False
    """Whether it counts the eGFR of someone without diabetes."""


def sum_of_terms(coefficients: Mapping[str, float], values: Mapping[str, float]) -> float:
    """Σ coefficient × term, where a term such as "age*smoker" is the product of its values."""
    return sum(
        coefficient * prod(values[name] for name in term.split("*")) for term, coefficient in coefficients.items()
    )
