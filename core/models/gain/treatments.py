"""Named treatments: the published ones, a clinic's own, and their effect together."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import ClassVar

from core.base.arrays import Columns
from core.base.errors import InputError, UserError
from core.base.number_text import quote
from core.frame.hazard_ratio import ratio
from core.frame.rows import Row, Rows, RowSet
from core.frame.specs import Spec, Values, Words, limits_fault
from core.frame.stored_rows import StoredRows
from core.storage.resources import bundled_rows

MOST_TOGETHER = 6
"""How many treatments may be chosen at once."""


def _new_row(rows: RowSet) -> Row:
    name = f"Treatment {len(rows) + 1}"
    return {"name": name, "hazard_ratio": 1.0, "low": None, "high": None, "outcome": "", "source": ""}


OWN = Rows(
    label="Your own treatments",
    help="Treatments that this clinic has added to the list. They are stored on this computer as you type.",
    columns={
        "name": Words(label="Name", help="What the list calls it."),
        "hazard_ratio": replace(ratio("Hazard ratio", "For cardiovascular death. 0.8 cuts that risk by 20%."), high=1),
        "low": replace(ratio("Lower limit", "The ratio's lower confidence limit.", "none"), high=1),
        "high": replace(ratio("Upper limit", "The ratio's upper confidence limit.", "none"), high=10),
        "outcome": Words(label="Outcome", help="What the studies counted.", optional=True),
        "source": Words(label="Source", help="Where the ratio comes from.", optional=True, longest=160),
    },
    least=0,
    most=100,
    published=lambda _: (),
    new_row=_new_row,
)
"""The columns of a treatment, and the rules for a clinic's list of them."""


@cache
def published() -> RowSet:
    """The treatments that come with the program."""
    return OWN.check(bundled_rows("gain/treatments.csv")) or ()


def own_treatments() -> StoredRows:
    """The clinic's own treatments, as stored on this computer."""
    return StoredRows("treatments", OWN)


def check_rows(own: RowSet) -> None:
    """Raise an error for the first cell that breaks a rule across cells: wrong limits, or a name that is taken.

    Rows that break these rules are still kept, with the cell marked.
    """
    taken_names = {row["name"].casefold() for row in published()}
    for index, row in enumerate(own):
        if fault := limits_fault(row["hazard_ratio"], row["low"], row["high"]):
            column, message = fault
            raise OWN.cell_error("treatments", index, column, message)
        name = row["name"].casefold()
        if name in taken_names:
            raise OWN.cell_error("treatments", index, "name", "another treatment has this name.")
        taken_names.add(name)


def named(text: str, offered: RowSet) -> Row:
    """The one treatment with this name, or failing that, with this text in its name."""
    wanted = " ".join(text.split()).casefold()
    matches = [row for row in offered if row["name"].casefold() == wanted]
    if wanted and not matches:
        matches = [row for row in offered if wanted in row["name"].casefold()]
    if not matches:
        raise UserError(f"{quote(text)} matches no treatment. Choose from: {_names(offered)}.")
    if len(matches) > 1:
        raise UserError(f"{quote(text)} matches more than one treatment. Choose from: {_names(matches)}.")
    return matches[0]


def _names(rows: Sequence[Row]) -> str:
    return "; ".join(row["name"] for row in rows) or "none is stored yet"


@dataclass(frozen=True, kw_only=True)
class Treatments(Spec):
    """An input that chooses named treatments.

    Its value is the chosen rows themselves, so that a study gives the same result in another clinic.
    """

    is_repeatable: ClassVar[bool] = True

    def check(self, value: object) -> RowSet:
        return tuple(OWN.check(value) or ())

    def describe(self, value: RowSet) -> str:
        return " + ".join(row["name"] for row in value) or "none"

    def plain(self, value: RowSet) -> list[Row]:
        return list(value)

    def parts(self, value: RowSet, values: Values) -> dict[str, Columns]:
        return {"": OWN.as_columns(value)}


def check_chosen(chosen: RowSet) -> None:
    """Raise InputError if too many treatments are chosen, one is chosen twice, or one has wrong limits."""
    names = [row["name"] for row in chosen]
    if len(names) > MOST_TOGETHER:
        raise InputError(f"choose at most {MOST_TOGETHER} treatments together.", "treatment")
    for row in chosen:
        if names.count(row["name"]) > 1:
            raise InputError(f"{quote(row['name'])} is chosen twice.", "treatment")
        if fault := limits_fault(row["hazard_ratio"], row["low"], row["high"]):
            _, message = fault
            raise InputError(f"in {quote(row['name'])}, {message}", "treatment")


def reduction(chosen: RowSet, column: str = "hazard_ratio") -> float:
    """The relative risk reduction from these treatments together: 1 − the product of the ratios in this column.

    In the column "low" or "high", a treatment without limits gives its own hazard ratio.
    """
    ratios = [row[column] or row["hazard_ratio"] for row in chosen]
    return round(1 - math.prod(ratios), 15)


def evidence(row: Row) -> str:
    """A treatment's outcome, ratio and source, in a line."""
    outcome = row["outcome"] or "Outcome not given"
    limits = f" ({row['low']:g} to {row['high']:g})" if row["low"] and row["high"] else ""
    source = row["source"].rstrip(".") or "No source is given"
    return f"{outcome}: {row['hazard_ratio']:g}{limits}. {source}."
