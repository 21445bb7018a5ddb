"""Mending an ods workbook's XML for calamine."""

import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

from core.storage.cells.limits import check_unpacked_size
from core.storage.cells.markup import ATTRIBUTES, attribute
from core.storage.cells.steps import in_steps
from core.storage.cells.survey import Survey

_TABLE = re.compile(rb"<table:table(\s%b|)>" % ATTRIBUTES)
# A row's opening tag, the table's closing tag, or a whole cell.
_PART = re.compile(
    rb"<table:table-row(?=[\s>/])(?P<row>%b)|</table:table\s*>|"
    rb"<table:(?P<tag>(?:covered-)?table-cell)(?P<cell>%b)(?:/>|>.*?</table:(?P=tag)\s*>)" % (ATTRIBUTES, ATTRIBUTES),
    re.DOTALL,
)
_CONTENT = re.compile(rb"office:(?:\w+-)?value|table:formula")
_REPEATS = re.compile(rb"""-repeated\s*=\s*["']([^"']*)""")
_TEXT_CELL = re.compile(rb'<table:table-cell [^>]*value-type="(?:string|error)"[^>]*>')
_VALUE_ATTRIBUTES = re.compile(rb' office:(?:value="[^"]*"|string-value="")')


class _Run(NamedTuple):
    """A filled cell, which may be repeated across and down."""

    row: int
    column: int
    height: int
    width: int
    start: int
    end: int
    """Where its element starts and ends in the XML."""


def mended_content(xml: bytes, survey: Survey) -> bytes:
    """The workbook's sheets without their strays, and with each text cell as it is shown."""
    pieces = []
    copied_to = 0
    written_out_bytes = 0
    for table in _TABLE.finditer(xml):
        rows = array("q")
        columns = array("q")
        for run in _runs(xml, table.end(), survey):
            written_out_bytes += (run.end - run.start) * run.height * run.width
            check_unpacked_size(written_out_bytes)
            survey.repeat_count += run.height * run.width - 1
            for row in range(run.row, run.row + run.height):
                rows.extend([row] * run.width)
                columns.extend(range(run.column, run.column + run.width))
        strays = survey.strays(attribute(table[1], b"name"), rows, columns)
        if not strays:
            continue
        for run in _runs(xml, table.end(), survey):
            if (run.row, run.column) in strays:
                pieces.append(xml[copied_to : run.start])
                pieces.append(b'<table:table-cell table:number-columns-repeated="%d"/>' % run.width)
                copied_to = run.end
    pieces.append(xml[copied_to:])
    return _TEXT_CELL.sub(_as_shown, b"".join(pieces))


def _runs(xml: bytes, start: int, survey: Survey) -> Iterator[_Run]:
    """The filled cells of the table whose rows begin at `start`. Raises ValueError if the table never ends."""
    row = 0
    height = 0
    column = 0
    for part in in_steps(_parts(xml, start), survey.checkpoint):
        if part["row"] is not None:
            row += height
            height = _repeats(part["row"])
            column = 0
            continue
        width = _repeats(part["cell"])
        if height and width and _CONTENT.search(part["cell"]):
            yield _Run(row, column, height, width, *part.span())
        column += width


def _parts(xml: bytes, start: int) -> Iterator[re.Match[bytes]]:
    for part in _PART.finditer(xml, start):
        if part.lastgroup is None:
            return
        yield part
    raise ValueError("a table has no end")


def _repeats(attributes: bytes) -> int:
    """How many times a row or a cell stands."""
    found = _REPEATS.search(attributes)
    count = int(found[1]) if found else 1
    if count < 0:
        raise ValueError("a row or a cell is repeated a negative number of times")
    return count


def _as_shown(tag: re.Match[bytes]) -> bytes:
    """A cell's tag, changed so that calamine reads the text that the cell shows.

    With the value attributes left in, it fails or finds a blank.
    """
    bare = _VALUE_ATTRIBUTES.sub(b"", tag[0])
    return bare.replace(b'office:value-type="float"', b'office:value-type="string"')
