"""The whole reader: from a file or the clipboard to a table, with notes on how it was understood."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Self

from core.base.errors import UserError
from core.base.work import Progress, no_progress
from core.mortality.reading import account
from core.mortality.reading.assembling import Assembler
from core.mortality.reading.candidates.age_columns import find_age_columns
from core.mortality.reading.candidates.layout import find_series
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice import choosing
from core.mortality.reading.choice.candidate import Candidate
from core.mortality.reading.choice.shortlist import Shortlist, shortlist
from core.mortality.reading.conversion.interpreting import Question
from core.mortality.reading.meaning.describing import describe
from core.mortality.reading.options import Caveats, Reading, ReadOptions
from core.mortality.reading.pointing.series import pointed_series
from core.mortality.table import MortalityTable
from core.storage.cells.in_memory import Source
from core.storage.cells.load import load_sheets, pasted_sheets
from core.storage.cells.sheet import Sheet
from core.storage.cells.steps import collector_paused
from core.storage.files import naming

OFFER_TO_POINT = "You can point at the cells yourself (--age-cells, with --male-cells, --female-cells or --both-cells)."
_MOST_OTHER_AGE_COLUMNS = 4
_OWN_WORKBOOK_SHEETS = ("overview", "table", "life-table", "life-expectancy", "about")


class TableFile:
    """A file's cells, which can be read again with other options without loading it again.

    Give `cardiovascular_for` to read it as that all-cause table's cardiovascular rates.
    """

    def __init__(self, name: str, sheets: list[Sheet], cardiovascular_for: MortalityTable | None = None) -> None:
        self.name = name
        self.sheets = sheets
        self._cardiovascular_for = cardiovascular_for
        self._series_by_layout: dict[tuple[str | None, int | None], list[Series]] = {}

    @classmethod
    def open(
        cls, path: Source, cardiovascular_for: MortalityTable | None = None, progress: Progress = no_progress
    ) -> Self:
        """Load a text file or a workbook."""
        with naming(path.name or path):
            return cls(path.name, load_sheets(path, progress), cardiovascular_for)

    @classmethod
    def of_text(cls, name: str, text: str) -> Self:
        """Take the cells from pasted text. `name` stands for it in messages."""
        with naming(name):
            return cls(name, pasted_sheets(text))

    def candidates(self, options: ReadOptions, progress: Progress = no_progress) -> list[Candidate]:
        """The tables that the options leave to choose from. Only the first screenful is sure to be human mortality."""
        with naming(self.name), _offering_to_point():
            return self._shortlist(options, progress, is_for_offering=True).candidates

    @collector_paused()
    def read(self, options: ReadOptions, progress: Progress = no_progress) -> Reading:
        """Read one table. Where the file leaves a choice, it raises a `UserError` that names the option to give."""
        with naming(self.name):
            if options.pointing:
                return self._read_pointed(options)
            with _offering_to_point():
                return self._read_found(options, progress)

    def _read_found(self, options: ReadOptions, progress: Progress) -> Reading:
        """If the first choice cannot be converted, go back to the same table's other columns, and then other ages."""
        first, caveats = self._choose(options, progress)
        try:
            return first.reading(caveats)
        except Question:
            raise
        except UserError as error:
            for other, other_caveats in self._second_choices(first, progress):
                with suppress(UserError):
                    other_caveats.warn(f"Other columns were read, since the first choice failed: {error}")
                    return other.reading(other_caveats)
            raise

    def _choose(self, options: ReadOptions, progress: Progress) -> tuple[Assembler, Caveats]:
        caveats = Caveats()
        listed = self._shortlist(options, progress, is_for_offering=False)
        candidate = choosing.choose(listed.candidates, options, caveats)
        found = self._all_series(options)
        by_sex = account.by_sex(candidate, options, caveats)
        account.say_what_was_read(candidate, by_sex, options, caveats)
        account.say_what_was_passed_over(listed.faults, caveats)
        others = [series for series in choosing.visible_series(found, options) if series not in listed.faults]
        account.warn_of_omissions(candidate, by_sex, others, options, caveats)
        return Assembler(self.name, found, candidate, by_sex, options, self._cardiovascular_for), caveats

    def _second_choices(self, first: Assembler, progress: Progress) -> Iterator[tuple[Assembler, Caveats]]:
        """Each is the same table as the first. What the user has chosen is never changed."""
        options = first.options
        if options.values is None and options.value_column is None:
            for other in first.with_other_measures():
                yield other, self._choose(options, progress)[1]
        series = first.candidate.first_series
        if options.age_column is not None or series.sheet.turned_at is not None:
            return
        for column in find_age_columns(series.sheet, partial(progress, 1))[:_MOST_OTHER_AGE_COLUMNS]:
            with suppress(UserError):
                other, caveats = self._choose(replace(options, sheet=series.sheet.name, age_column=column), progress)
                if other.columns == first.columns:
                    yield other, caveats

    def _read_pointed(self, options: ReadOptions) -> Reading:
        assert options.pointing
        caveats = Caveats()
        pointed = pointed_series(self.sheets, options.sheet, options.pointing, caveats)

        def assembler(cause: str, base: MortalityTable | None, options: ReadOptions) -> Assembler:
            by_sex = {sex: series for (sex, its_cause), series in pointed.items() if its_cause == cause}
            return Assembler(self.name, [], Candidate({}, None, frozenset()), by_sex, options, base)

        table = assembler("all_causes", self._cardiovascular_for, options).reading(caveats).table
        if any(cause == "cardiovascular" for _, cause in pointed):
            # Survivors are of all causes together, so they say nothing of what these values are.
            own_options = replace(options, values=None, per=None) if options.values == "survivors" else options
            table = assembler("cardiovascular", table, own_options).reading(caveats).table
        return Reading(table, caveats, series=pointed)

    def _shortlist(self, options: ReadOptions, progress: Progress, *, is_for_offering: bool) -> Shortlist:
        filled = [series for series in self._all_series(options, progress) if not series.is_blank]
        return shortlist(
            choosing.visible_series(filled, options),
            options,
            partial(progress, 1),
            cardiovascular=self._cardiovascular_for is not None,
            is_for_offering=is_for_offering,
        )

    @collector_paused()
    def _all_series(self, options: ReadOptions, progress: Progress = no_progress) -> list[Series]:
        """Every series in the file, with its meaning. They are found once for each choice of sheet and age column."""
        layout = (options.sheet, options.age_column)
        if layout not in self._series_by_layout:
            self._series_by_layout[layout] = self._find_series(options, progress)
        if not self._series_by_layout[layout]:
            raise UserError(
                "no column of ages with numbers beside it was found. Ages must be whole years, or bands such as 1-4."
            )
        return self._series_by_layout[layout]

    def _find_series(self, options: ReadOptions, progress: Progress) -> list[Series]:
        wanted_sheet = self._own_table_sheet() if options.sheet is None else options.sheet
        found = []
        for index, sheet in enumerate(self.sheets):
            checkpoint = partial(progress, index / len(self.sheets))
            checkpoint()
            if wanted_sheet in (None, sheet.name):
                in_sheet = find_series(sheet, options.age_column, checkpoint)
                found += describe(in_sheet, self.name, checkpoint)
        return found

    def _own_table_sheet(self) -> str | None:
        """The sheet that has the table, if this is the Mortality tables tab's workbook. Its others follow from that."""
        names = tuple(sheet.name for sheet in self.sheets)
        return "table" if names == _OWN_WORKBOOK_SHEETS else None


@contextmanager
def _offering_to_point() -> Iterator[None]:
    """Every refusal leaves a way in."""
    try:
        yield
    except UserError as error:
        raise UserError(f"{error} {OFFER_TO_POINT}") from None
