"""The command that gives a result again."""

import re
from collections.abc import Iterable
from typing import Any

from core.base.number_text import format_number
from core.cli.arguments import flag
from core.frame.inputs import Inputs
from core.frame.specs import Spec
from core.mortality.bundled import origin_of
from core.mortality.table import MortalityTable

_NEEDS_NO_QUOTES = re.compile(r"[\w.,:=/+-]+")
# A leading dash would be read as a flag, and some shell expands each of the others even between double quotes.
_UNSAFE = re.compile(r"^-|[$`%!]")


def command_line(words: Iterable[str]) -> str:
    """The `lifegain` command with these words. Double quotes work in the shells of Windows and Linux alike."""
    return " ".join(map(_quoted, ("lifegain", *words)))


def _quoted(word: str) -> str:
    if _NEEDS_NO_QUOTES.fullmatch(word):
        return word
    return '"' + word.replace('"', '\\"') + '"'


def command_for(model: str, inputs: Inputs, study: str) -> tuple[str, bool]:
    """The command for these inputs, and whether it needs the study of that name.

    It does for what no flag can spell: edited rows, a tracing, or the user's own table.
    """
    words = ["run", model]
    defaults = inputs.defaults()
    for name, value in inputs.applying(dict(inputs)).items():
        spec = inputs.specs()[name]
        if value == defaults[name] or not spec.in_study:
            continue
        after_flag = _words_after_flag(spec, value)
        if after_flag is None:
            return command_line(["run", model, "--study", study]), True
        words += [flag(name), *after_flag]
    return command_line(words), False


def _words_after_flag(spec: Spec, value: Any) -> list[str] | None:
    """None if the value cannot be typed on a command line."""
    if isinstance(value, MortalityTable) and value == origin_of(value):
        return [value.name]
    if value is True:
        return []
    if isinstance(value, int | float):
        return [format_number(value)]
    words = [value] if isinstance(value, str) else spec.flag_words(value)
    if not words or _UNSAFE.search(" ".join(words)):
        return None
    return words
