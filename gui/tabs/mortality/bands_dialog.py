"""Typing a report's age bands as they are printed, with the table that they make beside them."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QDialog, QWidget

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import count, listed
from core.frame.specs import Choice, Number, Switch, Words
from core.mortality import edits, plausibility
from core.mortality.band_drafts import HIGHEST_FIGURE, Draft, Lines
from core.mortality.reading.headings import Headings, Place, read_headings
from core.mortality.reading.typed import USUAL_BANDS, Band, Printed, bands_of, with_bands
from core.mortality.reading.words.ages import read_age
from core.mortality.table import CAUSES, OLDEST_AGE, SEXES, Cause, MortalityTable, Sex
from core.storage.cells.sheet import looks_like_number
from gui.base import dialogs
from gui.base.widgets import Notice, Text, column, row, sentence
from gui.editor import clipboard
from gui.editor.cells import Cells, Column, Position
from gui.editor.editor import CellEditor
from gui.editor.history import Change
from gui.figures.chart_view import ChartView
from gui.figures.legend import Legend
from gui.form.fields import ListField
from gui.form.switch_field import SwitchField
from gui.library import curves
from gui.tabs.mortality.pasting import check_header, tidied

_ASKED = {
    "kind": Choice(
        label="The figures are",
        help="A rate is deaths over the mid-year population. A probability is the share of those alive who die.",
        options={
            "rate": "Death rates (m)",
            "probability": "Probabilities over the band (q)",
            "yearly-probability": "Yearly probabilities",
        },
    ),
    "per": Choice(
        label="Unit",
        help="As the report's heading gives it.",
        options={
            "100000": "Per 100,000",
            "10000": "Per 10,000",
            "1000": "Per 1,000",
            "100": "Per cent",
            "1": "Plain (0 to 1)",
        },
    ),
    "spread": Choice(
        label="Spread them",
        help="Either way, as many people survive each band.",
        options={"smooth": "As a smooth curve", "steps": "In steps"},
    ),
}
_AS_ORIGINAL = Switch(
    label="Make these the original",
    help="Later changes are then marked against the bands, and Restore goes back to them.",
)
_HINT = "Type or paste deaths from all causes. The ages can be typed over too."
_AGES = Words(label="Ages", help="As printed: 0, 1-4, 5-9, and so on to 85+.", optional=True, longest=40)


class BandsDialog(QDialog):
    """An editor of age bands for one table, which opens as soon as it is made.

    All that is typed goes into `draft`. If the user accepts, `keep` is called with the table that the bands make.
    Given the table's `original`, it warns before the bands replace values that were changed by hand.
    """

    drafted = Signal()
    """The draft has changed."""

    def __init__(
        self,
        parent: QWidget,
        table: MortalityTable,
        draft: Draft,
        keep: Callable[[MortalityTable], None],
        original: MortalityTable | None = None,
    ) -> None:
        super().__init__(parent.window())
        self._table = table
        self._original = original or table
        self._draft = draft
        self._keep = keep
        self._made: MortalityTable | None = None
        """The table that the bands make, or None while they make none."""
        self._places = _places_in(table)
        """The sex and the cause of each column after the ages."""
        self.setWindowTitle(f"Age bands for {table.title}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # The table may have gained or lost columns since the draft was typed.
        lines = draft.lines or tuple((label,) for label in USUAL_BANDS)
        draft.lines = tuple(self._fitted_to_columns(line) for line in lines)

        self.editor = CellEditor("Age bands", self._set_cells)
        self._history = QUndoStack(self)
        self.editor.use_history(self._history)
        self.editor.take_paste = self._take_paste
        self.hint = Text(_HINT, colour="faint", wrap=True)
        self.fields = {name: ListField(spec) for name, spec in _ASKED.items()}
        for field, value in zip(self.fields.values(), draft.choices, strict=True):
            field.set_value(value)
            field.edited.connect(self._refresh)
        self.as_original = SwitchField(_AS_ORIGINAL)
        self.as_original.set_value(draft.is_original)
        self.as_original.edited.connect(self._refresh)
        self.chart = ChartView()
        self._legend = Legend()
        self.problem = Notice()
        self.account = Text(wrap=True)
        buttons, self.accept_button = dialogs.closing_buttons(self, "Use these")

        typing = column((self.editor, 1), self.hint)
        preview = column(*self.fields.values(), self._legend, (self.chart, 1), self.account, self.problem, gap=4)
        both_sides = row((typing, 1), (preview, 1), gap=14)
        self.setLayout(column((both_sides, 1), row(self.as_original, (buttons, 1)), margin=10))
        self.resize(parent.window().size() * 0.92)
        self._refresh()
        self.open()
        self.editor.go_to((0, 1))
        self.editor.setFocus()

    def _fitted_to_columns(self, line: tuple[Any, ...]) -> tuple[Any, ...]:
        """Return the line with blanks added or figures dropped, so that it has one value for each column."""
        width = 1 + len(self._places)
        blanks = (None,) * (width - len(line))
        return line[:width] + blanks

    def _blank_line(self) -> tuple[Any, ...]:
        return self._fitted_to_columns(("",))

    def _columns(self) -> list[Column]:
        ages = Column(_AGES, also=("Age", "Age group", "Age band"))
        return [ages, *(self._column_of_figures(sex, cause) for sex, cause in self._places)]

    def _column_of_figures(self, sex: Sex, cause: Cause) -> Column:
        label = SEXES[sex]
        hint = f"{SEXES[sex]}: {CAUSES[cause].lower()}."
        other_headers: tuple[str, ...] = (SEXES[sex], sex, f"{sex}s")
        if cause == "cardiovascular":
            label += ", CVD"
            hint += " It can be added later."
            other_headers = ()
        elif self._table.is_split:
            label += ", all"
        spec = Number(label=label, help=hint, low=0, high=HIGHEST_FIGURE, blank="not typed yet")
        return Column(spec, also=other_headers)

    def _set_cells(self, label: str, values: dict[Position, Any]) -> None:
        last_line = max(line for line, _ in values)
        if last_line > OLDEST_AGE:
            raise UserError(f"a table has at most {OLDEST_AGE + 1} ages.")
        lines = [list(line) for line in self._draft.lines]
        while len(lines) <= last_line:
            lines.append(list(self._blank_line()))
        for (line_index, column_index), value in values.items():
            lines[line_index][column_index] = value
        self._change(label, tuple(map(tuple, lines)))

    def _take_paste(self, block: clipboard.Block) -> bool:
        """Paste a block that brings its own bands. Return False to leave any other to the editor."""
        block = tidied(block)
        current_column = self.editor.currentIndex().column()
        is_in_ages = current_column == 0
        sex, cause = self._places[max(current_column - 1, 0)]
        brings_bands = len(block[0]) > 1 and (is_in_ages or any(map(_is_band, block)))
        if not brings_bands:
            header = block[0][0]
            if not is_in_ages and _has_header(block) and clipboard.column_named(self.editor.cells, header) is None:
                check_header(header, sex, cause, int(self.fields["per"].value()))
            return False
        try:
            headings = headings_of(block, self._table, sex)
        except UserError as error:
            raise UserError(f"{error} Import > From the clipboard reads any table.") from None
        self.take_block(block, headings, sex, cause)
        return True

    def take_block(self, block: clipboard.Block, headings: Headings | None, sex: Sex, cause: Cause) -> None:
        """Put a block's bands and figures in place of those shown.

        Without headings, a lone column of figures is that sex's and that cause's, and several go in order.
        """
        places = self._places_of_block(block, headings, (sex, cause))
        target_columns = {0: 0}
        left_out = []
        for block_column, place in enumerate(places, start=1):
            if place:
                target_columns[block_column] = 1 + self._places.index(place)
            else:
                left_out.append(quote(block[0][block_column]))

        block_lines = range(1 if headings else 0, len(block))
        sources: dict[Position, Position] = {}
        for line_index, block_line in enumerate(block_lines):
            for block_column, column_index in target_columns.items():
                sources[line_index, column_index] = (block_line, block_column)
        values = clipboard.read_cells(self.editor.cells, block, sources)
        lines = self._lines_with(values, len(block_lines))

        if headings:
            figures = [value for value in values.values() if isinstance(value, float)]
            self._follow_headings(headings, largest_figure=max(figures, default=0))
        self.hint.setText(f"{listed(left_out)}, for both sexes together, was left out." if left_out else _HINT)
        self._change("paste", lines)

    def _places_of_block(self, block: clipboard.Block, headings: Headings | None, lone: Place) -> list[Place | None]:
        """Return the place for each of the block's columns of figures. None stands for one that is left out."""
        column_count = len(block[0]) - 1
        places: list[Place | None]
        if headings:
            places = headings.places
        elif column_count == 1:
            places = [lone]
        else:
            places = list(self._places)
        if len(places) < column_count:
            raise UserError(f"the clipboard has {column_count} columns of figures, and this table has fewer.")
        return places[:column_count]

    def _lines_with(self, pasted: dict[Position, Any], line_count: int) -> Lines:
        """Return the pasted lines. In the other columns, such as the other sex's, each band keeps what was typed."""
        typed_by_band = {line[0]: line for line in self._draft.lines}
        lines = []
        for line_index in range(line_count):
            band = pasted[line_index, 0]
            typed = typed_by_band.get(band, self._blank_line())
            lines.append(tuple(pasted.get((line_index, index), value) for index, value in enumerate(typed)))
        return tuple(lines)

    def _follow_headings(self, headings: Headings, largest_figure: float) -> None:
        """Take the measure and the unit that were printed. Under a bare mx or qx, small figures are plain ones."""
        if headings.kind:
            self.fields["kind"].set_value(headings.kind)
        per = headings.per
        if not per and headings.kind and largest_figure <= 1:
            per = 1
        if per and str(per) in _ASKED["per"].options:
            self.fields["per"].set_value(str(per))

    def _change(self, label: str, lines: Lines) -> None:
        """Put these lines in the draft, as a step that can be undone."""
        self._history.push(Change(label, self._set_lines, self._draft.lines, lines))

    def _set_lines(self, lines: Lines) -> None:
        self._draft.lines = lines
        self._refresh()

    def _refresh(self) -> None:
        self._draft.choices = tuple(field.value() for field in self.fields.values())
        self._draft.is_original = self.as_original.value()
        self.drafted.emit()
        self._show_lines()
        try:
            self._made, message = self._make_table()
        except UserError as error:
            self._made = None
            message = sentence(str(error))
        self.problem.fill = "warning_fill" if self._made else "error_fill"
        self.problem.say(message)
        self.accept_button.setEnabled(self._made is not None)
        self._show_preview()

    def _show_lines(self) -> None:
        lines = list(self._draft.lines)
        last_band = lines[-1][0]
        if last_band:
            lines.append(self._blank_line())  # Room for one more band.
        row_names = [str(number) for number in range(1, len(lines) + 1)]
        self.editor.show_cells(Cells(self._columns(), row_names, lines, grows=True))

    def _show_preview(self) -> None:
        chart = curves.preview(self._made or self._table, "all_causes")
        self._legend.show_keys(chart.legend)
        self.chart.forget_axes()
        self.chart.show_content(chart)
        self.account.setText(" ".join(curves.in_words(self._made)) if self._made else "")

    def _make_table(self) -> tuple[MortalityTable | None, str]:
        """Return the table that the bands make, or None if no figure has been typed, and the caveats about it."""
        made = self._written_over(self._table)
        if made is None:
            return None, ""
        caveats = plausibility.implausibilities(made)[:1]
        last_band = self._bands()[-1]
        if self._printed().is_closing(last_band):
            caveats.append(f"{last_band.label} is left out: everyone dies in it. Extend the table afterwards.")
        if replaced := self._changes_replaced(made):
            caveats.append(f"These bands replace {count(replaced, 'value')} that you changed in the table.")
        return made, " ".join(caveats)

    def _changes_replaced(self, made: MortalityTable) -> int:
        replaced = 0
        for sex, rows in self._table.sexes.items():
            for place in edits.changed_places(rows, self._original.sexes.get(sex)):
                if edits.value_at(rows, place) is not None and edits.is_changed(rows, made.sexes[sex], place):
                    replaced += 1
        return replaced

    def _typed_lines(self) -> list[tuple[Any, ...]]:
        return [line for line in self._draft.lines if not _is_blank(line)]

    def _bands(self) -> list[Band]:
        return bands_of([line[0] for line in self._typed_lines()])

    def _printed(self) -> Printed:
        kind, per, spread = self._draft.choices
        return Printed(kind, float(per), spread == "smooth")  # type: ignore[arg-type]

    def _written_over(self, table: MortalityTable) -> MortalityTable | None:
        """Return the table with the bands in place of its own values, or None if no figure has been typed."""
        lines = self._typed_lines()
        figures = np.array([line[1:] for line in lines], dtype=float).reshape(len(lines), len(self._places))
        if np.isnan(figures).all():
            return None
        bands = self._bands()
        by_place = dict(zip(self._places, figures.T, strict=True))
        for sex, rows in table.sexes.items():
            by_cause = {cause: values for (whose, cause), values in by_place.items() if whose == sex}
            table = edits.with_rows(table, sex, with_bands(rows, bands, by_cause, self._printed()))
        return table

    def new_original(self, made: MortalityTable) -> MortalityTable:
        """Return the original for the table that the bands `made`. Changes outside the bands stay marked against it."""
        if not self._draft.is_original:
            return self._original
        try:
            banded = self._written_over(self._original) or made
        except UserError:  # The original lacks something that the bands need, such as the causes' shares.
            banded = made
        if banded.is_split != made.is_split:
            banded = made
        return banded.marked_against(self._original)

    def accept(self) -> None:
        """Hand over the table and close. The dialog stays open if a cell is refused or the bands make no table."""
        if not self.editor.commit() or not self._made:
            return
        try:
            self._keep(self._made)
        except UserError as error:
            self.problem.say(sentence(str(error)))
        else:
            super().accept()


def _places_in(table: MortalityTable) -> list[Place]:
    causes: list[Cause] = ["all_causes", "cardiovascular"] if table.is_split else ["all_causes"]
    return [(sex, cause) for cause in causes for sex in table.sexes]


def headings_of(block: clipboard.Block, table: MortalityTable, shown: Sex) -> Headings | None:
    """Return what a block's header says of its columns, or None if it has no header. `shown` is the sex in view."""
    if not _has_header(block):
        return None
    return read_headings(block[0], _places_in(table), shown)


def _has_header(block: clipboard.Block) -> bool:
    return len(block) > 1 and read_age(block[0][0]) is None and not looks_like_number(block[0][0])


def _is_band(line: list[str]) -> bool:
    """True when the line starts with ages such as "5-9" or "85+", which cannot be a figure."""
    age = read_age(line[0])
    return age is not None and not age.is_plain


def _is_blank(line: tuple[Any, ...]) -> bool:
    return all(value in ("", None) for value in line)
