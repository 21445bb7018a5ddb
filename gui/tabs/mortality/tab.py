"""The tab itself: the library, the editor, and the figures beside it."""

from functools import partial

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QStackedLayout, QWidget

from core.base.about import NAME, VERSION
from core.base.arrays import Columns
from core.cli.command import command_line
from core.mortality.bundled import REMARKS
from core.mortality.life_table import life_table_columns
from core.mortality.plausibility import implausibilities
from core.mortality.table import SEXES, Sex
from gui.base import theme
from gui.base.folding import Unfolded
from gui.base.widgets import add_action, column, row, tool_button
from gui.editor.editor import CellEditor
from gui.export.exhibit import Exhibit
from gui.figures.cards.card import Card
from gui.figures.figure import Figure
from gui.frame.workspace import Page, Workspace
from gui.library import commands, curves
from gui.tabs.mortality import expectancy, life_table_sheet
from gui.tabs.mortality.compare import ComparePage
from gui.tabs.mortality.figures_pane import FiguresPane
from gui.tabs.mortality.library_list import LibraryList
from gui.tabs.mortality.table_pane import TablePane

_LINES_TO_SHOW_THE_SOURCE = 34
"""In a tab that is fewer lines high than this, the source folds away behind a button."""
_LINES_FOR_LIBRARY_AND_LIFE_TABLE = 76
"""In a tab that is narrower than this many heights of a line, the library makes way for the life table."""
_LONGEST_SOURCE_IN_A_CAPTION = 600


