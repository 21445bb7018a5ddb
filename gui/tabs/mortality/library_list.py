"""The list of tables, with the buttons that add to it and take from it."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QMenu,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from core.base.errors import UserError
from core.mortality.bundled import bundled_tables
from core.storage.files import is_absent, safe_name
from gui.base import dialogs
from gui.base.widgets import Notice, Text, add_action, column, tooltip
from gui.frame.workspace import Workspace
from gui.library import commands
from gui.library.country_dialog import CountryDialog
from gui.library.importing import import_clipboard, import_file


class _WholeNames(QStyledItemDelegate):
    """Qt measures a name at one width and draws it at another, which cuts one that only just fits."""

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        view = self.parent()
        assert isinstance(view, QListWidget)
        as_drawn = QStyleOptionViewItem(option)
        as_drawn.rect = view.viewport().rect().adjusted(view.spacing(), 0, -view.spacing(), 0)
        return QSize(as_drawn.rect.width(), super().sizeHint(as_drawn, index).height())


class LibraryList(QWidget):
    chosen = Signal(str)
    compare_wanted = Signal()

    def __init__(self, workspace: Workspace, commit: Callable[[], bool]) -> None:
        """`commit` takes in a cell that is being typed, and says whether it is safe to go on."""
        super().__init__()
        self._workspace, self._library = workspace, workspace.library
        self._key = ""
        self.list = QListWidget()
        self.list.setAccessibleName("Tables in the library")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setSpacing(2)
        self.list.setWordWrap(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setItemDelegate(_WholeNames(self.list))
        self.list.currentItemChanged.connect(lambda item, _: self.chosen.emit(item.data(Qt.ItemDataRole.UserRole)))
        self.undelete = Notice("note_fill")

        sources = QMenu(self)
        add_action(sources, "From a &file…", lambda: import_file(self, self._library))
        add_action(sources, "From the &clipboard…", lambda: import_clipboard(self, self._library))
        self.buttons = {"Import": QPushButton("Import")}
        self.buttons["Import"].setMenu(sources)
        actions: dict[str, Callable[[], object]] = {
            "Country…": lambda: CountryDialog(self, lambda country: self.chosen.emit(self._library.bring(country.key))),
            "New…": lambda: commands.new_table(self, self._library),
            "Duplicate": self._duplicate,
            "Rename…": lambda: commands.rename(self, self._library, self._key),
            "Delete": self._delete,
            "Deleted…": lambda: commands.restore_deleted(self, self._library),
            "Export…": self._export,
            "Compare": self.compare_wanted.emit,
        }
        for text, act in actions.items():
            self.buttons[text] = QPushButton(text)
            self.buttons[text].clicked.connect(lambda _=False, act=act: commit() and act())
        grid = QGridLayout()
        grid.setSpacing(4)
        for index, button in enumerate(self.buttons.values()):
            grid.addWidget(button, index // 2, index % 2, 1, 1 + (index == len(self.buttons) - 1))
        self.setLayout(column(Text("Library", bold=True), (self.list, 1), self.undelete, grid, gap=6))
        self.setFixedWidth(13 * self.fontMetrics().height())

    def show_library(self, key: str) -> None:
        """List the tables, with this one chosen."""
        self._key = key
        names = self._library.names()
        self.list.blockSignals(True)
        while self.list.count() > len(names):
            self.list.takeItem(0)
        while self.list.count() < len(names):
            self.list.addItem(QListWidgetItem())
        for index, (other, name) in enumerate(names.items()):
            item = self.list.item(index)
            item.setText(f"{name} (bundled)" if other in bundled_tables() else name)
            item.setToolTip(tooltip(name))
            item.setData(Qt.ItemDataRole.UserRole, other)
        self.list.setCurrentRow(list(names).index(key))
        self.list.blockSignals(False)
        for text in ("Rename…", "Delete"):
            self.buttons[text].setEnabled(not self._library.store.is_bundled(key))

    def _duplicate(self) -> None:
        entry = self._library.entries[self._key]
        self.chosen.emit(self._library.add(entry.renamed(f"{entry.table.title} (copy)").table, entry.original))

    def _delete(self) -> None:
        try:
            deleted = self._library.delete(self._key)
        except UserError as error:
            dialogs.warn(self, f"The table was not deleted. {error}")
            return

        def restore() -> None:
            self.undelete.hide()
            if not is_absent(deleted.path):
                self.chosen.emit(self._library.restore(deleted))

        self.undelete.say("Table deleted.", [("Undo", restore)])

    def _export(self) -> None:
        table = self._library.entries[self._key].table
        self._workspace.exporter.save_numbers(safe_name(table.name), table.as_columns())
