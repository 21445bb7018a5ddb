"""Up to four tables on one plot, with their ratio by age and their life expectancies."""

from contextlib import suppress

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.base.about import NAME, VERSION
from core.base.arrays import Columns
from core.base.errors import UserError
from core.base.words import listed
from core.cli.command import command_line
from core.frame.specs import Choice, TableChoice
from core.mortality.plausibility import implausibilities
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable, Sex, hazard
from gui.base import theme
from gui.base.widgets import Notice, Panel, Text, button, column, row
from gui.export.exhibit import Exhibit
from gui.figures.cards.board import Board
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Style
from gui.figures.scales import around
from gui.figures.shapes import waiting
from gui.form.fields import ListField, RadioField
from gui.library import curves
from gui.library.shared_library import SharedLibrary
from gui.library.table_field import TableField
from gui.tabs.mortality import expectancy

# They differ in grey too.
_LOOKS: tuple[tuple[str, Style], ...] = (("ink", "line"), ("orange", "dashed"), ("sky", "line"), ("blue", "dashed"))
_SEX = Choice(label="Sex", help="Whose rows to compare.", options={"male": "Men", "female": "Women"})
_CAUSE = Choice(label="Deaths", help="Which column to draw.", options={str(key): name for key, name in CAUSES.items()})


def _ratio_axis(ratios: list[np.ndarray]) -> Axis:
    """One large ratio would flatten the rest, and a log scale has too few ticks for small ones."""
    is_wide = any((values > 4).any() for values in ratios)
    return around("Ratio of hazards", 0, *ratios, log=is_wide)


class Comparison:
    """Some tables' rows for one sex and cause. One that lacks them is left out, and named."""

    def __init__(self, tables: list[MortalityTable], sex: Sex, cause: Cause) -> None:
        self.tables, self.sex, self.cause = tables, sex, cause
        found = {table.label: table.for_sex(sex) for table in tables}
        self.rows = {name: rows for name, rows in found.items() if rows and cause in curves.causes_shown(rows)}
        self.left_out = [name for name in found if name not in self.rows]

    def _ratio(self, rows: Mortality) -> np.ndarray:
        """Of hazards, over the first table's, at the single ages that both have."""
        first = next(iter(self.rows.values()))
        shared = (rows.ages >= first.first_age) & (rows.ages <= min(r.last_age - r.ends_open for r in (rows, first)))
        with np.errstate(all="ignore"):
            ratio = hazard(rows.risks(self.cause)) / hazard(first.risks_at(rows.ages, self.cause))
        return np.where(shared & np.isfinite(ratio), ratio, np.nan)

    def _ages(self) -> list[int]:
        youngest = max((rows.first_age for rows in self.rows.values()), default=0)
        return [youngest, *(age for age in expectancy.AGES if age > youngest)]

    def numbers(self) -> dict[str, Columns]:
        parts, ages = self.rows.values(), self._ages()
        names = np.array(list(self.rows), dtype=str)

        def joined(arrays: list[np.ndarray]) -> np.ndarray:
            return np.concatenate([np.empty(0), *arrays])

        by_age = {"table": names.repeat([len(rows.ages) for rows in parts]), "age": joined([r.ages for r in parts])}
        return {
            "compared": {**by_age, self.cause: joined([rows.risks(self.cause) for rows in parts])},
            "compared-ratio": {**by_age, "hazard_ratio": joined([self._ratio(rows) for rows in parts])},
            "compared-life-expectancy": {
                "table": names.repeat(len(ages)),
                "age": np.tile(ages, len(names)),
                "life_expectancy_years": np.array([expectancy.years_left(r, age) for r in parts for age in ages]),
                "is_overstated": np.array([int(expectancy.is_overstated(r, age)) for r in parts for age in ages]),
            },
        }

    def figures(self) -> list[Figure]:
        keys = {name: Key(name, *look) for name, look in zip(self.rows, _LOOKS, strict=False)}
        marks = [Mark(keys[name], rows.ages, 100 * rows.risks(self.cause)) for name, rows in self.rows.items()]
        # Past 100 the tables are extensions, whose ratios would swamp those that matter.
        ratios = [
            Mark(keys[name], r.ages[r.ages <= 100], self._ratio(r)[r.ages <= 100]) for name, r in self.rows.items()
        ]
        ratio = waiting("Choose a second table.")
        if len(ratios) > 1:
            x, y = (
                around("Age (years)", *(mark.x for mark in ratios)),
                _ratio_axis([mark.y for mark in ratios]),
            )
            ratio = Chart(x, y, ratios)
        whose = f"{SEXES[self.sex].lower()}, {CAUSES[self.cause].lower()}"
        ends = " ".join(f"{name}: {note}" for name, rows in self.rows.items() if (note := expectancy.end_note(rows)))
        plot = curves.by_age(marks, log=True) if marks else waiting("Choose a table.")
        sheet = expectancy.sheet(self._ages(), list(self.rows.items()))
        return [
            Figure("compared", f"Mortality: {whose}", plot, "Mortality"),
            Figure("compared-ratio", "Ratio to the first table", ratio, "Ratio"),
            Figure("compared-life-expectancy", "Life expectancy (years)", sheet, "Life expectancy", ends),
        ]

    def exhibit(self) -> Exhibit:
        tables = [table for table in self.tables if table.label in self.rows]
        what = f"{SEXES[self.sex]}, {CAUSES[self.cause].lower()}: {listed(list(self.rows))}."
        credits = [table.credit for table in tables]
        return Exhibit(
            title="Mortality tables compared",
            figures=self.figures(),
            numbers=self.numbers(),
            caption=" ".join([what, *credits, f"{NAME} {VERSION}."]),
            answer=[what],
            caveats=[f"{table.label}: {caveat}" for table in tables for caveat in implausibilities(table)],
            method=[f"Each ratio is of hazards, to the first table's. {expectancy.METHOD}", *credits],
            how_to_repeat=[command_line(["table", table.name, "--sex", self.sex]) for table in tables],
        )