class MortalityTab(Page):
    """The Mortality tables tab. It has a page for editing one table, and one for comparing several."""

    question = "Which death rates do the models use? Look at a table, import one, or edit your own."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._library = workspace.library
        self.pane = TablePane(self._library)
        self.library_list = LibraryList(workspace, self.commit)
        self.beside = FiguresPane(self.pane)
        self.curve = self.beside.curve
        self.life_table = self.beside.life_table
        self.expectancy = self.beside.expectancy
        self.end_notice = self.beside.end_notice
        for card in (self.curve, self.life_table, self.expectancy):
            card.export_wanted.connect(partial(self.export_card, card))
            card.enlarge_toggled.connect(self._toggle_enlarged)
        self.details = self._make_source_box()
        self.source_button = tool_button("Source", "Where this table comes from", self._unfold_source)
        self.pane.tools.insertWidget(2, self.source_button)
        self.compare_page: ComparePage | None = None
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._make_editing_page())
        self._back = add_action(self, "Back", self._toggle_enlarged, "Esc")
        self._back.setEnabled(False)
        self._is_new_to_view = True

        self.pane.typing_dropped.connect(self._explain_dropped_typing)
        self.beside.swapped.connect(self._fold_library)
        self.beside.extend_wanted.connect(lambda: commands.extend(self, self._library, self.pane.key))
        self.library_list.chosen.connect(self.show_table)
        self.library_list.compare_wanted.connect(self.compare)
        self._library.copied.connect(self._follow_copy)
        self._library.changed.connect(self._refresh)
        self._refresh()
        self._open_on_usual_ages()

    def _make_source_box(self) -> QPlainTextEdit:
        box = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        box.setAccessibleName("Source and note")
        box.setFont(theme.font(theme.SMALL))
        box.setMaximumHeight(6 * self.fontMetrics().height())
        box.setMinimumHeight(2 * self.fontMetrics().height())
        return box

    def _make_editing_page(self) -> QWidget:
        beside = column((self.beside, 12), (self.details, 2), gap=4)
        page = QWidget()
        columns = row(self.library_list, (self.pane, 2), (beside, 3))
        columns.setContentsMargins(*theme.TAB_MARGINS)
        page.setLayout(columns)
        return page

    @property
    def editor(self) -> CellEditor:
        return self.pane.editor

    def compare(self) -> ComparePage:
        """Show the comparison. The table in view comes first, and the others stay as they were last chosen."""
        if self.compare_page is None:
            self.compare_page = ComparePage(self._library)
            self.compare_page.left.connect(lambda: self._pages.setCurrentIndex(0))
            self.compare_page.board.export_wanted.connect(self.export_card)
            self._pages.addWidget(self.compare_page)
        page = self.compare_page
        page.sex.set_value("female" if self.pane.sex == "female" else "male")
        if self.pane.key not in (chooser.key for chooser in page.choosers):
            page.choosers[0].choose(self.pane.key)
        page.refresh()
        self._pages.setCurrentWidget(page)
        empty_choosers = [chooser for chooser in page.choosers if not chooser.key]
        next_to_fill = empty_choosers[0] if empty_choosers else page.choosers[-1]
        next_to_fill.take_focus()
        return page

    def show_table(self, key: str, sex: Sex | None = None) -> None:
        """Open a table of the library in the editor, unless a refused cell keeps the present one in view."""
        self._pages.setCurrentIndex(0)
        key_before = self.pane.key
        if self.commit() and key in self._library.entries:
            self.pane.key = key
            if sex:
                self.pane.sex = sex
        self._refresh()
        if self.pane.key != key_before:
            self._open_on_usual_ages()

    def _open_on_usual_ages(self) -> None:
        self.pane.go_to_usual_age()
        self.beside.forget_axes()
        self.pane.shown.emit()

    def _follow_copy(self, bundled: str, copy: str) -> None:
        """Move to the copy that the library makes when a bundled table is edited."""
        if self.pane.key == bundled:
            self.pane.key = copy

    def _refresh(self) -> None:
        self.beside.dragging.forget()
        is_deleted = self.pane.key not in self._library.entries
        key = next(iter(self._library.entries)) if is_deleted else self.pane.key
        self.library_list.show_library(key)
        self.pane.show_table(key)
        text = self._source_text(key)
        if text != self.details.toPlainText():
            self.details.setPlainText(text)

    def _source_text(self, key: str) -> str:
        table = self._library.entries[key].table
        lines = list(table.adjustments)
        if table.source:
            lines.append(f"Source: {table.source}")
        if table.own_note:
            lines.append(table.own_note)
        if key in REMARKS:
            lines.append(REMARKS[key])
        return "\n".join(lines) or "No source is given."

    def figures(self, *, with_selection: bool = False) -> list[Figure]:
        """Return the curves, and then the life expectancies. The curves can mark the selected cells."""
        return [*self.beside.curve_figures(with_selection=with_selection), self.beside.expectancy_figure()]

    def export_card(self, card: Card, kind: str) -> None:
        if card is not self.life_table:
            super().export_card(card, kind)
        elif exhibit := self.exhibit():  # Its figures have a life table for each sex, all under one name.
            self._workspace.exporter.export_figure(kind, self.beside.life_table_figure(), exhibit)

    def _expectancy_numbers(self) -> Columns:
        name = self._library.entries[self.pane.key].table.name
        return expectancy.numbers(name, self.pane.sex, self.pane.rows, self.pane.original)

    def _explain_dropped_typing(self, reason: str) -> None:
        # The user may type on without looking, and the rest of the number must not go into another cell.
        self.pane.sexes.setFocus()
        self.editor.say(reason)
        self._library.said.emit(reason)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_new_to_view:  # The grid cannot scroll to an age until it has its size.
            self._is_new_to_view = False
            self.editor.scroll_to_top(self.editor.currentIndex().row())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold_source()
        self._fold_library()

    def _fold_library(self) -> None:
        is_narrow = self.width() < _LINES_FOR_LIBRARY_AND_LIFE_TABLE * self.fontMetrics().height()
        makes_way = is_narrow and not self.life_table.isHidden()
        self.library_list.setHidden(makes_way or self.pane.isHidden())

    def _fold_source(self) -> None:
        is_small = self.height() < _LINES_TO_SHOW_THE_SOURCE * self.fontMetrics().height()
        self.details.setHidden(is_small or self.pane.isHidden())
        self.source_button.setVisible(is_small)

    def _unfold_source(self) -> None:
        Unfolded(self.pane.sexes, [(self.details.toPlainText(), ())], width=self.pane.width())

    def _toggle_enlarged(self) -> None:
        enlarge = self.pane.isVisible()
        for widget in (self.pane, self.expectancy):
            widget.setHidden(enlarge)
        self._fold_library()
        self._fold_source()
        self._back.setEnabled(enlarge)
        self.curve.show_enlarged(enlarge)
        self.life_table.show_enlarged(enlarge)

    def exhibit(self) -> Exhibit | None:
        if not self.commit():
            return None
        if self.compare_page and self._pages.currentWidget() is self.compare_page:
            return self.compare_page.comparison().exhibit()
        return self._table_exhibit()

    def _table_exhibit(self) -> Exhibit:
        table = self._library.entries[self.pane.key].table
        whose = SEXES[self.pane.sex].lower()
        caveats = list(implausibilities(table))
        caption = [f"Table: {table.label}, {whose}."]
        if table.source:
            source = table.source[:_LONGEST_SOURCE_IN_A_CAPTION].rstrip(".")
            caption.append(f"Source: {source}.")
        caption += table.adjustments
        if end_note := expectancy.end_note(self.pane.rows):
            caveats.append(end_note)
            caption.append(end_note)
        caption.append(f"{NAME} {VERSION}.")
        life_tables = [life_table_sheet.figure(rows, sex, table.label) for sex, rows in table.sexes.items()]
        return Exhibit(
            title=f"Mortality table: {table.label}",
            figures=[*self.figures(), *life_tables],
            main_numbers=("life-expectancy", "curve-log"),
            numbers={
                "table": table.as_columns(),
                "life-table": life_table_columns(table),
                "life-expectancy": self._expectancy_numbers(),
            },
            caption=" ".join(caption),
            answer=[" ".join(curves.in_words(table)), f"The figures are for {whose}."],
            caveats=caveats,
            method=[expectancy.METHOD, life_table_sheet.METHOD, table.credit, table.note],
            how_to_repeat=[command_line(["table", table.name]), command_line(["table", table.name, "--life-table"])],
        )
