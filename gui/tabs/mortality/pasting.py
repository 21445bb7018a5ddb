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
    """Return printed bands in columns, and without their line for all ages. Any other block is unchanged."""
    if len(block[0]) == 1:
        block = _split_at_spaces(block)
    without_total = [line for line in block if not _is_total_line(line)]
    return without_total or block


def _split_at_spaces(block: Block) -> Block:
    """Make columns of bands that were copied from a PDF, which gives only spaces between the figures."""
    texts = [text for (text,) in block]
    band_lines = [text for text in texts if re.match(r"\d+[-–]\d+ ", text)]
    if not band_lines:
        return block
    width = len(band_lines[0].split())
    lines = []
    for text in texts:
        parts = text.rsplit(maxsplit=width - 1)  # From the right, since a label such as "Under 1" has a space.
        padding = [""] * (width - len(parts))
        lines.append(parts + padding)
    return lines


def _is_total_line(line: list[str]) -> bool:
    return len(line) > 1 and is_total(line[0]) and bool(re.match(r"\d", line[1]))


def check_header(header: str, sex: Sex, cause: Cause, per: int) -> None:
    """Refuse figures whose header names another sex, cause or unit than those of the place where they would go."""
    if labels.sex_in(header) not in (None, sex):
        destination = SEXES[sex].lower()
    elif labels.cause_in(header) not in (None, cause):
        destination = f"the column {CAUSES[cause]}"
    elif labels.unit_in(header) not in (None, per):
        destination = f"figures per {per:,}" if per > 1 else "figures from 0 to 1"
    else:
        return
    raise UserError(f"{quote(header)} would go to {destination}. Choose its own sex, column and unit first.")


class AgedBlock:
    """A pasted block, taken apart into its header, its lines and their ages."""

    def __init__(self, cells: Cells, block: Block, shift: int) -> None:
        self._cells = cells
        self._shift = shift
        self._width = len(block[0])
        self.header = block[0] if clipboard.has_header(cells, block) else []
        """The block's first line, or an empty list if that is not a header."""
        first_line = 1 if self.header else 0
        self.lines = {index: block[index] for index in range(first_line, len(block)) if any(block[index])}
        """The lines under the header that are not blank, by their index in the block."""
        headed_as_ages = [column for column, text in enumerate(self.header) if plain_header(text) in _AGE_HEADERS]
        self._age_column = headed_as_ages[0] if headed_as_ages else 0
        self.ages = self._read_ages(is_headed=bool(headed_as_ages))
        """The age of each line. It is empty if the block has no column of ages."""

    def _read_ages(self, *, is_headed: bool) -> list[Age]:
        """Read the column of ages. Unless its header says that it is one, it must also look like one."""
        if self._width < 2:
            return []
        ages = []
        for line in self.lines.values():
            text = line[self._age_column]
            if age := read_age(text):
                ages.append(age)
            elif is_headed:
                raise UserError(f"{quote(text)}, in the clipboard's column of ages, is not an age.")
            else:
                return []
        return ages if is_headed or self._look_like_ages(ages) else []

    def _look_like_ages(self, ages: list[Age]) -> bool:
        """True when the first column is ages, and not risks. Deaths per 100,000 can be whole numbers too."""
        if self.header and clipboard.column_named(self._cells, self.header[0]) is not None:
            return False
        if _rise_evenly(ages) or not all(age.is_plain for age in ages):
            return True
        highest_possible_risk: int = 10**self._shift
        return max((age.first for age in ages), default=0) > highest_possible_risk

    @property
    def has_bands(self) -> bool:
        """True when any line covers more than one year of age, other than as an open group."""
        return any(age.last is not None and age.last > age.first for age in self.ages)

    def targets(self, left: int) -> dict[int, int] | None:
        """Return the grid's column for each of the block's columns of values, when pasting from the column `left`.

        None means that the block needs the file reader: a header says what the grid cannot take as it stands, or a
        column or an age comes twice.
        """
        value_columns = [column for column in range(self._width) if column != self._age_column]
        grid_width = len(self._cells.columns)
        if len(value_columns) == grid_width:
            left = 0
        targets = {}
        for by_position, column in enumerate(value_columns, start=left):
            target = self._target_of(column, by_position)
            if target is None:
                return None
            targets[column] = target
        if max(targets.values()) >= grid_width:
            raise UserError(f"the clipboard has {len(value_columns)} columns of values, which is too many from here.")
        repeats_a_column = len(set(targets.values())) < len(targets)
        repeats_an_age = len({age.first for age in self.ages}) < len(self.ages)
        if repeats_a_column or repeats_an_age:
            return None
        return targets

    def _target_of(self, column: int, by_position: int) -> int | None:
        """Return the grid's column that the header names, or `by_position` if it names none, or None if in doubt."""
        if not self.header:
            return by_position
        header = plain_header(self.header[column])
        named = clipboard.column_named(self._cells, header)
        if named is not None:
            return named
        if header in _PROBABILITY_HEADERS and self._shift == 0:
            return len(self._cells.columns) - 1  # The last column is always that of all causes.
        return by_position if header in _BARE_HEADERS else None


def _rise_evenly(ages: list[Age]) -> bool:
    """True for single years, and for steps of five or of ten, which may follow an abridged table's 0, 1 and 5."""
    steps = {later.first - earlier.first for earlier, later in pairwise(ages)}
    if steps == {1}:
        return True
    return len(ages) > 2 and steps - {1, 4} in ({5}, {10})
