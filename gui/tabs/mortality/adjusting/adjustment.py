"""What a previewed command is made of, and the cells that it works on."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from core.frame.specs import Spec, Values
from core.mortality import edits
from core.mortality.edits import Place
from core.mortality.table import CAUSES, SEXES, Cause, Mortality, MortalityTable, Sex

Asked = Mapping[str, tuple[Spec, Any]]
"""The spec and the starting value of each field, by name."""


@dataclass(frozen=True)
class Subject:
    """The table in the editor, as it was when a command was chosen."""

    table: MortalityTable
    sex: Sex
    selected: set[Place]
    """The stored cells that are selected. There is at least one."""
    original: Mortality | None
    typed: set[Place]
    """The cells that were given a value one by one."""
    shift: int
    """The power of ten by which the editor multiplies a probability."""

    @property
    def rows(self) -> Mortality:
        """The rows of the sex in view."""
        return self.table.sexes[self.sex]


@dataclass(frozen=True)
class Scope:
    """The part of a table that a command changes."""

    sexes: tuple[Sex, ...]
    first: int
    last: int
    cause: Cause
    """In a split table, all causes stands for both its parts."""
    only: frozenset[Place] = frozenset()
    """The selected cells, if they are scattered. No others change then."""

    @property
    def ages(self) -> range:
        return range(self.first, self.last + 1)

    def places(self, rows: Mortality) -> set[Place]:
        """Return the stored cells of these rows that lie within it."""
        return edits.stored_places(rows, self.only or [(age, self.cause) for age in self.ages])

    def describe(self) -> str:
        """Return it in words, such as "men and women, cardiovascular, ages 40 to 90"."""
        whose = " and ".join(SEXES[sex].lower() for sex in self.sexes)
        ages = f"age {self.first}" if self.first == self.last else f"ages {self.first} to {self.last}"
        if self.only:
            return f"{whose}, some cells at {ages}"
        return f"{whose}, {CAUSES[self.cause].lower()}, {ages}"


class Adjustment:
    """The base of a command that is previewed before it changes anything."""

    verb: ClassVar[str]
    """Its name, which is also on the button that carries it out."""
    explanation: ClassVar[str]
    takes_both_sexes: ClassVar[bool] = True

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.kept_ages: set[int] | None = None
        """The ages that the user has ticked to stay as they are. None if the command has no such choice."""

    def first_scope(self) -> Scope:
        """Return the scope with which the preview opens: the selection, or the whole table for a lone cell."""
        if len({age for age, _ in self.subject.selected}) > 1:
            return self.selected_scope()
        all_rows = self.subject.table.sexes
        first = min(rows.first_age for rows in all_rows.values())
        last = max(rows.last_age for rows in all_rows.values())
        return Scope(tuple(all_rows), first, last, "all_causes")

    def selected_scope(self) -> Scope:
        """Return the scope that is just the selected cells."""
        selected = self.subject.selected
        ages = [age for age, _ in selected]
        causes = {cause for _, cause in selected}
        cause = causes.pop() if len(causes) == 1 else "all_causes"
        block = Scope((self.subject.sex,), min(ages), max(ages), cause)
        if block.places(self.subject.rows) == selected:
            return block
        return replace(block, only=frozenset(selected))

    def asked(self) -> Asked:
        """Return the command's own fields. The preview adds those of the scope."""
        raise NotImplementedError

    def follow(self, scope: Scope, values: Values) -> None:
        """Adapt to the fields. The preview calls this before `applied`."""

    def applied(self, rows: Mortality, places: set[Place], values: Values) -> Mortality:
        """Return one sex's rows after the command, or raise UserError."""
        raise NotImplementedError

    def record(self, values: Values) -> str:
        """Return what the command does, in words for the table's note. An empty text leaves the note as it is."""
        return ""

    def caveat(self, scope: Scope, after: MortalityTable) -> str:
        """Return what the user should know before accepting, or an empty text."""
        return ""

    def ages_of_interest(self, values: Values) -> list[int]:
        """Return any ages at which the preview should give life expectancy, in place of the table's first."""
        return []

    def result(self, scope: Scope, values: Values) -> MortalityTable:
        """Return the table after the command, with a note of what was done. It raises UserError if it cannot."""
        table = self.subject.table
        for sex in scope.sexes:
            rows = table.sexes[sex]
            if places := scope.places(rows):
                table = edits.with_rows(table, sex, self.applied(rows, places, values))
        if record := self.record(values):
            return table.with_adjustment(f"{record} ({scope.describe()})")
        return table
