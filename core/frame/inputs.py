"""How a model declares its inputs. The form, the flags, the study file and the messages all come from this."""

from functools import cache
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationInfo, field_validator, model_validator

from core.base.errors import Incomplete, InputError, blaming
from core.base.number_text import quote
from core.base.words import listed
from core.frame.specs import Choice, Number, Spec, Values
from core.mortality.table import MortalityTable

SEED = Number(
    label="Random seed", help="The same seed gives the same random numbers.", low=0, high=2**32 - 1, whole=True
)


class Inputs(BaseModel):
    """Base of each model's inputs. Building one with a bad value raises InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    @cache
    def specs(cls) -> dict[str, Spec]:
        return {name: field.metadata[0] for name, field in cls.model_fields.items()}

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        return dict(cls._defaults())

    @classmethod
    @cache
    def _defaults(cls) -> dict[str, Any]:
        """pydantic is slow to give them, and each change of an input asks several times."""
        return {name: field.get_default(call_default_factory=True) for name, field in cls.model_fields.items()}

    @classmethod
    def without_a_patient(cls) -> dict[str, Any]:
        """Each personal input as New patient leaves it."""
        defaults = cls.defaults()
        return {
            name: None if spec.is_awaited else defaults[name] for name, spec in cls.specs().items() if spec.personal
        }

    @classmethod
    def table_in(cls, values: Values) -> MortalityTable | None:
        """The mortality table that these values lead to, which a study keeps a copy of."""
        table: MortalityTable | None = values.get("table")
        return table

    @field_validator("*", mode="before")
    @classmethod
    def _check_each_field(cls, value: object, info: ValidationInfo) -> object:
        name = str(info.field_name)
        return cls.checked({name: value})[name]

    @classmethod
    def checked(cls, values: Values) -> dict[str, Any]:
        """Each value parsed and checked by itself."""
        specs, kept = cls.specs(), {}
        for name, value in values.items():
            with blaming(name):
                kept[name] = specs[name].check(value)
        return kept

    @classmethod
    def applying(cls, values: Values) -> dict[str, Any]:
        """The values, without those that do not apply."""
        complete = {**cls.defaults(), **values}
        specs = cls.specs()

        def applies(spec: Spec) -> bool:
            # Limits go out of sight with the value that they belong to.
            owner = specs[spec.needs.field] if spec.needs and spec.needs.forgets else None
            return spec.applies(complete) and (owner is None or owner.applies(complete))

        return {name: value for name, value in values.items() if applies(specs[name])}

    @model_validator(mode="after")
    def _check_tables_and_needs(self) -> Self:
        values = dict(self)
        if awaited := {name: spec for name, spec in self.specs().items() if spec.is_awaited and values[name] is None}:
            labels = listed([spec.label.lower() for spec in awaited.values()])
            raise Incomplete(f"still to be given: {labels}.", *awaited)
        for name, spec in self.specs().items():
            if isinstance(table := values[name], MortalityTable) and not table.is_finished:
                raise InputError(
                    f"the table {quote(table.name)} is unfinished: some cells are blank.", name, remedy="open"
                )
            if spec.needs and spec.needs.words and not spec.applies(values) and values[name] != self.defaults()[name]:
                raise InputError(f"the first of these applies only {spec.needs.words}.", name, spec.needs.field)
        return self

    def plain(self) -> dict[str, Any]:
        """The values for JSON, with each table as its name."""
        return {name: self.specs()[name].plain(value) for name, value in self}

    def describe(self) -> str:
        """Every input in one line, for a caption."""
        return "; ".join(f"{label}: {text}" for label, text in self.described())

    def described(self) -> list[tuple[str, str]]:
        specs = self.specs()
        given = {
            name: value
            for name, value in self.applying(dict(self)).items()
            if value not in ("", ())
            and value is not False
            and not (value is None and isinstance(specs[name], Number | Choice))
        }
        return [(specs[name].label, specs[name].describe(value)) for name, value in given.items()]
