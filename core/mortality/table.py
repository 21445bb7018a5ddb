"""The mortality table. It never changes: an edit makes a new one.

A `MortalityTable` has a name, a source and a `Mortality` for each sex, which the code calls that sex's rows. A risk is
always the probability q of dying within a year of age.
"""

import math
import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import BaseModel, ConfigDict, Field, model_validator

from core.base.arrays import Floats
from core.mortality.countries import RATES_SOURCE, countries

Sex = Literal["male", "female", "both"]
Cause = Literal["all_causes", "cardiovascular", "other"]

SEXES: dict[Sex, str] = {"male": "Men", "female": "Women", "both": "Both sexes"}
CAUSES: dict[Cause, str] = {"all_causes": "All causes", "cardiovascular": "Cardiovascular", "other": "Other"}
OLDEST_AGE = 150
EDITED = " (some values have been edited)"
"""The end of an edited table's source."""

_ADJUSTMENT = re.compile(r"\s*(Adjusted: (?:[^.]|\.\d)*\d\)\.)")
"""A sentence in a table's note that says what a command did to it. It ends with the ages, in brackets."""
_MOST_CREDITED_ADJUSTMENTS = 3
_LEVELLING_AGE = 100
_LONGEST_CREDITED_SOURCE = 400
_Probability = Annotated[float, Field(ge=0, le=1, strict=True)]


def hazard(probability: ArrayLike) -> Floats:
    """The yearly hazard −log(1 − q), which is infinite where q is 1."""
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.asarray(probability, dtype=float))


def probability(yearly_hazard: ArrayLike) -> Floats:
    """The yearly probability of death 1 − exp(−hazard)."""
    return -np.expm1(-np.asarray(yearly_hazard, dtype=float)) + 0.0  # Adding zero turns -0.0 into 0.0.


