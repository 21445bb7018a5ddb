"""How large a sheet may be. The readers check before they make any cells."""

from core.base.errors import UserError

# Whatever fits in a spreadsheet's rows, or in its columns, passes.
MOST_ROWS = 1_100_000
MOST_COLUMNS = 16_384
MOST_CELLS = 30_000_000


def check_cell_count(rows: int, columns: int) -> None:
    """Raise UserError if a sheet of this size is past a limit."""
    if rows > MOST_ROWS:
        raise UserError(f"it has more rows than the limit of {MOST_ROWS:,}.")
    if columns > MOST_COLUMNS:
        raise UserError(f"it has more columns than the limit of {MOST_COLUMNS:,}.")
    if rows * columns > MOST_CELLS:  # One stray cell far from the rest would fill the memory with blanks.
        raise UserError(f"it spans {rows:,} rows and {columns:,} columns, past the limit of {MOST_CELLS:,} cells.")
