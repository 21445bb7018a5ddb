"""The command that gives a result again. It is printed in exports, so it names no folder and no patient."""

import re
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from core import models
from core.base.number_text import format_number
from core.base.words import listed
from core.cli.arguments import EXPORT_FLAGS, PICTURE_FLAGS, file_flags, flag, run_parser
from core.cli.shells import POSIX
from core.frame.inputs import Inputs
from core.frame.specs import Spec
from core.mortality.bundled import origin_of
from core.mortality.library import Library
from core.mortality.table import MortalityTable
from core.studies.study import Study, read_study

_PROGRAM = "lifegain"
_ANY_STUDY = "study.lifegain"
_OUTPUT_FLAGS = (*EXPORT_FLAGS, *PICTURE_FLAGS, "save", "language")
"""These have no effect on the result, and a pasted command must not write over the files that they named."""
_TABLE_FLAGS = ("table", "cardiovascular")
# A leading dash would be read as a flag, and Windows PowerShell drops a double quote.
_UNSAFE = re.compile(r'^-|"')


def command_line(words: Iterable[str]) -> str:
    """The `lifegain` command with these words, for a POSIX shell. `shells.spellings` gives it for the others."""
    return POSIX.line([_PROGRAM, *words])


def is_command(paragraph: str) -> bool:
    """True when the paragraph is a command, and not a sentence about one."""
    return paragraph.startswith(f"{_PROGRAM} ")


def how_to_repeat(model: str, inputs: Inputs, saved_study: str, added: Mapping[str, int]) -> list[str]:
    """Return the command for the window's inputs, after a sentence on anything else that it needs.

    `saved_study` is the name of the open study's file, or empty if there is none that may be shown. `added` are flags
    to put after the rest.
    """
    study = saved_study or _ANY_STUDY
    command, needs_study = command_for(model, inputs, study)
    for name, value in added.items():
        command += f" {flag(name)} {value}"
    sentences = _on_stored_rows(inputs, given=())
    if needs_study:
        sentences.append(f"Some inputs have no flag, so they must be saved in {study}, with File > Save study.")
    return [*sentences, command]


def how_to_repeat_run(arguments: Namespace, inputs: Inputs) -> list[str]:
    """Return the command for a run with these arguments, after a sentence on anything else that it needs."""
    given = _given_flags(arguments)
    sentences = _on_stored_rows(inputs, given)
    if "study" in given and _has_a_patient(read_study(given["study"])):
        # A patient's study is often named after them.
        command, needs_study = command_for(arguments.model, inputs, _ANY_STUDY)
        has_file_of_rows = any(name in given for name in _stored_inputs(inputs))
        if not needs_study and not has_file_of_rows:
            return [*sentences, command]
        given["study"] = _ANY_STUDY
        sentences.append(f"The study is called {_ANY_STUDY} here, since its own name may be a patient's.")
    files = _without_folders({name: given[name] for name in file_flags(arguments.model) if name in given})
    if files:
        sentences.append(f"Run the command in a folder that has {listed(list(dict.fromkeys(files.values())))}.")
    words = ["run", arguments.model]
    for name, value in (given | files).items():
        words += _flag_with(name, value)
    return [*sentences, command_line(words)]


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
            return command_line(["run", model, *_flag_with("study", study)]), True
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


def _has_a_patient(study: Study) -> bool:
    """True when any model in the study has a personal input that is filled in and is not its default."""
    for model, values in study.items():
        inputs = models.load(model).inputs
        defaults = inputs.defaults()
        for name, value in values.items():
            if inputs.specs()[name].personal and value not in (None, defaults[name]):
                return True
    return False


def _stored_inputs(inputs: Inputs) -> list[str]:
    """Return the names of the inputs that are kept in the data folder, and in no study."""
    return [name for name, spec in inputs.specs().items() if not spec.in_study]


def _on_stored_rows(inputs: Inputs, given: Iterable[str]) -> list[str]:
    """Return a sentence for each input that the command will take from the data folder."""
    stored = [name for name in _stored_inputs(inputs) if name not in given]
    return [
        f"The command uses the {name} that are stored on the computer that runs it. {flag(name)} takes a file of them."
        for name in stored
    ]


def _given_flags(arguments: Namespace) -> dict[str, Any]:
    """Return the values of the flags that were given and bear on the result, with the model's inputs first."""
    unset = vars(run_parser(arguments.model).parse_args([]))
    given = {}
    for name in sorted(vars(arguments), key=lambda name: name in unset):
        value = getattr(arguments, name)
        if name not in _OUTPUT_FLAGS and value != unset.get(name):
            given[name] = value
    return given


def _flag_with(name: str, value: Any) -> list[str]:
    """Return the words that give a flag this value, or each of a list of values."""
    if value is True:
        return [flag(name)]
    if isinstance(value, list):
        return [word for each in value for word in _flag_with(name, each)]
    if value.startswith("-"):
        return [f"{flag(name)}={value}"]
    return [flag(name), value]


def _without_folders(given: Mapping[str, str | Path]) -> dict[str, str]:
    """Return a name for each flag's file. Files that share a name are put in folders named after their flags."""
    paths = {name: Path(value) for name, value in given.items() if not _is_table_name(name, str(value))}
    uses = Counter(path.name.casefold() for path in set(paths.values()))
    names = {}
    for name, path in paths.items():
        is_ambiguous = uses[path.name.casefold()] > 1
        is_taken = name in _TABLE_FLAGS and Library().key_named(path.name)
        if is_ambiguous or is_taken:
            names[name] = f"{flag(name).removeprefix('--')}/{path.name}"
        else:
            names[name] = path.name
    return names


def _is_table_name(name: str, text: str) -> bool:
    """True when a flag names a country or a table in the library, whose name may have a slash but is no path."""
    return name in _TABLE_FLAGS and bool(Library().key_named(text) or not Path(text).exists())
