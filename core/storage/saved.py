"""The JSON files that the program saves: studies, and the library's tables. Each has a `format_version`."""

import json
import re
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from core.base.about import NAME
from core.base.errors import UserError

_Content = TypeVar("_Content", bound=BaseModel)
_LIST_OF_NUMBERS = re.compile(r"\[\n[-+\d.e,\s]+\]")


class NewerFile(UserError):
    """The file is from a later version of the program, and is not damaged. `sign` says what shows that."""

    def __init__(self, sign: str) -> None:
        super().__init__(f"it is from a newer version of {NAME} ({sign}). Update {NAME} to open it.")


def damaged(why: object) -> UserError:
    """The error to raise for a file that cannot be understood."""
    reason = str(why).rstrip(".")
    return UserError(f"it is damaged, or not a {NAME} file: {reason}.")


def dump(content: BaseModel, version: int) -> bytes:
    """The bytes of a file: indented JSON in UTF-8, with `version` as its `format_version`."""
    fields = {"format_version": version, **content.model_dump()}
    text = json.dumps(fields, indent=2, ensure_ascii=False, allow_nan=False)
    # A line for each column of numbers, rather than for each number.
    text = _LIST_OF_NUMBERS.sub(_on_one_line, text)
    return f"{text}\n".encode(errors="replace")


def _on_one_line(bracketed: re.Match[str]) -> str:
    numbers = bracketed[0][1:-1].split()
    return f"[{' '.join(numbers)}]"


def load(kind: type[_Content], content: bytes, version: int) -> _Content:
    """A file's bytes as the pydantic model `kind`. `version` is the newest format that the caller can read.

    Errors give the cause, and leave naming the file to the caller.
    """
    fields = _parse_json(content)
    file_version = fields.pop("format_version", None) if isinstance(fields, dict) else None
    # `isinstance` would let true and false through.
    if type(file_version) is not int or file_version < 1:
        raise damaged("it has no whole number as its format_version")
    if file_version > version:
        raise NewerFile(f"format {file_version}, and this one reads up to {version}")
    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise damaged(f"at {place}, {first['msg'].lower()}") from None


def _parse_json(content: bytes) -> Any:
    if not content.strip():
        raise UserError("it is empty.")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise damaged(f"it is not valid JSON at line {error.lineno}, column {error.colno}") from None
    except (ValueError, RecursionError):
        raise damaged("it is not JSON in UTF-8") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise damaged(f"it gives {key!r} twice")
        fields[key] = value
    return fields
