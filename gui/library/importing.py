"""The ways into the import dialog, which is itself imported late because the reader is slow to load."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from core.mortality.table import MortalityTable
from gui.base import dialogs
from gui.library.shared_library import SharedLibrary


def import_file(parent: QWidget, library: SharedLibrary, path: Path | None = None) -> None:
    from gui.library.import_dialog import ImportDialog

    if path := path or dialogs.path_to_open(parent, "Import a mortality table", dialogs.SPREADSHEETS):
        ImportDialog.of_file(parent, library.pool, path, lambda table: _keep(library, table))


def import_clipboard(
    parent: QWidget, library: SharedLibrary, keep: Callable[[MortalityTable], None] | None = None
) -> None:
    """The table joins the library, unless `keep` takes it."""
    from core.mortality.reading.reader import TableFile
    from gui.library.import_dialog import ImportDialog

    text = QGuiApplication.clipboard().text()
    ImportDialog(
        parent,
        library.pool,
        "Clipboard",
        lambda _: TableFile.of_text("Clipboard", text),
        keep or (lambda table: _keep(library, table)),
    )


def _keep(library: SharedLibrary, table: MortalityTable) -> None:
    library.open_wanted.emit(library.add(table))
