"""The tab itself: the library, the editor, and the curve and life expectancy beside it."""

from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy, QStackedLayout, QWidget

from core.base.about import NAME, VERSION
from core.base.arrays import Columns
from core.cli.command import command_line
from core.mortality.bundled import REMARKS
from core.mortality.plausibility import implausibilities
from core.mortality.table import SEXES, Mortality, Sex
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

_LINES_TO_SHOW_THE_SOURCE = 34
"""In a tab that is fewer lines high than this, the source folds away behind a button."""
_LONGEST_SOURCE_IN_A_CAPTION = 600


class MortalityTab(Page):
    """The Mortality tables tab. It has a page for editing one table, and one for comparing several."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._library = workspace.library
        self.pane = TablePane(self._library)
        self.library_list = LibraryList(workspace, self.commit)
        *curve_figures, expectancy_figure = self.figures()
        self.curve = self._make_card(curve_figures)
        self.curve.enlarge_toggled.connect(self._toggle_enlarged)
        self.expectancy = self._make_card([expectancy_figure])
        self.expectancy.enlarge_button.hide()
        self.details = self._make_source_box()
        self.end_notice = CaveatLine()
        self.source_button = tool_button("Source", "Where this table comes from", self._unfold_source)
        self.pane.tools.insertWidget(2, self.source_button)
        self.compare_page: ComparePage | None = None
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self._make_editing_page())
        self._back = add_action(self, "Back", self._toggle_enlarged, "Esc")
        self._back.setEnabled(False)

        self.pane.shown.connect(self._show_figures)
        self.library_list.chosen.connect(self.show_table)
        self.library_list.compare_wanted.connect(self.compare)
        self._library.copied.connect(self._follow_copy)
        self._library.changed.connect(self._refresh)
        self._refresh()

    def _make_card(self, figures: list[Figure]) -> Card:
        card = Card(figures, opengl=False)
        # Set before it is laid out, or the width that it first asked for would stretch a small window.
        card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        card.export_wanted.connect(partial(self.export_card, card))
        return card

    def _make_source_box(self) -> QPlainTextEdit:
        box = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        box.setAccessibleName("Source and note")
        box.setFont(theme.font(0.92))
        box.setMaximumHeight(6 * self.fontMetrics().height())
        box.setMinimumHeight(2 * self.fontMetrics().height())
        return box

    def _make_editing_page(self) -> QWidget:
        beside = column((self.curve, 10), self.end_notice, self.expectancy, (self.details, 2), gap=4)
        page = QWidget()
        page.setLayout(row(self.library_list, (self.pane, 2), (beside, 3), gap=theme.GAP + 2, margin=theme.GAP))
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
        if self.commit() and key in self._library.entries:
            if key != self.pane.key:
                self.curve.view.forget_axes()
                self.editor.go_to((0, 0))
            self.pane.key = key
            if sex:
                self.pane.sex = sex
        self._refresh()

    def _follow_copy(self, bundled: str, copy: str) -> None:
        """Move to the copy that the library makes when a bundled table is edited."""
        if self.pane.key == bundled:
            self.pane.key = copy

    def _refresh(self) -> None:
        key = self.pane.key
        if key not in self._library.entries:
            key = next(iter(self._library.entries))
        self.library_list.show_library(key)
        self.pane.show_table(key)
        text = self._source_text(key)
        if text != self.details.toPlainText():
            self.details.setPlainText(text)

    def _source_text(self, key: str) -> str:
        table = self._library.entries[key].table
        lines = []
        if table.source:
            lines.append(f"Source: {table.source}")
        if table.note:
            lines.append(table.note)
        if key in REMARKS:
            lines.append(REMARKS[key])
        return "\n".join(lines) or "No source is given."

    def figures(self, *, with_selection: bool = False) -> list[Figure]:
        """Return the curve on each scale, and then the life expectancies. The curves can mark the selected cells."""
        rows = self.pane.rows
        original = self.pane.original
        draw = partial(curves.curves, rows, original, self.pane.selected if with_selection else ())
        named: list[tuple[str, Mortality]] = [("This table", rows)]
        if original is not None and not original.blanks:
            named.append(("Original", original))
        return [
            Figure("curve-log", "Mortality, log scale", draw(log=True)),
            Figure("curve-linear", "Mortality, linear scale", draw(log=False)),
            Figure("life-expectancy", "Life expectancy (years)", expectancy.sheet(expectancy.ages_for(rows), named)),
        ]

    def _expectancy_numbers(self) -> Columns:
        name = self._library.entries[self.pane.key].table.name
        return expectancy.numbers(name, self.pane.sex, self.pane.rows, self.pane.original)

    def _show_figures(self) -> None:
        *curve_figures, expectancy_figure = self.figures(with_selection=True)
        self.curve.show_figures(curve_figures)
        self.expectancy.show_figures([expectancy_figure])
        extend = partial(commands.extend, self, self._library, self.pane.key)
        if end_note := expectancy.end_note(self.pane.rows):
            offers = [("Extend…", extend)]
            self.end_notice.show_caveats([(end_note, offers)])
        else:
            self.end_notice.show_caveats([])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fold_source()

    def _fold_source(self) -> None:
        is_small = self.height() < _LINES_TO_SHOW_THE_SOURCE * self.fontMetrics().height()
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
        if end_note := expectancy.end_note(self.pane.rows):
            caveats.append(end_note)
            caption.append(end_note)
        caption.append(f"{NAME} {VERSION}.")
        return Exhibit(
            title=f"Mortality table: {table.label}",
            figures=self.figures(),
            numbers={"table": table.as_columns(), "life-expectancy": self._expectancy_numbers()},
            caption=" ".join(caption),
            answer=[" ".join(curves.in_words(table)), f"The figures are for {whose}."],
            caveats=caveats,
            method=[expectancy.METHOD, table.credit, table.note],
            sheets=["table"],  # Alone, so that the workbook can be imported without a question.
            how_to_repeat=[command_line(["table", table.name])],
        )
