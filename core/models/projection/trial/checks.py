"""Misreadings that no single cell betrays: people who count twice, and follow-up in the wrong unit."""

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
ENDPOINTS = ("paramcd", "param", "endpoint", "etype")
UNIT_CAVEAT = "Check the unit of follow-up."

_MOST_TIMES_EXPECTED = 1000
# Older than most trials' people, so that a file without ages is seldom queried in vain.
_AGE_IF_UNKNOWN = 70
_FEW_REPEATS = 0.1


class UnitInDoubt(UserError):
    """The user may vouch for the unit, with `Mapping.is_unit_confirmed`."""


def one_row_each(
    columns: Columns, mapping: Mapping, rows: NDArray[np.intp], is_treated: NDArray[np.bool_], caveats: Caveats
) -> None:
    """Refuse a file with a row for each endpoint or visit. A few repeated identifiers are only noted."""
    named = mapping.columns.get("id")
    identity = columns.first_of(IDENTIFIERS) if named is None else columns.find(named) if named else None
    if named and identity is None:
        raise columns.missing(quote(named))
    endpoint = columns.first_of(ENDPOINTS)
    kinds = [] if endpoint is None else sorted(set(map(text_of, set(columns.cells(endpoint, rows)))) - {""})
    advice = "Keep one row a person (--where HEADER=TEXT)"
    if endpoint is not None and kinds:
        header = columns.headers[endpoint]
        if len(kinds) > 1:
            shown = listed([*map(quote, kinds[:8]), *["more"] * (len(kinds) > 8)])
            advice = f"{quote(header)} has {shown}: keep only the endpoint for death (--where {header}=TEXT)"
            if identity is None and named is None and header.casefold().startswith("param"):
                raise UserError(f"it holds several endpoints, so people would count more than once. {advice}.")
        elif not is_death(kinds[0]) and not kinds[0].isdecimal():
            caveats.notes.append(f"The endpoint is {quote(kinds[0])}, and its events count as deaths.")
    if identity is None:
        return
    header, codes = columns.headers[identity], columns.codes(identity, rows)
    # Each arm may number its people from 1.
    within_arms = Counter(pair for pair in zip(codes, is_treated.tolist(), strict=True) if pair[0])
    if within_arms.total() - len(within_arms) > _FEW_REPEATS * len(rows):
        raise UserError(
            f"people would count more than once: {within_arms.total():,} rows have only {len(within_arms):,} values "
            f"of {quote(header)}. {advice}. If that column does not identify people, switch it off (--map id=)."
        )
    if repeated := next((code for code, times in Counter(codes).items() if code and times > 1), None):
        caveats.notes.append(f"The {header} {quote(repeated)} has several rows, and each counts as a participant.")


def is_death(endpoint: str) -> bool:
    text = endpoint.casefold()
    is_composite = any(word in text for word in ("free", " or ", "cv", "cardio"))
    return text == "os" or (not is_composite and any(word in text for word in ("death", "dth", "overall survival")))


def too_fast(control: Arm) -> str:
    """Says so if the controls die over a thousand times as fast as Americans of their age."""
    ages = np.nan_to_num(control.age, nan=_AGE_IF_UNKNOWN).astype(int)
    men, women = (hazard(bundled_tables()["us-2013"].sexes[sex].risks_at(ages)) for sex in ("male", "female"))
    expected = float(np.where(control.is_male, men, women) @ control.years)
    if not expected or control.deaths <= _MOST_TIMES_EXPECTED * expected:
        return ""
    return f"The controls would have died {control.deaths / expected:,.0f} times as fast as other people of their age."


def unit(control: Arm, time: str, header: str, caveats: Caveats) -> None:
    if time == "time_years" or not (why := too_fast(control)):
        return
    name, longer = time.removeprefix("time_"), "years" if time == "time_months" else "months"
    question = (
        f"{quote(header)} really in {name}? {why} Choose the right unit (--map time_{longer}={header}), or confirm "
        f"this one (--time-unit {name})."
    )
    if name.removesuffix("s") not in header.casefold():
        raise UnitInDoubt(f"is {question}")
    caveats.warnings.append(f"{UNIT_CAVEAT} Is {question}")
