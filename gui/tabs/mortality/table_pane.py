"""One table being edited: the grid, its sex and unit, and the commands on a selection."""

import math
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QTabBar, QWidget

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import listed
from core.mortality import edits, plausibility
from core.mortality.table import SEXES, Cause, Mortality, MortalityTable, Sex
from gui.base import theme
from gui.base.widgets import Notice, Text, add_action, button, column, row, tool_button, wheel_needs_focus
from gui.editor import clipboard
from gui.editor.cells import Position
from gui.editor.editor import CellEditor
from gui.library import commands, curves
from gui.library.importing import import_clipboard
from gui.library.shared_library import SharedLibrary
from gui.tabs.mortality.adjusting.adjustment import Adjustment, Subject
from gui.tabs.mortality.adjusting.dialog import AdjustDialog
from gui.tabs.mortality.adjusting.formulas import Improve, Scale, Smooth
from gui.tabs.mortality.adjusting.interpolate import Interpolate
from gui.tabs.mortality.bands import open_bands
from gui.tabs.mortality.bands_dialog import BandsDialog, headings_of
from gui.tabs.mortality.cells import UNITS, cells
from gui.tabs.mortality.pasting import AgedBlock, check_header, tidied

_OPEN_GROUP = "The last row is an open group"
_OPENING_AGE = 40
_ADJUSTMENTS: dict[str, type[Adjustment]] = {
    "&Scale…": Scale,
    "S&mooth…": Smooth,
    "Im&prove…": Improve,
    "&Interpolate…": Interpolate,
}


