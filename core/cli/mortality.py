"""Tables on the command line: `lifegain table`, and `--table` with the same options."""

import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.base.errors import InputError, UserError, blaming
from core.base.number_text import DecimalMark, quote
from core.cli.messages import Say, to_standard_error
from core.cli.pointing import POINTING_FLAGS, add_pointing_flags, pointing_in
from core.frame.specs import Number
from core.mortality import edits
from core.mortality.bundled import country_table
from core.mortality.cardiovascular import split_by_share
from core.mortality.countries import country_called, suggestion
from core.mortality.library import Library
from core.mortality.life_table import life_table_columns
from core.mortality.reading.options import VALUES, Caveats, ReadOptions
from core.mortality.table import OLDEST_AGE, SEXES, MortalityTable
from core.storage.cells.in_memory import Source
from core.storage.cells.sheet import column_number
from core.storage.csv_export import csv_blocks
from core.storage.files import write_bytes
from core.storage.workbook_export import Workbook

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
_FILE_FLAGS = (
    *("select", "values", "per", "decimal", "all_causes", "sheet", "age_column", "value_column"),
    *POINTING_FLAGS,
)
_SHARED_FLAGS = ("select", "values", "per", "decimal")
"""Those that the cardiovascular file has too."""
_OLDEST_WANTED = Number(label="", help="", low=1, high=OLDEST_AGE, whole=True)
_UNIT = Number(label="", help="", low=1, high=1e9, whole=True, blank="as found")


def add_table_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading a table").add_argument
    add("--select", action="append", default=[], metavar="TEXT", help="Choose a table by part of a label. Repeatable.")
    add("--values", choices=VALUES, help="What the numbers are.")
    add("--per", metavar="N", help="Their unit: 100 for per cent, 1000, 100000.")
    add("--decimal", choices=_MARKS, help="The decimal mark, for numbers such as 1,250.")
    add("--all-causes", action="store_true", help="It covers all causes of death, whatever its labels say.")
    add("--sheet", metavar="NAME", help="Look in this sheet only.")
    add("--age-column", metavar="LETTER", help="Where the ages are.")
    add("--value-column", metavar="LETTER", help="Where the numbers are.")
    add("--cardiovascular", metavar="SOURCE", help="Add that column, from a file of rates or a table such as uk-2012.")
    add("--cardiovascular-select", action="append", default=[], metavar="TEXT", help="As --select, for that file.")
    add("--cardiovascular-values", choices=VALUES, help="As --values, for that file.")
    add("--cardiovascular-decimal", choices=_MARKS, help="As --decimal, for that file.")
    add("--cardiovascular-per", metavar="N", help="As --per, for that file.")
    add(
        "--extend-to", metavar="AGE", help=f"Add older ages, with the hazard growing {edits.USUAL_GROWTH} times a year."
    )
    add_pointing_flags(parser)


def print_table(arguments: Namespace) -> None:
    """`lifegain table`."""
    table = requested_table(arguments)
    if getattr(arguments, "life_table", False):
        sheet_name = "life-table"
        columns = life_table_columns(table)
    else:
        sheet_name = "table"
        columns = table.as_columns()
    if path := getattr(arguments, "workbook", None):
        with blaming("workbook"):
            write_bytes(path, Workbook({sheet_name: columns}).content())
    sys.stdout.writelines(csv_blocks(columns))


def requested_table(arguments: Namespace, say: Say = to_standard_error) -> MortalityTable:
    """The table that `lifegain table` prints, with one sex's rows alone if --sex names one."""
    table = chosen_table(arguments, None, say)
    assert table
    sex = arguments.sex
    if not sex:
        return table
    rows = table.for_sex(sex)
    if rows is None:
        name = arguments.table if isinstance(arguments.table, str) else table.name
        raise InputError(f"{name} has no rows for {SEXES[sex].lower()}.", "sex")
    return table.model_copy(update={"sexes": {sex if sex in table.sexes else "both": rows}})


