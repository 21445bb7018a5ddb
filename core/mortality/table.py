"""The mortality table. It never changes: an edit makes a new one."""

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

_Probability = Annotated[float, Field(ge=0, le=1, strict=True)]


def hazard(probability: ArrayLike) -> Floats:
    """The yearly hazard −log(1 − q), which is infinite where q is 1."""
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.asarray(probability, dtype=float))


def probability(yearly_hazard: ArrayLike) -> Floats:
    """The yearly probability of death 1 − exp(−hazard)."""
    return -np.expm1(-np.asarray(yearly_hazard, dtype=float)) + 0.0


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
        """NaN stands for a value that has not been typed yet, here and in every array that comes back."""
        values = {
            cause: tuple(None if value != value else value for value in np.asarray(column, dtype=float).tolist())
            for cause, column in columns.items()
        }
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
        return self.first_age + len(next(iter(self.columns.values()))) - 1

    @property
    def ages(self) -> NDArray[np.int64]:
        return np.arange(self.first_age, self.last_age + 1)

    @property
    def is_split(self) -> bool:
        return "cardiovascular" in self.columns

    @property
    def may_carry_on(self) -> bool:
        """From 100, death rates level off, and an open group's one rate is close enough for every age in it."""
        return self.ends_open and self.last_age >= 100

    @property
    def blanks(self) -> int:
        return sum(column.count(None) for column in self.columns.values())

    def risks(self, cause: Cause = "all_causes") -> Floats:
        """A column. Causes act independently: all causes = 1 − (1 − cardiovascular)(1 − other)."""
        if cause == "all_causes" and self.is_split:
            cardiovascular, other = self.risks("cardiovascular"), self.risks("other")
            return np.minimum(cardiovascular + other * (1 - cardiovascular), 1)
        return np.array(self.columns[cause], dtype=float)

    def risks_at(self, ages: ArrayLike, cause: Cause = "all_causes") -> Floats:
        """The column at these ages, each outside the table taking the nearest row."""
        return self.risks(cause)[np.clip(ages, self.first_age, self.last_age) - self.first_age]

    def life_expectancy(self, age: int) -> float:
        """Years left at this age, with a constant hazard within each year and no one living past 150."""
        risks = self.risks_at(np.arange(age, max(OLDEST_AGE, age + 1)))
        alive = np.cumprod(np.append(1, 1 - risks[:-1]))
        return float(alive @ np.divide(risks, hazard(risks), out=np.ones(len(risks)), where=risks > 0))


class MortalityTable(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    name: Annotated[str, Field(min_length=1)]
    source: str = ""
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
        return all(rows.is_split for rows in self.sexes.values())

    @property
    def is_finished(self) -> bool:
        return not any(rows.blanks for rows in self.sexes.values())

    @property
    def is_projection(self) -> bool:
        """Whether it is a country's bundled table, or was made from one."""
        return RATES_SOURCE in self.source

    @property
    def title(self) -> str:
        """Its name as the window shows it."""
        return countries()[self.name].title if self.is_projection and self.name in countries() else self.name

    @property
    def label(self) -> str:
        """Its name for a caption, which must not let edited figures pass for their publisher's."""
        return f"{self.title} (edited)" if self.is_edited and "edited" not in self.name else self.title

    @property
    def credit(self) -> str:
        source = self.source if len(self.source) <= 400 else f"{self.source[:400]}…"
        return f"Death rates: {self.label}. {source.rstrip('.') or 'No source is given'}."

    def marked_against(self, original: "MortalityTable") -> Self:
        """With its source saying whether it has been edited. That travels with it into studies."""
        source = self.source.removesuffix(EDITED)
        is_edited = bool(source) and (original.is_edited or self.sexes != original.sexes)
        return self.model_copy(update={"source": source + EDITED * is_edited})

    def for_sex(self, sex: Sex) -> Mortality | None:
        """That sex's rows, or else those for both sexes."""
        return self.sexes.get(sex) or self.sexes.get("both")

    def as_columns(self) -> dict[str, NDArray[Any]]:
        """The program's own CSV form. The causes are NaN where they are unknown."""
        parts = list(self.sexes.values())
        risks = {
            str(cause): np.concatenate(
                [rows.risks(cause) if rows.is_split or cause == "all_causes" else rows.ages * np.nan for rows in parts]
            )
            for cause in CAUSES
        }
        sexes = np.repeat(list(self.sexes), [len(rows.ages) for rows in parts])
        if any(rows.ends_open for rows in parts):
            is_open = [(rows.ages == rows.last_age) & rows.ends_open for rows in parts]
            risks["open_group"] = np.concatenate(is_open).astype(int)
        return {"sex": sexes, "age": np.concatenate([rows.ages for rows in parts]), **risks}
