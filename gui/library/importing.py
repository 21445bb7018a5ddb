"""The ways into the import dialog, which is itself imported late because the reader is slow to load."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from core.mortality.table import MortalityTable
from gui.base import dialogs
from gui.library.shared_library import SharedLibrary


def import_file(parent: QWidget, library: SharedLibrary, path: Path | None = None) -> None:
    """Preview a file, and add its table to the library if the user accepts it. Without a path, it asks for one."""
    from gui.library.import_dialog import ImportDialog

    if not path:
        path = dialogs.path_to_open(parent, "Import a mortality table", dialogs.SPREADSHEETS)
    if path:
        ImportDialog.of_file(parent, library.pool, path, partial(_add_and_open, library))


def import_clipboard(
    parent: QWidget, library: SharedLibrary, keep: Callable[[MortalityTable], None] | None = None
) -> None:
    """Preview the clipboard's table. If the user accepts it, it goes to `keep`, or else joins the library."""
    from core.mortality.reading.reader import TableFile
    from gui.library.import_dialog import ImportDialog

    text = QGuiApplication.clipboard().text()
    keep = keep or partial(_add_and_open, library)
    ImportDialog(parent, library.pool, "Clipboard", lambda _: TableFile.of_text("Clipboard", text), keep)


def _add_and_open(library: SharedLibrary, table: MortalityTable) -> None:
    library.open_wanted.emit(library.add(table))
