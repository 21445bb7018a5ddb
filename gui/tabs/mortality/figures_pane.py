"""What stands beside the grid: the curve or the full life table, over the life expectancies. All follow each edit."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QSizePolicy, QWidget

from core.mortality.table import Mortality
from gui.base import theme
from gui.base.folding import Lines
from gui.base.widgets import column, tooltip
from gui.figures.cards.card import Card
from gui.figures.figure import Chart, Figure, Sheet
from gui.frame.caveat_line import CaveatLine
from gui.library import curves
from gui.tabs.mortality import expectancy, life_table_sheet
from gui.tabs.mortality.dragging import CurveDragging
from gui.tabs.mortality.table_pane import TablePane

_CURVE_HINT = "Click an age, or drag a curve up or down. Drag sideways to select several ages."


class FiguresPane(QWidget):
    """The figures of whatever rows the table's pane shows."""

    extend_wanted = Signal()
    swapped = Signal()
    """The life table has taken the place of the curve, or given it back."""

    def __init__(self, pane: TablePane) -> None:
        super().__init__()
        self._pane = pane
        self._ages = range(0)
        """The ages on the curve. They widen to take in the current cell, and stay so until `forget_axes`."""
        self.curve = _card(self.curve_figures())
        self._add_hint()
        self.dragging = CurveDragging(self.curve.view, pane)
        self.life_table = _card([Figure("life-table", "Life table", Sheet([], []))])
        self.life_table.view.horizontalHeader().setToolTip(tooltip(life_table_sheet.METHOD))
        self.life_table.hide()
        self.end_notice = CaveatLine()
        self.expectancy = _card([self.expectancy_figure()])
        self.expectancy.enlarge_button.hide()
        self.expectancy.remedy_wanted.connect(lambda: self.show_life_table(self.life_table.isHidden()))
        self.setLayout(column((self.curve, 1), (self.life_table, 1), self.end_notice, self.expectancy, gap=4))
        self._shown_curves = self.curve_figures()
        pane.shown.connect(self._refresh)

    def _add_hint(self) -> None:
        hint = Lines(colour="faint", scale=theme.SMALL)
        hint.say(_CURVE_HINT)
        layout = self.curve.layout()
        assert layout is not None
        layout.addWidget(hint)

    def forget_axes(self) -> None:
        """Call this before another table is shown, which starts again from the ages that matter."""
        self._ages = range(0)
        self.curve.view.forget_axes()

    def show_life_table(self, is_shown: bool) -> None:
        """Put the life table in the place of the curve, or the curve back."""
        self.curve.hide()  # Both at once would ask for more height than a small window has.
        self.life_table.setVisible(is_shown)
        self.curve.setHidden(is_shown)
        self.swapped.emit()
        self._refresh()
        if is_shown:
            self._scroll_life_table(QAbstractItemView.ScrollHint.PositionAtTop)

    def curve_figures(self, *, with_selection: bool = False) -> list[Figure]:
        """Return the curve on each scale, and then that of every age. They can mark the selected cells."""
        pane = self._pane
        draw = partial(curves.curves, pane.rows, pane.original, pane.selected if with_selection else ())
        ages = self._ages or curves.ages_that_matter(pane.rows)
        return [
            Figure("curve-log", "Mortality, log scale", draw(log=True, ages=ages)),
            Figure("curve-linear", "Mortality, linear scale", draw(log=False, ages=ages)),
            Figure("curve-every-age", "Mortality at every age", draw(log=True)),
        ]

    def expectancy_figure(self) -> Figure:
        """Return the life expectancies of the rows, and of their original if it is finished."""
        rows = self._pane.rows
        original = self._pane.original
        named: list[tuple[str, Mortality]] = [("This table", rows)]
        if original is not None and not original.blanks:
            named.append(("Original", original))
        offer = ("Life table" if self.life_table.isHidden() else "Curve", "swap")
        sheet = expectancy.sheet(expectancy.ages_for(rows), named)
        return Figure("life-expectancy", "Life expectancy (years)", sheet, offer=offer)

    def life_table_figure(self) -> Figure:
        """Return the full life table of the sex in view."""
        return life_table_sheet.figure(self._pane.rows, self._pane.sex, self._pane.table_label)

    def _refresh(self) -> None:
        is_held = self.dragging.is_pressed
        self.expectancy.show_figures([self.expectancy_figure()], dragging=is_held)
        if is_held:
            pairs = zip(self.curve_figures(with_selection=True), self._shown_curves, strict=True)
            self.curve.show_figures([_held_still(figure, shown) for figure, shown in pairs], dragging=True)
            return
        self._widen_ages()
        self._shown_curves = self.curve_figures(with_selection=True)
        self.curve.show_figures(self._shown_curves)
        if not self.life_table.isHidden():
            self.life_table.show_figures([self.life_table_figure()])
            self._scroll_life_table(QAbstractItemView.ScrollHint.EnsureVisible)
        if end_note := expectancy.end_note(self._pane.rows):
            self.end_notice.show_caveats([(end_note, [("Extend…", self.extend_wanted.emit)])])
        else:
            self.end_notice.show_caveats([])

    def _widen_ages(self) -> None:
        current_age, _ = self._pane.current_place
        wanted = [current_age, *self._ages, *curves.ages_that_matter(self._pane.rows)]
        self._ages = range(min(wanted), max(wanted) + 1)

    def _scroll_life_table(self, hint: QAbstractItemView.ScrollHint) -> None:
        """Bring the line of the grid's current age into view, without scrolling sideways."""
        view = self.life_table.view
        age, _ = self._pane.current_place
        view.scrollTo(view.model().index(age - self._pane.rows.first_age, max(view.columnAt(0), 0)), hint)


def _card(figures: list[Figure]) -> Card:
    card = Card(figures, opengl=False)
    # Set before it is laid out, or the width that it first asked for would stretch a small window.
    card.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return card


def _held_still(figure: Figure, shown: Figure) -> Figure:
    """Return a curve with the axes and the legend of the one that was shown, so that nothing moves under the hand."""
    assert isinstance(figure.content, Chart)
    assert isinstance(shown.content, Chart)
    marks = []
    for mark in figure.content.marks:
        key = mark.key if mark.key in shown.content.legend else replace(mark.key, label="")
        marks.append(replace(mark, key=key))
    return replace(figure, content=replace(shown.content, marks=marks))
