"""The lists in which the user says which of a file's columns and codes mean what."""

from collections.abc import Mapping as Known
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QToolButton, QWidget

from core.base.number_text import quote
from core.models.projection.trial.columns import WORDS, Columns, plain_code
from core.models.projection.trial.dates import DATE_ORDERS
from core.models.projection.trial.follow_up import ALIVE, goes_both_ways, is_cdisc_flag
from core.models.projection.trial.source import CODES, DATES, OPTIONAL, REQUIRED, TIME_UNITS, Mapping
from gui.base.widgets import fill_list, narrow_list, row

_MOST_CODES = 60
_FOLDED = {"id": "Identifier", **OPTIONAL}
_RIVALS = {"treated": "control", "control": "treated", "male": "female", "female": "male"}


@dataclass(frozen=True)
class Contents:
    """What the lists offer for one sheet."""

    sheets: list[str]
    columns: Columns
    codes: Known[str, Known[str, int]]
    """For each header that is in use, its most frequent codes and their counts."""

    @staticmethod
    def of(sheets: list[str], columns: Columns, mapping: Mapping) -> "Contents":
        headers = [*(mapping.columns.get(name, "") for name in set(CODES.values())), *mapping.where]
        found = {header: columns.headers.index(header) for header in headers if header and header in columns.headers}
        return Contents(
            sheets, columns, {h: dict(columns.code_counts(n).most_common(_MOST_CODES)) for h, n in found.items()}
        )

    def unchosen(self, mapping: Mapping) -> list[str]:
        """What the user must still say before the file can be read."""
        at = mapping.columns
        arm, died = at.get("arm", ""), at.get("died", "")
        is_unclear = goes_both_ways(died) or not set(self.codes.get(died, ())) <= {*WORDS["dead"], *ALIVE}
        wanted = {
            "the column for the arm": not arm,
            f"which code under {quote(arm)} is the treated arm, and which the control": bool(arm)
            and not all(
                code in mapping.codes or self.codes[arm].keys() & WORDS[code] for code in ("treated", "control")
            ),
            "the column that says who died": not died and not at.get("death_date"),
            f"which code under {quote(died)} means dead": is_unclear
            and not is_cdisc_flag(died)
            and "dead" not in mapping.codes,
            "the column for follow-up": "start" not in at and not any(map(at.get, ("time", *TIME_UNITS))),
            "the unit of follow-up": "time" in at,
            "both dates": "start" in at and not (at["start"] and at.get("end")),
            **{f"which {quote(header)} to keep": not text for header, text in mapping.where.items()},
        }
        return [words for words, is_wanted in wanted.items() if is_wanted]


