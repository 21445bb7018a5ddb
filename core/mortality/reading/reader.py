"""The whole reader: from a file or the clipboard to a table, with notes on how it was understood."""

from functools import partial
from typing import Self

from core.base.errors import UserError
from core.base.work import Progress, no_progress
from core.mortality import plausibility
from core.mortality.reading import account
from core.mortality.reading.candidates.layout import find_series
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice import choosing
from core.mortality.reading.choice.candidate import Candidate
from core.mortality.reading.conversion.assembling import Assembler
from core.mortality.reading.conversion.interpreting import Interpretation, Question
from core.mortality.reading.meaning.describing import describe
from core.mortality.reading.options import Caveats, Reading, ReadOptions
from core.mortality.table import MortalityTable, hazard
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
        """The tables in the file that the options leave to choose from."""
        with naming(self.name):
            filled = [series for series in self._all_series(options, progress) if not series.is_blank]
            visible = choosing.visible_series(filled, options)
            return choosing.find_candidates(visible, options, cardiovascular=self._cardiovascular_for is not None)

    @collector_paused()
    def read(self, options: ReadOptions, progress: Progress = no_progress) -> Reading:
        """Read one table. Where the file leaves a choice, it raises a `UserError` that names the option to give."""
        candidates = self.candidates(options, progress)
        caveats = Caveats()
        with naming(self.name):
            found = self._all_series(options)
            candidate = choosing.choose(candidates, options, caveats)
            by_sex = account.by_sex(candidate, options, caveats)
            account.say_what_was_read(candidate, by_sex, options, caveats)
            account.warn_of_omissions(candidate, by_sex, choosing.visible_series(found, options), options, caveats)
            assembler = Assembler(self.name, found, candidate, by_sex, options, self._cardiovascular_for)
            try:
                table = assembler.table(caveats)
            except Question as question:
                answer = _only_answer(question, assembler)
                caveats.note(f"Only as {answer} do the values give human mortality throughout.")
                table = assembler.assuming(answer).table(caveats)
        return Reading(table, caveats, candidate.label)

    @collector_paused()
    def _all_series(self, options: ReadOptions, progress: Progress = no_progress) -> list[Series]:
        """Every series in the file, with its meaning. They are found once for each choice of sheet and age column."""
        layout = (options.sheet, options.age_column)
        if layout not in self._series_by_layout:
            self._series_by_layout[layout] = self._find_series(options, progress)
        if not self._series_by_layout[layout]:
            raise UserError(
                "no column of ages with numbers beside it was found. Ages must be whole years, or bands such as 1-4. "
                "If it has such a column, point at it (--age-column)."
            )
        return self._series_by_layout[layout]

    def _find_series(self, options: ReadOptions, progress: Progress) -> list[Series]:
        found = []
        for index, sheet in enumerate(self.sheets):
            checkpoint = partial(progress, index / len(self.sheets))
            checkpoint()
            if options.sheet in (None, sheet.name):
                in_sheet = find_series(sheet, options.age_column, checkpoint)
                found += describe(in_sheet, self.name, checkpoint)
        return found


def _only_answer(question: Question, assembler: Assembler) -> Interpretation:
    """The one answer to a column's question that suits the whole table. Otherwise it asks, with those that do."""
    suitable = [answer for answer in question.answers if _gives_human_mortality(assembler.assuming(answer))]
    # What the file or the user has stated is never overruled without asking.
    would_overrule = question.contradicts_file or assembler.options.values or assembler.options.per
    if len(suitable) == 1 and len(question.answers) > 1 and not would_overrule:
        return suitable[0]
    raise Question(question.asked, suitable or question.answers, contradicts_file=question.contradicts_file) from None


def _gives_human_mortality(assembler: Assembler) -> bool:
    try:
        table = assembler.table(Caveats())
    except UserError:
        return False
    return all(plausibility.is_human(rows.ages.astype(float), hazard(rows.risks())) for rows in table.sexes.values())
