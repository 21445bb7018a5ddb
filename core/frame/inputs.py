"""How a model declares its inputs. The form, the flags, the study file and the messages all come from this."""

from collections.abc import Mapping
from functools import cache
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationInfo, field_validator, model_validator

from core.base.errors import Incomplete, InputError, blaming
from core.base.number_text import quote
from core.base.words import listed
from core.frame.measure import Measure
from core.frame.specs import Choice, Number, Spec, Values
from core.mortality.table import MortalityTable

SEED = Number(
    label="Random seed",
    help="The same seed gives the same random numbers.",
    low=0,
    high=2**32 - 1,
    whole=True,
)


class Inputs(BaseModel):
    """The base of each model's inputs. Building one with a bad value raises InputError.

    Give each field a default, and annotate it with its spec:

        class ExampleInputs(Inputs):
            age: Annotated[int, Number(label="Age", help="At the start.", low=0, high=100, whole=True)] = 50
            sex: Annotated[Sex, SEX] = "male"

    Each value is parsed and checked by its spec, so text such as "50" will do. For a rule that spans fields, add a
    pydantic `model_validator` that raises InputError with the fields' names.

    An instance is complete and valid. A form that is being filled in, or a study, holds `Values` instead: a plain
    mapping, in which two values may conflict. The class methods work on those.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    _typed_units: Mapping[str, str] = PrivateAttr(default={})

    @classmethod
    @cache
    def specs(cls) -> dict[str, Spec]:
        """Each field's spec by the field's name, in the order of declaration."""
        return {name: field.metadata[0] for name, field in cls.model_fields.items()}

    @classmethod
    def defaults(cls) -> dict[str, Any]:
        """Each field's default, in a new dict that the caller may change."""
        return dict(cls._defaults())

    @classmethod
    @cache
    def _defaults(cls) -> dict[str, Any]:
        # pydantic is slow to give them, and each change of an input asks several times.
        return {name: field.get_default(call_default_factory=True) for name, field in cls.model_fields.items()}

    @classmethod
    def without_a_patient(cls) -> dict[str, Any]:
        """The values that New patient gives the personal inputs: None for an awaited one, and otherwise the default."""
        defaults = cls.defaults()
        cleared = {}
        for name, spec in cls.specs().items():
            if spec.personal:
                cleared[name] = None if spec.is_awaited else defaults[name]
        return cleared

    @classmethod
    def table_in(cls, values: Values) -> MortalityTable | None:
        """The mortality table that these values lead to, which a study keeps a copy of.

        Override this if the table may follow from other inputs than `table`.
        """
        table: MortalityTable | None = values.get("table")
        return table

    @field_validator("*", mode="before")
    @classmethod
    def _check_each_field(cls, value: object, info: ValidationInfo) -> object:
        name = str(info.field_name)
        return cls.checked({name: value})[name]

    @classmethod
    def checked(cls, values: Values) -> dict[str, Any]:
        """The values, each parsed and checked by its own spec. Rules that span fields are not applied."""
        specs = cls.specs()
        parsed = {}
        for name, value in values.items():
            with blaming(name):
                parsed[name] = specs[name].check(value)
        return parsed

    @classmethod
    def applying(cls, values: Values) -> dict[str, Any]:
        """The values, without those whose `needs` are not met. Defaults stand in for any that are absent."""
        complete = {**cls.defaults(), **values}
        specs = cls.specs()

        def applies(spec: Spec) -> bool:
            if not spec.applies(complete):
                return False
            # Limits go out of sight with the value that they belong to.
            if spec.needs and spec.needs.forgets:
                return specs[spec.needs.field].applies(complete)
            return True

        return {name: value for name, value in values.items() if applies(specs[name])}

    @model_validator(mode="after")
    def _check_tables_and_needs(self) -> Self:
        values = dict(self)
        _check_awaited_are_given(self.specs(), values)
        for name, spec in self.specs().items():
            value = values[name]
            if isinstance(value, MortalityTable) and not value.is_finished:
                message = f"the table {quote(value.name)} is unfinished: some cells are blank."
                raise InputError(message, name, remedy="open")
            needs = spec.needs
            if needs is None or not needs.words:
                continue
            if not spec.applies(values) and value != self.defaults()[name]:
                raise InputError(f"the first of these applies only {needs.words}.", name, needs.field)
        return self

    def plain(self) -> dict[str, Any]:
        """The values for JSON, with each mortality table as its name."""
        specs = self.specs()
        return {name: specs[name].plain(value) for name, value in self}

    def typed_in(self, units: Mapping[str, str]) -> Self:
        """The same inputs, which give each family of measures first in this unit. The values stay as they are."""
        inputs = self.model_copy()
        inputs._typed_units = units
        return inputs

    def typed_unit(self, measure: Measure) -> str:
        """The unit in which this measure was typed."""
        return self._typed_units.get(measure.family, measure.unit)

    def describe_value(self, name: str, value: Any) -> str:
        """A value of this input as the window shows it. A measure comes first in the unit that was typed."""
        spec = self.specs()[name]
        if isinstance(spec, Measure):
            return spec.describe(value, self.typed_unit(spec))
        return spec.describe(value)

    def describe(self) -> str:
        """The inputs that `described` lists, in one line for a caption."""
        return "; ".join(f"{label}: {text}" for label, text in self.described())

    def described(self) -> list[tuple[str, str]]:
        """The label and shown value of each input that applies, leaving out any that is empty or switched off."""
        specs = self.specs()
        return [(specs[name].label, self.describe_value(name, getattr(self, name))) for name in self.described_names()]

    def described_names(self) -> list[str]:
        """The names of the inputs that `described` lists."""
        specs = self.specs()
        return [name for name, value in self.applying(dict(self)).items() if not _is_empty_or_off(specs[name], value)]


def _check_awaited_are_given(specs: Mapping[str, Spec], values: Values) -> None:
    missing = [name for name, spec in specs.items() if spec.is_awaited and values[name] is None]
    if missing:
        labels = listed([specs[name].label.lower() for name in missing])
        raise Incomplete(f"still to be given: {labels}.", *missing)


def _is_empty_or_off(spec: Spec, value: object) -> bool:
    if value is None:
        # For other kinds None is worth reporting: it stands for the published rows, for example.
        return isinstance(spec, Number | Choice)
    return value in ("", ()) or value is False