class MappingForm(QWidget):
    """Until its unit is chosen, a mapping has the column for follow-up under "time"."""

    changed = Signal(str)
    """With the name of the list."""

    def __init__(self) -> None:
        super().__init__()
        self.lists: dict[str, QComboBox] = {}
        self._form = form = QFormLayout(self)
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
        box = self.lists[name] = narrow_list(4)
        box.setAccessibleName(label.strip())
        box.activated.connect(partial(self._chosen, name))
        return box

    def _add(self, name: str, label: str) -> None:
        self._form.addRow(label, self._list(name, label))

    def _add_with_codes(self, name: str) -> None:
        self._add(name, REQUIRED[name])
        for code in (code for code, column in CODES.items() if column == name):
            self._add(code, f"     {code.title()} is")

    def _unfold(self, button: QToolButton) -> None:
        self._form.setRowVisible(button, False)
        for name in _FOLDED:
            self._form.setRowVisible(self.lists[name], True)

    def _chosen(self, name: str, _index: int) -> None:
        """A code does not outlast its column, and one that is taken from its rival leaves that to be filled again."""
        stale = [code for code, column in {**CODES, "is": "where"}.items() if column == name]
        if name in _RIVALS and self.lists[name].currentData() == self.lists[_RIVALS[name]].currentData():
            stale.append(_RIVALS[name])
        for code in stale:
            self.lists[code].setCurrentIndex(0)
        self.changed.emit(name)

    def show_contents(self, contents: Contents, mapping: Mapping) -> None:
        columns, at = contents.columns, mapping.columns
        headers = [(header, header) for header in dict.fromkeys(columns.headers) if header]

        def offer_codes(name: str, header: str, chosen: str, otherwise: str) -> None:
            counted = [(code, f"{code} ({count:,})") for code, count in contents.codes.get(header, {}).items()]
            fill_list(self.lists[name], [("", otherwise), *sorted(counted)], plain_code(chosen))
            self.lists[name].setEnabled(bool(header))

        fill_list(self.lists["sheet"], [(name, name) for name in contents.sheets], columns.sheet.name)
        self._form.setRowVisible(self.lists["sheet"], len(contents.sheets) > 1)
        for name in (*REQUIRED, *DATES, *_FOLDED):
            nothing = "Choose" if name in ("arm", "died", "start", "end") else "Not in the file"
            fill_list(self.lists[name], [("", nothing), *headers], at.get(name, ""))
        for code, name in CODES.items():
            header = at.get(name, "")
            offer_codes(code, header, next(iter(mapping.codes.get(code, ())), ""), _unnamed(contents, code, header))
        unit = "dates" if "start" in at else next((unit for unit in TIME_UNITS if unit in at), "")
        fill_list(
            self.lists["time"], [("", "By dates" if unit == "dates" else "Choose"), *headers], at.get(unit or "time")
        )
        units = [("", "Unit?"), *((name, name[5:]) for name in TIME_UNITS), ("dates", "dates")]
        fill_list(self.lists["unit"], units, unit)
        self.lists["time"].setEnabled(unit != "dates")
        fill_list(self.lists["date_order"], [("", "As the dates show"), *DATE_ORDERS.items()], mapping.date_order)
        for name in (*DATES, "date_order"):
            self._form.setRowVisible(self.lists[name], unit == "dates")
        header, text = next(iter(mapping.where.items()), ("", ""))
        fill_list(self.lists["where"], [("", "All rows"), *headers], header)
        offer_codes("is", header, text, "Choose" * bool(header))

    def mapping(self, earlier: Mapping) -> Mapping:
        """The lists show one code each and one filter. Any more, from the command line, stay while the first does."""
        chosen = {name: box.currentData() or "" for name, box in self.lists.items()}
        columns = {name: chosen[name] for name in (*REQUIRED, *_FOLDED)}
        if chosen["unit"] == "dates":
            columns |= {name: chosen[name] for name in DATES}
        else:
            columns[chosen["unit"] or "time"] = chosen["time"]
        codes = {}
        for code in (code for code in CODES if chosen[code]):
            kept = earlier.codes.get(code, ())
            codes[code] = kept if kept and plain_code(kept[0]) == chosen[code] else (chosen[code],)
        where = {chosen["where"]: chosen["is"]} if chosen["where"] else {}
        if where and next(iter(earlier.where), "") == chosen["where"]:
            where = {**earlier.where, **where}
        is_same_time = all(columns.get(unit) == earlier.columns.get(unit) for unit in TIME_UNITS)
        return Mapping(
            sheet=chosen["sheet"],
            columns=columns,
            codes=codes,
            where=where,
            date_order=chosen["date_order"],
            is_unit_confirmed=earlier.is_unit_confirmed and is_same_time,
        )


def _unnamed(contents: Contents, code: str, header: str) -> str:
    """What a list of codes says while none is chosen: the word that is understood without it, if there is one."""
    if code == "dead" and is_cdisc_flag(header):
        return "0, as in CDISC"
    present = contents.codes.get(header, {})
    is_open = code == "dead" and (goes_both_ways(header) or not set(present) <= {*WORDS["dead"], *ALIVE})
    understood = [] if is_open else [text for text in present if text in WORDS[code]]
    return f"{', '.join(understood)}, as written" if understood else "Choose" * bool(header)
