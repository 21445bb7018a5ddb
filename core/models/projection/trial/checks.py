"""Checks for mistakes that no single cell shows: people who count twice, and follow-up in the wrong unit."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from core.base.errors import UserError
from core.base.number_text import quote
from core.base.words import listed
from core.models.projection.trial.columns import Columns
from core.models.projection.trial.follow_up import Caveats
from core.models.projection.trial.participants import Arm
from core.models.projection.trial.source import Mapping
from core.mortality.bundled import bundled_tables
from core.mortality.table import hazard
from core.storage.cells.sheet import text_of

IDENTIFIERS = ("usubjid", "subjid", "id", "subjectid", "patientid", "participantid", "patid", "ptid", "pid", "subject")
"""The plain headers of a column that identifies participants, the likeliest first."""
ENDPOINTS = ("paramcd", "param", "endpoint", "etype")
"""The plain headers of a column that names each row's endpoint, the likeliest first."""
UNIT_CAVEAT = "Check the unit of follow-up."

_MOST_TIMES_EXPECTED = 1000
# Older than most trials' people, so that a file without ages is seldom queried in vain.
_AGE_IF_UNKNOWN = 70
_MOST_REPEATED_SHARE = 0.1
_MOST_ENDPOINTS_LISTED = 8


class UnconfirmedUnitError(UserError):
    """The unit of follow-up looks wrong. The user may confirm it, with `Mapping.is_unit_confirmed`."""


def check_one_row_each(
    columns: Columns, mapping: Mapping, rows: NDArray[np.intp], is_treated: NDArray[np.bool_], caveats: Caveats
) -> None:
    """Refuse a file with a row for each endpoint or visit. A few repeated identifiers are only noted."""
    identifier_column = id_column(columns, mapping)
    advice = "Keep one row a person (--where HEADER=TEXT)"
    header, endpoints = _endpoints(columns, rows)
    if len(endpoints) > 1:
        advice = _advice_on_endpoints(header, endpoints)
        lacks_identifiers = identifier_column is None and "id" not in mapping.columns
        if lacks_identifiers and header.casefold().startswith("param"):
            raise UserError(f"it holds several endpoints, so people would count more than once. {advice}.")
    elif endpoints and not is_death_endpoint(endpoints[0]) and not endpoints[0].isdecimal():
        caveats.notes.append(f"The endpoint is {quote(endpoints[0])}, and its events count as deaths.")
    if identifier_column is not None:
        identifiers = columns.codes(identifier_column, rows)
        _check_repeats(columns.headers[identifier_column], identifiers, is_treated, advice, caveats)


def id_column(columns: Columns, mapping: Mapping) -> int | None:
    """The column that identifies participants, or None if there is none or the user has switched it off."""
    header = mapping.columns.get("id")
    if header is None:
        return columns.first_of(IDENTIFIERS)
    if not header:
        return None
    column = columns.find(header)
    if column is None:
        raise columns.missing(quote(header))
    return column


def _endpoints(columns: Columns, rows: NDArray[np.intp]) -> tuple[str, list[str]]:
    """The header of the column of endpoints, and those that these rows have. Both are empty without such a column."""
    column = columns.first_of(ENDPOINTS)
    if column is None:
        return "", []
    texts = {text_of(cell) for cell in set(columns.cells(column, rows))}
    return columns.headers[column], sorted(texts - {""})


def _advice_on_endpoints(header: str, endpoints: list[str]) -> str:
    shown = [quote(endpoint) for endpoint in endpoints[:_MOST_ENDPOINTS_LISTED]]
    if len(endpoints) > _MOST_ENDPOINTS_LISTED:
        shown.append("more")
    return f"{quote(header)} has {listed(shown)}: keep only the endpoint for death (--where {header}=TEXT)"


def _check_repeats(
    header: str, identifiers: list[str], is_treated: NDArray[np.bool_], advice: str, caveats: Caveats
) -> None:
    # Each arm may number its people from 1, so a person is an identifier within an arm.
    people = zip(identifiers, is_treated.tolist(), strict=True)
    rows_by_person = Counter((identifier, arm) for identifier, arm in people if identifier)
    row_count = rows_by_person.total()
    person_count = len(rows_by_person)
    if row_count - person_count > _MOST_REPEATED_SHARE * len(identifiers):
        raise UserError(
            f"people would count more than once: {row_count:,} rows have only {person_count:,} values "
            f"of {quote(header)}. {advice}. If that column does not identify people, switch it off (--map id=)."
        )
    for identifier, times in Counter(identifiers).items():
        if identifier and times > 1:
            caveats.notes.append(
                f"The {header} {quote(identifier)} has several rows, and each counts as a participant."
            )
            return


def is_death_endpoint(endpoint: str) -> bool:
    """True if the endpoint's name means death from any cause, and not one cause or a composite."""
    text = endpoint.casefold()
    if text == "os":
        return True
    if any(word in text for word in ("free", " or ", "cv", "cardio")):
        return False
    return any(word in text for word in ("death", "dth", "overall survival"))


def death_rate_caveat(control: Arm) -> str:
    """A sentence if the controls die over a thousand times as fast as Americans of their age, or else ""."""
    ages = np.nan_to_num(control.age, nan=_AGE_IF_UNKNOWN).astype(int)
    table = bundled_tables()["us-2013"]
    male_hazards = hazard(table.sexes["male"].risks_at(ages))
    female_hazards = hazard(table.sexes["female"].risks_at(ages))
    expected = float(np.where(control.is_male, male_hazards, female_hazards) @ control.years)
    if not expected or control.deaths <= _MOST_TIMES_EXPECTED * expected:
        return ""
    return f"The controls would have died {control.deaths / expected:,.0f} times as fast as other people of their age."


def check_unit(control: Arm, time: str, header: str, caveats: Caveats) -> None:
    """Query the unit of follow-up if the controls die implausibly fast. `time` is a key of `TIME_UNITS`.

    The query is only a warning if the column's header names the unit. Otherwise the file is refused.
    """
    if time == "time_years":
        return
    reason = death_rate_caveat(control)
    if not reason:
        return
    unit = time.removeprefix("time_")
    longer_unit = "years" if unit == "months" else "months"
    advice = f"Choose the right unit (--map time_{longer_unit}={header}), or confirm this one (--time-unit {unit})."
    if unit.removesuffix("s") not in header.casefold():
        raise UnconfirmedUnitError(f"is {quote(header)} really in {unit}? {reason} {advice}")
    caveats.warnings.append(f"{UNIT_CAVEAT} Is {quote(header)} really in {unit}? {reason} {advice}")
