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
    def __init__(self, sign: str) -> None:
        super().__init__(f"it is from a newer version of {NAME} ({sign}). Update {NAME} to open it.")


def damaged(why: object) -> UserError:
    return UserError(f"it is damaged, or not a {NAME} file: {str(why).rstrip('.')}.")


def dump(content: BaseModel, version: int) -> bytes:
    text = json.dumps(
        {"format_version": version, **content.model_dump()}, indent=2, ensure_ascii=False, allow_nan=False
    )
    # A line for each column of numbers, rather than for each number.
    text = _LIST_OF_NUMBERS.sub(lambda match: "[" + " ".join(match[0][1:-1].split()) + "]", text)
    return f"{text}\n".encode(errors="replace")


def load(kind: type[_Content], content: bytes, version: int) -> _Content:
    """Errors give the cause, and leave naming the file to the caller."""
    if not content.strip():
        raise UserError("it is empty.")
    try:
        fields = json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise damaged(f"it is not valid JSON at line {error.lineno}, column {error.colno}") from None
    except (ValueError, RecursionError):
        raise damaged("it is not JSON in UTF-8") from None
    found = fields.pop("format_version", None) if isinstance(fields, dict) else None
    if type(found) is not int or found < 1:
        raise damaged("it has no whole number as its format_version")
    if found > version:
        raise NewerFile(f"format {found}, and this one reads up to {version}")
    try:
        return kind.model_validate(fields)
    except ValidationError as error:
        first = error.errors()[0]
        raise damaged(f"at {'.'.join(map(str, first['loc']))}, {first['msg'].lower()}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise damaged(f"it gives {key!r} twice")
        fields[key] = value
    return fields
