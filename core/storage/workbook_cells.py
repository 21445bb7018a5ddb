"""Writing text in a workbook's cells, so that it is never taken for a formula, a link or markup."""

from typing import Any


def write_text(sheet: Any, row: int, column: int, text: str, cell_format: Any = None) -> None:
    """Write the text in one cell of an XlsxWriter sheet."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy this into the file as XML. In pieces it is escaped.
        pieces = [text[0], text[1], text[2:]]
        if cell_format:
            pieces.append(cell_format)
        sheet.write_rich_string(row, column, *pieces)
    else:
        sheet.write_string(row, column, text, cell_format)
