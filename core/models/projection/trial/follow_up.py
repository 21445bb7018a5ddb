"""How long each participant was followed, and whether that ended in death."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.number_text import quote
from core.base.words import count, listed
from core.models.projection.trial.columns import NO, WORDS, YES, Columns, plain_code
from core.models.projection.trial.dates import days_in
from core.models.projection.trial.participants import DAYS_A_CALENDAR_YEAR
from core.models.projection.trial.source import DATES, TIME_UNITS, Mapping
from core.mortality.table import OLDEST_AGE
from core.storage.cells.sheet import plain_header

ALIVE = (*NO, "alive", "living", "censored")


class Caveats(NamedTuple):
    """How a trial's file was understood, and what may have been misread."""

    notes: list[str]
    warnings: list[str]


def is_cdisc_flag(header: str) -> bool:
    return plain_header(header).endswith("cnsr")


def goes_both_ways(header: str) -> bool:
    """Under such a header, some files have 1 for a death, and others for the lack of one."""
    return not is_cdisc_flag(header) and bool(re.search("cens|cnsr|alive|surviv(ed|or)", plain_header(header)))


def follow_up(
    columns: Columns, at: dict[str, int], rows: NDArray[np.intp], mapping: Mapping, caveats: Caveats
) -> tuple[Floats, NDArray[np.bool_]]:
    """Years, and who died."""
    if "start" in at:
        years, died = _between_dates(columns, at, rows, mapping, caveats)
    else:
        time = next(name for name in TIME_UNITS if name in at)
        times = columns.numbers(at[time], rows, OLDEST_AGE * TIME_UNITS[time], f"a time in {time[5:]}")
        years, died = times / TIME_UNITS[time], np.zeros(len(rows), bool)
    if "died" in at:
        flagged = _deaths(columns, at["died"], rows, mapping, caveats)
        if unflagged := int((died & ~flagged).sum()):
            caveats.warnings.append(
                f"Two columns disagree on who died. In {count(unflagged, 'row')}, a date of death overrules "
                f"{quote(columns.headers[at['died']])}."
            )
        died |= flagged
    return years, died


def _between_dates(
    columns: Columns, at: dict[str, int], rows: NDArray[np.intp], mapping: Mapping, caveats: Caveats
) -> tuple[Floats, NDArray[np.bool_]]:
    start, end, *deaths = days_in(columns, [at[name] for name in DATES if name in at], rows, mapping.date_order)
    death = deaths[0] if deaths else np.full(len(rows), np.nan)
    died = ~np.isnan(death)
    if late := int((death > end).sum()):
        caveats.notes.append(
            f"In {count(late, 'row')} the death is later than {quote(columns.headers[at['end']])}, and follow-up "
            "runs on to it."
        )
    years = (np.where(died, death, end) - start) / DAYS_A_CALENDAR_YEAR
    for wrong, column, why in (
        (np.isnan(start), "start", "is not a date."),
        (np.isnan(years), "end", "is not a date."),
        (years < 0, "", "is before the date of entry."),
        (years > OLDEST_AGE, "", f"is over {OLDEST_AGE} years after the date of entry."),
    ):
        if wrong.any():
            first = int(wrong.argmax())
            raise columns.refusal(int(rows[first]), at[column or ("death_date" if died[first] else "end")], why)
    return years, died


def _deaths(
    columns: Columns, column: int, rows: NDArray[np.intp], mapping: Mapping, caveats: Caveats
) -> NDArray[np.bool_]:
    header, counts = columns.headers[column], Counter(columns.codes(column, rows))
    named = set(map(plain_code, mapping.codes.get("dead", ()))) - {""}
    why = "does not say whether the participant died. Say which code means dead (--map dead=…)."
    if named:
        dead, alive = named, set(counts)
        caveats.notes.extend(_counted_alive(header, counts, named))
        if is_cdisc_flag(header) and "0" in counts and "0" not in named:
            caveats.warnings.append(
                f"Deaths and survivors may be swapped. In CDISC's {quote(header)}, 0 is the event, but "
                f"{listed([quote(code) for code in sorted(named)])} was named as dead."
            )
    elif is_cdisc_flag(header):
        # The standard lets each reason for censoring have a positive number of its own.
        dead, alive = set(NO), {*YES, *(code for code in counts if re.fullmatch("[1-9][0-9]*", code))}
        deaths = count(sum(counts[code] for code in dead), "death")
        caveats.notes.append(f"Under {quote(header)}, 0 was read as the event, as CDISC defines it: {deaths}.")
    else:
        dead, alive = set(WORDS["dead"]), set(ALIVE)
        if goes_both_ways(header) and (flags := [code for code in (*YES, *NO) if code in counts]):
            deaths = count(sum(counts[code] for code in dead), "death")
            caveats.warnings.append(
                f"Deaths and survivors may be swapped. Under {quote(header)}, "
                f"{quote(flags[0] if flags[0] in YES else '1')} was read as dead, which gives {deaths} among "
                f"{len(rows):,} people, but such a column can mean the opposite. Say which code means dead "
                "(--map dead=…)."
            )
    return columns.decoded(column, rows, dict.fromkeys(alive, 0) | dict.fromkeys(dead, 1), why) == 1


def _counted_alive(header: str, counts: Counter[str], dead: set[str]) -> list[str]:
    notes, others = [], sorted(code for code in counts if code and code not in dead)
    if len(others) > 1:
        codes = [f"{quote(code)} ({counts[code]:,})" for code in others[:8]]
        more = [f"{len(others) - 8:,} other codes"] * (len(others) > 8)
        notes.append(f"Under {quote(header)}, {listed(codes + more)} count as alive at the end of follow-up.")
    if blanks := counts[""]:
        notes.append(f"Under {quote(header)}, {count(blanks, 'blank')} count{'s' * (blanks == 1)} as alive.")
    return notes + [f"No row has {quote(code)} under {quote(header)}." for code in sorted(dead - set(counts))]
