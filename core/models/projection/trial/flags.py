"""`--trial` on the command line, with the flags that map its file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from core.base.errors import InputError, blaming
from core.base.number_text import quote
from core.frame.specs import Values
from core.models.projection.trial.reading import TrialFile, remember
from core.models.projection.trial.source import CODES, Mapping, check_names


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading a trial").add_argument
    add(
        "--map",
        action="append",
        default=[],
        metavar="NAME=TEXT",
        help="The file's header for a column, or its code for treated, control, dead, male or female. Repeatable.",
    )
    add("--where", action="append", default=[], metavar="HEADER=TEXT", help="Keep only matching rows. Repeatable.")
    add("--trial-sheet", default="", metavar="NAME", help="The workbook's sheet. Default: the longest visible.")


def read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """The trial that the flags ask for. A new file with no mapping of its own keeps the study's."""
    given = [name for name in ("map", "where", "trial_sheet") if getattr(arguments, name)]
    if "trial" not in arguments:
        if given:
            raise InputError("this needs --trial.", given[0])
        return {}
    mapping = _mapping(arguments) if given or not values["trial"] else values["trial"].mapping
    with blaming("trial"):
        source, trial = TrialFile.open(Path(arguments.trial)).read(mapping)
    remember(source, trial)
    return {"trial": source}


def _pairs(arguments: Namespace, flag: str) -> Iterator[tuple[str, str]]:
    for pair in getattr(arguments, flag):
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(
                f"{quote(pair)} needs an equals sign, as in {'arm=trt' if flag == 'map' else 'site=London'}.", flag
            )
        yield name.strip(), text.strip()


def _mapping(arguments: Namespace) -> Mapping:
    columns: dict[str, str] = {}
    codes: dict[str, tuple[str, ...]] = {}
    where: dict[str, str] = {}
    for flag, settings in (("map", columns), ("where", where)):
        for name, text in _pairs(arguments, flag):
            if flag == "map" and name in CODES:
                codes[name] = (*codes.get(name, ()), text)
            elif settings.setdefault(name, text) != text:
                raise InputError(f"{quote(name)} is given twice.", flag)
    mapping = Mapping(sheet=arguments.trial_sheet, columns=columns, codes=codes, where=where)
    with blaming("map"):
        check_names(mapping)
    return mapping
