"""The whole reader: from a file or the clipboard to a table, with notes on how it was understood."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Self

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.work import Progress, no_progress
from core.mortality import plausibility
from core.mortality.cardiovascular import split_by_rates
from core.mortality.reading import account, choice, meaning
from core.mortality.reading.candidates.layout import find_series
from core.mortality.reading.candidates.series import OPEN_GROUP, Series
from core.mortality.reading.choice import Candidate
from core.mortality.reading.conversion.converting import Converter, Risks
from core.mortality.reading.conversion.interpreting import Interpretation, Plausible, Question
from core.mortality.reading.options import Caveats, Reading, ReadOptions
from core.mortality.table import Cause, Mortality, MortalityTable, Sex, hazard, probability
from core.storage.cells.in_memory import Source
from core.storage.cells.load import load_sheets, pasted_sheets
from core.storage.cells.sheet import Sheet
from core.storage.cells.steps import collector_paused
from core.storage.files import naming


class TableFile:
    """A file's cells, which can be read again with other options without loading it again.

    Give `cardiovascular_for` to read it as that all-cause table's cardiovascular rates.
    """

    def __init__(self, name: str, sheets: list[Sheet], cardiovascular_for: MortalityTable | None = None) -> None:
        self.name, self.sheets, self._base = name, sheets, cardiovascular_for
        self._series: dict[tuple[str | None, int | None], list[Series]] = {}

    @classmethod
    def open(
        cls, path: Source, cardiovascular_for: MortalityTable | None = None, progress: Progress = no_progress
    ) -> Self:
        with naming(path.name or path):
            return cls(path.name, load_sheets(path, progress), cardiovascular_for)

    @classmethod
    def of_text(cls, name: str, text: str) -> Self:
        with naming(name):
            return cls(name, pasted_sheets(text))

    def candidates(self, options: ReadOptions, progress: Progress = no_progress) -> list[Candidate]:
        with naming(self.name):
            found = choice.in_sight(self._filled(options, progress), options)
            return choice.find_candidates(found, options, cardiovascular=self._base is not None)

    @collector_paused()
    def read(self, options: ReadOptions, progress: Progress = no_progress) -> Reading:
        candidates, caveats = self.candidates(options, progress), Caveats()
        with naming(self.name):
            candidate = choice.choose(candidates, options, caveats)
            by_sex = account.by_sex(candidate, options, caveats)
            account.say_what_was_read(candidate, by_sex, options, caveats)
            account.warn_of_omissions(
                candidate, by_sex, choice.in_sight(self._find(options), options), options, caveats
            )
            try:
                table = self._table(candidate, by_sex, options, caveats)
            except Question as question:
                way = self._only_answer(question, candidate, by_sex, options)
                caveats.note(f"Only as {way} do the values give human mortality throughout.")
                table = self._table(candidate, by_sex, replace(options, values=way.kind, per=way.per), caveats)
        return Reading(table, caveats, candidate.label)

    def _table(
        self, candidate: Candidate, by_sex: dict[Sex, Series], options: ReadOptions, caveats: Caveats
    ) -> MortalityTable:
        if self._base:
            risks = {sex: self._risks(series, candidate, options, caveats) for sex, series in by_sex.items()}
            for series in by_sex.values():
                _warn_if_part(series, caveats)
            rates = {sex: (each.first_age, each.values, each.ends_open) for sex, each in risks.items()}
            return split_by_rates(self._base, rates, self.name, caveats.note)
        sexes = {sex: self._mortality(series, candidate, options, caveats) for sex, series in by_sex.items()}
        source = ", ".join(filter(None, [self.name, candidate.label]))
        table = MortalityTable(name=Path(self.name).stem.strip() or "Imported", source=source, sexes=sexes)
        for caveat in plausibility.implausibilities(table):
            caveats.warn(caveat)
        return table

    def _only_answer(
        self, question: Question, candidate: Candidate, by_sex: dict[Sex, Series], options: ReadOptions
    ) -> Interpretation:
        """Try each answer on the whole table, since one column asked. Unless just one is left, ask with those left."""

        def is_good(way: Interpretation) -> bool:
            try:
                table = self._table(candidate, by_sex, replace(options, values=way.kind, per=way.per), Caveats())
            except UserError:
                return False
            sexes = table.sexes.values()
            return all(plausibility.is_human(rows.ages.astype(float), hazard(rows.risks())) for rows in sexes)

        good = list(filter(is_good, question.answers))
        is_overruling = question.contradicts_file or options.values or options.per
        if len(good) == 1 and len(question.answers) > 1 and not is_overruling:
            return good[0]
        raise Question(question.asked, good or question.answers, contradicts_file=question.contradicts_file) from None

    @collector_paused()
    def _find(self, options: ReadOptions, progress: Progress = no_progress) -> list[Series]:
        layout = (options.sheet, options.age_column)
        if layout not in self._series:
            found = []
            for index, sheet in enumerate(self.sheets):
                checkpoint = partial(progress, index / len(self.sheets))
                checkpoint()
                if options.sheet in (None, sheet.name):
                    found += meaning.describe(find_series(sheet, options.age_column, checkpoint), self.name, checkpoint)
            self._series[layout] = found
        if not self._series[layout]:
            raise UserError(
                "no column of ages with numbers beside it was found. Ages must be whole years, or bands such as 1-4. "
                "If it has such a column, point at it (--age-column)."
            )
        return self._series[layout]

    def _filled(self, options: ReadOptions, progress: Progress = no_progress) -> list[Series]:
        return [series for series in self._find(options, progress) if not series.is_blank]

    def _beside(
        self, series: Series, candidate: Candidate, options: ReadOptions, wanted: Callable[[Series], bool]
    ) -> Series | None:
        return choice.neighbour(series, candidate.key, self._find(options), wanted)

    def _risks(
        self,
        series: Series,
        candidate: Candidate,
        options: ReadOptions,
        caveats: Caveats,
        plausible: Plausible | None = None,
    ) -> Risks:
        def beside(measure: str) -> Series | None:
            return self._beside(
                series,
                candidate,
                options,
                lambda s: s.measure == measure and (s.cause == series.cause or measure in ("population", OPEN_GROUP)),
            )

        if plausible is None:
            plausible = partial(plausibility.is_cardiovascular, self._base) if self._base else plausibility.is_human
        distant = meaning.distant_labels(series.surroundings, self.name)
        return Converter(series, beside, distant, plausible, options, caveats).risks()

    def _mortality(self, series: Series, candidate: Candidate, options: ReadOptions, caveats: Caveats) -> Mortality:
        """One sex's rows, split by cause if the columns beside each other are."""

        def column_of(cause: str) -> Series | None:
            if series.cause == cause:
                return series
            return self._beside(
                series,
                candidate,
                options,
                lambda s: s.cause == cause and s.shares_rows(series) and s.measure == series.measure,
            )

        cardiovascular = series if series.cause == "part" else column_of("cardiovascular") or column_of("part")
        other = column_of("other")
        if options.all_causes or not cardiovascular:
            if series is other and not options.all_causes:
                caveats.warn(f"With no cause beside it, {series.name} was read as all the deaths of a group.")
            risks = self._risks(series, candidate, options, caveats)
            return Mortality.of(risks.first_age, {"all_causes": risks.values}, risks.ends_open)
        _warn_if_part(cardiovascular, caveats)
        if not cardiovascular.header:
            caveats.warn("It has no header, so it was read as the published listings are: age, cardiovascular, other.")
        whole = None
        if series not in (cardiovascular, other):
            # Beside both parts the total is only a check, so how it was read is of no interest.
            whole = self._risks(series, candidate, options, Caveats() if other else caveats)
        part = partial(
            self._risks, candidate=candidate, options=options, caveats=caveats, plausible=plausibility.is_part
        )
        return _split(series, whole, part(cardiovascular), part(other) if other else None)


