"""Typing a report's age bands as they are printed, with the table that they make beside them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QDialog, QWidget

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import listed
from core.frame.specs import Choice, Number, Words
from core.mortality import edits, plausibility
from core.mortality.reading.headings import Headings, Place, read_headings
from core.mortality.reading.typed import USUAL_BANDS, Printed, bands_of, with_bands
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
from gui.library import curves
from gui.tabs.mortality.pasting import check_header, tidied

Lines = tuple[tuple[Any, ...], ...]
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
_HINT = "Type or paste deaths from all causes. The ages can be typed over too."
_AGES = Words(label="Ages", help="As printed: 0, 1-4, 5-9, and so on to 85+.", optional=True, longest=40)


@dataclass
class Draft:
    """What was typed, so that the dialog opens on it again."""

    lines: Lines = ()
    choices: tuple[str, ...] = ("rate", "100000", "smooth")


class BandsDialog(QDialog):
    def __init__(
        self, parent: QWidget, table: MortalityTable, draft: Draft, keep: Callable[[MortalityTable], None]
    ) -> None:
        """Opens at once."""
        super().__init__(parent.window())
        self._table, self._draft, self._keep = table, draft, keep
        self._made: MortalityTable | None = None
        self.setWindowTitle(f"Age bands for {table.title}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._places = _places_in(table)
        width = len(self._places) + 1
        lines = draft.lines or tuple((label,) for label in USUAL_BANDS)
        draft.lines = tuple((*line, *[None] * width)[:width] for line in lines)
        self.editor, self._history = CellEditor("Age bands", self._set_cells), QUndoStack(self)
        self.editor.use_history(self._history)
        self.editor.take_paste = self._take_paste
        self.fields = {name: ListField(spec) for name, spec in _ASKED.items()}
        for field, value in zip(self.fields.values(), draft.choices, strict=True):
            field.set_value(value)
            field.edited.connect(self._show)
        self.chart, self._legend, self.problem = ChartView(), Legend(), Notice()
        self.account = Text(wrap=True)
        buttons, self.accept_button = dialogs.closing_buttons(self, "Use these")
        self.hint = hint = Text(_HINT, colour="faint", wrap=True)
        beside = column(*self.fields.values(), self._legend, (self.chart, 1), self.account, self.problem, gap=4)
        self.setLayout(column((row((column((self.editor, 1), hint), 1), (beside, 1), gap=14), 1), buttons, margin=10))
        self.resize(parent.window().size() * 0.92)
        self._show()
        self.open()
        self.editor.go_to((0, 1))
        self.editor.setFocus()

    def _columns(self) -> list[Column]:
        def figures(sex: Sex, cause: Cause) -> Column:
            is_part = cause == "cardiovascular"
            hint = f"{SEXES[sex]}: {CAUSES[cause].lower()}." + " It can be added later." * is_part
            label = SEXES[sex] + (", CVD" if is_part else ", all" * self._table.is_split)
            spec = Number(label=label, help=hint, low=0, high=1e6, blank="not typed yet")
            return Column(spec, also=() if is_part else (SEXES[sex], sex, f"{sex}s"))

        return [Column(_AGES, also=("Age", "Age group", "Age band")), *(figures(*place) for place in self._places)]

    def _set_cells(self, label: str, values: dict[Position, Any]) -> None:
        if max(row for row, _ in values) > OLDEST_AGE:
            raise UserError(f"a table has at most {OLDEST_AGE + 1} ages.")
        lines = [list(line) for line in self._draft.lines]
        for (index, number), value in sorted(values.items()):
            lines += [["", *[None] * len(self._places)] for _ in range(index + 1 - len(lines))]
            lines[index][number] = value
        self._history.push(Change(label, self._become, self._draft.lines, tuple(map(tuple, lines))))

    def _take_paste(self, block: clipboard.Block) -> bool:
        """A block that brings its own bands takes the place of those shown."""
        block, current = tidied(block), self.editor.currentIndex().column()
        sex, cause = self._places[max(current - 1, 0)]
        if len(block[0]) < 2 or not (current == 0 or any(map(_is_band, block))):
            if current and _has_header(block) and clipboard.column_named(self.editor.cells, block[0][0]) is None:
                check_header(block[0][0], sex, cause, int(self.fields["per"].value()))
            return False
        try:
            headings = headings_of(block, self._table, sex)
        except UserError as error:
            raise UserError(f"{error} Import > From the clipboard reads any table.") from None
        self.take_block(block, headings, sex, cause)
        return True

    def take_block(self, block: clipboard.Block, headings: Headings | None, sex: Sex, cause: Cause) -> None:
        """Without headings, a lone column of figures is that sex's and that cause's, and several go in order."""
        cells, has_header = self.editor.cells, headings is not None
        places = headings.places if headings else [(sex, cause)] if len(block[0]) == 2 else self._places
        if len(places) < len(block[0]) - 1:
            raise UserError(f"the clipboard has {len(block[0]) - 1} columns of figures, and this table has fewer.")
        numbered = list(enumerate(places[: len(block[0]) - 1], 1))
        targets = {0: 0} | {c: 1 + self._places.index(place) for c, place in numbered if place}
        lines = range(has_header, len(block))
        values = clipboard.read_cells(
            cells, block, {(r - has_header, to): (r, c) for r in lines for c, to in targets.items()}
        )
        # Figures typed for the other sex stay with their bands.
        known = {line[0]: line for line in self._draft.lines}
        made = []
        for index in range(len(lines)):
            old = known.get(values[index, 0], [None] * len(cells.columns))
            made.append(tuple(values.get((index, number), value) for number, value in enumerate(old)))
        if headings:
            self._follow(headings, max((value for value in values.values() if isinstance(value, float)), default=0))
        left_out = [quote(block[0][c]) for c, place in numbered if not place]
        self.hint.setText(f"{listed(left_out)}, for both sexes together, was left out." if left_out else _HINT)
        self._history.push(Change("paste", self._become, self._draft.lines, tuple(made)))

    def _follow(self, headings: Headings, largest: float) -> None:
        """Take the measure and the unit that were printed. Under a bare mx or qx, small figures are plain ones."""
        if headings.kind:
            self.fields["kind"].set_value(headings.kind)
        if str(per := headings.per or int(bool(headings.kind) and largest <= 1)) in _ASKED["per"].options:
            self.fields["per"].set_value(str(per))

    def _become(self, lines: Lines) -> None:
        self._draft.lines = lines
        self._show()

    def _show(self) -> None:
        self._draft.choices = tuple(field.value() for field in self.fields.values())
        lines = [*self._draft.lines]
        lines += [("", *[None] * len(self._places))] * bool(lines[-1][0])  # Room for one more band.
        self.editor.show_cells(Cells(self._columns(), [f"{n}" for n in range(1, len(lines) + 1)], lines, grows=True))
        try:
            self._made, said = self._make()
        except UserError as error:
            self._made, said = None, sentence(str(error))
        self.problem.fill = "warning_fill" if self._made else "error_fill"
        self.problem.say(said)
        self.accept_button.setEnabled(self._made is not None)
        chart = curves.preview(self._made or self._table, "all_causes")
        self._legend.show_keys(chart.legend)
        self.chart.forget_axes()
        self.chart.show_content(chart)
        self.account.setText(" ".join(curves.in_words(self._made)) if self._made else "")

    def _make(self) -> tuple[MortalityTable | None, str]:
        """The table, if anything has been typed, and what to tell the user about it."""
        lines = [line for line in self._draft.lines if any(value not in ("", None) for value in line)]
        values = np.array([line[1:] for line in lines], dtype=float).reshape(len(lines), len(self._places))
        if np.isnan(values).all():
            return None, ""
        kind, per, spread = self._draft.choices
        bands, table = bands_of([line[0] for line in lines]), self._table
        printed = Printed(kind, float(per), spread == "smooth")  # type: ignore[arg-type]
        for sex, rows in table.sexes.items():
            own = {cause: values[:, number] for number, (whose, cause) in enumerate(self._places) if whose == sex}
            table = edits.with_rows(table, sex, with_bands(rows, bands, own, printed))
        closing = f"{bands[-1].label} is left out: everyone dies in it. Extend the table afterwards."
        return table, " ".join([*plausibility.implausibilities(table)[:1], *[closing] * printed.is_closing(bands[-1])])

    def accept(self) -> None:
        if self.editor.commit() and self._made:
            super().accept()
            self._keep(self._made)


def _places_in(table: MortalityTable) -> list[Place]:
    causes: list[Cause] = ["all_causes", "cardiovascular"] if table.is_split else ["all_causes"]
    return [(sex, cause) for cause in causes for sex in table.sexes]


def headings_of(block: clipboard.Block, table: MortalityTable, shown: Sex) -> Headings | None:
    return read_headings(block[0], _places_in(table), shown) if _has_header(block) else None


def _has_header(block: clipboard.Block) -> bool:
    return len(block) > 1 and read_age(block[0][0]) is None and not looks_like_number(block[0][0])


def _is_band(line: list[str]) -> bool:
    return bool((age := read_age(line[0])) and not age.is_plain)
