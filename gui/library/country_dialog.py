"""Finding a country by part of its name, or its code."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from core.mortality.countries import YEAR, Country, matching
from gui.base.dialogs import closing_buttons
from gui.base.widgets import Text, column

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class CountryDialog(QDialog):
    """A search box over a list of countries. It opens at once, and calls `chosen` with the user's choice."""

    def __init__(self, parent: QWidget, chosen: Callable[[Country], object]) -> None:
        super().__init__(parent.window())
        self._chosen = chosen
        self._found: list[Country] = []
        self.setWindowTitle("Choose a country")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.search = QLineEdit(placeholderText="Part of a name, or a code such as UK")
        self.search.setAccessibleName("Country")
        self.list = QListWidget()
        self.list.setAccessibleName("Countries found")
        self._note = Text(colour="faint", wrap=True)
        buttons, self._choose_button = closing_buttons(self, "Choose")
        self.search.textChanged.connect(self._find)
        self._choose_button.setEnabled(False)
        self.list.currentRowChanged.connect(lambda row: self._choose_button.setEnabled(row >= 0))
        self.list.itemDoubleClicked.connect(self.accept)
        self.setLayout(column(self.search, self.list, self._note, buttons, margin=12))
        self._find("")
        self.resize(26 * self.fontMetrics().height(), 22 * self.fontMetrics().height())
        self.search.setFocus()
        self.open()

    def _find(self, text: str) -> None:
        self._found = matching(text)
        self.list.clear()
        self.list.addItems([f"{country.name} ({country.iso3})" for country in self._found])
        self.list.setCurrentRow(0 if text.strip() else -1)
        if self._found:
            self._note.setText(f"Each has the UN's projected death rates for {YEAR}.")
        else:
            self._note.setText("No country has that name or code.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LIST_KEYS:
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        if self.list.currentRow() >= 0:
            super().accept()
            self._chosen(self._found[self.list.currentRow()])
