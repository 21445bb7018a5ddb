"""One table being edited: the grid, its sex and unit, and the commands on a selection."""

import math
from collections import defaultdict
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QMenu, QTabBar, QWidget

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import count, listed
from core.frame.specs import Number
from core.mortality import edits, plausibility
from core.mortality.table import SEXES, Mortality, MortalityTable, Sex
from gui.base.widgets import Notice, Text, add_action, column, row, tool_button, wheel_needs_focus
from gui.editor import clipboard
from gui.editor.cells import Position
from gui.editor.editor import CellEditor
from gui.form.question import Question
from gui.library import commands, curves
from gui.library.importing import import_clipboard
from gui.library.shared_library import SharedLibrary
from gui.tabs.mortality.bands_dialog import BandsDialog, Draft, headings_of
from gui.tabs.mortality.cells import UNITS, cells
from gui.tabs.mortality.pasting import AgedBlock, check_header, tidied

_OPEN_GROUP = "The last row is an open group"
_FACTOR = Number(label="Multiply by", help="1.1 raises each value by a tenth.", unit="×", low=0, high=1e6)


class TablePane(QWidget):
    shown = Signal()
    """The table, its sex or the selection has changed."""

    def __init__(self, library: SharedLibrary) -> None:
        super().__init__()
        self._library = library
        self.key = next(iter(library.entries))
        self.sex: Sex = "male"
        self._shift = 0
        self.editor = CellEditor("Yearly risk of death by age", self._set_values)
        self.editor.take_paste = self._take_paste
        self._drafts: dict[str, Draft] = defaultdict(Draft)
        self.editor.selection_changed.connect(self.shown)
        self.sexes = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.sexes.setAccessibleName("Sex")
        self.units = wheel_needs_focus(QComboBox())
        self.units.setAccessibleName("Show values as")
        self.units.addItems(list(UNITS.values()))
        self.sexes.currentChanged.connect(self._switch)
        self.units.activated.connect(self._switch)
        self.caveats = Notice()
        self.caveats.label.setMinimumWidth(100)

        on_selection, on_table = QMenu(self), QMenu(self)
        self.editor.menu.addSeparator()
        self.commands = {}
        for menu, text, does in (
            (on_selection, "&Scale…", self._scale),
            (on_selection, "&Interpolate", self._interpolate),
            (on_selection, "Restore the &original", self._restore),
            (on_selection, "Remove these &ages", self._remove_ages),
            (on_table, "Type age &bands…", self.type_bands),
            (on_table, "Add or remove &ages…", lambda: commands.change_ages(self, library, self.key, self.sex)),
            (on_table, "&Extend to older ages…", lambda: commands.extend(self, library, self.key)),
            (on_table, "Add a &cardiovascular column…", lambda: commands.add_cardiovascular(self, library, self.key)),
            (on_table, _OPEN_GROUP, self._toggle_open),
            (on_table, "Restore the whole &original", self._restore_all),
        ):
            self.commands[text.replace("&", "")] = add_action(menu, text, partial(self.editor.attempt, "changed", does))
        self.editor.menu.addActions(on_selection.actions())
        self.tools = tools = row(
            *self.editor.undo_buttons(),
            None,
            tool_button("Selection", "Change the selected cells", on_selection),
            tool_button("Table", "Change the whole table", on_table),
            gap=2,
        )
        key = Text("Yearly risk of death. Changed cells are bold.", colour="faint", scale=0.9, wrap=True)
        grid = column(row(self.sexes, None, self.units), (self.editor, 1), gap=0)
        self.setLayout(column(tools, (grid, 1), self.caveats, key, gap=4))
        self.setMinimumWidth(4 * self.fontMetrics().horizontalAdvance("Cardiovascular") + 30)

    @property
    def rows(self) -> Mortality:
        return self._library.entries[self.key].table.sexes[self.sex]

    @property
    def original(self) -> Mortality | None:
        return self._library.entries[self.key].original.sexes.get(self.sex)

    @property
    def selected(self) -> set[edits.Place]:
        rows, causes = self.rows, curves.causes_shown(self.rows)
        inside = (p for p in self.editor.selected if p[0] < len(rows.ages) and p[1] < len(causes))
        return {self._place(position) for position in inside}

    def show_table(self, key: str) -> None:
        self.key, table = key, self._library.entries[key].table
        sexes = list(table.sexes)
        self.sex = self.sex if self.sex in sexes else sexes[0]
        self.sexes.blockSignals(True)
        if [self.sexes.tabText(index) for index in range(self.sexes.count())] != [SEXES[sex] for sex in sexes]:
            while self.sexes.count():
                self.sexes.removeTab(0)
            for sex in sexes:
                self.sexes.addTab(SEXES[sex])
        self.sexes.setCurrentIndex(sexes.index(self.sex))
        self.sexes.blockSignals(False)
        self.units.setCurrentIndex(list(UNITS).index(self._shift))

        self.editor.use_history(self._library.history(key))
        self.editor.show_cells(cells(table, self.sex, self.original, self._shift))
        verb = "Replace the" if table.is_split else "Add a"
        self.commands["Add a cardiovascular column…"].setText(f"{verb} &cardiovascular column…")
        self.commands[_OPEN_GROUP].setCheckable(True)
        self.commands[_OPEN_GROUP].setChecked(self.rows.ends_open)
        caveats = plausibility.implausibilities(table)
        if caveats or table.is_finished:
            self.caveats.say(" ".join([*caveats[:1], *[f"({len(caveats) - 1} more to check.)"] * (len(caveats) > 1)]))
        else:
            blanks = listed(
                [f"{rows.blanks} for {SEXES[sex].lower()}" for sex, rows in table.sexes.items() if rows.blanks]
            )
            self.caveats.say(
                f"Unfinished, so no model runs on it. Blank cells: {blanks}.", [("Type age bands…", self.type_bands)]
            )
        self.shown.emit()

    def _switch(self) -> None:
        sex, shift = self.sexes.currentIndex(), list(UNITS)[self.units.currentIndex()]
        # A cell that is being typed belongs to the sex and unit that were showing.
        if self.editor.commit():
            self.sex, self._shift = list(self._library.entries[self.key].table.sexes)[sex], shift
        self.show_table(self.key)

    def _place(self, position: Position) -> edits.Place:
        return self.rows.first_age + position[0], curves.causes_shown(self.rows)[position[1]]

    def _edit(self, label: str, rows: Mortality) -> None:
        self._library.edit(self.key, label, edits.with_rows(self._library.entries[self.key].table, self.sex, rows))

    def _set_values(self, label: str, values: dict[Position, Any]) -> None:
        self._set_places(label, self.rows, {self._place(position): value for position, value in values.items()})

    def _set_places(self, label: str, rows: Mortality, values: dict[edits.Place, Any]) -> None:
        rows = edits.with_room(rows, [age for age, _ in values])
        after = edits.with_values(
            rows, {place: math.nan if value is None else value for place, value in values.items()}
        )
        self._edit(label, after)
        if rows.is_split and not after.is_split:
            self._library.said.emit("This now has all causes together. The Table menu can add a cardiovascular column.")

    def _take_paste(self, block: clipboard.Block) -> bool:
        """A block with ages goes to those ages: at once, or through the dialog that can say what its figures are."""
        block, left = tidied(block), max(self.editor.currentIndex().column(), 0)
        aged = AgedBlock(self.editor.cells, block, self._shift)
        if not aged.ages:
            for header, cause in zip(aged.header, curves.causes_shown(self.rows)[left:], strict=False):
                if clipboard.column_named(self.editor.cells, header) is None:
                    check_header(header, self.sex, cause, 10**self._shift)
            if aged.header:
                unit = f"{UNITS[self._shift].lower()} for {SEXES[self.sex].lower()}"
                self._library.said.emit(f"The values under {quote(aged.header[0])} are taken as {unit}.")
            return False
        if aged.has_bands:
            self._paste_bands(block)
        elif targets := aged.targets(left):
            ages = [age.first for age in aged.ages]
            rows = edits.with_room(self.rows, ages)
            room = cells(MortalityTable(name="room", sexes={self.sex: rows}), self.sex, None, self._shift)
            lines = zip(ages, aged.lines, strict=True)
            sources = {(age - rows.first_age, to): (line, c) for age, line in lines for c, to in targets.items()}
            causes, values = curves.causes_shown(rows), clipboard.read_cells(room, block, sources)
            if aged.ages[-1].is_open:
                rows = edits.with_ages(rows, rows.first_age, max(ages)).model_copy(update={"ends_open": True})
            self._set_places(
                "paste", rows, {(rows.first_age + r, causes[c]): value for (r, c), value in values.items()}
            )
            self.editor.go_to(min(values))
            self.editor.select(min(values), max(values))
        else:
            self._paste_through_reader()
        return True

    def _paste_bands(self, block: clipboard.Block) -> None:
        try:
            headings = headings_of(block, self._library.entries[self.key].table, self.sex)
        except UserError:
            self._paste_through_reader()
            return
        dialog = self.type_bands()
        dialog.editor.attempt("pasted", lambda: dialog.take_block(block, headings, self.sex, "all_causes"))

    def _paste_through_reader(self) -> None:
        import_clipboard(self, self._library, lambda read: self.editor.attempt("pasted", partial(self._merge, read)))

    def _merge(self, read: MortalityTable) -> None:
        """Write the rows that the reader found over those of the same sex and age."""
        table = self._library.entries[self.key].table
        for sex, rows in read.sexes.items():
            into = sex if sex in table.sexes else self.sex
            if into == sex or len(read.sexes) == 1:
                table = edits.with_rows(table, into, edits.overlaid(table.sexes[into], rows))
        if table == self._library.entries[self.key].table and not set(read.sexes) & set(table.sexes):
            raise UserError("the clipboard has men and women apart, and this table has not. Import it as a new table.")
        self._library.edit(self.key, "paste", table)

    def type_bands(self) -> BandsDialog:
        table = self._library.entries[self.key].table
        return BandsDialog(self, table, self._drafts[self.key], partial(self._library.edit, self.key, "age bands"))

    def _toggle_open(self) -> None:
        self._edit("open group", self.rows.model_copy(update={"ends_open": not self.rows.ends_open}))

    def _editable_selection(self) -> set[edits.Place]:
        """Selecting the total stands for selecting both its parts."""
        return {
            (age, part) for age, cause in self.selected for part in self.rows.columns if cause in (part, "all_causes")
        }

    def _scale(self) -> None:
        places = self._editable_selection()
        Question(
            self,
            "Scale the selection",
            f"Multiplies the {count(len(places), 'selected value')}.",
            {"factor": (_FACTOR, 1)},
            lambda factor: self._edit("scale", edits.scaled(self.rows, places, factor)),
        )

    def _interpolate(self) -> None:
        selection = self._editable_selection()
        gaps = edits.gaps_among(self.rows, self.original, selection)
        self._edit("interpolate", edits.interpolated(self.rows, gaps))
        if kept := len(selection) - len(gaps):
            self._library.said.emit(f"Filled the gaps, and kept the {count(kept, 'value')} between them.")

    def _restore(self) -> None:
        self._edit("restore", edits.restored(self.rows, self.original, self._editable_selection()))

    def _remove_ages(self) -> None:
        self._edit("remove ages", edits.without_ages(self.rows, {age for age, _ in self.selected}))

    def _restore_all(self) -> None:
        entry = self._library.entries[self.key]
        self._library.edit(self.key, "restore", entry.table.model_copy(update={"sexes": entry.original.sexes}))
