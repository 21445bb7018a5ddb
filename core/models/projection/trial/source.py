"""Where a trial comes from, and how its file is to be understood. This, not the participants, is what a study keeps."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError

from core.base.errors import UserError
from core.base.number_text import quote
from core.frame.specs import Spec
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR, EVENTS, REBUILT, Trial
from core.models.projection.trial.reach import TERMS
from core.models.projection.trial.synthetic import NAME
from core.models.projection.trial.tracing import Tracing

TIME_UNITS = {
    "time_days": DAYS_A_CALENDAR_YEAR,
    "time_weeks": DAYS_A_CALENDAR_YEAR / 7,
    "time_months": 12,
    "time_years": 1,
}
"""How many make a year."""
REQUIRED = {"arm": "Arm", "age": "Age at entry", "sex": "Sex", "died": "Died or not"}
"""A projection needs all four. The trial alone needs neither age nor sex."""
DATES = {"start": "Entry date", "end": "Last seen", "death_date": "Death date"}
OPTIONAL = {**EVENTS, **{name: label for name, (label, _) in TERMS.items()}}
CODES = {"treated": "arm", "control": "arm", "dead": "died", "male": "sex", "female": "sex"}
"""Each code, and the column that has it."""


class Mapping(BaseModel):
    """What is not given here goes by the standard headers and by unmistakable words."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    sheet: str = ""
    columns: dict[str, str] = {}
    """The file's header for a column. An empty one switches an optional column off."""
    codes: dict[str, tuple[str, ...]] = {}
    where: dict[str, str] = {}
    """Only rows with this text under each of these headers are kept."""
    date_order: Literal["", "dmy", "mdy", "ymd"] = ""
    is_unit_confirmed: bool = False
    """Whether the user has vouched for the unit of follow-up, however fast people then die."""

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The columns and the codes, as --map gives them."""
        return [*self.columns.items(), *((name, code) for name, codes in self.codes.items() for code in codes)]

    def in_words(self) -> list[str]:
        named = [f"{name.replace('_', ' ')} = {text}" for name, text in self.pairs if text]
        kept = [f"only the rows where {header} is {text}" for header, text in self.where.items()]
        return [*named, *kept, *[f"the sheet {self.sheet}"] * bool(self.sheet)]


class TrialSource(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    path: str
    sha256: str
    mapping: Mapping = Mapping()
    lacks: tuple[Literal["age", "sex"], ...] = ()
    """What the form must ask for, before the file has been read again."""

    @property
    def name(self) -> str:
        # A study may come from another kind of system.
        return Path(self.path.replace("\\", "/")).name


class TrialInMemory(TrialSource):
    """A trial that a script gave as columns. There is no file to read again, so it holds its participants."""

    _trial: Trial = PrivateAttr()

    @classmethod
    def holding(cls, trial: Trial, mapping: Mapping) -> Self:
        source = cls.model_validate({"path": trial.name, "sha256": "", "mapping": mapping, "lacks": trial.lacks})
        source._trial = trial
        return source

    @property
    def trial(self) -> Trial:
        return self._trial


@dataclass(frozen=True, kw_only=True)
class TrialChoice(Spec):
    """Its value is a TrialSource, a Tracing, or None for the synthetic cohort."""

    def check(self, value: object) -> TrialSource | Tracing | None:
        if isinstance(value, Tracing) or (isinstance(value, dict) and "at_risk" in value):
            try:
                return Tracing.model_validate(value)
            except ValidationError:
                raise UserError("a tracing needs two curves, the numbers at risk and a unit of time.") from None
        try:
            source = None if value is None else TrialSource.model_validate(value)
        except ValidationError:
            raise UserError("a trial needs a path, a checksum and a mapping.") from None
        if source:
            check_names(source.mapping)
        return source

    def describe(self, value: TrialSource | Tracing | None) -> str:
        return REBUILT if isinstance(value, Tracing) else value.name if value else NAME

    def plain(self, value: TrialSource | Tracing | None) -> Any:
        return value and value.model_dump(mode="json")

    def flag_words(self, value: TrialSource | Tracing | None) -> list[str] | None:
        """The file goes by its name alone, since a report must not show where it is kept."""
        if not isinstance(value, TrialSource) or any("=" in header for header in value.mapping.where):
            return None
        mapping, words = value.mapping, [value.name]
        for flag, pairs in (("--map", mapping.pairs), ("--where", mapping.where.items())):
            words += [word for name, text in pairs for word in (flag, f"{name}={text}")]
        units = [name.removeprefix("time_") for name in TIME_UNITS if mapping.columns.get(name)]
        unit = units[0] if units and mapping.is_unit_confirmed else ""
        others = {"--trial-sheet": mapping.sheet, "--date-order": mapping.date_order, "--time-unit": unit}
        return words + [word for pair in others.items() if pair[1] for word in pair]


def check_names(mapping: Mapping) -> None:
    columns = [*REQUIRED, *TIME_UNITS, *DATES, "id", *OPTIONAL]
    for name in [*(set(mapping.columns) - set(columns)), *(set(mapping.codes) - set(CODES))]:
        raise UserError(f"{quote(name)} is not a column or a code. Choose from: {', '.join([*columns, *CODES])}.")
