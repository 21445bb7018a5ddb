"""The tab itself: the library, the editor, and the curve and life expectancy beside it."""

from functools import partial

from PySide6.QtWidgets import QPlainTextEdit, QSizePolicy

from core.base.about import NAME, VERSION
from core.base.arrays import Columns
from core.mortality.bundled import REMARKS
from core.mortality.table import SEXES, Sex
from gui.base import theme
from gui.base.widgets import add_action, column, row
from gui.editor.editor import CellEditor
from gui.figures.cards.card import Card
from gui.figures.figure import Figure
from gui.frame.workspace import Page, Workspace
from gui.library import curves
from gui.tabs.mortality.library_list import LibraryList
from gui.tabs.mortality.table_pane import TablePane


class MortalityTab(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._library = workspace, workspace.library
        self.pane = TablePane(self._library)
        self.library_list = LibraryList(workspace, self.commit)
        figures = self.figures()
        self.curve, self.expectancy = Card(figures[:2], opengl=False), Card(figures[2:], opengl=False)
        self.expectancy.enlarge_button.hide()
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("Source and note")
        self.details.setFont(theme.font(0.92))
        self.details.setMaximumHeight(6 * self.fontMetrics().height())
        self.details.setMinimumHeight(2 * self.fontMetrics().height())
        beside = column((self.curve, 10), self.expectancy, (self.details, 2), gap=6)
        self.setLayout(row(self.library_list, (self.pane, 2), (beside, 3), gap=theme.GAP + 2, margin=theme.GAP))

        self._back = add_action(self, "Back", self._toggle_enlarged, "Esc")
        self._back.setEnabled(False)
        self.curve.enlarge_toggled.connect(self._toggle_enlarged)
        for card in (self.curve, self.expectancy):
            card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            card.export_wanted.connect(partial(self._export, card))
        self.pane.shown.connect(self._show_figures)
        self.library_list.chosen.connect(self.show_table)
        self._library.copied.connect(self._follow_copy)
        self._library.changed.connect(self._refresh)
        self._refresh()

    @property
    def editor(self) -> CellEditor:
        return self.pane.editor

    def show_table(self, key: str, sex: Sex | None = None) -> None:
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
        draw = partial(curves.curves, rows, original, self.pane.selected if with_selection else ())
        return [
            Figure("curve-log", "Mortality, log scale", draw(log=True)),
            Figure("curve-linear", "Mortality, linear scale", draw(log=False)),
            Figure("life-expectancy", "Life expectancy (years)", curves.expectancy_sheet(self._expectancy_numbers())),
        ]

    def numbers(self) -> dict[str, Columns]:
        table = self._library.entries[self.pane.key].table
        return {"table": table.as_columns(), "life-expectancy": self._expectancy_numbers()}

    def _expectancy_numbers(self) -> Columns:
        name = self._library.entries[self.pane.key].table.name
        return curves.expectancy_numbers(name, self.pane.sex, self.pane.rows, self.pane.original)

    def caption(self) -> str:
        entry = self._library.entries[self.pane.key]
        source = f" Source: {entry.table.source[:600].rstrip('.')}." if entry.table.source else ""
        return f"Table: {entry.table.label}, {SEXES[self.pane.sex].lower()}.{source} {NAME} {VERSION}."

    def _show_figures(self) -> None:
        figures = self.figures(with_selection=True)
        self.curve.show_figures(figures[:2])
        self.expectancy.show_figures(figures[2:])

    def _toggle_enlarged(self) -> None:
        enlarge = self.pane.isVisible()
        for widget in (self.library_list, self.pane, self.expectancy, self.details):
            widget.setHidden(enlarge)
        self._back.setEnabled(enlarge)
        self.curve.show_enlarged(enlarge)

    def _export(self, card: Card, kind: str) -> None:
        if self.commit():
            figure = next(figure for figure in self.figures() if figure.name == card.figure.name)
            numbers = self.numbers()
            columns = numbers.get(figure.name) or numbers["table"]
            self._workspace.exporter.export_figure(kind, figure, columns, self.caption())

    def export_all(self) -> None:
        if self.commit():
            self._workspace.exporter.export_all(self.figures(), self.numbers(), self.caption())
