"""`--trial` on the command line, with the flags that map its file, and those that give a tracing in its place."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from core.base.errors import InputError, blaming
from core.base.number_text import quote
from core.frame.specs import Values
from core.models.projection.trial.dates import DATE_ORDERS
from core.models.projection.trial.reading import read_trial, remember
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.source import CODES, TIME_UNITS, Mapping, TrialSource, check_names
from core.models.projection.trial.traced.flags import TRACING_FLAGS, add_tracing_flags, file_flags, read_tracing
from core.models.projection.trial.tracing import Tracing
from core.storage.cells.in_memory import source_of

_MAPPING_FLAGS = ("map", "where", "trial_sheet", "date_order")


def add_flags(parser: ArgumentParser) -> None:
    """Add the flags that map a trial's file, and those that give a tracing."""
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
    add("--date-order", choices=DATE_ORDERS, help="The order of day, month and year, where the dates leave it open.")
    add_tracing_flags(parser)


def read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """The trial that the flags ask for. A new file with no mapping of its own keeps the study's."""
    mapping_flags = [name for name in _MAPPING_FLAGS if getattr(arguments, name, None)]
    tracing_flags = [name for name in TRACING_FLAGS if getattr(arguments, name, None)]
    unit = getattr(arguments, "time_unit", None)
    if "trial" not in arguments:
        if mapping_flags:
            raise InputError("this needs --trial.", mapping_flags[0])
        if tracing_flags or unit:
            return {"trial": _tracing(arguments)}
        return {}
    if tracing_flags:
        raise InputError("give a trial's records or its curves, not both.", "trial", tracing_flags[0])
    earlier = values["trial"]
    keeps_mapping = isinstance(earlier, TrialSource) and not mapping_flags
    mapping = earlier.mapping if keeps_mapping else _mapping(arguments)
    if unit:
        mapping = _with_confirmed_unit(mapping, unit)
    with blaming("trial"):
        return {"trial": read_trial(source_of(arguments.trial), mapping)}


def _with_confirmed_unit(mapping: Mapping, unit: str) -> Mapping:
    name = f"time_{unit}"
    for other in TIME_UNITS:
        if other != name and mapping.columns.get(other):
            raise InputError(f"follow-up is mapped as {other}, which is not in {unit}.", "time_unit", "map")
    columns = {name: name} | mapping.columns
    return mapping.model_copy(update={"is_unit_confirmed": True, "columns": columns})


def _tracing(arguments: Namespace) -> Tracing:
    tracing = read_tracing(arguments)
    with blaming(*file_flags(arguments)):
        remember(tracing, rebuilt(tracing))
    return tracing


def _pairs(arguments: Namespace, flag: str, example: str) -> Iterator[tuple[str, str]]:
    """The name and the text of each NAME=TEXT that was given with a flag."""
    for pair in getattr(arguments, flag):
        name, equals, text = pair.partition("=")
        if not equals:
            raise InputError(f"{quote(pair)} needs an equals sign, as in {example}.", flag)
        yield name.strip(), text.strip()


def _set_once(settings: dict[str, str], name: str, text: str, flag: str) -> None:
    if name in settings and settings[name] != text:
        raise InputError(f"{quote(name)} is given twice.", flag)
    settings[name] = text


def _mapping(arguments: Namespace) -> Mapping:
    columns: dict[str, str] = {}
    codes: dict[str, tuple[str, ...]] = {}
    for name, text in _pairs(arguments, "map", example="arm=trt"):
        if name in CODES:
            codes[name] = (*codes.get(name, ()), text)
        else:
            _set_once(columns, name, text, "map")
    where: dict[str, str] = {}
    for header, text in _pairs(arguments, "where", example="site=London"):
        _set_once(where, header, text, "where")
    order = getattr(arguments, "date_order", None) or ""
    mapping = Mapping(sheet=arguments.trial_sheet, columns=columns, codes=codes, where=where, date_order=order)
    with blaming("map"):
        check_names(mapping)
    return mapping