class Mortality(BaseModel):
    """One sex's yearly probabilities of death, at consecutive ages. Past the last, that row carries on."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    first_age: Annotated[int, Field(ge=0, strict=True)]
    columns: dict[Cause, tuple[_Probability | None, ...]]
    """Either `all_causes` alone, or `cardiovascular` and `other`. None is a value that has not been typed yet."""
    ends_open: Annotated[bool, Field(strict=True)] = False
    """Whether the last row is an open group such as "85 and over": one rate for everyone from that age on."""

    @classmethod
    def of(cls, first_age: int, columns: Mapping[Cause, ArrayLike], ends_open: bool = False) -> Self:
        """Rows from arrays. NaN is a value that has not been typed yet, here and in every array that comes back."""
        values = {}
        for cause, column in columns.items():
            risks = np.asarray(column, dtype=float).tolist()
            values[cause] = tuple(None if math.isnan(risk) else risk for risk in risks)
        return cls(first_age=first_age, columns=values, ends_open=ends_open)

    @model_validator(mode="after")
    def _check_shape(self) -> Self:
        if set(self.columns) not in ({"all_causes"}, {"cardiovascular", "other"}):
            raise ValueError("the columns must be all_causes alone, or cardiovascular and other")
        if len({len(column) for column in self.columns.values()}) > 1:
            raise ValueError("the columns differ in length")
        if not self.first_age <= self.last_age <= OLDEST_AGE:
            raise ValueError(f"there must be at least one age, and none over {OLDEST_AGE}")
        return self

    @property
    def last_age(self) -> int:
        any_column = next(iter(self.columns.values()))
        return self.first_age + len(any_column) - 1

    @property
    def ages(self) -> NDArray[np.int64]:
        return np.arange(self.first_age, self.last_age + 1)

    @property
    def is_split(self) -> bool:
        """Whether cardiovascular deaths are given apart from others."""
        return "cardiovascular" in self.columns

    @property
    def may_carry_on(self) -> bool:
        """Whether the last row can stand for all older ages without a caveat.

        That is so for an open group from 100 or later. Death rates level off there, and one rate is close enough.
        """
        return self.ends_open and self.last_age >= _LEVELLING_AGE

    @property
    def blanks(self) -> int:
        """The number of cells that have not been typed yet."""
        return sum(column.count(None) for column in self.columns.values())

    def risks(self, cause: Cause = "all_causes") -> Floats:
        """The risk at each age, in a new array.

        In split rows the causes act independently: all causes = 1 − (1 − cardiovascular)(1 − other).
        """
        if cause == "all_causes" and self.is_split:
            cardiovascular = self.risks("cardiovascular")
            other = self.risks("other")
            return np.minimum(cardiovascular + other * (1 - cardiovascular), 1)
        return np.array(self.columns[cause], dtype=float)

    def risks_at(self, ages: ArrayLike, cause: Cause = "all_causes") -> Floats:
        """The risks at these whole ages. An age outside the table takes the nearest row."""
        indices = np.clip(ages, self.first_age, self.last_age) - self.first_age
        return self.risks(cause)[indices]

    def life_expectancy(self, age: int) -> float:
        """The mean years left at this age, with a constant hazard within each year and no one living past 150.

        Someone alive at the start of a year lives, on average, q / hazard of it.
        """
        risks = self.risks_at(np.arange(age, max(OLDEST_AGE, age + 1)))
        survival = np.cumprod(np.append(1, 1 - risks[:-1]))
        years_lived = np.divide(risks, hazard(risks), out=np.ones(len(risks)), where=risks > 0)
        return float(survival @ years_lived)


class MortalityTable(BaseModel):
    """A named table of yearly risks of death, with rows for men, for women or for both sexes together."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    name: Annotated[str, Field(min_length=1)]
    source: str = ""
    """Where the figures come from. Captions quote it."""
    note: str = ""
    sexes: Annotated[dict[Sex, Mortality], Field(min_length=1)]

    def __repr__(self) -> str:
        ages = [f"{sex} {rows.first_age} to {rows.last_age}" for sex, rows in self.sexes.items()]
        return f"<MortalityTable {self.name!r}: {', '.join(ages)}>"

    __str__ = __repr__

    @property
    def is_edited(self) -> bool:
        return self.source.endswith(EDITED)

    @property
    def is_split(self) -> bool:
        """Whether every sex has cardiovascular deaths apart from others."""
        return all(rows.is_split for rows in self.sexes.values())

    @property
    def is_finished(self) -> bool:
        """Whether it has no blank cells. No model runs on an unfinished table."""
        return not any(rows.blanks for rows in self.sexes.values())

    @property
    def is_projection(self) -> bool:
        """Whether it is a country's bundled table, or was made from one."""
        return RATES_SOURCE in self.source

    @property
    def title(self) -> str:
        """Its name as the window shows it."""
        if self.is_projection and self.name in countries():
            return countries()[self.name].title
        return self.name

    @property
    def label(self) -> str:
        """Its name for a caption, which must not let edited figures pass for their publisher's."""
        if self.is_edited and "edited" not in self.name:
            return f"{self.title} (edited)"
        return self.title

    @property
    def adjustments(self) -> list[str]:
        """The sentences of its note that say how it was scaled, smoothed or improved, in the order that was done."""
        return _ADJUSTMENT.findall(self.note)

    def with_adjustment(self, words: str) -> Self:
        """This table, with a note of what was done to it. `words` must end with the ages, in brackets."""
        return self.model_copy(update={"note": f"{self.note} Adjusted: {words}.".lstrip()})

    @property
    def own_note(self) -> str:
        """Its note without the `adjustments`."""
        return _ADJUSTMENT.sub("", self.note).strip()

    def with_adjustments_of(self, other: "MortalityTable") -> Self:
        """This table, with the other's adjustments in place of its own, as when it has gone back to those values."""
        if self.adjustments == other.adjustments:
            return self
        return self.model_copy(update={"note": " ".join([self.own_note, *other.adjustments]).strip()})

    @property
    def credit(self) -> str:
        """A few sentences for a caption, which name the table and its source, and say how it was adjusted."""
        source = self.source
        if len(source) > _LONGEST_CREDITED_SOURCE:
            source = f"{source[:_LONGEST_CREDITED_SOURCE]}…"
        source = source.rstrip(".") or "No source is given"
        sentences = [f"Death rates: {self.label}. {source}.", *self.adjustments[:_MOST_CREDITED_ADJUSTMENTS]]
        if len(self.adjustments) > _MOST_CREDITED_ADJUSTMENTS:
            sentences.append("The table's note has further adjustments.")
        return " ".join(sentences)

    def marked_against(self, original: "MortalityTable") -> Self:
        """This table, with its source saying whether it differs from the original. The mark travels into studies."""
        source = self.source.removesuffix(EDITED)
        if source and (original.is_edited or self.sexes != original.sexes):
            source += EDITED
        return self.model_copy(update={"source": source})

    def for_sex(self, sex: Sex) -> Mortality | None:
        """That sex's rows, or else those for both sexes, or else None."""
        return self.sexes.get(sex) or self.sexes.get("both")

    def as_columns(self) -> dict[str, NDArray[Any]]:
        """The program's own CSV form, with a row for each sex and age. The causes are NaN where they are unknown.

        If any sex ends in an open group, the column `open_group` is 1 in that row and 0 in the others.
        """
        all_rows = list(self.sexes.values())
        columns: dict[str, NDArray[Any]] = {
            "sex": np.repeat(list(self.sexes), [len(rows.ages) for rows in all_rows]),
            "age": np.concatenate([rows.ages for rows in all_rows]),
        }
        for cause in CAUSES:
            columns[cause] = np.concatenate([_risks_or_nan(rows, cause) for rows in all_rows])
        if any(rows.ends_open for rows in all_rows):
            is_open = [(rows.ages == rows.last_age) & rows.ends_open for rows in all_rows]
            columns["open_group"] = np.concatenate(is_open).astype(int)
        return columns


def _risks_or_nan(rows: Mortality, cause: Cause) -> Floats:
    if rows.is_split or cause == "all_causes":
        return rows.risks(cause)
    return np.full(len(rows.ages), np.nan)