class TablePane(QWidget):
    """The editor for the library's table with this `key`. It shows one `sex` at a time, in one of the `UNITS`."""

    shown = Signal()
    """The table, its sex or the selection has changed."""
    typing_dropped = Signal(str)
    """A half-typed cell has lost its place. It carries the reason, for the user."""

    def __init__(self, library: SharedLibrary) -> None:
        super().__init__()
        self._library = library
        self.key = next(iter(library.entries))
        self.sex: Sex = "male"
        self._shift = 0
        self._trial: Mortality | None = None
        self._layout_shown: tuple[object, ...] = ()
        """What decides the meaning of a position in the grid: the table, the sex, the ages and the columns."""

        self.editor = CellEditor("Yearly risk of death by age", self._set_values)
        self.editor.take_paste = self._take_paste
        self.editor.selection_changed.connect(self.shown)
        self.sexes = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.sexes.setAccessibleName("Sex")
        self.sexes.currentChanged.connect(self._switch_sex_or_unit)
        self.units = wheel_needs_focus(QComboBox())
        self.units.setAccessibleName("Show values as")
        self.units.addItems(list(UNITS.values()))
        self.units.activated.connect(self._switch_sex_or_unit)
        self.caveats = Notice()
        self.caveats.label.setMinimumWidth(100)

        self.commands: dict[str, QAction] = {}
        """The entries of both menus, by their first text without its ampersand."""
        selection_menu = self._make_selection_menu()
        table_menu = self._make_table_menu()
        self.editor.menu.addSeparator()
        self.editor.menu.addActions(selection_menu.actions())
        self.tools = row(
            *self.editor.undo_buttons(),
            None,
            tool_button("Selection", "Change the selected cells", selection_menu),
            tool_button("Table", "Change the whole table", table_menu),
            gap=2,
        )
        self.buttons = self._make_buttons()
        hint = Text("Yearly risk of death. Changed cells are bold.", colour="faint", scale=theme.SMALL, wrap=True)
        grid = column(row(self.sexes, None, self.units), (self.editor, 1), gap=0)
        self.setLayout(column(self.tools, (grid, 1), hint, self.caveats, row(*self.buttons.values(), gap=4), gap=4))
        self.setMinimumWidth(4 * self.fontMetrics().horizontalAdvance("Cardiovascular") + 30)

    def _make_selection_menu(self) -> QMenu:
        menu = QMenu(self)
        for text, kind in _ADJUSTMENTS.items():
            self._add_command(menu, text, partial(self._adjust, kind))
        menu.addSeparator()
        self._add_command(menu, "Restore the &original", self._restore)
        self._add_command(menu, "Remove these &ages", self._remove_ages)
        return menu

    def _make_buttons(self) -> dict[str, QPushButton]:
        buttons = {}
        for text, kind in _ADJUSTMENTS.items():
            name = text.replace("&", "")
            buttons[name] = button(name, kind.explanation, self.commands[name].trigger)
        return buttons

    def _make_table_menu(self) -> QMenu:
        menu = QMenu(self)
        library = self._library
        self._add_command(menu, "Type age &bands…", self.type_bands)
        self._add_command(menu, "Add or remove &ages…", lambda: commands.change_ages(self, library, self.key, self.sex))
        self._add_command(menu, "&Extend to older ages…", lambda: commands.extend(self, library, self.key))
        self._add_command(
            menu, "Add a &cardiovascular column…", lambda: commands.add_cardiovascular(self, library, self.key)
        )
        self._add_command(menu, _OPEN_GROUP, self._toggle_open)
        menu.addSeparator()
        self._add_command(menu, "Restore the whole &original", self._restore_all)
        self._add_command(menu, "&Make this the original", self._make_original)
        return menu

    def _add_command(self, menu: QMenu, text: str, command: Callable[[], object]) -> None:
        action = add_action(menu, text, partial(self.editor.attempt, "changed", command))
        self.commands[text.replace("&", "")] = action

    @property
    def _table(self) -> MortalityTable:
        return self._library.entries[self.key].table

    @property
    def table_label(self) -> str:
        """The name of the table in view, as a caption gives it."""
        return self._table.label

    @property
    def rows(self) -> Mortality:
        """The rows of the sex in view, as they are shown."""
        return self._trial or self._table.sexes[self.sex]

    @property
    def original(self) -> Mortality | None:
        """The same rows before any edit, or None if the original lacks this sex."""
        return self._library.entries[self.key].original.sexes.get(self.sex)

    @property
    def selected(self) -> set[edits.Place]:
        """The age and the cause of each selected cell that the table still has."""
        ages = self.rows.ages.tolist()
        causes = curves.causes_shown(self.rows)
        places = set()
        for row_index, column_index in self.editor.selected:
            if row_index < len(ages) and column_index < len(causes):
                places.add((ages[row_index], causes[column_index]))
        return places

    def show_table(self, key: str) -> None:
        """Show a table of the library, at the sex that was in view if it has that one."""
        is_deleted = self.key not in self._library.entries
        self.key = key
        self._trial = None
        table = self._table
        sexes = list(table.sexes)
        if self.sex not in sexes:
            self.sex = sexes[0]
        self._show_sexes(sexes)
        self.units.setCurrentIndex(list(UNITS).index(self._shift))

        dropped = self._drop_misplaced_typing(is_deleted=is_deleted)
        self.editor.use_history(self._library.history(key))
        self._show_cells()
        verb = "Replace the" if table.is_split else "Add a"
        self.commands["Add a cardiovascular column…"].setText(f"{verb} &cardiovascular column…")
        self.commands[_OPEN_GROUP].setCheckable(True)
        self.commands[_OPEN_GROUP].setChecked(self.rows.ends_open)
        self._show_caveats(table)
        self.shown.emit()
        if dropped:
            self.typing_dropped.emit(dropped)

    def _show_cells(self) -> None:
        table = edits.with_rows(self._table, self.sex, self.rows)
        self.editor.show_cells(cells(table, self.sex, self.original, self._shift))

    def _drop_misplaced_typing(self, *, is_deleted: bool) -> str:
        """Close a half-typed cell if its position is about to mean another cell. Return the reason, if it did."""
        layout = (self.key, self.sex, self.rows.first_age, self.rows.last_age, self.rows.is_split)
        has_moved = layout != self._layout_shown
        self._layout_shown = layout
        box = self.editor.box
        if box is None or not has_moved:
            return ""
        lost = f"{quote(box.text())}, which you were typing in {box.accessibleName()}, was dropped."
        self.editor.abandon()
        if is_deleted:
            return f"Another window deleted your table, so {lost} More > Deleted… brings the table back."
        return f"The table was changed elsewhere, so {lost}"

    def _show_sexes(self, sexes: list[Sex]) -> None:
        wanted_titles = [SEXES[sex] for sex in sexes]
        titles = [self.sexes.tabText(index) for index in range(self.sexes.count())]
        self.sexes.blockSignals(True)
        if titles != wanted_titles:
            while self.sexes.count():
                self.sexes.removeTab(0)
            for title in wanted_titles:
                self.sexes.addTab(title)
        self.sexes.setCurrentIndex(sexes.index(self.sex))
        self.sexes.blockSignals(False)

    def _show_caveats(self, table: MortalityTable) -> None:
        caveats = plausibility.implausibilities(table)
        if len(caveats) > 1:
            self.caveats.say(f"{caveats[0]} ({len(caveats) - 1} more to check.)")
        elif caveats:
            self.caveats.say(caveats[0])
        elif table.is_finished:
            self.caveats.say("")
        else:
            blanks = [f"{rows.blanks} for {SEXES[sex].lower()}" for sex, rows in table.sexes.items() if rows.blanks]
            text = f"Unfinished, so no model runs on it. Blank cells: {listed(blanks)}."
            self.caveats.say(text, [("Type age bands…", self.type_bands)])

    def _switch_sex_or_unit(self) -> None:
        # These are read first, since taking in a cell shows the table afresh, which puts both controls back.
        sex_index = self.sexes.currentIndex()
        shift = list(UNITS)[self.units.currentIndex()]
        # A cell that is being typed belongs to the sex and unit that were showing.
        if self.editor.commit():
            self.sex = list(self._table.sexes)[sex_index]
            self._shift = shift
        self.show_table(self.key)

    def _place(self, position: Position) -> edits.Place:
        return _place_in(self.rows, position)

    def _edit(self, label: str, rows: Mortality, given: Collection[edits.Place] = ()) -> None:
        """Put these rows in place of those in view, as a step that can be undone.

        `given` has the cells that the user gave values to. Those that stand alone are remembered for Interpolate.
        """
        typed = [(self.sex, place) for place in _standing_alone(edits.stored_places(rows, given))]
        self._library.edit(self.key, label, edits.with_rows(self._table, self.sex, rows), typed=typed)

    def _set_values(self, label: str, values: dict[Position, Any]) -> None:
        self._set_places(label, self.rows, {self._place(position): value for position, value in values.items()})

    def _set_places(self, label: str, rows: Mortality, values: dict[edits.Place, Any]) -> None:
        rows = edits.with_room(rows, [age for age, _ in values])
        risks = {place: math.nan if value is None else value for place, value in values.items()}
        after = edits.with_values(rows, risks)
        self._edit(label, after, given=values)
        if rows.is_split and not after.is_split:
            self._library.said.emit("This now has all causes together. The Table menu can add a cardiovascular column.")

    def _take_paste(self, block: clipboard.Block) -> bool:
        """Paste a block that brings its own ages. Return False to leave any other to the editor.

        It goes to those ages at once, or else through a dialog in which the user can say what its figures are.
        """
        block = tidied(block)
        left = max(self.editor.currentIndex().column(), 0)
        aged = AgedBlock(self.editor.cells, block, self._shift)
        if not aged.ages:
            if aged.header:
                self._check_headers(aged.header, left)
            return False
        if aged.has_bands:
            self._paste_bands(block)
        elif targets := aged.targets(left):
            self._paste_by_age(block, aged, targets)
        else:
            self._paste_through_reader()
        return True

    def _check_headers(self, headers: list[str], left: int) -> None:
        """Refuse columns that do not belong where they are pasted. Otherwise say what they are taken for."""
        for header, cause in zip(headers, curves.causes_shown(self.rows)[left:], strict=False):
            if clipboard.column_named(self.editor.cells, header) is None:
                check_header(header, self.sex, cause, 10**self._shift)
        unit = f"{UNITS[self._shift].lower()} for {SEXES[self.sex].lower()}"
        self._library.said.emit(f"The values under {quote(headers[0])} are taken as {unit}.")

    def _paste_by_age(self, block: clipboard.Block, aged: AgedBlock, target_columns: dict[int, int]) -> None:
        ages = [age.first for age in aged.ages]
        rows = edits.with_room(self.rows, ages)
        sources: dict[Position, Position] = {}
        for age, block_line in zip(ages, aged.lines, strict=True):
            for block_column, column_index in target_columns.items():
                sources[age - rows.first_age, column_index] = (block_line, block_column)
        # The values are read against a grid that already has the new ages, so that an error can name its age.
        grown_cells = cells(MortalityTable(name="room", sexes={self.sex: rows}), self.sex, None, self._shift)
        values = clipboard.read_cells(grown_cells, block, sources)
        by_place = {_place_in(rows, position): value for position, value in values.items()}
        if aged.ages[-1].is_open:
            rows = edits.with_ages(rows, rows.first_age, max(ages)).model_copy(update={"ends_open": True})
        self._set_places("paste", rows, by_place)
        self.editor.go_to(min(values))
        self.editor.select(min(values), max(values))

    def _paste_bands(self, block: clipboard.Block) -> None:
        try:
            headings = headings_of(block, self._table, self.sex)
        except UserError:
            self._paste_through_reader()
            return
        dialog = self.type_bands()
        dialog.editor.attempt("pasted", lambda: dialog.take_block(block, headings, self.sex, "all_causes"))

    def _paste_through_reader(self) -> None:
        def take(pasted: MortalityTable) -> None:
            self.editor.attempt("pasted", partial(self._merge, pasted))

        import_clipboard(self, self._library, take)

    def _merge(self, pasted: MortalityTable) -> None:
        """Write the rows that the reader found over those of the same sex and age.

        If it found only one sex, and this table lacks that one, the rows go to the sex in view.
        """
        table = self._table
        for sex, rows in pasted.sexes.items():
            if sex in table.sexes:
                target = sex
            elif len(pasted.sexes) == 1:
                target = self.sex
            else:
                continue
            table = edits.with_rows(table, target, edits.overlaid(table.sexes[target], rows))
        if table == self._table and set(pasted.sexes).isdisjoint(table.sexes):
            raise UserError("the clipboard has men and women apart, and this table has not. Import it as a new table.")
        self._library.edit(self.key, "paste", table)

    def type_bands(self) -> BandsDialog:
        """Open the dialog for this table's age bands, on whatever was last typed in it."""
        return open_bands(self, self._library, self.key)

    def _toggle_open(self) -> None:
        self._edit("open group", self.rows.model_copy(update={"ends_open": not self.rows.ends_open}))

    def _editable_selection(self) -> set[edits.Place]:
        """Return the selected places that are stored. Selecting the total stands for selecting both its parts."""
        return edits.stored_places(self.rows, self.selected)

    def _adjust(self, kind: type[Adjustment]) -> None:
        """Open the preview of a command on the selection."""
        entry = self._library.entries[self.key]
        typed = self._library.typed(self.key, self.sex)
        selected = edits.stored_places(self.rows, self.selected or {self.current_place})
        subject = Subject(entry.table, self.sex, selected, self.original, typed, self._shift)
        adjustment = kind(subject)
        AdjustDialog(self, adjustment, partial(self._library.edit, self.key, adjustment.verb.lower()))

    def try_rows(self, rows: Mortality | None) -> None:
        """Show these rows in place of the table's without changing it, as during a drag. None ends the trial."""
        self._trial = rows
        self._show_cells()
        self.shown.emit()

    def keep_trial(self, label: str) -> None:
        """Make the rows that are being tried the table's, as one step that can be undone."""
        if rows := self._trial:
            self._trial = None
            self._edit(label, rows, given=self.selected)
        self.try_rows(None)

    @property
    def current_place(self) -> edits.Place:
        """The age and the cause of the current cell."""
        index = self.editor.currentIndex()
        causes = curves.causes_shown(self.rows)
        age = min(self.rows.first_age + max(index.row(), 0), self.rows.last_age)
        return age, causes[min(max(index.column(), 0), len(causes) - 1)]

    def select_ages(self, start: int, end: int, cause: Cause) -> None:
        """Select one cause's cells from one age to another. The first becomes the current cell."""
        column_index = curves.causes_shown(self.rows).index(cause)
        start_position = (start - self.rows.first_age, column_index)
        end_position = (end - self.rows.first_age, column_index)
        with QSignalBlocker(self.editor):  # The figures are drawn once, for the whole selection.
            self.editor.go_to(start_position)
            self.editor.select(min(start_position, end_position), max(start_position, end_position))
        self.shown.emit()

    def go_to_usual_age(self) -> None:
        """Put middle age at the top of the grid, or the first age if the table is unfinished or does not cover it."""
        rows = self.rows
        is_covered = rows.first_age <= _OPENING_AGE <= rows.last_age
        row_index = _OPENING_AGE - rows.first_age if is_covered and not rows.blanks else 0
        self.editor.go_to((row_index, 0))
        self.editor.scroll_to_top(row_index)

    def _restore(self) -> None:
        self._edit("restore", edits.restored(self.rows, self.original, self._editable_selection()))

    def _remove_ages(self) -> None:
        self._edit("remove ages", edits.without_ages(self.rows, {age for age, _ in self.selected}))

    def _restore_all(self) -> None:
        entry = self._library.entries[self.key]
        self._library.edit(self.key, "restore", entry.table.model_copy(update={"sexes": entry.original.sexes}))

    def _make_original(self) -> None:
        self._library.edit(self.key, "new original", self._table, self._table)


def _standing_alone(places: set[edits.Place]) -> set[edits.Place]:
    """Return the places that have none of the others just above or below them."""
    return {(age, cause) for age, cause in places if places.isdisjoint({(age - 1, cause), (age + 1, cause)})}


def _place_in(rows: Mortality, position: Position) -> edits.Place:
    """Return the age and the cause of a cell in the grid of these rows."""
    row_index, column_index = position
    return rows.first_age + row_index, curves.causes_shown(rows)[column_index]
