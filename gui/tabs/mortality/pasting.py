"""Pasting a block that brings its own ages, and so says where its rows belong."""

import re
from itertools import pairwise

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.headings import is_total
from core.mortality.reading.words import labels
from core.mortality.reading.words.ages import Age, read_age
from core.mortality.table import CAUSES, SEXES, Cause, Sex
from core.storage.cells.sheet import plain_header
from gui.editor import clipboard
from gui.editor.cells import Cells
from gui.editor.clipboard import Block

_AGE_HEADERS = ("age", "ages", "agex", "x", "agegroup", "ageband", "ageyears")
# These say nothing of what the values are, so they are taken as the grid shows them.
_BARE_HEADERS = ("", "value", "values", "risk")
_PROBABILITY_HEADERS = ("q", "qx", "probability")


def tidied(block: Block) -> Block:
    """Printed bands without their line for all ages, and in columns even if a PDF gave only spaces between them."""
    if len(block[0]) == 1 and (band := next((text for (text,) in block if re.match(r"\d+[-–]\d+ ", text)), None)):
        width = len(band.split())
        block = [[*text.rsplit(maxsplit=width - 1), *[""] * width][:width] for (text,) in block]
    return [line for line in block if len(line) == 1 or not (is_total(line[0]) and re.match(r"\d", line[1]))] or block


def check_header(header: str, sex: Sex, cause: Cause, per: int) -> None:
    """Refuse figures whose header says that they are not those of the place where they would go."""
    for said, here, words in (
        (labels.sex_in(header), sex, SEXES[sex].lower()),
        (labels.cause_in(header), cause, f"the column {CAUSES[cause]}"),
        (labels.unit_in(header), per, f"figures per {per:,}" if per > 1 else "figures from 0 to 1"),
    ):
        if said not in (None, here):
            raise UserError(f"{quote(header)} would go to {words}. Choose its own sex, column and unit first.")


class AgedBlock:
    """`ages` is empty if the block has none."""

    def __init__(self, cells: Cells, block: Block, shift: int) -> None:
        self._cells, self._shift = cells, shift
        self.header = block[0] if clipboard.has_header(cells, block) else []
        self.lines = {index: line for index, line in enumerate(block) if any(line) and (index or not self.header)}
        named = [index for index, text in enumerate(self.header) if plain_header(text) in _AGE_HEADERS]
        self._age_column = named[0] if named else 0
        found = [read_age(line[self._age_column]) for line in self.lines.values()]
        self.ages = [age for age in found if age]
        if len(block[0]) < 2 or not (named or (all(found) and self._look_like_ages(self.ages))):
            self.ages = []
        elif not all(found):
            text = list(self.lines.values())[found.index(None)][self._age_column]
            raise UserError(f"{quote(text)}, in the clipboard's column of ages, is not an age.")

    def _look_like_ages(self, ages: list[Age]) -> bool:
        """Deaths per 100,000 are whole numbers too, but they do not rise in even steps."""
        if self.header and clipboard.column_named(self._cells, self.header[0]) is not None:
            return False
        steps = {second.first - first.first for first, second in pairwise(ages)}
        is_even = steps == {1} or (len(ages) > 2 and steps <= {1, 4, 5, 10} and len(steps - {1, 4}) == 1)
        return is_even or not all(age.is_plain for age in ages) or max(age.first for age in ages) > 10**self._shift

    @property
    def has_bands(self) -> bool:
        return any(age.last is not None and age.last > age.first for age in self.ages)

    def targets(self, left: int) -> dict[int, int] | None:
        """The grid's column for each of the block's. None if a header says something that needs the file reader."""
        others = [number for number in range(len(next(iter(self.lines.values())))) if number != self._age_column]
        width = len(self._cells.columns)
        left = 0 if len(others) == width else left
        found = {number: left + order for order, number in enumerate(others)}
        for number in others if self.header else ():
            header = plain_header(self.header[number])
            if (named := clipboard.column_named(self._cells, header)) is not None:
                found[number] = named
            elif header in _PROBABILITY_HEADERS and not self._shift:
                found[number] = width - 1
            elif header not in _BARE_HEADERS:
                return None
        if max(found.values()) >= width:
            raise UserError(f"the clipboard has {len(others)} columns of values, which is too many from here.")
        if len(set(found.values())) < len(found) or len({age.first for age in self.ages}) < len(self.ages):
            return None
        return found
