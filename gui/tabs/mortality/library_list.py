"""The list of tables, with the buttons that add to it and take from it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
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
from gui.base.widgets import Notice, Text, add_action, button, column, main_action, pop_up, row, tool_button, tooltip
from gui.frame.workspace import Workspace
from gui.library import commands
from gui.library.country_dialog import CountryDialog
from gui.library.importing import import_clipboard, import_file


class _WholeNames(QStyledItemDelegate):
    """Measures a name at the width at which it is drawn. Qt uses another, which cuts one that only just fits."""

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        view = self.parent()
        assert isinstance(view, QListWidget)
        as_drawn = QStyleOptionViewItem(option)
        as_drawn.rect = view.viewport().rect().adjusted(view.spacing(), 0, -view.spacing(), 0)
        return QSize(as_drawn.rect.width(), super().sizeHint(as_drawn, index).height())


class LibraryList(QWidget):
    """The library's tables by name, over the three ways to add one. A menu has the other commands."""

    chosen = Signal(str)
    """Carries the key of the table that is to be shown."""
    compare_wanted = Signal()

    def __init__(self, workspace: Workspace, commit: Callable[[], bool]) -> None:
        """`commit` takes in a cell that is being typed, and says whether it is safe to go on."""
        super().__init__()
        self._workspace = workspace
        self._library = workspace.library
        self._commit = commit
        self._key = ""
        self.list = self._make_list()
        self.undelete = Notice("note_fill")
        self.buttons = {"Import": self._make_import_button(), **self._make_command_buttons()}
        self.commands: dict[str, QAction] = {}
        """The menu's entries, by their text without its ampersand."""
        more = tool_button("More", "Compare, export, duplicate, rename or delete", self._make_menu())
        heading = row(Text("Library", bold=True), None, more)
        adding = row(self.buttons["Country…"], self.buttons["New…"], gap=4)
        self.setLayout(column(heading, (self.list, 1), self.undelete, self.buttons["Import"], adding, gap=4))
        self.setFixedWidth(12 * self.fontMetrics().height())

    def _make_list(self) -> QListWidget:
        view = QListWidget()
        view.setAccessibleName("Tables in the library")
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setSpacing(2)
        view.setWordWrap(True)
        view.setResizeMode(QListWidget.ResizeMode.Adjust)
        view.setItemDelegate(_WholeNames(view))
        view.currentItemChanged.connect(lambda item, _: self.chosen.emit(item.data(Qt.ItemDataRole.UserRole)))
        return view

    def _make_import_button(self) -> QPushButton:
        sources = QMenu(self)
        add_action(sources, "From a &file…", lambda: import_file(self, self._library))
        add_action(sources, "From the &clipboard…", lambda: import_clipboard(self, self._library))
        import_button = main_action(QPushButton("Import ▾"))
        import_button.clicked.connect(lambda: pop_up(sources, import_button))
        return import_button

    def _make_command_buttons(self) -> dict[str, QPushButton]:
        new_table = partial(commands.new_table, self, self._library)
        return {
            "Country…": button("Country…", "Use a country's table", partial(self._commit_and_do, self._choose_country)),
            "New…": button("New…", "Start a blank table, to type in", partial(self._commit_and_do, new_table)),
        }

    def _make_menu(self) -> QMenu:
        """Make the menu of the less common commands. A right click on the list opens it too."""
        groups: list[dict[str, Callable[[], object]]] = [
            {"&Compare": self.compare_wanted.emit, "&Export…": self._export},
            {
                "D&uplicate": lambda: self.chosen.emit(self._library.duplicate(self._key)),
                "&Rename…": lambda: commands.rename(self, self._library, self._key),
            },
            {"&Delete": self._delete, "De&leted…": lambda: commands.restore_deleted(self, self._library)},
        ]
        menu = QMenu(self)
        for group in groups:
            menu.addSeparator()
            for text, action in group.items():
                self.commands[text.replace("&", "")] = add_action(menu, text, partial(self._commit_and_do, action))
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(lambda point: menu.popup(self.list.mapToGlobal(point)))
        return menu

    def _commit_and_do(self, action: Callable[[], object]) -> None:
        if self._commit():
            action()

    def show_library(self, key: str) -> None:
        """List the tables, with this one chosen."""
        self._key = key
        names = self._library.names()
        self.list.blockSignals(True)
        while self.list.count() > len(names):
            self.list.takeItem(0)
        while self.list.count() < len(names):
            self.list.addItem(QListWidgetItem())
        for index, (listed_key, name) in enumerate(names.items()):
            item = self.list.item(index)
            item.setText(f"{name} (bundled)" if listed_key in bundled_tables() else name)
            item.setToolTip(tooltip(name))
            item.setData(Qt.ItemDataRole.UserRole, listed_key)
        self.list.setCurrentRow(list(names).index(key))
        self.list.blockSignals(False)
        for text in ("Rename…", "Delete"):
            self.commands[text].setEnabled(not self._library.store.is_bundled(key))

    def _choose_country(self) -> None:
        CountryDialog(self, lambda country: self.chosen.emit(self._library.bring(country.key)))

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
