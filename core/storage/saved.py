"""The JSON files that the program saves: studies, and the library's tables. Each has a `format_version`.

A file that cannot be understood is either damaged or newer. A damaged one may be set aside and replaced from its
backup. A newer one is left as it is, for the version that wrote it.
"""

import json
import re
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from core.base.about import NAME
from core.base.errors import UserError
from core.storage.files import naming, read_if_possible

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
        # Damage changes or removes what was there. It does not add a key and leave all else in order.
        has_only_new_keys = all(fault["type"] == "extra_forbidden" for fault in error.errors())
        if has_only_new_keys and file_version == version:
            raise NewerFile(first_fault(error)) from None
        raise damaged(first_fault(error)) from None


def first_fault(error: ValidationError) -> str:
    """Where a file's content was first refused, and why."""
    fault = error.errors()[0]
    place = ".".join(map(str, fault["loc"]))
    if fault["type"] == "extra_forbidden":
        return f"it has the unknown key {place}"
    return f"at {place}, {fault['msg'].lower()}"


def check_replaceable(kind: type[BaseModel], path: Path, version: int) -> None:
    """Raise a NewerFile that names the file if a later version wrote it. An absent or damaged file passes."""
    with naming(f"{path} is left as it is"):
        try:
            load(kind, read_if_possible(path) or b"", version)
        except NewerFile:
            raise
        except UserError:
            return


def check_against_backup(path: Path, backup: Path, version: int) -> None:
    """Raise NewerFile if a file whose content was refused is sound JSON, and the same as its backup.

    Damage does not strike two files alike, so a later version wrote that content.
    """
    content = read_if_possible(path)
    if content is None or content != read_if_possible(backup):
        return
    try:
        fields = _parse_json(content)
    except UserError:
        return
    if isinstance(fields, dict) and fields.get("format_version") == version:
        raise NewerFile("it has a value that this one does not know")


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
