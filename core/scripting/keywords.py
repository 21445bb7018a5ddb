"""From a script's keywords to the arguments that the same flags would give, and from flags to keywords in messages."""

import os
import re
from argparse import Action, ArgumentParser, Namespace, _AppendAction
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from core.base.errors import InputError, UserError, blaming
from core.base.number_text import format_number, quote
from core.cli.arguments import EXPORT_FLAGS, PICTURE_FLAGS
from core.frame.specs import Choice, Number, Spec, Words
from core.mortality.table import MortalityTable
from core.storage.cells.in_memory import in_memory

_TABLES = ("table", "cardiovascular")
_WORDS_FOR_TRUTH = ({True: "yes", False: "no"}, {True: "on", False: "off"})


class Keywords:
    """The keywords of one function, which are the flags of one command."""

    def __init__(self, function: str, parser: ArgumentParser, specs: Mapping[str, Spec]) -> None:
        self._function = function
        self._parser = parser
        self._specs = specs
        # argparse offers no public list of a parser's flags.
        self._actions = {action.dest: action for action in parser._actions if action.dest != "help"}

    def arguments(self, given: Mapping[str, Any]) -> Namespace:
        """The arguments that the command line would have. A keyword that is None is taken as not given."""
        needed = ["unused" for action in self._actions.values() if action.required]
        arguments = self._parser.parse_args(needed)
        for name, value in given.items():
            self._check_name(name)
            if value is not None:
                with blaming(name):
                    setattr(arguments, name, self._argument(self._actions[name], value))
        return arguments

    def reworded(self, text: str) -> str:
        """The message with keywords in place of flags: `--start-age` becomes `start_age=`."""
        text = re.sub(r"--(map|where) (\w+)=(\w+|…)", r'\1={"\2": \3}', text)
        text = re.sub(r"--curve-(sheet|columns) (\w+)=([A-Z,]+)", r'curve_\1={"\2": \3}', text)
        text = re.sub(r"--incidence (percent|share)", r'incidence="\1"', text)
        text = re.sub(r"\} (?:map|where)=\{", ", ", text)
        return re.sub(r"(?<![\w-])--([a-z][a-z-]*)( (?=[A-Z]{2}|\d))?", self._keyword_for, text)

    def _keyword_for(self, flag: re.Match[str]) -> str:
        name = flag[1].replace("-", "_")
        return f"{name}=" if name in self._actions else flag[0]

    def _check_name(self, name: str) -> None:
        if name not in self._actions:
            message = f"{self._function}() has no keyword {name!r}."
            if similar := get_close_matches(name, self._actions, n=1):
                message += f" Did you mean {similar[0]!r}?"
            raise TypeError(message)
        if name in (*EXPORT_FLAGS, *PICTURE_FLAGS, "language"):
            raise TypeError(
                f"{self._function}() writes no figures or reports, so it does not take {name!r}. "
                "The lifegain command does."
            )
        if name == "life_table":
            raise TypeError(f"{self._function}() does not take {name!r}. Call lifegain.life_table(table) for that.")

    def _argument(self, action: Action, value: Any) -> Any:
        spec = self._specs.get(action.dest)
        if action.nargs == 0:
            return _switch(value)
        if isinstance(action, _AppendAction):
            return _repeated(value)
        if action.dest in _TABLES:
            return value if isinstance(value, MortalityTable) else _file_or_columns(value)
        if action.type is Path:
            return _path(value)
        if action.metavar == "FILE":
            return _file_or_columns(value)
        if isinstance(spec, Number):
            # It stays a number, since the text "1.234" can mean a thousand where whole numbers are needed.
            return value
        if isinstance(spec, Choice) and isinstance(value, bool | np.bool_):
            return _word_for_truth(spec, bool(value))
        if isinstance(spec, Words) and spec.is_list:
            return ",".join(_one_or_many(value)) or "none"
        text = _text(value)
        if action.choices and text not in action.choices:
            raise UserError(f"{quote(text)} is not allowed. Choose from: {', '.join(action.choices)}.")
        return text


def with_keywords(error: UserError, keywords: Keywords) -> None:
    """Reword an error for a script: it begins with the keywords that it is about."""
    message = keywords.reworded(str(error))
    if isinstance(error, InputError) and error.fields:
        message = f"{' and '.join(error.fields)}: {message}"
    error.args = (message,)


def _switch(value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise UserError(f"give True or False, not {quote(str(value))}.")
    return bool(value)


def _word_for_truth(spec: Choice, value: bool) -> str:
    """True is "yes" or "on" where that is an option. Any other choice will refuse "True"."""
    for words in _WORDS_FOR_TRUTH:
        if set(spec.options) == set(words.values()):
            return words[value]
    return str(value)


def _text(value: Any) -> str:
    if isinstance(value, Real) and not isinstance(value, bool):
        return format_number(float(value))
    return str(value)


def _one_or_many(value: Any) -> list[str]:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_text(one) for one in value]
    return [_text(value)]


def _repeated(value: Any) -> list[str]:
    """What a repeatable flag would collect. A dict stands for pairs such as `--map arm=trt`."""
    if not isinstance(value, Mapping):
        return _one_or_many(value)
    return [f"{name}={text}" for name, texts in value.items() for text in _one_or_many(texts)]


def _path(value: Any) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise UserError(f"give a path, not {type(value).__name__}.")
    return Path(value)


def _file_or_columns(value: Any) -> Any:
    """Text stays text, since it may be the name of a table or a country."""
    if isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return Path(value)
    return in_memory(value)
