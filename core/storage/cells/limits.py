"""How large a sheet may be. The readers check before they make any cells."""

from core.base.errors import UserError

# Whatever fits in a spreadsheet's rows, or in its columns, passes.
MOST_ROWS = 1_100_000
MOST_COLUMNS = 16_384
MOST_CELLS = 30_000_000
MOST_SPARSE_CELLS = 2_500_000
"""The most cells that a mostly blank workbook may span."""
CELLS_FOR_EACH_FILLED = 100
"""A workbook that spans more than this many cells for each filled one is mostly blank."""
MOST_UNPACKED_MEGABYTES = 200


def check_cell_count(rows: int, columns: int) -> None:
    """Raise UserError if a sheet of this size is past a limit."""
    if rows > MOST_ROWS:
        raise UserError(f"it has more rows than the limit of {MOST_ROWS:,}.")
    if columns > MOST_COLUMNS:
        raise UserError(f"it has more columns than the limit of {MOST_COLUMNS:,}.")
    if rows * columns > MOST_CELLS:  # One stray cell far from the rest would fill the memory with blanks.
        raise UserError(f"it spans {rows:,} rows and {columns:,} columns, past the limit of {MOST_CELLS:,} cells.")


def check_unpacked_size(size: int) -> None:
    """Raise UserError if a workbook that unpacks to this many bytes is past the limit."""
    if size > MOST_UNPACKED_MEGABYTES * 1_000_000:
        raise UserError(f"it unpacks to more than the limit of {MOST_UNPACKED_MEGABYTES} MB.")
