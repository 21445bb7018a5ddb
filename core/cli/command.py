"""The command that gives a result again."""

import re
from collections.abc import Iterable

from core.base.number_text import format_number
from core.cli.arguments import flag
from core.frame.inputs import Inputs
from core.mortality.bundled import origin_of
from core.mortality.table import MortalityTable


def command_line(words: Iterable[str]) -> str:
    """Double quotes work in the shells of Windows and Linux alike."""
    return " ".join(
        word if re.fullmatch(r"[\w.,:=/+-]+", word) else '"' + word.replace('"', '\\"') + '"'
        for word in ("lifegain", *words)
    )


def command_for(model: str, inputs: Inputs, study: str) -> tuple[str, bool]:
    """And whether it needs that study, for what no flag can spell: edited rows, a tracing, the user's table."""
    words, defaults = ["run", model], inputs.defaults()
    for name, value in inputs.applying(dict(inputs)).items():
        if value == defaults[name] or not inputs.specs()[name].in_study:
            continue
        if isinstance(value, MortalityTable) and value == origin_of(value):
            words += [flag(name), value.name]
        elif value is True:
            words.append(flag(name))
        elif isinstance(value, int | float):
            words += [flag(name), format_number(value)]
        elif (own := [value] if isinstance(value, str) else inputs.specs()[name].flag_words(value)) and not re.search(
            r"^-|[$`%!]", " ".join(own)
        ):
            words += [flag(name), *own]
        else:
            return command_line(["run", model, "--study", study]), True
    return command_line(words), False
