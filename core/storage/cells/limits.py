"""How large a sheet may be. The readers check before they make any cells."""

from core.base.errors import UserError

# Whatever fits in a spreadsheet's rows, or in its columns, passes.
MOST_ROWS = 1_100_000
MOST_COLUMNS = 16_384
MOST_CELLS = 30_000_000


def check_cell_count(rows: int, columns: int) -> None:
    for count, limit, what in ((rows, MOST_ROWS, "rows"), (columns, MOST_COLUMNS, "columns")):
        if count > limit:
            raise UserError(f"it has more {what} than the limit of {limit:,}.")
    if rows * columns > MOST_CELLS:  # One stray cell far from the rest would fill the memory with blanks.
        raise UserError(f"it spans {rows:,} rows and {columns:,} columns, past the limit of {MOST_CELLS:,} cells.")
