"""Named treatments: the published ones, a clinic's own, and their effect together."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import ClassVar

from core.base.errors import InputError, UserError
from core.base.number_text import quote
from core.frame.hazard_ratio import ratio
from core.frame.rows import Row, Rows, RowSet
from core.frame.specs import Spec, Words, limits_fault
from core.frame.stored_rows import StoredRows
from core.storage.resources import bundled_rows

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
    new_row=lambda rows: (
        {"name": f"Treatment {len(rows) + 1}", "hazard_ratio": 1.0, "low": None, "high": None}
        | {"outcome": "", "source": ""}
    ),
)
MOST_TOGETHER = 6


@cache
def published() -> RowSet:
    return OWN.check(bundled_rows("gain/treatments.csv")) or ()


def own_treatments() -> StoredRows:
    return StoredRows("treatments", OWN)


def check_rows(own: RowSet) -> None:
    """The rules that span cells. Rows that break them are kept, with the cell marked."""
    names = [row["name"].casefold() for row in published()]
    for index, row in enumerate(own):
        if fault := limits_fault(row["hazard_ratio"], row["low"], row["high"]):
            raise OWN.cell_error("treatments", index, *fault)
        if row["name"].casefold() in names:
            raise OWN.cell_error("treatments", index, "name", "another treatment has this name.")
        names.append(row["name"].casefold())


def named(text: str, offered: RowSet) -> Row:
    """The one treatment with this name, or with this text in its name."""
    wanted = " ".join(text.split()).casefold()
    matches = [row for row in offered if row["name"].casefold() == wanted] or [
        row for row in offered if wanted and wanted in row["name"].casefold()
    ]
    if len(matches) != 1:
        names = "; ".join(row["name"] for row in matches or offered) or "none is stored yet"
        raise UserError(
            f"{quote(text)} matches {'more than one' if matches else 'no'} treatment. Choose from: {names}."
        )
    return matches[0]


@dataclass(frozen=True, kw_only=True)
class Treatments(Spec):
    """Its value is the chosen rows themselves, so that a study gives the same result in another clinic."""

    is_repeatable: ClassVar[bool] = True

    def check(self, value: object) -> RowSet:
        return tuple(OWN.check(value) or ())

    def describe(self, value: RowSet) -> str:
        return " + ".join(row["name"] for row in value) or "none"

    def plain(self, value: RowSet) -> list[Row]:
        return list(value)


def check_chosen(chosen: RowSet) -> None:
    names = [row["name"] for row in chosen]
    if len(names) > MOST_TOGETHER:
        raise InputError(f"choose at most {MOST_TOGETHER} treatments together.", "treatment")
    for row in chosen:
        if names.count(row["name"]) > 1:
            raise InputError(f"{quote(row['name'])} is chosen twice.", "treatment")
        if fault := limits_fault(row["hazard_ratio"], row["low"], row["high"]):
            raise InputError(f"in {quote(row['name'])}, {fault[1]}", "treatment")


def reduction(chosen: RowSet, column: str = "hazard_ratio") -> float:
    """1 − the product of the ratios in this column. A treatment without limits gives its own ratio for them."""
    return round(1 - math.prod(row[column] or row["hazard_ratio"] for row in chosen), 15)


def evidence(row: Row) -> str:
    """Its ratio, outcome and source, in a line."""
    limits = f" ({row['low']:g} to {row['high']:g})" if row["low"] and row["high"] else ""
    return (
        f"{row['outcome'] or 'Outcome not given'}: {row['hazard_ratio']:g}{limits}. "
        f"{row['source'].rstrip('.') or 'No source is given'}."
    )
