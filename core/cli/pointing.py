"""The flags that point at a table's cells."""

from argparse import ArgumentParser, Namespace

from core.base.errors import InputError, blaming
from core.mortality.reading.ranges import Cells, Condition, Part, Pointing
from core.mortality.table import Sex

_VALUE_FLAGS: dict[str, Part] = {
    "male_cells": ("male", "all_causes"),
    "female_cells": ("female", "all_causes"),
    "both_cells": ("both", "all_causes"),
    "male_cardiovascular_cells": ("male", "cardiovascular"),
    "female_cardiovascular_cells": ("female", "cardiovascular"),
    "both_cardiovascular_cells": ("both", "cardiovascular"),
}
_ROW_FLAGS: dict[str, Sex | None] = {"keep_rows": None, "male_rows": "male", "female_rows": "female"}
_WHOSE = {"male": "men", "female": "women", "both": "both sexes together"}
_OVERRULED_FLAGS = ("select", "age_column", "value_column")
POINTING_FLAGS = ("age_cells", *_VALUE_FLAGS, *_ROW_FLAGS)


def add_pointing_flags(parser: ArgumentParser) -> None:
    """Add them in a group of their own."""
    add = parser.add_argument_group("pointing at a table's cells, which overrules every word in the file").add_argument
    add("--age-cells", metavar="CELLS", help="The ages, such as A7:A47, B2:Z2, A:A or Men!A7:A47.")
    for name, (sex, cause) in _VALUE_FLAGS.items():
        what = "cardiovascular values" if cause == "cardiovascular" else "values"
        add(f"--{name.replace('_', '-')}", metavar="CELLS", help=f"The {what} for {_WHOSE[sex]}.")
    for name, only_for in _ROW_FLAGS.items():
        about = "Keep only the rows that have this value, such as C=2019. Repeatable."
        about = f"The same, for {_WHOSE[only_for]} alone." if only_for else about
        add(f"--{name.replace('_', '-')}", action="append", default=[], metavar="COLUMN=VALUE", help=about)


def pointing_in(arguments: Namespace) -> Pointing | None:
    """What the flags point at, or None if none of them is given."""
    given = [name for name in POINTING_FLAGS if getattr(arguments, name)]
    if not given:
        return None
    for name in _OVERRULED_FLAGS:
        if getattr(arguments, name):
            raise InputError("give one or the other, since pointing says exactly what to read.", given[0], name)
    values = {part: _cells(arguments, name) for name, part in _VALUE_FLAGS.items() if name in given}
    conditions = []
    for name, sex in _ROW_FLAGS.items():
        with blaming(name):
            conditions += [Condition.parse(text, sex) for text in getattr(arguments, name)]
    ages = _cells(arguments, "age_cells") if arguments.age_cells else None
    return Pointing(ages, values, tuple(conditions))


def _cells(arguments: Namespace, name: str) -> Cells:
    with blaming(name):
        return Cells.parse(getattr(arguments, name))
