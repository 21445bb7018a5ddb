"""Studies: every model's inputs, with a copy of each table that they use."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict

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
"""Each model's values by field. Every value is allowed by itself, though two may conflict. Any may be absent."""


class StudyFile(BaseModel):
    model_config = ConfigDict(extra="forbid")

    program_version: str = ""
    inputs: dict[str, dict[str, Any]]
    """A table is given by its key in `tables`."""
    tables: dict[str, MortalityTable] = {}


def pack(study: Study) -> StudyFile:
    tables: dict[str, MortalityTable] = {}

    def plain(name: str, field: str, value: Any) -> Any:
        if not isinstance(value, MortalityTable):
            return models.load(name).inputs.specs()[field].plain(value)
        key = value.name
        while tables.setdefault(key, value) != value:
            key += "+"
        return key

    inputs = {
        name: {field: plain(name, field, value) for field, value in values.items()}
        for name, values in _only(study, lambda spec: spec.in_study).items()
    }
    return StudyFile(program_version=VERSION, inputs=inputs, tables=tables)


def unpack(content: StudyFile) -> Study:
    study: dict[str, dict[str, Any]] = {}
    for name, values in content.inputs.items():
        specs = models.load(name).inputs.specs() if name in models.TITLES else {}
        study[name] = {}
        for field, value in values.items():
            if field not in specs:
                if content.program_version != VERSION:
                    raise saved.NewerFile(f"it has the input {quote(f'{name}.{field}')}")
                raise saved.damaged(f"there is no input {quote(f'{name}.{field}')}")
            if isinstance(specs[field], TableChoice) and isinstance(value, str):
                value = content.tables.get(value, value)
            try:
                study[name][field] = specs[field].check(value)
            except UserError as error:
                raise saved.damaged(f"at inputs.{name}.{field}, {error}") from None
    return study


def with_defaults(study: Study) -> Study:
    return {name: {**models.load(name).inputs.defaults(), **study.get(name, {})} for name in models.TITLES}


def without_patient(study: Study) -> Study:
    """The part that may be stored unasked."""
    return _only(study, lambda spec: spec.in_study and not spec.personal)


def _only(study: Study, wanted: Callable[[Spec], bool]) -> Study:
    return {
        name: {field: value for field, value in values.items() if wanted(models.load(name).inputs.specs()[field])}
        for name, values in study.items()
    }


def read_study(path: Path) -> Study:
    with naming(path.name or path):
        return unpack(saved.load(StudyFile, read_bytes(path), FORMAT_VERSION))


def write_study(path: Path, study: Study) -> None:
    whole = {
        name: {**values, "table": models.load(name).inputs.table_in(values)} if "table" in values else values
        for name, values in with_defaults(study).items()
    }
    write_bytes(path, saved.dump(pack(whole), FORMAT_VERSION))
