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
"""Codes that mean alive without a mapping."""

_MOST_CODES_LISTED = 8


class Caveats(NamedTuple):
    """The notes say how a trial's file was understood, and the warnings what may have been misread."""

    notes: list[str]
    warnings: list[str]


def is_cdisc_flag(header: str) -> bool:
    """True for CDISC's censoring flag, CNSR, under which 0 is the event."""
    return plain_header(header).endswith("cnsr")


def is_ambiguous_flag(header: str) -> bool:
    """True for a header such as "censor", under which 1 is a death in some files and a survivor in others."""
    if is_cdisc_flag(header):
        return False
    return bool(re.search("cens|cnsr|alive|surviv(ed|or)", plain_header(header)))


def follow_up(
    columns: Columns, column_of: dict[str, int], rows: NDArray[np.intp], mapping: Mapping, caveats: Caveats
) -> tuple[Floats, NDArray[np.bool_]]:
    """Each row's years of follow-up, and whether it ended in death. `column_of` goes by standard names."""
    if "start" in column_of:
        years, died = _from_dates(columns, column_of, rows, mapping, caveats)
    else:
        years = _years_from_times(columns, column_of, rows)
        died = np.zeros(len(rows), bool)
    if "died" in column_of:
        is_flagged = _flagged_deaths(columns, column_of["died"], rows, mapping, caveats)
        if unflagged := int((died & ~is_flagged).sum()):
            caveats.warnings.append(
                f"Two columns disagree on who died. In {count(unflagged, 'row')}, a date of death overrules "
                f"{quote(columns.headers[column_of['died']])}."
            )
        died |= is_flagged
    return years, died


def _years_from_times(columns: Columns, column_of: dict[str, int], rows: NDArray[np.intp]) -> Floats:
    name = next(name for name in TIME_UNITS if name in column_of)
    unit = name.removeprefix("time_")
    units_a_year = TIME_UNITS[name]
    times = columns.numbers(column_of[name], rows, OLDEST_AGE * units_a_year, f"a time in {unit}")
    return times / units_a_year


def _from_dates(
    columns: Columns, column_of: dict[str, int], rows: NDArray[np.intp], mapping: Mapping, caveats: Caveats
) -> tuple[Floats, NDArray[np.bool_]]:
    """The years from entry to death, or else to the date last seen, and who has a date of death."""
    date_columns = [column_of[name] for name in DATES if name in column_of]
    days = days_in(columns, date_columns, rows, mapping.date_order)
    start, end = days[:2]
    death = days[2] if "death_date" in column_of else np.full(len(rows), np.nan)
    died = ~np.isnan(death)
    if late := int((death > end).sum()):
        caveats.notes.append(
            f"In {count(late, 'row')} the death is later than {quote(columns.headers[column_of['end']])}, and "
            "follow-up runs on to it."
        )
    years = (np.where(died, death, end) - start) / DAYS_A_CALENDAR_YEAR

    if np.isnan(start).any():
        first = np.isnan(start).argmax()
        raise columns.refusal(int(rows[first]), column_of["start"], "is not a date.")

    def check_last_dates(is_wrong: NDArray[np.bool_], why: str) -> None:
        if is_wrong.any():
            first = is_wrong.argmax()
            name = "death_date" if died[first] else "end"
            raise columns.refusal(int(rows[first]), column_of[name], why)

    check_last_dates(np.isnan(years), "is not a date.")
    check_last_dates(years < 0, "is before the date of entry.")
    check_last_dates(years > OLDEST_AGE, f"is over {OLDEST_AGE} years after the date of entry.")
    return years, died


def _flagged_deaths(
    columns: Columns, column: int, rows: NDArray[np.intp], mapping: Mapping, caveats: Caveats
) -> NDArray[np.bool_]:
    """Whether each row's code means dead: by the mapping, or else by CDISC's rule, or else by the usual words."""
    header = columns.headers[column]
    counts = Counter(columns.codes(column, rows))
    named_dead = {plain_code(code) for code in mapping.codes.get("dead", ())} - {""}
    if named_dead:
        dead = named_dead
        alive = set(counts)
        caveats.notes.extend(_notes_on_named_codes(header, counts, dead))
        if is_cdisc_flag(header) and "0" in counts and "0" not in dead:
            caveats.warnings.append(
                f"Deaths and survivors may be swapped. In CDISC's {quote(header)}, 0 is the event, but "
                f"{listed([quote(code) for code in sorted(dead)])} was named as dead."
            )
    elif is_cdisc_flag(header):
        dead = set(NO)
        # The standard lets each reason for censoring have a positive number of its own.
        alive = set(YES) | {code for code in counts if re.fullmatch("[1-9][0-9]*", code)}
        deaths = count(sum(counts[code] for code in dead), "death")
        caveats.notes.append(f"Under {quote(header)}, 0 was read as the event, as CDISC defines it: {deaths}.")
    else:
        dead = set(WORDS["dead"])
        alive = set(ALIVE)
        if is_ambiguous_flag(header) and any(code in counts for code in (*YES, *NO)):
            caveats.warnings.append(_warning_on_ambiguous_flag(header, counts))
    meanings = dict.fromkeys(alive, 0) | dict.fromkeys(dead, 1)
    why = "does not say whether the participant died. Say which code means dead (--map dead=…)."
    return columns.decoded(column, rows, meanings, why) == 1


def _warning_on_ambiguous_flag(header: str, counts: Counter[str]) -> str:
    yes = next((code for code in YES if code in counts), "1")
    deaths = count(sum(counts[code] for code in WORDS["dead"]), "death")
    return (
        f"Deaths and survivors may be swapped. Under {quote(header)}, {quote(yes)} was read as dead, which gives "
        f"{deaths} among {counts.total():,} people, but such a column can mean the opposite. Say which code means "
        "dead (--map dead=…)."
    )


def _notes_on_named_codes(header: str, counts: Counter[str], dead: set[str]) -> list[str]:
    """Notes on what counts as alive once the user has named the codes for dead, and on any of those that no row has."""
    notes = []
    alive = sorted(code for code in counts if code and code not in dead)
    if len(alive) > 1:
        shown = [f"{quote(code)} ({counts[code]:,})" for code in alive[:_MOST_CODES_LISTED]]
        if len(alive) > _MOST_CODES_LISTED:
            shown.append(f"{len(alive) - _MOST_CODES_LISTED:,} other codes")
        notes.append(f"Under {quote(header)}, {listed(shown)} count as alive at the end of follow-up.")
    blanks = counts[""]
    if blanks == 1:
        notes.append(f"Under {quote(header)}, 1 blank counts as alive.")
    elif blanks:
        notes.append(f"Under {quote(header)}, {blanks:,} blanks count as alive.")
    for code in sorted(dead - set(counts)):
        notes.append(f"No row has {quote(code)} under {quote(header)}.")
    return notes
