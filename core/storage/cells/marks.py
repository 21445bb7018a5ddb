"""Whether 1.520 is one and a half or fifteen hundred. Only its column can tell."""

import re
from collections.abc import Collection, Iterable
from itertools import islice
from math import inf

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote
from core.storage.cells.sheet import Cell, decimal_mark

_AMBIGUOUS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_HUNDREDS = re.compile("[1-9][0-9][0-9]")
_SAMPLE_CELLS = 2000


def column_mark(
    cells: Collection[Cell],
    around: Iterable[Cell] = (),
    *,
    highest: float = inf,
    whole: bool = False,
    otherwise: DecimalMark | None = None,
) -> DecimalMark | None:
    """The decimal mark that settles a column's numbers such as 1.520 and 1,520, or None if it has none such.

    The column's own numbers decide, then what it may hold (at most `highest`, and perhaps only `whole` numbers),
    then the cells `around` it, then `otherwise`. Failing all those, it raises a UserError that says what to write.
    """
    texts = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str) and not cell.isdecimal()]
    ambiguous = list(filter(_AMBIGUOUS.fullmatch, texts))
    if not ambiguous:
        return None
    unambiguous = (text for text in texts if not _AMBIGUOUS.fullmatch(text))
    if own_mark := decimal_mark(islice(unambiguous, _SAMPLE_CELLS)):
        return own_mark

    example = ambiguous[0]
    written_mark: DecimalMark = "." if "." in example else ","
    other_mark: DecimalMark = "," if written_mark == "." else "."
    if all(written_mark in text for text in ambiguous):
        is_grouped = groups_thousands(cells)
        as_thousands = [int(re.sub(r"\D", "", text)) for text in ambiguous]
        # In a column that plainly groups thousands, one number out of range is a slip to be refused by its row.
        deciding_size = min(as_thousands) if is_grouped else max(as_thousands)
        if deciding_size > highest:
            return written_mark
        nearby_mark = decimal_mark(around)
        if (is_grouped or whole) and nearby_mark != written_mark:
            return other_mark
        fallback = nearby_mark or otherwise
        if fallback and not is_grouped:
            return fallback
    without_mark = example.replace(written_mark, "")
    raise UserError(
        f"{quote(example)} could have decimals, or a mark between thousands. Write the column's thousands "
        f"without a mark ({without_mark}), or give this number another decimal ({example}0)."
    )


def groups_thousands(cells: Iterable[Cell]) -> bool:
    """Whether the marks in these cells plainly group thousands, because a number like 1.520 stands beside one like 400.

    If the zero in 1.520 were a padded decimal, 400 would have been written as 400.000.
    """
    texts = {cell for cell in cells if isinstance(cell, str)}
    has_trailing_zero = any(text.endswith("0") for text in filter(_AMBIGUOUS.fullmatch, texts))
    return has_trailing_zero and any(map(_HUNDREDS.fullmatch, texts))
