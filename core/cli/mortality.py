"""Tables on the command line: `lifegain table`, and `--table` with the same options."""

import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from core.base.errors import InputError, UserError, blaming
from core.base.number_text import DecimalMark, quote
from core.frame.specs import Number
from core.mortality import edits
from core.mortality.bundled import country_table
from core.mortality.cardiovascular import split_by_share
from core.mortality.countries import country_called, suggestion
from core.mortality.library import Library
from core.mortality.reading.options import VALUES, Caveats, ReadOptions
from core.mortality.table import OLDEST_AGE, SEXES, MortalityTable
from core.storage.cells.sheet import column_number
from core.storage.csv_export import csv_blocks
from core.storage.files import write_bytes
from core.storage.workbook_export import Workbook

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}
_FILE_FLAGS = ("select", "values", "per", "decimal", "all_causes", "sheet", "age_column", "value_column")
_SHARED_FLAGS = ("select", "values", "per", "decimal")
"""Those that the cardiovascular file has too."""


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


def print_table(arguments: Namespace) -> None:
    table = chosen_table(arguments, None)
    assert table
    if sex := arguments.sex:
        if (rows := table.for_sex(sex)) is None:
            raise InputError(f"{arguments.table} has no rows for {SEXES[sex].lower()}.", "sex")
        table = table.model_copy(update={"sexes": {sex if sex in table.sexes else "both": rows}})
    if path := getattr(arguments, "workbook", None):
        with blaming("workbook"):
            write_bytes(path, Workbook({"table": table.as_columns()}).content())
    sys.stdout.writelines(csv_blocks(table.as_columns()))


def chosen_table(arguments: Namespace, table: MortalityTable | None) -> MortalityTable | None:
    """The table that the flags ask for, starting from `table` if they name none."""
    caveats = Caveats()
    named = _named(arguments.table) if "table" in arguments else table
    if isinstance(named, Path):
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
            source = _named(arguments.cardiovascular)
            if isinstance(source, Path):
                options = ReadOptions(
                    tuple(arguments.cardiovascular_select),
                    values=arguments.cardiovascular_values,
                    per=_per(arguments, "cardiovascular_per"),
                    decimal=_MARKS.get(arguments.cardiovascular_decimal),
                )
                table = _read(source, options, caveats, table)
            else:
                table = split_by_share(table, source, caveats.note)
    if arguments.extend_to:
        with blaming("extend_to"):
            age = Number(label="", help="", low=1, high=OLDEST_AGE, whole=True).check(arguments.extend_to)
        table = edits.extended_table(table, int(age or 0), fitted=False)
    for kind, texts in (("note", caveats.notes), ("warning", caveats.warnings)):
        for text in texts:
            print(f"{kind}: {text}", file=sys.stderr)
    return table


def _named(text: str) -> MortalityTable | Path:
    library = Library()
    if key := library.key_named(text):
        return library.entries[key].table
    try:
        if text and Path(text).exists():
            return Path(text)
    except OSError as error:
        raise UserError(f"{quote(text, 100)} cannot be read ({error.strerror}).") from error
    if country := country_called(text):
        return country_table(country.key)
    names = ", ".join(entry.table.name for entry in library.entries.values())
    missing = f"there is no file, table or country {quote(text, 200)}. The library has: {names}."
    raise UserError(" ".join(filter(None, [missing, suggestion(text), library.trouble, *library.news])))


def _read(path: Path, options: ReadOptions, caveats: Caveats, base: MortalityTable | None = None) -> MortalityTable:
    from core.mortality.reading.reader import TableFile  # Compiling its vocabulary would slow every other run.

    def with_its_flags(text: str) -> str:
        return re.sub(rf"(?<=[( ])--(?={'|'.join(_SHARED_FLAGS)})", "--cardiovascular-", text) if base else text

    try:
        reading = TableFile.open(path, base).read(options)
    except UserError as error:
        raise UserError(with_its_flags(str(error))) from None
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
    )


def _per(arguments: Namespace, name: str) -> float | None:
    with blaming(name):
        return Number(label="", help="", low=1, high=1e9, whole=True, blank="as found").check(getattr(arguments, name))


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