class ComparePage(QWidget):
    left = Signal()

    def __init__(self, library: SharedLibrary) -> None:
        super().__init__()
        specs = (TableChoice(label=f"{n + 1}", help="A table to compare.", blank="None") for n in range(len(_LOOKS)))
        self.choosers = [TableField(spec, library) for spec in specs]
        self.sex, self.cause, self.notice = RadioField(_SEX), ListField(_CAUSE), Notice()
        self.sex.set_value("male")
        for chooser in self.choosers:
            chooser.set_value(None)
            chooser.open_button.hide()
        for field in (*self.choosers, self.sex, self.cause):
            field.edited.connect(self.refresh)
        self.board = Board(self.comparison().figures(), opengl=False, together=True)
        form = Panel()
        form.setLayout(column(Text("Compare", bold=True), *self.choosers, self.sex, self.cause, margin=theme.GAP))
        form.setFixedWidth(19 * self.fontMetrics().height())
        self.board.enlarged_changed.connect(form.setHidden)
        back = button("Back to the editor", "Stop comparing", self.left.emit)
        self.board.enlarged_changed.connect(back.setHidden)
        self.setLayout(row(column(form, back, None), (column(self.notice, (self.board, 1)), 1), margin=theme.GAP))

    def comparison(self) -> Comparison:
        tables: list[MortalityTable] = []
        for chooser in self.choosers:
            with suppress(UserError):  # One that has been deleted shows as an empty list.
                tables += filter(None, [chooser.value()])
        return Comparison(tables, self.sex.value(), self.cause.value())  # type: ignore[arg-type]

    def refresh(self) -> None:
        comparison = self.comparison()
        self.board.show_figures(comparison.figures())
        self.notice.say(
            f"Left out, for lack of that sex or cause: {listed(comparison.left_out)}." * bool(comparison.left_out)
        )
