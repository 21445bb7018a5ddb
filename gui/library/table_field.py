"""The field that chooses a mortality table from the library, and follows its edits."""

from functools import partial

from core.base.errors import UserError
from core.frame.specs import TableChoice
from core.mortality.table import MortalityTable
from gui.base.widgets import Offer, narrow_list, row, tool_button, tooltip, widen_popup
from gui.form.fields import Field
from gui.library import commands
from gui.library.country_dialog import CountryDialog
from gui.library.shared_library import SharedLibrary


class TableField(Field):
    """A list of the library's tables, with a button that opens the chosen one. `key` is the chosen table's."""

    def __init__(self, spec: TableChoice, library: SharedLibrary, model: str = "") -> None:
        """With `model`, the choice is remembered as that model's usual table."""
        super().__init__(spec)
        self._library = library
        self._model = model
        self.key = ""
        self._no_table_label = spec.blank
        self.list = narrow_list()
        self.list.activated.connect(self._pick)
        self.open_button = tool_button("Open", "Look at this table, or edit it", self._open)
        self.open_button.setAutoRaise(False)
        self._lay_out(self.list, row(self.label, (self.list, 1), self.open_button, gap=6))
        library.changed.connect(self._follow)
        library.copied.connect(self._follow_copy)

    def value(self) -> MortalityTable | None:
        if self._no_table_label and not self.key:
            return None
        if self.key not in self._library.entries:
            raise UserError("the table was deleted. Choose another, or restore it in the Mortality tables tab.")
        return self._library.entries[self.key].table

    def set_value(self, value: MortalityTable | None) -> None:
        self.key = self._library.key_of(value) if value else ""
        self._list_tables()

    def offer(self, remedy: str) -> Offer:
        """The button for a fix that a model has named."""
        if remedy == "cardiovascular":
            entry = self._library.entries.get(self.key)
            text = "Use its own rates…" if entry and entry.table.is_split else "Add a cardiovascular column…"
            return text, partial(commands.add_cardiovascular, self, self._library, self.key)
        if remedy == "extend":
            return "Extend the table…", partial(commands.extend, self, self._library, self.key)
        if remedy == "open":
            return "Open the table", self._open
        raise KeyError(remedy)

    def _open(self) -> None:
        self._library.open_wanted.emit(self.key)

    def _pick(self) -> None:
        if self.list.currentData() is not None:
            self.choose(self.list.currentData())
            return
        # "A country…" was picked. The list shows the old table again until a country is chosen.
        self._list_tables()
        CountryDialog(self, lambda country: self.choose(self._library.bring(country.key)))

    def choose(self, key: str) -> None:
        """Choose a table as if the user had picked it."""
        self.key = key
        if self._model:
            self._library.make_usual(self._model, key)
        self._follow()

    def _follow(self) -> None:
        self._list_tables()
        self.edited.emit()

    def _follow_copy(self, bundled: str, copy: str) -> None:
        if self.key == bundled:
            self.key = copy

    def _list_tables(self) -> None:
        self.list.clear()
        if self._no_table_label:
            self.list.addItem(self._no_table_label, "")
        for key, name in self._library.names().items():
            self.list.addItem(name, key)
        self.list.addItem("A country…")
        self.list.setCurrentIndex(self.list.findData(self.key))
        self.list.setToolTip(tooltip(self.list.currentText()))
        self.open_button.setEnabled(bool(self.key))
        widen_popup(self.list)
