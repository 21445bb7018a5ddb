"""Puts a table together from the chosen series and the columns beside them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.mortality import plausibility
from core.mortality.cardiovascular import split_by_rates
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice import vetting
from core.mortality.reading.choice.candidate import Candidate
from core.mortality.reading.choice.choosing import neighbour, with_measure
from core.mortality.reading.conversion.converting import Converter, Risks
from core.mortality.reading.conversion.interpreting import Interpretation, Plausible, Question
from core.mortality.reading.meaning.distant import distant_labels
from core.mortality.reading.options import Caveats, Reading, ReadOptions
from core.mortality.reading.ranges import Part
from core.mortality.table import Cause, Mortality, MortalityTable, Sex, hazard, probability


@dataclass(frozen=True)
class Assembler:
    """All that is needed to make the chosen table. It can be made more than once, with other answers."""

    file_name: str
    found: list[Series]
    """Every series in the file."""
    candidate: Candidate
    by_sex: dict[Sex, Series]
    options: ReadOptions
    cardiovascular_for: MortalityTable | None
    """The all-cause table whose cardiovascular rates the file holds, if it is read as such."""

    def assuming(self, answer: Interpretation) -> "Assembler":
        """The same, as if the user had said what the values are."""
        return replace(self, options=replace(self.options, values=answer.kind, per=answer.per))

    @property
    def columns(self) -> set[tuple[int, object]]:
        """The columns that it is read from, each with its period."""
        return {(series.column, series.period) for series in self.by_sex.values()}

    def with_other_measures(self) -> Iterator["Assembler"]:
        """The same table from each other measure that it has for every sex, such as its survivors."""
        for measure in ("probability", "rate", "deaths", "survivors"):
            by_sex = {}
            for sex, series in self.by_sex.items():
                other = with_measure(series, self.candidate.key, self.found, measure)
                if other and measure != series.measure and not self._fault_of(other):
                    by_sex[sex] = other
            if by_sex.keys() == self.by_sex.keys():
                yield replace(self, by_sex=by_sex)

    def _fault_of(self, series: Series) -> str:
        return vetting.fault_of(series, partial(with_measure, series, self.candidate.key, self.found), self.options)

    def reading(self, caveats: Caveats) -> Reading:
        """The table, with its caveats. It raises `Question` if more than one kind or unit suits all of it."""
        try:
            table = self.table(caveats)
        except Question as question:
            answer = self._only_answer(question)
            caveats.note(f"Only as {answer} do the values give human mortality throughout.")
            table = self.assuming(answer).table(caveats)
        parts: dict[Part, Series] = {}
        for sex, series in self.by_sex.items():
            parts[sex, "all_causes"] = series
            cardiovascular = self._with_cause(series, "cardiovascular")
            if cardiovascular and not self.cardiovascular_for:
                parts[sex, "cardiovascular"] = cardiovascular
        return Reading(table, caveats, self.candidate.label, parts)

    def _only_answer(self, question: Question) -> Interpretation:
        """The one answer to a column's question that suits the whole table. Otherwise it asks, with those that do."""
        suitable = [answer for answer in question.answers if self.assuming(answer)._gives_human_mortality()]
        # What the file or the user has stated is never overruled without asking.
        would_overrule = question.contradicts_file or self.options.values or self.options.per
        if len(suitable) == 1 and len(question.answers) > 1 and not would_overrule:
            return suitable[0]
        raise Question(question.asked, suitable or question.answers, contradicts_file=question.contradicts_file)

    def _gives_human_mortality(self) -> bool:
        try:
            sexes = self.table(Caveats()).sexes
        except UserError:
            return False
        return all(plausibility.is_human(rows.ages.astype(float), hazard(rows.risks())) for rows in sexes.values())

    def table(self, caveats: Caveats) -> MortalityTable:
        """Convert the series to a table. It raises `Question` if their values could be read in several ways."""
        if self.cardiovascular_for:
            return self._split_table(self.cardiovascular_for, caveats)
        sexes = {sex: self._mortality(series, caveats) for sex, series in self.by_sex.items()}
        name = Path(self.file_name).stem.strip() or "Imported"
        source = ", ".join(part for part in (self.file_name, self.candidate.label) if part)
        table = MortalityTable(name=name, source=source, sexes=sexes)
        for caveat in plausibility.implausibilities(table):
            caveats.warn(caveat)
        return table

    def _split_table(self, all_causes: MortalityTable, caveats: Caveats) -> MortalityTable:
        """The all-cause table, with its deaths divided by this file's cardiovascular rates."""
        plausible = partial(plausibility.is_cardiovascular, all_causes)
        rates = {}
        for sex, series in self.by_sex.items():
            risks = self._risks(series, plausible, caveats)
            rates[sex] = (risks.first_age, risks.values, risks.ends_open)
        for series in self.by_sex.values():
            _warn_if_part(series, caveats)
        return split_by_rates(all_causes, rates, self.file_name, caveats.note)

    def _mortality(self, series: Series, caveats: Caveats) -> Mortality:
        """One sex's rows. They are split by cause if a cardiovascular column stands beside the series, or is it."""
        if series.cause == "part":
            cardiovascular: Series | None = series
        else:
            cardiovascular = self._with_cause(series, "cardiovascular") or self._with_cause(series, "part")
        if cardiovascular and not self.options.all_causes:
            return self._split_mortality(series, cardiovascular, caveats)
        if series.cause == "other" and not self.options.all_causes:
            caveats.warn(f"With no cause beside it, {series.name} was read as all the deaths of a group.")
        risks = self._risks(series, plausibility.is_human, caveats)
        return Mortality.of(risks.first_age, {"all_causes": risks.values}, risks.ends_open)

    def _split_mortality(self, series: Series, cardiovascular: Series, caveats: Caveats) -> Mortality:
        other = self._with_cause(series, "other")
        _warn_if_part(cardiovascular, caveats)
        if not cardiovascular.header:
            caveats.warn("It has no header, so it was read as the published listings are: age, cardiovascular, other.")
        total_risks = None
        if series not in (cardiovascular, other):
            # Beside both parts the total is only a check, so how it was read is of no interest.
            total_caveats = Caveats() if other else caveats
            total_risks = self._risks(series, plausibility.is_human, total_caveats)
        cardiovascular_risks = self._risks(cardiovascular, plausibility.is_part, caveats)
        other_risks = self._risks(other, plausibility.is_part, caveats) if other else None
        return _rows_by_cause(series, total_risks, cardiovascular_risks, other_risks)

    def _risks(self, series: Series, plausible: Plausible, caveats: Caveats) -> Risks:
        beside = partial(with_measure, series, self.candidate.key, self.found)
        distant = distant_labels(series.surroundings, self.file_name)
        return Converter(series, beside, distant, plausible, self.options, caveats).risks()

    def _with_cause(self, series: Series, cause: str) -> Series | None:
        """The column of this cause that has the series' rows and measure. It may be the series itself."""
        if series.cause == cause:
            return series

        def is_wanted(other: Series) -> bool:
            return other.cause == cause and other.shares_rows(series) and other.measure == series.measure

        return self._neighbour(series, is_wanted)

    def _neighbour(self, series: Series, is_wanted: Callable[[Series], bool]) -> Series | None:
        return neighbour(series, self.candidate.key, self.found, is_wanted)


