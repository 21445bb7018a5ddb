"""The page on which the user chooses tables to compare."""

from contextlib import suppress

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.base.errors import UserError
from core.base.words import listed
from core.frame.specs import Choice, TableChoice
from core.mortality.table import CAUSES, MortalityTable
from gui.base import theme
from gui.base.widgets import Notice, Panel, Text, button, column, row
from gui.figures.cards.board import Board
from gui.form.fields import ListField, RadioField
from gui.library.shared_library import SharedLibrary
from gui.library.table_field import TableField
from gui.tabs.mortality.comparison import MOST_TABLES, Comparison

_SEX = Choice(label="Sex", help="Whose rows to compare.", options={"male": "Men", "female": "Women"})
_CAUSE = Choice(label="Deaths", help="Which column to draw.", options={str(key): name for key, name in CAUSES.items()})


class ComparePage(QWidget):
    """A form for the tables, the sex and the cause, beside the figures that compare them."""

    left = Signal()
    """Sent when the user asks to go back to the editor."""

    def __init__(self, library: SharedLibrary) -> None:
        super().__init__()
        self.choosers = [_empty_chooser(number, library) for number in range(1, MOST_TABLES + 1)]
        self.sex = RadioField(_SEX)
        self.sex.set_value("male")
        self.cause = ListField(_CAUSE)
        for field in (*self.choosers, self.sex, self.cause):
            field.edited.connect(self.refresh)
        form = Panel()
        form.setLayout(column(Text("Compare", bold=True), *self.choosers, self.sex, self.cause, margin=theme.GAP))
        form.setFixedWidth(19 * self.fontMetrics().height())
        back = button("Back to the editor", "Stop comparing", self.left.emit)

        self.notice = Notice()
        self.board = Board(self.comparison().figures(), opengl=False, together=True)
        self.board.enlarged_changed.connect(form.setHidden)
        self.board.enlarged_changed.connect(back.setHidden)
        choices = column(form, back, None)
        figures = column(self.notice, (self.board, 1))
        self.setLayout(row(choices, (figures, 1), margin=theme.GAP))

    def comparison(self) -> Comparison:
        """Return the comparison that the form asks for."""
        tables: list[MortalityTable] = []
        for chooser in self.choosers:
            with suppress(UserError):  # One that has been deleted shows as an empty list.
                if table := chooser.value():
                    tables.append(table)
        return Comparison(tables, self.sex.value(), self.cause.value())  # type: ignore[arg-type]

    def refresh(self) -> None:
        """Draw the figures again, and name any table that had to be left out."""
        comparison = self.comparison()
        self.board.show_figures(comparison.figures())
        if comparison.left_out:
            self.notice.say(f"Left out, for lack of that sex or cause: {listed(comparison.left_out)}.")
        else:
            self.notice.say("")


def _empty_chooser(number: int, library: SharedLibrary) -> TableField:
    chooser = TableField(TableChoice(label=str(number), help="A table to compare.", blank="None"), library)
    chooser.set_value(None)
    chooser.open_button.hide()
    return chooser
