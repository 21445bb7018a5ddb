"""The lists in which the user says which of a file's columns and codes mean what."""

from collections.abc import Mapping as Known
from dataclasses import dataclass

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QToolButton, QWidget

from core.base.errors import UserError
from core.models.projection.trial.columns import Columns
from core.models.projection.trial.source import CODES, OPTIONAL, REQUIRED, TIME_UNITS, Mapping
from gui.base.widgets import fill_list, narrow_list, row

_MOST_CODES = 60
_CODE_LABELS = {
    "treated": "Treated is",
    "control": "Control is",
    "dead": "Dead is",
    "male": "Male is",
    "female": "Female is",
}


@dataclass(frozen=True)
class Contents:
    """What the lists offer for one sheet."""

    sheets: list[str]
    columns: Columns
    codes: Known[str, Known[str, int]]
    """For each header that is in use, its most frequent codes and their counts."""

    @staticmethod
    def of(sheets: list[str], columns: Columns, mapping: Mapping) -> "Contents":
        headers = [*(_header(columns, mapping, name) for name in set(CODES.values())), *mapping.where]
        found = {header: columns.headers.index(header) for header in headers if header and header in columns.headers}
        return Contents(
            sheets, columns, {h: dict(columns.code_counts(n).most_common(_MOST_CODES)) for h, n in found.items()}
        )


def _header(columns: Columns, mapping: Mapping, name: str) -> str:
    """The column's header in this file: as mapped, or else the standard one, or else none."""
    for wanted in (mapping.columns.get(name, name), name * (mapping.columns.get(name) != "")):
        try:
            if wanted and (found := columns.find(wanted)) is not None:
                return columns.headers[found]
        except UserError:
            continue
    return ""


class MappingForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.lists: dict[str, QComboBox] = {}
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 6, 0)
        form.setVerticalSpacing(4)
        self._add("sheet", "Sheet")
        for name, label in REQUIRED.items():
            self._add(name, label)
            for code in (code for code, column in CODES.items() if column == name):
                self._add(code, f"     {_CODE_LABELS[code]}")
        form.addRow("Follow-up", row(self._list("time", "Follow-up"), self._list("unit", "Its unit"), gap=4))
        form.addRow("Keep only", row(self._list("where", "Keep rows by"), self._list("is", "Keep rows with"), gap=4))
        more = QToolButton(autoRaise=True)
        more.setText("Events and REACH terms…")
        more.clicked.connect(lambda: self._unfold(more))
        form.addRow(more)
        for name, label in OPTIONAL.items():
            self._add(name, label)
            form.setRowVisible(self.lists[name], False)

    def _list(self, name: str, label: str) -> QComboBox:
        box = self.lists[name] = narrow_list(6)
        box.setAccessibleName(label.strip())
        box.activated.connect(self.changed)
        return box

    def _add(self, name: str, label: str) -> None:
        self._form.addRow(label, self._list(name, label))

    def _unfold(self, button: QToolButton) -> None:
        self._form.setRowVisible(button, False)
        for name in OPTIONAL:
            self._form.setRowVisible(self.lists[name], True)

    def show_contents(self, contents: Contents, mapping: Mapping) -> None:
        """Set the lists to the mapping, leaving out whatever of it this sheet does not have."""
        columns = contents.columns
        headers = [(header, header) for header in dict.fromkeys(columns.headers) if header]

        def offer_codes(name: str, header: str, chosen: str, otherwise: str) -> None:
            counted = [(code, f"{code} ({count:,})") for code, count in contents.codes.get(header, {}).items()]
            fill_list(self.lists[name], [("", otherwise), *sorted(counted)], chosen.casefold())

        fill_list(self.lists["sheet"], [(name, name) for name in contents.sheets], columns.sheet.name)
        self._form.setRowVisible(self.lists["sheet"], len(contents.sheets) > 1)
        for name in (*REQUIRED, *OPTIONAL):
            nothing = "Choose" if name in REQUIRED else "Not in the file"
            fill_list(self.lists[name], [("", nothing), *headers], _header(columns, mapping, name))
        for code, name in CODES.items():
            offer_codes(code, self.lists[name].currentData(), next(iter(mapping.codes.get(code, ())), ""), "As written")
        units = sorted(TIME_UNITS, key=lambda unit: unit not in mapping.columns)
        unit = next((unit for unit in units if _header(columns, mapping, unit)), "")
        fill_list(
            self.lists["time"],
            [("", "Choose"), *headers],
            _header(columns, mapping, unit) if unit else self.lists["time"].currentData() or "",
        )
        fill_list(
            self.lists["unit"],
            [("", "Unit?"), *((name, name[5:]) for name in TIME_UNITS)],
            unit or self.lists["unit"].currentData() or "",
        )
        header, text = next(iter(mapping.where.items()), (self.lists["where"].currentData() or "", ""))
        fill_list(self.lists["where"], [("", "All rows"), *headers], header)
        offer_codes("is", header, text, "Any")
        self.lists["is"].setEnabled(bool(self.lists["where"].currentData()))

    def unchosen(self) -> list[str]:
        labels = {**REQUIRED, "time": "Follow-up", "unit": "the unit of follow-up"}
        return [label for name, label in labels.items() if not self.lists[name].currentData()]

    def mapping(self, earlier: Mapping) -> Mapping:
        """The lists show one code each and one filter. Any more, from the command line, stay while the first does."""
        chosen = {name: box.currentData() or "" for name, box in self.lists.items()}
        columns = {name: chosen[name] for name in (*REQUIRED, *OPTIONAL)}
        if chosen["unit"] and chosen["time"]:
            columns[chosen["unit"]] = chosen["time"]
        codes = {}
        for code in (code for code in CODES if chosen[code]):
            kept = earlier.codes.get(code, ())
            codes[code] = kept if kept and kept[0].casefold() == chosen[code] else (chosen[code],)
        where = {chosen["where"]: chosen["is"]} if chosen["where"] else {}
        if where and next(iter(earlier.where), "") == chosen["where"]:
            where = {**earlier.where, **where}
        return Mapping(sheet=chosen["sheet"], columns=columns, codes=codes, where=where)
