"""Up to four tables on one plot, with their ratio by age and their life expectancies."""

import numpy as np

from core.base.about import NAME, VERSION
from core.base.arrays import Columns, Floats
from core.base.words import listed
from core.cli.command import command_line
from core.mortality.plausibility import implausibilities
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable, Sex, hazard
from gui.export.exhibit import Exhibit
from gui.figures.figure import Chart, Figure, Key, Mark, Style
from gui.figures.scales import around
from gui.figures.shapes import waiting
from gui.library import curves
from gui.tabs.mortality import expectancy

# The colour and the style of each table's line. They can be told apart when printed in grey too.
_LINES: tuple[tuple[str, Style], ...] = (("ink", "line"), ("orange", "dashed"), ("sky", "line"), ("blue", "dashed"))
MOST_TABLES = len(_LINES)
# Past this age the tables are extensions, whose ratios would swamp those that matter.
_OLDEST_AGE_OF_A_RATIO = 100
# One larger ratio would flatten the rest on a linear scale. A log scale has too few ticks for smaller ones.
_LARGEST_LINEAR_RATIO = 4


class Comparison:
    """Some tables' rows for one sex and cause."""

    def __init__(self, tables: list[MortalityTable], sex: Sex, cause: Cause) -> None:
        self.tables = tables
        self.sex = sex
        self.cause = cause
        self.rows: dict[str, Mortality] = {}
        """The rows of each table that has the sex and the cause, by the table's label."""
        self.left_out: list[str] = []
        """The labels of the other tables."""
        by_label = {table.label: table for table in tables}
        for label, table in by_label.items():
            rows = table.for_sex(sex)
            if rows and cause in curves.causes_shown(rows):
                self.rows[label] = rows
            else:
                self.left_out.append(label)

    def _hazard_ratios(self, rows: Mortality) -> Floats:
        """Return the hazard at each age over the first table's. It is NaN unless both have that single age."""
        first = next(iter(self.rows.values()))
        oldest_shared = min(_last_single_age(rows), _last_single_age(first))
        is_shared = (rows.ages >= first.first_age) & (rows.ages <= oldest_shared)
        with np.errstate(all="ignore"):
            ratios = hazard(rows.risks(self.cause)) / hazard(first.risks_at(rows.ages, self.cause))
        return np.where(is_shared & np.isfinite(ratios), ratios, np.nan)

    def _expectancy_ages(self) -> list[int]:
        youngest_shared = max((rows.first_age for rows in self.rows.values()), default=0)
        return [youngest_shared, *(age for age in expectancy.AGES if age > youngest_shared)]

    def numbers(self) -> dict[str, Columns]:
        """Return the numbers behind each figure, with one table after another."""
        all_rows = list(self.rows.values())
        labels = np.array(list(self.rows), dtype=str)
        by_age = {
            "table": labels.repeat([len(rows.ages) for rows in all_rows]),
            "age": _joined([rows.ages for rows in all_rows]),
        }
        risks = _joined([rows.risks(self.cause) for rows in all_rows])
        ratios = _joined([self._hazard_ratios(rows) for rows in all_rows])
        return {
            "compared": {**by_age, self.cause: risks},
            "compared-ratio": {**by_age, "hazard_ratio": ratios},
            "compared-life-expectancy": self._expectancy_numbers(labels),
        }

    def _expectancy_numbers(self, labels: np.ndarray) -> Columns:
        ages = self._expectancy_ages()
        years = []
        is_overstated = []
        for rows in self.rows.values():
            for age in ages:
                years.append(expectancy.years_left(rows, age))
                is_overstated.append(int(expectancy.is_overstated(rows, age)))
        return {
            "table": labels.repeat(len(ages)),
            "age": np.tile(ages, len(labels)),
            "life_expectancy_years": np.array(years),
            "is_overstated": np.array(is_overstated),
        }

    def figures(self) -> list[Figure]:
        """Return the tables' curves, their ratios to the first, and their life expectancies."""
        title = f"Mortality: {SEXES[self.sex].lower()}, {CAUSES[self.cause].lower()}"
        sheet = expectancy.sheet(self._expectancy_ages(), list(self.rows.items()))
        return [
            Figure("compared", title, self._mortality_chart(), "Mortality"),
            Figure("compared-ratio", "Ratio to the first table", self._ratio_chart(), "Ratio"),
            Figure("compared-life-expectancy", "Life expectancy (years)", sheet, "Life expectancy", self._end_notes()),
        ]

    def _key(self, label: str) -> Key:
        colour, style = _LINES[list(self.rows).index(label)]
        return Key(label, colour, style)

    def _mortality_chart(self) -> Chart:
        if not self.rows:
            return waiting("Choose a table.")
        marks = [Mark(self._key(label), rows.ages, 100 * rows.risks(self.cause)) for label, rows in self.rows.items()]
        return curves.by_age(marks, log=True)

    def _ratio_chart(self) -> Chart:
        if len(self.rows) < 2:
            return waiting("Choose a second table.")
        marks = []
        for label, rows in self.rows.items():
            is_drawn = rows.ages <= _OLDEST_AGE_OF_A_RATIO
            marks.append(Mark(self._key(label), rows.ages[is_drawn], self._hazard_ratios(rows)[is_drawn]))
        needs_log_scale = any((mark.y > _LARGEST_LINEAR_RATIO).any() for mark in marks)
        x = around("Age (years)", *(mark.x for mark in marks))
        y = around("Ratio of hazards", 0, *(mark.y for mark in marks), log=needs_log_scale)
        return Chart(x, y, marks)

    def _end_notes(self) -> str:
        notes = []
        for label, rows in self.rows.items():
            if note := expectancy.end_note(rows):
                notes.append(f"{label}: {note}")
        return " ".join(notes)

    def exhibit(self) -> Exhibit:
        """Return the comparison for export."""
        tables = [table for table in self.tables if table.label in self.rows]
        subject = f"{SEXES[self.sex]}, {CAUSES[self.cause].lower()}: {listed(list(self.rows))}."
        credits = [table.credit for table in tables]
        return Exhibit(
            title="Mortality tables compared",
            figures=self.figures(),
            numbers=self.numbers(),
            main_numbers=("compared-life-expectancy", "compared", "compared-ratio"),
            caption=" ".join([subject, *credits, f"{NAME} {VERSION}."]),
            answer=[subject],
            caveats=[f"{table.label}: {caveat}" for table in tables for caveat in implausibilities(table)],
            method=[f"Each ratio is of hazards, to the first table's. {expectancy.METHOD}", *credits],
            how_to_repeat=[command_line(["table", table.name, "--sex", self.sex]) for table in tables],
        )


def _last_single_age(rows: Mortality) -> int:
    """Return the oldest age whose row is for that year alone, and not for an open group."""
    return rows.last_age - 1 if rows.ends_open else rows.last_age


def _joined(arrays: list[np.ndarray]) -> Floats:
    """Return the arrays end to end, as floats. There may be none."""
    return np.concatenate([np.empty(0), *arrays])