def _split(series: Series, whole: Risks | None, cardiovascular: Risks, other: Risks | None) -> Mortality:
    if len({(risks.first_age, len(risks.values)) for risks in (whole, cardiovascular, other) if risks}) > 1:
        raise UserError("its columns for the causes of death do not cover the same ages.")
    if other:
        rest = other.values
    elif whole:
        with np.errstate(invalid="ignore"):  # Where both are certain, nothing is left for other causes.
            left = np.nan_to_num(hazard(whole.values) - hazard(cardiovascular.values))
        rest = probability(np.maximum(left, 0))
    else:
        raise UserError(f"{series.name} has cardiovascular deaths, but no column beside it has the others.")
    columns: dict[Cause, Floats] = {"cardiovascular": cardiovascular.values, "other": rest}
    rows = Mortality.of(cardiovascular.first_age, columns, cardiovascular.ends_open)
    if whole:
        _check_total(series, whole.values, rows)
    return rows


def _check_total(series: Series, total: Floats, rows: Mortality) -> None:
    # Hand-made tables often add the two risks, and round them.
    added = rows.risks("cardiovascular") + rows.risks("other")
    agrees = np.isclose(total, rows.risks(), 2e-3, 1e-5) | np.isclose(total, added, 2e-3, 1e-5)
    if not agrees.all():
        index = int(agrees.argmin())
        raise UserError(
            f"at age {rows.first_age + index}, {series.name} has {total[index]:.6g}, but the columns for the "
            f"causes make {rows.risks()[index]:.6g}. Correct one of them, or empty the column for all causes."
        )


def _warn_if_part(series: Series, caveats: Caveats) -> None:
    if series.cause == "part":
        caveats.warn(f'"{series.cause_label}" is only a part of cardiovascular disease, so gains will be understated.')
