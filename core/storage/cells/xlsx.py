"""Mending an xlsx workbook's XML for calamine."""

import re

import numpy as np
from numpy.typing import NDArray

from core.storage.cells.markup import ATTRIBUTES, attribute, attribute_pattern, tags
from core.storage.cells.sheet import column_letters, column_number
from core.storage.cells.survey import Survey

_SHEET_DATA = re.compile(rb"<(\w+:|)sheetData[\s>]")
_ADDRESS = re.compile(r"([A-Za-z]{1,6})([0-9]{1,10})")

# In these patterns, %b stands for the prefix of the sheet's tags.
_CELL_BEYOND_AZ999 = rb'<%bc(?! r="A?+[A-Z]?+[1-9][0-9]?+[0-9]?+")[\s>/]'
_CELL_WITHOUT_LEADING_ADDRESS = rb'<%bc(?! r="[A-Z]{1,6}+[1-9][0-9]{0,9}+")[\s>/]'
_FILLED_CELL = rb'<%bc r="(\w++)"[^>]*+(?<!/)>\s*+<(?!/)'

_ERROR_TYPE = b' t="e"'
_FORMULA_TEXT_TYPE = b' t="str"'
_BYTES_AT_ONCE = 4_000_000


def sheet_names(workbook: bytes) -> dict[str, str]:
    """Each sheet's name, by the identifier of its relationship."""
    return {attribute(tag, b"id"): attribute(tag, b"name") for tag in tags(workbook, b"sheet")}


def mended_strings(xml: bytes) -> bytes:
    """The shared strings, without a count that is too large to be true. calamine would make room for that many."""
    count = attribute_pattern(b"uniqueCount").search(xml)
    if count and count[2].isdigit() and int(count[2]) > len(xml):
        return xml.replace(count[0], b"", 1)
    return xml


def mended_sheet(xml: bytes, name: str, survey: Survey) -> bytes:
    """The sheet without its strays. The extent that it declares is ignored, since that can be stale or missing."""
    start = _SHEET_DATA.search(xml)
    if start is None:
        return xml
    prefix = start[1]
    # Most sheets are too small to need a survey, and one search shows that.
    if re.search(_CELL_BEYOND_AZ999 % prefix, xml):
        if re.search(_CELL_WITHOUT_LEADING_ADDRESS % prefix, xml):
            xml = _with_leading_addresses(xml, prefix)
        rows, columns = _filled_cells(xml, prefix, survey)
        if strays := survey.strays(name, rows, columns):
            xml = _without_cells(xml, prefix, strays)
    # calamine gives an error such as #N/A as a blank, but a formula's text as it is.
    return xml.replace(_ERROR_TYPE, _FORMULA_TEXT_TYPE)


def _with_leading_addresses(xml: bytes, prefix: bytes) -> bytes:
    """The sheet with each cell's address as its first attribute. A row or a cell that has none follows the last."""
    row = 0
    column = 0

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        attributes = tag[2]
        given = attribute(attributes, b"r")
        if tag[1] == b"row":
            row = int(given) if given else row + 1
            column = 0
            return tag[0]
        address = given.upper() or f"{column_letters(column)}{row}"
        parts = _ADDRESS.fullmatch(address)
        if parts is None or int(parts[2]) == 0:
            raise ValueError(f"{address} is not a cell's address")
        column = column_number(parts[1]) + 1
        others = attribute_pattern(b"r").sub(b"", attributes)
        return b'<%bc r="%b"%b' % (prefix, address.encode(), others)

    return re.sub(rb"<%b(row|c)(?=[\s>/])(%b)" % (prefix, ATTRIBUTES), addressed, xml)


def _filled_cells(xml: bytes, prefix: bytes, survey: Survey) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The row and the column of each cell that is more than formatted."""
    pattern = re.compile(_FILLED_CELL % prefix)
    row_parts = []
    column_parts = []
    start = 0
    while start < len(xml):
        survey.checkpoint()
        end = xml.find(b"<%bc " % prefix, start + _BYTES_AT_ONCE)
        if end < 0:
            end = len(xml)
        rows, columns = _positions(pattern.findall(xml, start, end))
        row_parts.append(rows)
        column_parts.append(columns)
        start = end
    return np.concatenate(row_parts), np.concatenate(column_parts)


def _positions(addresses: list[bytes]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The rows and the columns of addresses such as B7, counted from 0."""
    texts = np.array(addresses, dtype=bytes)
    characters = texts.view(np.uint8).reshape(len(texts), texts.itemsize)
    rows = np.zeros(len(texts), dtype=np.int64)
    columns = np.zeros(len(texts), dtype=np.int64)
    for codes in characters.T.astype(np.int64):
        is_letter = codes >= ord("A")
        is_digit = (codes >= ord("0")) & ~is_letter
        columns = np.where(is_letter, 26 * columns + codes - ord("A") + 1, columns)
        rows = np.where(is_digit, 10 * rows + codes - ord("0"), rows)
    return rows - 1, columns - 1


def _without_cells(xml: bytes, prefix: bytes, cells: set[tuple[int, int]]) -> bytes:
    addresses = "|".join(f"{column_letters(column)}0*{row + 1}" for row, column in cells).encode()
    element = rb'<%bc r="(?:%b)"[^>]*+(?<!/)>.*?</%bc\s*>' % (prefix, addresses, prefix)
    return re.sub(element, b"", xml, flags=re.DOTALL)
