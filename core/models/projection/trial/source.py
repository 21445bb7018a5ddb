"""Where a trial comes from, and how its file is to be understood. A study keeps this, and not the participants."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Self

import numpy as np
from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError

from core.base.arrays import Columns
from core.base.errors import UserError
from core.base.number_text import quote
from core.frame.specs import Spec, Values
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
"""The standard names for follow-up, each with the number of its units in a year."""
REQUIRED = {"arm": "Arm", "age": "Age at entry", "sex": "Sex", "died": "Died or not"}
"""The labels of the columns that a projection needs. The trial alone needs neither age nor sex."""
DATES = {"start": "Entry date", "end": "Last seen", "death_date": "Death date"}
"""The labels of the columns that give follow-up as dates."""
OPTIONAL = EVENTS | {name: label for name, (label, _) in TERMS.items()}
"""The labels of the columns for events and for the terms of the REACH score."""
CODES = {"treated": "arm", "control": "arm", "dead": "died", "male": "sex", "female": "sex"}
"""Each code, and the column that has it."""


class Mapping(BaseModel):
    """Which of a file's columns and codes mean what.

    Whatever is not given here goes by the standard headers, and by unmistakable words.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    sheet: str = ""
    columns: dict[str, str] = {}
    """The file's header for a column. An empty one switches an optional column off."""
    codes: dict[str, tuple[str, ...]] = {}
    """The file's texts for each of the `CODES`."""
    where: dict[str, str] = {}
    """Only rows with this text under each of these headers are kept."""
    date_order: Literal["", "dmy", "mdy", "ymd"] = ""
    is_unit_confirmed: bool = False
    """Whether the user has confirmed the unit of follow-up, however fast people then die."""
    merges_rows: bool = False
    """Whether each person's rows are merged. It is settled when a file is loaded, and a study keeps it."""

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """The columns and the codes, as --map gives them."""
        pairs = list(self.columns.items())
        for name, texts in self.codes.items():
            pairs += [(name, text) for text in texts]
        return pairs

    def in_words(self) -> list[str]:
        """A phrase for each column, code, filter and sheet that was chosen."""
        phrases = [f"{name.replace('_', ' ')} = {text}" for name, text in self.pairs if text]
        phrases += [f"only the rows where {header} is {text}" for header, text in self.where.items()]
        if self.sheet:
            phrases.append(f"the sheet {self.sheet}")
        return phrases


class TrialSource(BaseModel):
    """A trial's file, with its mapping and the checksum that shows whether it has changed."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    path: str
    sha256: str
    mapping: Mapping = Mapping()
    lacks: tuple[Literal["age", "sex"], ...] = ()
    """What the file does not give. The form must ask for it even before the file has been read again."""

    @property
    def name(self) -> str:
        """The file's name, without its folder."""
        # The study may have been saved on Windows.
        return Path(self.path.replace("\\", "/")).name


class TrialInMemory(TrialSource):
    """A trial that a script gave as columns. There is no file to read again, so it holds its participants."""

    _trial: Trial = PrivateAttr()

    @classmethod
    def holding(cls, trial: Trial, mapping: Mapping) -> Self:
        """Make the source for participants that have already been read."""
        source = cls.model_validate({"path": trial.name, "sha256": "", "mapping": mapping, "lacks": trial.lacks})
        source._trial = trial
        return source

    @property
    def trial(self) -> Trial:
        return self._trial


@dataclass(frozen=True, kw_only=True)
class TrialChoice(Spec):
    """The input that chooses the trial. Its value is a TrialSource, a Tracing, or None for the synthetic cohort."""

    def check(self, value: object) -> TrialSource | Tracing | None:
        if isinstance(value, Tracing) or (isinstance(value, dict) and "at_risk" in value):
            try:
                return Tracing.model_validate(value)
            except ValidationError:
                raise UserError("a tracing needs two curves, the numbers at risk and a unit of time.") from None
        if value is None:
            return None
        try:
            source = TrialSource.model_validate(value)
        except ValidationError:
            raise UserError("a trial needs a path, a checksum and a mapping.") from None
        check_names(source.mapping)
        return source

    def describe(self, value: TrialSource | Tracing | None) -> str:
        if value is None:
            return NAME
        if isinstance(value, Tracing):
            return REBUILT
        return value.name

    def plain(self, value: TrialSource | Tracing | None) -> Any:
        """The value as a study keeps it. Newer fields are left out unless they are set, for earlier releases."""
        if value is None:
            return None
        if isinstance(value, Tracing):
            return value.model_dump(mode="json", exclude_defaults=True)
        plain = value.model_dump(mode="json")
        if not value.mapping.merges_rows:
            del plain["mapping"]["merges_rows"]
        return plain

    def parts(self, value: TrialSource | Tracing | None, values: Values) -> dict[str, Columns]:
        """A tracing's points and numbers at risk. A trial's participants stay in their own file."""
        if not isinstance(value, Tracing):
            return {}
        curve_headers = (f"time_{value.time_unit}", "traced")
        return {
            "curve_treated": _columns(curve_headers, value.treated),
            "curve_control": _columns(curve_headers, value.control),
            "at_risk": _columns((f"time_{value.time_unit}", "treated", "control"), value.at_risk),
        }

    def flag_words(self, value: TrialSource | Tracing | None) -> list[str] | None:
        """The words after --trial that give this value, or None if no command can.

        The file goes by its name alone, since a report must not show where it is kept.
        """
        if not isinstance(value, TrialSource):
            return None
        mapping = value.mapping
        if any("=" in header for header in mapping.where):
            return None
        words = [value.name]
        for name, text in mapping.pairs:
            words += ["--map", f"{name}={text}"]
        for header, text in mapping.where.items():
            words += ["--where", f"{header}={text}"]
        if mapping.sheet:
            words += ["--trial-sheet", mapping.sheet]
        if mapping.date_order:
            words += ["--date-order", mapping.date_order]
        times = [name for name in TIME_UNITS if mapping.columns.get(name)]
        if times and mapping.is_unit_confirmed:
            words += ["--time-unit", times[0].removeprefix("time_")]
        return words


def _columns(headers: Sequence[str], rows: Sequence[Sequence[float | None]]) -> Columns:
    return dict(zip(headers, np.array(rows, dtype=float).T, strict=True))


def check_names(mapping: Mapping) -> None:
    """Refuse a mapping that names a column or a code that the program does not know."""
    columns = [*REQUIRED, *TIME_UNITS, *DATES, "id", *OPTIONAL]
    unknown_columns = set(mapping.columns) - set(columns)
    unknown_codes = set(mapping.codes) - set(CODES)
    if unknown := [*unknown_columns, *unknown_codes]:
        choices = ", ".join([*columns, *CODES])
        raise UserError(f"{quote(unknown[0])} is not a column or a code. Choose from: {choices}.")
