"""Whether 1.520 is one and a half or fifteen hundred. Only its column can tell."""

import re
from collections.abc import Collection, Iterable
from itertools import islice
from math import inf

from core.base.errors import UserError
from core.base.number_text import DecimalMark, quote
from core.storage.cells.sheet import Cell, decimal_mark

_TWO_WAYS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_HUNDREDS = re.compile("[1-9][0-9][0-9]")
_SAMPLE = 2000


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
    doubtful = list(filter(_TWO_WAYS.fullmatch, texts))
    if not doubtful:
        return None
    if own := decimal_mark(islice((text for text in texts if not _TWO_WAYS.fullmatch(text)), _SAMPLE)):
        return own
    as_decimal: DecimalMark = "." if "." in doubtful[0] else ","
    as_thousands: DecimalMark = "," if as_decimal == "." else "."
    if all(as_decimal in text for text in doubtful):
        is_grouped = groups_thousands(cells)
        # In a column that plainly groups thousands, one number out of range is a slip to be refused by its row.
        sizes = [int(re.sub(r"\D", "", text)) for text in doubtful]
        if (min(sizes) if is_grouped else max(sizes)) > highest:
            return as_decimal
        nearby = decimal_mark(around)
        if (is_grouped or whole) and nearby != as_decimal:
            return as_thousands
        if not is_grouped and (mark := nearby or otherwise):
            return mark
    raise UserError(
        f"{quote(doubtful[0])} could have decimals, or a mark between thousands. Write the column's thousands "
        f"without a mark ({doubtful[0].replace(as_decimal, '')}), or give this number another decimal ({doubtful[0]}0)."
    )


def groups_thousands(cells: Iterable[Cell]) -> bool:
    """Whether 1.520 stands beside 400. Whatever pads decimals with a zero would have written 400.000."""
    texts = {cell for cell in cells if isinstance(cell, str)}
    is_padded = any(text.endswith("0") for text in filter(_TWO_WAYS.fullmatch, texts))
    return is_padded and any(map(_HUNDREDS.fullmatch, texts))
