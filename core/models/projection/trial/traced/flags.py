"""The flags that give a tracing, and those that answer what its files leave open."""

from argparse import ArgumentParser, Namespace

from core.base.errors import InputError, blaming
from core.base.number_text import quote
from core.models.projection.trial.traced.assembling import Reading, assemble, read_part
from core.models.projection.trial.traced.labels import PARTS
from core.models.projection.trial.traced.questions import Answers
from core.models.projection.trial.tracing import SCALES, UNITS, Tracing
from core.storage.cells.in_memory import source_of
from core.storage.cells.load import load_sheets
from core.storage.files import naming

_CURVE_FLAGS = ("curve_treated", "curve_control")
_ARM_FLAGS = ("at_risk_treated", "at_risk_control")
TRACING_FLAGS = (*_CURVE_FLAGS, "at_risk", *_ARM_FLAGS, "curve_sheet", "curve_columns", "incidence")


def add_tracing_flags(parser: ArgumentParser) -> None:
    """Add the flags that give a tracing."""
    add = parser.add_argument_group("rebuilding a trial from published curves").add_argument
    add("--curve-treated", metavar="FILE", help="The treated arm's traced curve: time, and survival or incidence.")
    add("--curve-control", metavar="FILE", help="The control arm's.")
    add("--at-risk", metavar="FILE", help="The numbers at risk. Columns: time, treated, control.")
    add("--at-risk-treated", metavar="FILE", help="Or the treated arm's alone: time and number, or survHE's columns.")
    add("--at-risk-control", metavar="FILE", help="The control arm's.")
    add("--time-unit", choices=UNITS, help="The unit of their times. With --trial, it confirms a unit that is queried.")
    add("--incidence", choices=SCALES, help="The scale of cumulative incidence, where the numbers leave it open.")
    add(
        "--curve-sheet",
        action="append",
        default=[],
        metavar="[PART=]NAME",
        help=f"The sheet of one part, or without PART of both curves. The parts are {', '.join(PARTS)}. Repeatable.",
    )
    add(
        "--curve-columns",
        action="append",
        default=[],
        metavar="[PART=]TIME,VALUES",
        help="The two columns of one part, or without PART of both curves, by header or letter. Repeatable.",
    )


def file_flags(arguments: Namespace) -> tuple[str, ...]:
    """The flags that must each give a file: both curves, and the numbers at risk in one file or in two."""
    arm_flags = [flag for flag in _ARM_FLAGS if getattr(arguments, flag, None)]
    if not arm_flags:
        return (*_CURVE_FLAGS, "at_risk")
    if arguments.at_risk:
        raise InputError("give the numbers at risk in one file or in one for each arm.", "at_risk", arm_flags[0])
    return (*_CURVE_FLAGS, *_ARM_FLAGS)


def read_tracing(arguments: Namespace) -> Tracing:
    """The tracing that the flags give."""
    flags = file_flags(arguments)
    absent = [name for name in (*flags, "time_unit") if not getattr(arguments, name)]
    if absent:
        raise InputError(
            "rebuilding a trial needs both curves, the numbers at risk and the unit of their times.", *absent
        )
    parts = [flag.removeprefix("curve_") for flag in flags]
    sheets = _texts_by_part(arguments, "curve_sheet", parts)
    columns = _texts_by_part(arguments, "curve_columns", [part for part in parts if PARTS[part].arm])
    readings: dict[str, Reading] = {}
    for flag, part in zip(flags, parts, strict=True):
        answers = Answers(sheets.get(part, ""), *_two_columns(columns.get(part)))
        path = source_of(getattr(arguments, flag))
        with blaming(flag), naming(path.name or path):
            readings[part] = read_part(part, load_sheets(path), answers)
    stated = getattr(arguments, "incidence", None)
    with blaming(*flags):
        tracing = assemble(readings, arguments.time_unit, stated)
    if stated and not tracing.incidence:
        raise InputError("neither curve rises, so neither is cumulative incidence.", "incidence")
    return tracing


def _texts_by_part(arguments: Namespace, flag: str, parts: list[str]) -> dict[str, str]:
    """What a repeatable flag gives for each part. A text that names no part is for both curves."""
    for_curves: dict[str, str] = {}
    for_one: dict[str, str] = {}
    for given in getattr(arguments, flag, []):
        name, equals, text = given.partition("=")
        part = name.strip().replace("-", "_")
        if not equals:
            chosen = for_curves
            texts = {"treated": given.strip(), "control": given.strip()}
        elif part in parts:
            chosen = for_one
            texts = {part: text.strip()}
        else:
            raise InputError(f"{quote(name)} is not allowed here. Choose from: {', '.join(parts)}.", flag)
        for key, value in texts.items():
            if chosen.setdefault(key, value) != value:
                raise InputError(f"it is given twice for {PARTS[key].description}.", flag)
    return for_curves | for_one


def _two_columns(text: str | None) -> list[str]:
    if text is None:
        return []
    columns = [column.strip() for column in text.split(",")]
    if len(columns) != 2 or not all(columns):
        raise InputError(f"{quote(text)} must name two columns, as in months,survival or A,C.", "curve_columns")
    return columns