def chosen_table(
    arguments: Namespace, table: MortalityTable | None, say: Say = to_standard_error
) -> MortalityTable | None:
    """The table that the flags ask for, starting from `table` if they name none."""
    caveats = Caveats()
    named = _named(arguments.table) if "table" in arguments else table
    if isinstance(named, Source):
        table = _read(named, _options(arguments), caveats)
    else:
        table = named
        _refuse_unused(arguments, _FILE_FLAGS, "a table that is read from a file")
    if not arguments.cardiovascular:
        _refuse_unused(arguments, tuple(f"cardiovascular_{name}" for name in _SHARED_FLAGS), "--cardiovascular")
    if table is None:
        _refuse_unused(arguments, ("cardiovascular", "extend_to"), "--table")
        return None
    if arguments.cardiovascular:
        with blaming("cardiovascular"):
            table = _with_cardiovascular(table, arguments, caveats)
    if arguments.extend_to:
        with blaming("extend_to"):
            age = _OLDEST_WANTED.check(arguments.extend_to)
        table = edits.extended_table(table, int(age or 0), fitted=False)
    for note in caveats.notes:
        say("note", note)
    for warning in caveats.warnings:
        say("warning", warning)
    return table


def _with_cardiovascular(table: MortalityTable, arguments: Namespace, caveats: Caveats) -> MortalityTable:
    """The table split by cause, using a file's cardiovascular rates or another table's cardiovascular share."""
    named = _named(arguments.cardiovascular)
    if isinstance(named, MortalityTable):
        return split_by_share(table, named, caveats.note)
    options = ReadOptions(
        select=tuple(arguments.cardiovascular_select),
        values=arguments.cardiovascular_values,
        per=_per(arguments, "cardiovascular_per"),
        decimal=_MARKS.get(arguments.cardiovascular_decimal),
    )
    return _read(named, options, caveats, table)


def _named(given: str | Source | MortalityTable) -> MortalityTable | Source:
    """Text is looked up in the library, then as a file, then as a country. Only a script gives anything else."""
    if not isinstance(given, str):
        return given
    library = Library()
    if key := library.key_named(given):
        return library.entries[key].table
    try:
        if given and Path(given).exists():
            return Path(given)
    except OSError as error:
        raise UserError(f"{quote(given, 100)} cannot be read ({error.strerror}).") from error
    if country := country_called(given):
        return country_table(country.key)
    names = ", ".join(entry.table.name for entry in library.entries.values())
    missing = f"there is no file, table or country {quote(given, 200)}. The library has: {names}."
    raise UserError(" ".join(filter(None, [missing, suggestion(given), library.trouble, *library.news])))


def _read(path: Source, options: ReadOptions, caveats: Caveats, base: MortalityTable | None = None) -> MortalityTable:
    from core.mortality.reading.reader import OFFER_TO_POINT, TableFile  # Its vocabulary is slow to compile.

    def with_its_flags(text: str) -> str:
        return re.sub(rf"(?<=[( ])--(?={'|'.join(_SHARED_FLAGS)})", "--cardiovascular-", text) if base else text

    try:
        reading = TableFile.open(path, base).read(options)
    except UserError as error:
        # The flags for pointing are the main table's. They point at its own cardiovascular values.
        refusal = str(error).removesuffix(OFFER_TO_POINT).strip() if base else str(error)
        raise UserError(with_its_flags(refusal)) from None
    prefix = f"{path.name}: " if base else ""
    caveats.notes.update((prefix + with_its_flags(text), None) for text in reading.caveats.notes)
    caveats.warnings.update((prefix + text, None) for text in reading.caveats.warnings)
    return reading.table


def _options(arguments: Namespace) -> ReadOptions:
    sex = getattr(arguments, "sex", None)
    return ReadOptions(
        select=tuple(arguments.select),
        sex=sex if sex in SEXES else None,
        values=arguments.values,
        per=_per(arguments, "per"),
        decimal=_MARKS.get(arguments.decimal),
        all_causes=arguments.all_causes,
        sheet=arguments.sheet,
        age_column=_column(arguments, "age_column"),
        value_column=_column(arguments, "value_column"),
        pointing=pointing_in(arguments),
    )


def _per(arguments: Namespace, name: str) -> float | None:
    with blaming(name):
        return _UNIT.check(getattr(arguments, name))


def _column(arguments: Namespace, name: str) -> int | None:
    if (letters := getattr(arguments, name)) is None:
        return None
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise InputError(f"{quote(letters)} is not a column's letter, such as B.", name)
    return column_number(letters)


def _refuse_unused(arguments: Namespace, names: tuple[str, ...], needs: str) -> None:
    for name in names:
        if getattr(arguments, name):
            raise InputError(f"this needs {needs}.", name)
