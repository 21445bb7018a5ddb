"""The file's cells in the import dialog, where the user sees what was read and can point at something else."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from core.base.number_text import quote
from core.base.words import listed
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.pointing.found import places_of, pointing_at
from core.mortality.reading.ranges import Cells, Condition, Part, Pointing, Range
from core.mortality.table import SEXES, Sex
from core.storage.cells.sheet import Sheet, column_letters, text_of
from gui.base import theme
from gui.base.folding import Lines
from gui.base.widgets import Text, add_action, column, row, tool_button
from gui.editor.raw_cells import Marks, RawCells

_AGE_COLOUR = "yellow"
_SEX_COLOURS: dict[Sex, str] = {"male": "sky", "female": "orange", "both": "green"}
_CARDIOVASCULAR_COLOUR = "purple"
_SHORT_NAMES: dict[Sex, str] = {"male": "Men", "female": "Women", "both": "Both"}
_HINT = "Select cells, or click the letter of a column, and press what they hold."
_MOST_MARKS = 50_000
_SWATCH_PX = 10
_HEADER_ROWS_IN_VIEW = 2


class PointingPane(QWidget):
    """Until the user points, it shows what the reader found. Their first change starts from that."""

    changed = Signal()

    def __init__(self, *, has_cardiovascular: bool) -> None:
        super().__init__()
        self.pointing: Pointing | None = None
        """None until the user points."""
        self._sheets: list[Sheet] = []
        self._read: Mapping[Part, Series] = {}
        self.cells = RawCells()
        self.buttons: dict[str, QToolButton] = {}
        self.more_menu = QMenu(self)
        self.summary = Lines(2, colour="faint", scale=theme.SMALL)
        self._add_button("Ages", _AGE_COLOUR, "The selected cells are the ages", self._point_at_ages)
        for sex, colour in _SEX_COLOURS.items():
            hint = f"The selected cells are the values for {SEXES[sex].lower()}. With none selected, leave those out"
            self._add_button(_SHORT_NAMES[sex], colour, hint, partial(self._point_at, (sex, "all_causes")))
        self._fill_more_menu(has_cardiovascular)
        more = tool_button("More", "Cardiovascular values, rows to keep, and starting again", self.more_menu)
        more.setAutoRaise(False)
        tools = row(Text("Selected cells are:"), *self.buttons.values(), more, None, gap=4)
        self.setLayout(column(tools, (self.cells, 1), self.summary, gap=4))
        self.summary.say(_HINT)

    def _add_button(self, text: str, colour: str, hint: str, does: Callable[[], None]) -> None:
        button = tool_button(text, hint, does)
        button.setAutoRaise(False)
        button.setIcon(_swatch(colour))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.buttons[text] = button

    def _fill_more_menu(self, has_cardiovascular: bool) -> None:
        menu = self.more_menu
        if has_cardiovascular:
            for sex in _SEX_COLOURS:
                text = f"Cardiovascular values for {SEXES[sex].lower()}"
                action = add_action(menu, text, partial(self._point_at, (sex, "cardiovascular")))
                action.setIcon(_swatch(_CARDIOVASCULAR_COLOUR))
            menu.addSeparator()
        add_action(menu, "Keep only the rows with this cell's value", partial(self._keep_rows, None))
        add_action(menu, "Keep only such rows for men", partial(self._keep_rows, "male"))
        add_action(menu, "Keep only such rows for women", partial(self._keep_rows, "female"))
        add_action(menu, "Keep every row", lambda: self._change(replace(self._start(), conditions=())))
        menu.addSeparator()
        add_action(menu, "Clear it all, and point afresh", lambda: self._change(Pointing()))
        add_action(menu, "Go back to what was found", lambda: self._change(None))

    # Showing

    def show_reading(self, sheets: list[Sheet], read: Mapping[Part, Series]) -> None:
        """Tint what was read or, if nothing could be, what the user has pointed at so far."""
        self._sheets = sheets
        self._read = read
        self.show_sheet(self.cells.sheet)
        self.summary.say(_in_words(self._start()) or _HINT)

    def show_sheet(self, sheet: Sheet) -> None:
        """Show one of the file's sheets. The view moves to what was found, but never while the user points."""
        self.cells.show_sheet(sheet)
        marks = self._marks_of_reading(sheet) if self._read else self._marks_of_pointing(sheet)
        if marks and marks != self.cells.marks and self.pointing is None:
            first_row, first_column = min(marks)
            self.cells.bring_to_top(max(first_row - _HEADER_ROWS_IN_VIEW, 0), first_column)
        self.cells.mark(marks)

    def _marks_of_reading(self, sheet: Sheet) -> Marks:
        marks = {}
        for part, series in self._read.items():
            for strip in places_of(series, self._sheets):
                for age, value in strip:
                    if age.sheet is sheet:
                        marks[age.row, age.column] = (_AGE_COLOUR, "Age")
                    if value.sheet is sheet:
                        marks[value.row, value.column] = _mark_of(part)
        return marks

    def _marks_of_pointing(self, sheet: Sheet) -> Marks:
        pointing = self.pointing or Pointing()
        pointed = [(cells, _mark_of(part)) for part, cells in pointing.values.items()]
        if pointing.ages:
            pointed.append((pointing.ages, (_AGE_COLOUR, "Age")))
        marks: dict[tuple[int, int], tuple[str, str]] = {}
        for cells, mark in pointed:
            if (cells.sheet or "") == sheet.name:
                marks |= dict.fromkeys(islice(cells.places(sheet), _MOST_MARKS), mark)
        return marks

    # Pointing

    def _start(self) -> Pointing:
        if self.pointing is None and self._read:
            return pointing_at(self._read, self._sheets)
        return self.pointing or Pointing()

    def _change(self, pointing: Pointing | None) -> None:
        self.pointing = pointing
        self.cells.clearSelection()
        self.changed.emit()

    def _selection(self) -> Cells | None:
        ranges = tuple(Range(*block) for block in self.cells.selected_blocks())
        return Cells(ranges, self.cells.sheet.name or None) if ranges else None

    def _point_at_ages(self) -> None:
        self._change(replace(self._start(), ages=self._selection()))

    def _point_at(self, part: Part) -> None:
        """Whatever the reader took these cells for is given up, unless it tells the sexes apart by their rows."""
        start = self._start()
        selection = self._selection()
        values = {other: cells for other, cells in start.values.items() if other != part}
        is_by_rows = any(condition.sex for condition in start.conditions)
        if selection and self.pointing is None and not is_by_rows:
            values = {other: cells for other, cells in values.items() if not cells.overlaps(selection)}
        if selection:
            values[part] = selection
        self._change(replace(start, values=values))

    def _keep_rows(self, sex: Sex | None) -> None:
        """A second value for the same column takes the place of the first."""
        index = self.cells.currentIndex()
        if not index.isValid():
            self.summary.say("First click a cell that has the value to keep, such as a year or a sex.")
            return
        start = self._start()
        runs_across = start.ages is not None and any(one.left != one.right for one in start.ages.ranges)
        line = str(index.row() + 1) if runs_across else column_letters(index.column())
        new = Condition(line, text_of(self.cells.sheet.rows[index.row()][index.column()]), sex)
        kept = [old for old in start.conditions if old.line != line or (sex and old.sex not in (None, sex))]
        self._change(replace(start, conditions=(*kept, new)))


def _swatch(colour: str) -> QIcon:
    square = QPixmap(_SWATCH_PX, _SWATCH_PX)
    square.fill(theme.current()[colour])
    return QIcon(square)


def _name_of(part: Part) -> str:
    sex, cause = part
    return f"{SEXES[sex]}, cardiovascular" if cause == "cardiovascular" else SEXES[sex]


def _mark_of(part: Part) -> tuple[str, str]:
    sex, cause = part
    return _CARDIOVASCULAR_COLOUR if cause == "cardiovascular" else _SEX_COLOURS[sex], _name_of(part)


def _in_words(pointing: Pointing) -> str:
    """What is pointed at, so that the tints are not the only sign of it."""
    sentences = [f"Ages: {Cells(pointing.ages.ranges)}."] if pointing.ages else []
    for part, cells in pointing.values.items():
        sex, _ = part
        own = [f"{one.line} is {quote(one.text, 20)}" for one in pointing.conditions if one.sex in (None, sex)]
        where = f" where {listed(own)}" if own else ""
        sentences.append(f"{_name_of(part)}: {Cells(cells.ranges)}{where}.")
    return " ".join(sentences)
