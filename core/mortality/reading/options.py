"""What the user can tell the reader, and what the reader says back."""

from dataclasses import dataclass, field

from core.base.number_text import DecimalMark
from core.mortality.table import MortalityTable, Sex

VALUES = {
    "probability": "probabilities of death over each row's ages",
    "yearly-probability": "yearly probabilities of death",
    "rate": "death rates",
    "survivors": "survivors",
}


@dataclass(frozen=True)
class ReadOptions:
    """Each overrides what the reader would otherwise work out."""

    select: tuple[str, ...] = ()
    choice: str = ""
    """A candidate's whole label."""
    sex: Sex | None = None
    values: str | None = None
    per: float | None = None
    decimal: DecimalMark | None = None
    all_causes: bool = False
    sheet: str | None = None
    age_column: int | None = None
    value_column: int | None = None


@dataclass
class Caveats:
    """How a file was understood, and what looks doubtful in it. Each is said once."""

    notes: dict[str, None] = field(default_factory=dict)
    warnings: dict[str, None] = field(default_factory=dict)

    def note(self, text: str) -> None:
        self.notes[text] = None

    def warn(self, text: str) -> None:
        self.warnings[text] = None


@dataclass(frozen=True)
class Reading:
    table: MortalityTable
    caveats: Caveats
    choice: str = ""
