"""Studies: every model's inputs, with a copy of each table that they use."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from core import models
from core.base.about import VERSION
from core.base.errors import UserError
from core.base.number_text import quote
from core.frame.specs import Spec, TableChoice
from core.mortality.table import MortalityTable
from core.storage import saved
from core.storage.files import naming, read_bytes, write_bytes

SUFFIX = ".lifegain"
FORMAT_VERSION = 2

Study = Mapping[str, Mapping[str, Any]]
"""Inputs by model and then by field. Each has passed its own check, though two may conflict. Any may be absent."""


class StudyFile(BaseModel):
    """A study as it is saved in JSON."""

    model_config = ConfigDict(extra="forbid")

    program_version: str = ""
    inputs: dict[str, dict[str, Any]]
    """By model and then by field. A mortality table is given by its key in `tables`."""
    tables: dict[str, MortalityTable] = {}

    @model_validator(mode="wrap")
    @classmethod
    def _refuse_by_version(cls, fields: Any, validate: Callable[[Any], Self]) -> Self:
        try:
            return validate(fields)
        except ValidationError as error:
            if not isinstance(fields, dict):
                raise
            raise _refusal(saved.first_fault(error), str(fields.get("program_version"))) from None


def pack(study: Study) -> StudyFile:
    """The study as it is saved, with one copy of each table, and without the inputs that no study keeps."""
    inputs: dict[str, dict[str, Any]] = {}
    tables: dict[str, MortalityTable] = {}
    for name, values in _only(study, lambda spec: spec.in_study).items():
        inputs[name] = {}
        for field, value in values.items():
            if isinstance(value, MortalityTable):
                key = _key_for(value, tables)
                tables.setdefault(key, value)
                inputs[name][field] = key
            else:
                inputs[name][field] = _specs(name)[field].plain(value)
    return StudyFile(program_version=VERSION, inputs=inputs, tables=tables)


def _key_for(table: MortalityTable, tables: Mapping[str, MortalityTable]) -> str:
    """The table's name, with a "+" added for as long as a different table has that key."""
    key = table.name
    while key in tables and tables[key] != table:
        key += "+"
    return key


def unpack(content: StudyFile) -> Study:
    """The inverse of `pack`. Raises UserError if an input is unknown, or its value is not allowed."""
    study: dict[str, dict[str, Any]] = {}
    for name, values in content.inputs.items():
        if name not in models.TITLES:
            raise _refusal(f"it has the unknown model {quote(name)}", content.program_version)
        specs = _specs(name)
        study[name] = {}
        for field, value in values.items():
            if field not in specs:
                input_name = quote(f"{name}.{field}")
                raise _refusal(f"it has the unknown input {input_name}", content.program_version)
            if isinstance(specs[field], TableChoice) and isinstance(value, str):
                value = content.tables.get(value, value)
            try:
                study[name][field] = specs[field].check(value)
            except UserError as error:
                raise _refusal(f"at inputs.{name}.{field}, {error}", content.program_version) from None
    return study


def _refusal(fault: str, program_version: str) -> UserError:
    """A later version may have inputs and choices that this one lacks. From any other version, they are damage."""
    release = _release_numbers(program_version)
    if release > _release_numbers(VERSION):
        return saved.NewerFile(f"{'.'.join(map(str, release))}, and this is {VERSION}")
    return saved.damaged(fault)


def _release_numbers(version: str) -> tuple[int, ...]:
    """The numbers that a version starts with, such as (0, 10, 1) for "0.10.1rc2". Other text has none."""
    numbers = re.match(r"\d{1,9}(\.\d{1,9}){0,3}", version)
    return tuple(map(int, numbers[0].split("."))) if numbers else ()


def with_defaults(study: Study) -> Study:
    """The study with every input of every model. Those that were absent have their defaults."""
    complete = {}
    for name in models.TITLES:
        defaults = models.load(name).inputs.defaults()
        complete[name] = {**defaults, **study.get(name, {})}
    return complete


def without_patient(study: Study) -> Study:
    """The part of the study that may be stored unasked."""
    return _only(study, lambda spec: spec.in_study and not spec.personal)


def _only(study: Study, is_wanted: Callable[[Spec], bool]) -> Study:
    kept = {}
    for name, values in study.items():
        kept[name] = {field: value for field, value in values.items() if is_wanted(_specs(name)[field])}
    return kept


def _specs(model_name: str) -> dict[str, Spec]:
    return models.load(model_name).inputs.specs()


def read_study(path: Path) -> Study:
    """The inputs in a study file. Raises a UserError that names the file if it cannot be read."""
    with naming(path.name or path):
        content = saved.load(StudyFile, read_bytes(path), FORMAT_VERSION)
        return unpack(content)


def write_study(path: Path, study: Study) -> None:
    """Save the study with its defaults filled in, and with the table that each model's inputs lead to."""
    complete = {}
    for name, values in with_defaults(study).items():
        complete[name] = dict(values)
        if "table" in values:
            complete[name]["table"] = models.load(name).inputs.table_in(values)
    write_bytes(path, saved.dump(pack(complete), FORMAT_VERSION))