def _rows_by_cause(series: Series, total: Risks | None, cardiovascular: Risks, other: Risks | None) -> Mortality:
    """Rows from the cardiovascular risks and either or both of the others."""
    age_ranges = {(risks.first_age, len(risks.values)) for risks in (total, cardiovascular, other) if risks}
    if len(age_ranges) > 1:
        raise UserError("its columns for the causes of death do not cover the same ages.")
    if other:
        other_values = other.values
    elif total:
        with np.errstate(invalid="ignore"):  # Where both are certain, nothing is left for other causes.
            other_hazards = np.nan_to_num(hazard(total.values) - hazard(cardiovascular.values))
        other_values = probability(np.maximum(other_hazards, 0))
    else:
        raise UserError(f"{series.name} has cardiovascular deaths, but no column beside it has the others.")
    columns: dict[Cause, Floats] = {"cardiovascular": cardiovascular.values, "other": other_values}
    rows = Mortality.of(cardiovascular.first_age, columns, cardiovascular.ends_open)
    if total:
        _check_total(series, total.values, rows)
    return rows


def _check_total(series: Series, total: Floats, rows: Mortality) -> None:
    combined = rows.risks()
    # Hand-made tables often add the two risks, and round them.
    added = rows.risks("cardiovascular") + rows.risks("other")
    agrees = np.isclose(total, combined, rtol=2e-3, atol=1e-5) | np.isclose(total, added, rtol=2e-3, atol=1e-5)
    if not agrees.all():
        index = int(agrees.argmin())
        raise UserError(
            f"at age {rows.first_age + index}, {series.name} has {total[index]:.6g}, but the columns for the "
            f"causes make {combined[index]:.6g}. Correct one of them, or empty the column for all causes."
        )


def _warn_if_part(series: Series, caveats: Caveats) -> None:
    if series.cause == "part":
        caveats.warn(f'"{series.cause_label}" is only a part of cardiovascular disease, so gains will be understated.')
