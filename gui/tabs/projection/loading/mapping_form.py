"""The lists in which the user says which of a file's columns and codes mean what."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QToolButton, QWidget

from core.models.projection.trial.columns import plain_code
from core.models.projection.trial.dates import DATE_ORDERS
from core.models.projection.trial.follow_up import is_cdisc_flag
from core.models.projection.trial.source import CODES, DATES, OPTIONAL, REQUIRED, TIME_UNITS, Mapping
from gui.base.widgets import fill_list, narrow_list, row
from gui.tabs.projection.loading.contents import Contents

_FOLDED = {"id": "Identifier", **OPTIONAL}
_OPPOSITES = {"treated": "control", "control": "treated", "male": "female", "female": "male"}


class MappingForm(QWidget):
    """A list for each column and code of a mapping.

    Until its unit is chosen, the mapping has the column for follow-up under "time".
    """

    changed = Signal(str)
    """Sent with the name of the list in which the user chose."""

    def __init__(self) -> None:
        super().__init__()
        self.lists: dict[str, QComboBox] = {}
        form = QFormLayout(self)
        self._form = form
        form.setContentsMargins(0, 0, 6, 0)
        form.setVerticalSpacing(4)
        self._add("sheet", "Sheet")
        self._add_with_codes("arm")
        self._add_with_codes("died")
        form.addRow("Follow-up", row(self._list("time", "Follow-up"), self._list("unit", "Its unit"), gap=4))
        for name, label in {**DATES, "date_order": "Date order"}.items():
            self._add(name, f"     {label}")
        form.addRow("Keep only", row(self._list("where", "Keep rows by"), self._list("is", "Keep rows with"), gap=4))
        self._add_with_codes("age")
        self._add_with_codes("sex")
        more = QToolButton(autoRaise=True)
        more.setText("Identifier, events and REACH terms…")
        more.clicked.connect(lambda: self._unfold(more))
        form.addRow(more)
        for name, label in _FOLDED.items():
            self._add(name, label)
        for name in ("sheet", *DATES, "date_order", *_FOLDED):
            form.setRowVisible(self.lists[name], False)

    def _list(self, name: str, label: str) -> QComboBox:
        box = narrow_list(4)
        self.lists[name] = box
        box.setAccessibleName(label.strip())
        box.activated.connect(partial(self._chosen, name))
        return box

    def _add(self, name: str, label: str) -> None:
        self._form.addRow(label, self._list(name, label))

    def _add_with_codes(self, name: str) -> None:
        self._add(name, REQUIRED[name])
        for code in _codes_of(name):
            self._add(code, f"     {code.title()} is")

    def _unfold(self, button: QToolButton) -> None:
        self._form.setRowVisible(button, False)
        for name in _FOLDED:
            self._form.setRowVisible(self.lists[name], True)

    def _chosen(self, name: str, _index: int) -> None:
        """Clear the codes of a column that has changed, and a code whose text was just given to its opposite."""
        stale = _codes_of(name)
        if name == "where":
            stale.append("is")
        opposite = _OPPOSITES.get(name)
        if opposite and self.lists[name].currentData() == self.lists[opposite].currentData():
            stale.append(opposite)
        for code in stale:
            self.lists[code].setCurrentIndex(0)
        self.changed.emit(name)

    def show_contents(self, contents: Contents, mapping: Mapping) -> None:
        """Fill the lists with what the sheet has, and select what the mapping says."""
        headers = [(header, header) for header in dict.fromkeys(contents.columns.headers) if header]
        fill_list(self.lists["sheet"], [(name, name) for name in contents.sheets], contents.columns.sheet.name)
        self._form.setRowVisible(self.lists["sheet"], len(contents.sheets) > 1)
        for name in (*REQUIRED, *DATES, *_FOLDED):
            placeholder = "Choose" if name in ("arm", "died", "start", "end") else "Not in the file"
            fill_list(self.lists[name], [("", placeholder), *headers], mapping.columns.get(name, ""))
        for code, name in CODES.items():
            header = mapping.columns.get(name, "")
            texts = mapping.codes.get(code)
            chosen = texts[0] if texts else ""
            self._show_codes(code, contents, header, chosen, _placeholder(contents, code, header))
        self._show_follow_up(headers, mapping)
        header, text = _first_filter(mapping)
        fill_list(self.lists["where"], [("", "All rows"), *headers], header)
        self._show_codes("is", contents, header, text, "Choose" if header else "")

    def _show_codes(self, name: str, contents: Contents, header: str, chosen: str, placeholder: str) -> None:
        counts = contents.codes.get(header, {})
        options = [(code, f"{code} ({counts[code]:,})") for code in sorted(counts)]
        fill_list(self.lists[name], [("", placeholder), *options], plain_code(chosen))
        self.lists[name].setEnabled(bool(header))

    def _show_follow_up(self, headers: list[tuple[str, str]], mapping: Mapping) -> None:
        is_by_dates = "start" in mapping.columns
        if is_by_dates:
            unit = "dates"
            placeholder = "By dates"
        else:
            unit = next((name for name in TIME_UNITS if name in mapping.columns), "")
            placeholder = "Choose"
        fill_list(self.lists["time"], [("", placeholder), *headers], mapping.columns.get(unit or "time"))
        time_units = [(name, name.removeprefix("time_")) for name in TIME_UNITS]
        fill_list(self.lists["unit"], [("", "Unit?"), *time_units, ("dates", "dates")], unit)
        self.lists["time"].setEnabled(not is_by_dates)
        fill_list(self.lists["date_order"], [("", "As the dates show"), *DATE_ORDERS.items()], mapping.date_order)
        for name in (*DATES, "date_order"):
            self._form.setRowVisible(self.lists[name], is_by_dates)

    def mapping(self, earlier: Mapping) -> Mapping:
        """The mapping that the lists show.

        They show one text for each code, and one filter. Any more that `earlier` has from the command line are kept
        for as long as the first stays the same.
        """
        chosen = {name: box.currentData() or "" for name, box in self.lists.items()}
        columns = {name: chosen[name] for name in (*REQUIRED, *_FOLDED)}
        if chosen["unit"] == "dates":
            columns |= {name: chosen[name] for name in DATES}
        else:
            columns[chosen["unit"] or "time"] = chosen["time"]

        codes = {}
        for code in CODES:
            if chosen[code]:
                earlier_texts = earlier.codes.get(code, ())
                is_unchanged = earlier_texts and plain_code(earlier_texts[0]) == chosen[code]
                codes[code] = earlier_texts if is_unchanged else (chosen[code],)

        where = {}
        if header := chosen["where"]:
            earlier_header, _ = _first_filter(earlier)
            if header == earlier_header:
                where = dict(earlier.where)
            where[header] = chosen["is"]

        is_same_time = all(columns.get(unit) == earlier.columns.get(unit) for unit in TIME_UNITS)
        return Mapping(
            sheet=chosen["sheet"],
            columns=columns,
            codes=codes,
            where=where,
            date_order=chosen["date_order"],
            is_unit_confirmed=earlier.is_unit_confirmed and is_same_time,
        )


def _codes_of(name: str) -> list[str]:
    return [code for code, column in CODES.items() if column == name]


def _first_filter(mapping: Mapping) -> tuple[str, str]:
    """The header and the text of the mapping's first filter. Both are empty if it has none."""
    return next(iter(mapping.where.items()), ("", ""))


def _placeholder(contents: Contents, code: str, header: str) -> str:
    """What a list of codes says while none is chosen: the word that is understood without it, if there is one."""
    if code == "dead" and is_cdisc_flag(header):
        return "0, as in CDISC"
    if understood := contents.understood(code, header):
        return f"{', '.join(understood)}, as written"
    return "Choose" if header else ""
