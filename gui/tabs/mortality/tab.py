"""The tab itself: the library, the editor, and the curve and life expectancy beside it."""

from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy, QStackedLayout, QWidget

from core.base.about import NAME, VERSION
from core.base.arrays import Columns
from core.cli.command import command_line
from core.mortality.bundled import REMARKS
from core.mortality.plausibility import implausibilities
from core.mortality.table import SEXES, Sex
from gui.base import theme
from gui.base.folding import Unfolded
from gui.base.widgets import add_action, column, row, tool_button
from gui.editor.editor import CellEditor
from gui.export.exhibit import Exhibit
from gui.figures.cards.card import Card
from gui.figures.figure import Figure
from gui.frame.caveat_line import CaveatLine
from gui.frame.workspace import Page, Workspace
from gui.library import commands, curves
from gui.tabs.mortality import expectancy
from gui.tabs.mortality.compare import ComparePage
from gui.tabs.mortality.library_list import LibraryList
from gui.tabs.mortality.table_pane import TablePane

_ROOM_FOR_THE_SOURCE = 34
"""In lines of text."""


class MortalityTab(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._library = workspace.library
        self.pane = TablePane(self._library)
        self.library_list = LibraryList(workspace, self.commit)
        figures = self.figures()
        self.curve, self.expectancy = Card(figures[:2], opengl=False), Card(figures[2:], opengl=False)
        # Set before they are laid out, or the width that they first asked for would stretch a small window.
        for card in (self.curve, self.expectancy):
            card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.expectancy.enlarge_button.hide()
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("Source and note")
        self.details.setFont(theme.font(0.92))
        self.details.setMaximumHeight(6 * self.fontMetrics().height())
        self.details.setMinimumHeight(2 * self.fontMetrics().height())
        self.end_notice = CaveatLine()
        self.source_button = tool_button("Source", "Where this table comes from", self._unfold_source)
        self.pane.tools.insertWidget(2, self.source_button)
        beside = column((self.curve, 10), self.end_notice, self.expectancy, (self.details, 2), gap=4)
        editing, self._pages = QWidget(), QStackedLayout(self)
        editing.setLayout(row(self.library_list, (self.pane, 2), (beside, 3), gap=theme.GAP + 2, margin=theme.GAP))
        self._pages.addWidget(editing)
        self.compare_page: ComparePage | None = None
        self.library_list.compare_wanted.connect(self.compare)
        self._back = add_action(self, "Back", self._toggle_enlarged, "Esc")
        self._back.setEnabled(False)
        self.curve.enlarge_toggled.connect(self._toggle_enlarged)
        for card in (self.curve, self.expectancy):
            card.export_wanted.connect(partial(self.export_card, card))
        self.pane.shown.connect(self._show_figures)
        self.library_list.chosen.connect(self.show_table)
        self._library.copied.connect(self._follow_copy)
        self._library.changed.connect(self._refresh)
        self._refresh()

    @property
    def editor(self) -> CellEditor:
        return self.pane.editor

    def compare(self) -> ComparePage:
        """The table in view comes first, and the others stay as they were last chosen."""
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
        next((chooser for chooser in page.choosers if not chooser.key), page.choosers[-1]).take_focus()
        return page

    def show_table(self, key: str, sex: Sex | None = None) -> None:
        self._pages.setCurrentIndex(0)
        if self.commit() and key in self._library.entries:
            if key != self.pane.key:
                self.curve.view.forget_axes()
                self.editor.go_to((0, 0))
            self.pane.key, self.pane.sex = key, sex or self.pane.sex
        self._refresh()

    def _follow_copy(self, bundled: str, copy: str) -> None:
        if self.pane.key == bundled:
            self.pane.key = copy

    def _refresh(self) -> None:
        key = self.pane.key if self.pane.key in self._library.entries else next(iter(self._library.entries))
        self.library_list.show_library(key)
        self.pane.show_table(key)
        table = self._library.entries[key].table
        text = (
            "\n".join(filter(None, [table.source and f"Source: {table.source}", table.note, REMARKS.get(key)]))
            or "No source is given."
        )
        if text != self.details.toPlainText():
            self.details.setPlainText(text)

    def figures(self, *, with_selection: bool = False) -> list[Figure]:
        rows, original = self.pane.rows, self.pane.original
        named = [("This table", rows), ("Original", original)][: 1 if original is None or original.blanks else 2]
        draw = partial(curves.curves, rows, original, self.pane.selected if with_selection else ())
        return [
            Figure("curve-log", "Mortality, log scale", draw(log=True)),
            Figure("curve-linear", "Mortality, linear scale", draw(log=False)),
            Figure("life-expectancy", "Life expectancy (years)", expectancy.sheet(expectancy.ages_for(rows), named)),
        ]

    def _expectancy_numbers(self) -> Columns:
        name = self._library.entries[self.pane.key].table.name
        return expectancy.numbers(name, self.pane.sex, self.pane.rows, self.pane.original)

    def _show_figures(self) -> None:
        figures = self.figures(with_selection=True)
        self.curve.show_figures(figures[:2])
        self.expectancy.show_figures(figures[2:])
        extend = partial(commands.extend, self, self._library, self.pane.key)
        note = expectancy.end_note(self.pane.rows)
        self.end_notice.show_caveats([(note, [("Extend…", extend)])] if note else [])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold_source()

    def _fold_source(self) -> None:
        is_small = self.height() < _ROOM_FOR_THE_SOURCE * self.fontMetrics().height()
        self.details.setHidden(is_small or self.pane.isHidden())
        self.source_button.setVisible(is_small)

    def _unfold_source(self) -> None:
        Unfolded(self.pane.sexes, [(self.details.toPlainText(), ())], width=self.pane.width())

    def _toggle_enlarged(self) -> None:
        enlarge = self.pane.isVisible()
        for widget in (self.library_list, self.pane, self.expectancy):
            widget.setHidden(enlarge)
        self._fold_source()
        self._back.setEnabled(enlarge)
        self.curve.show_enlarged(enlarge)

    def exhibit(self) -> Exhibit | None:
        if not self.commit():
            return None
        if self.compare_page and self._pages.currentIndex():
            return self.compare_page.comparison().exhibit()
        table, whose = self._library.entries[self.pane.key].table, SEXES[self.pane.sex].lower()
        source = f" Source: {table.source[:600].rstrip('.')}." if table.source else ""
        ends = list(filter(None, [expectancy.end_note(self.pane.rows)]))
        return Exhibit(
            title=f"Mortality table: {table.label}",
            figures=self.figures(),
            numbers={"table": table.as_columns(), "life-expectancy": self._expectancy_numbers()},
            caption=" ".join([f"Table: {table.label}, {whose}.{source}", *ends, f"{NAME} {VERSION}."]),
            answer=[" ".join(curves.in_words(table)), f"The figures are for {whose}."],
            caveats=[*implausibilities(table), *ends],
            method=[expectancy.METHOD, table.credit, table.note],
            sheets=["table"],  # Alone, so that the workbook can be imported without a question.
            how_to_repeat=[command_line(["table", table.name])],
        )
