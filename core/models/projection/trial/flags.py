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
from core.models.projection.trial.tracing import UNITS, Tracing
from core.models.projection.trial.tracing_files import read_at_risk, read_curve
from core.storage.cells.in_memory import source_of
from core.storage.cells.load import load_sheets
from core.storage.files import naming

_TRACED = ("curve_treated", "curve_control", "at_risk")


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
    add("--date-order", choices=DATE_ORDERS, help="The order of day, month and year, where the dates leave it open.")
    add = parser.add_argument_group("rebuilding a trial from published curves").add_argument
    add("--curve-treated", metavar="FILE", help="The treated arm's traced curve: time and survival.")
    add("--curve-control", metavar="FILE", help="The control arm's.")
    add("--at-risk", metavar="FILE", help="The numbers at risk. Columns: time, treated, control.")
    add("--time-unit", choices=UNITS, help="The unit of their times. With --trial, it confirms a unit that is queried.")


def read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """The trial that the flags ask for. A new file with no mapping of its own keeps the study's."""
    given = [name for name in ("map", "where", "trial_sheet", "date_order") if getattr(arguments, name, None)]
    traced = [name for name in _TRACED if getattr(arguments, name, None)]
    unit = getattr(arguments, "time_unit", None)
    if "trial" not in arguments:
        if given:
            raise InputError("this needs --trial.", given[0])
        return {"trial": _tracing(arguments)} if traced or unit else {}
    if traced:
        raise InputError("give a trial's records or its curves, not both.", "trial", traced[0])
    earlier = values["trial"]
    mapping = earlier.mapping if isinstance(earlier, TrialSource) and not given else _mapping(arguments)
    if unit:
        mapping = _confirmed(mapping, unit)
    with blaming("trial"):
        return {"trial": read_trial(source_of(arguments.trial), mapping)}


def _confirmed(mapping: Mapping, unit: str) -> Mapping:
    name = f"time_{unit}"
    if other := next((other for other in TIME_UNITS if other != name and mapping.columns.get(other)), None):
        raise InputError(f"follow-up is mapped as {other}, which is not in {unit}.", "time_unit", "map")
    return mapping.model_copy(update={"is_unit_confirmed": True, "columns": {name: name, **mapping.columns}})


def _tracing(arguments: Namespace) -> Tracing:
    if absent := [name for name in (*_TRACED, "time_unit") if not getattr(arguments, name)]:
        raise InputError(
            "rebuilding a trial needs both curves, the numbers at risk and the unit of their times.", *absent
        )
    parts: dict[str, Any] = {}
    for name in _TRACED:
        path = source_of(getattr(arguments, name))
        with blaming(name), naming(path.name or path):
            parts[name.removeprefix("curve_")] = (read_at_risk if name == "at_risk" else read_curve)(load_sheets(path))
    with blaming(*_TRACED):
        tracing = Tracing(**parts, time_unit=arguments.time_unit)
        remember(tracing, rebuilt(tracing))
    return tracing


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
    order = getattr(arguments, "date_order", None) or ""
    mapping = Mapping(sheet=arguments.trial_sheet, columns=columns, codes=codes, where=where, date_order=order)
    with blaming("map"):
        check_names(mapping)
    return mapping
