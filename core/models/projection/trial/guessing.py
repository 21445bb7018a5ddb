"""A first mapping for the user to check, from the headers that CDISC, R's packages and spreadsheets tend to use."""

import re
from contextlib import suppress

from core.base.errors import UserError
from core.models.projection.trial.checks import ENDPOINTS, IDENTIFIERS, is_death_endpoint
from core.models.projection.trial.columns import WORDS, Columns, plain_code
from core.models.projection.trial.dates import DATE_ORDERS, day_of
from core.models.projection.trial.follow_up import ALIVE, is_ambiguous_flag, is_cdisc_flag
from core.models.projection.trial.merging import redcap_identifier
from core.models.projection.trial.source import CODES, DATES, OPTIONAL, TIME_UNITS, Mapping
from core.mortality.table import OLDEST_AGE
from core.storage.cells.sheet import plain_header

_UNIT = "(in)?(days?|weeks?|months?|years?|yrs)"
# Each pattern matches a whole plain header. They are separated by spaces, with the likeliest first.
_HEADER_PATTERNS = {
    "arm": "arm trt(01)?p trt(01)?a actarm armcd treatment (treatment|trial|study)(arm|group) treat trt rx tx therapy "
    "allocation randomi[sz]ed.* drug hormon horth group trt.*",
    "age": "age age(at)?(entry|baseline|randomi[sz]ation|diagnosis)?(in)?(years|yrs)?",
    "sex": "sex gender",
    "died": "died .*cnsr death dead dthfl os(status|event) vitalstatus status fustat event delta .*cens(or(ed|ing)?)? "
    "outcome .*status",
    "time": f"time{_UNIT} aval (os|survival|surv|followup|fu|death)(time)?({_UNIT})? time [fs]u?time dtime "
    f"days weeks months years t .*time .*(?<!age){_UNIT}",
    "start": "start startdt randdt trtsdt (entry|start|rand|randomi[sz]ation|enroll?ment|accept)(date|dt)? "
    "dateof(entry|rand.*)",
    "end": "end adt lstalvdt (end|exit|last(seen|contact|visit|followup)?|fu|followup)(date|dt)? dateoflast.*",
    "death_date": "deathdate dthdt deathdt dateofdeath dod",
}
_CONTROL = re.compile(r"placebo|control|standard|usual|^obs|^none$|^no$|^non|^soc$")
_DEAD = re.compile("dead|died|death|deceased")
_ROWS_SAMPLED = 500
# A longer follow-up can only be in days: as months this would be sixty years, and as weeks fourteen.
_LONGEST_UNLESS_DAYS = 730


def guess_mapping(columns: Columns, earlier: Mapping) -> Mapping:
    """The earlier mapping as far as this sheet has its columns, and guesses for the rest."""
    codes = {}
    for code, texts in earlier.codes.items():
        name = CODES[code]
        if _header_like(columns, earlier.columns.get(name, name)):
            codes[code] = texts
    where = {}
    for earlier_header, text in earlier.where.items():
        if header := _header_like(columns, earlier_header):
            where[header] = text
    changes = {
        "columns": _guess_columns(columns, earlier),
        "codes": codes,
        "where": where or _endpoint_filter(columns),
    }
    return guess_codes(columns, earlier.model_copy(update=changes))


def _guess_columns(columns: Columns, earlier: Mapping) -> dict[str, str]:
    """The header for each standard name."""
    kept = {}
    for name, earlier_header in earlier.columns.items():
        if header := _header_like(columns, earlier_header):
            kept[name] = header
    guesses = {}
    for name in OPTIONAL:
        if header := _header_like(columns, name):
            guesses[name] = header
    for name in ("arm", "age", "sex", "died"):
        guesses[name] = _likeliest_header(columns, name, taken=[*guesses.values(), *kept.values()])
    keeps_follow_up = any(name in kept for name in (*TIME_UNITS, "start"))
    if not keeps_follow_up:
        for name in ("time", *DATES):
            kept.pop(name, None)
        guesses |= _guess_follow_up(columns, taken=[*guesses.values(), *kept.values()])
    id_column = columns.first_of(IDENTIFIERS)
    if id_column is not None:
        guesses["id"] = columns.headers[id_column]
    elif header := redcap_identifier(columns):
        guesses["id"] = header
    is_same_layout = all(name in kept for name, header in earlier.columns.items() if header)
    if is_same_layout:
        # A column that was switched off stays off.
        for name in ("age", "sex", "id", *OPTIONAL):
            if earlier.columns.get(name) == "":
                guesses[name] = ""
    return guesses | kept


def guess_codes(columns: Columns, mapping: Mapping) -> Mapping:
    """The mapping without the codes that this sheet lacks, and with guesses for those that it needs.

    A code is guessed from a telling word, or as the second of two when the first is known. A number by itself could
    mean either, and so is never guessed.
    """
    present = {name: _codes_under(columns, mapping.columns.get(name, "")) for name in ("arm", "sex", "died")}
    codes = {}
    for code, texts in mapping.codes.items():
        if texts and plain_code(texts[0]) in present[CODES[code]]:
            codes[code] = texts
    codes |= _guess_pair(("treated", "control"), present["arm"], codes)
    codes |= _guess_pair(("male", "female"), present["sex"], codes)
    likely_dead = _likely_dead(present["died"], mapping.columns.get("died", ""))
    if len(likely_dead) == 1:
        codes.setdefault("dead", (likely_dead[0],))
    return mapping.model_copy(update={"codes": codes})


def _codes_under(columns: Columns, header: str) -> list[str]:
    if header not in columns.headers:
        return []
    return list(columns.code_counts(columns.headers.index(header)))


def _guess_pair(
    pair: tuple[str, str], present: list[str], known: dict[str, tuple[str, ...]]
) -> dict[str, tuple[str, ...]]:
    """The texts for two opposite codes, such as male and female, as far as they are known or can be guessed."""
    first, second = pair
    codes = {code: known[code] for code in pair if code in known}
    if not codes:
        needs_no_mapping = set(present) <= {*WORDS[first], *WORDS[second]}
        if needs_no_mapping:
            return {}
        for code in pair:
            likely = [text for text in present if _suggests(text, code)]
            if len(likely) == 1:
                codes[code] = (likely[0],)
                break
    if len(codes) == 1 and len(present) == 2:
        chosen, other = (first, second) if first in codes else (second, first)
        codes[other] = tuple(text for text in present if text != plain_code(codes[chosen][0]))
    return codes


def _suggests(text: str, code: str) -> bool:
    if code == "control":
        return bool(_CONTROL.search(text))
    return text in WORDS[code]


def _likely_dead(outcomes: list[str], header: str) -> list[str]:
    """Those of a column's codes that seem to mean dead, and that the mapping would have to name."""
    is_about_censoring = is_cdisc_flag(header) or is_ambiguous_flag(header)
    if len(outcomes) == 1 and outcomes[0] in WORDS["dead"] and not is_about_censoring:
        # The other rows are blank, as under CDISC's DTHFL.
        return outcomes
    if set(outcomes) <= {*WORDS["dead"], *ALIVE}:
        # Flags and plain words need no code, and naming one would let every other pass as alive.
        return []
    return [text for text in outcomes if _DEAD.search(text)]


def _header_like(columns: Columns, wanted: str) -> str:
    """The sheet's own spelling of a header, or "" unless exactly one column has it."""
    if not wanted:
        return ""
    try:
        column = columns.find(wanted)
    except UserError:
        return ""
    return "" if column is None else columns.headers[column]


def _likeliest_header(columns: Columns, name: str, taken: list[str]) -> str:
    """The header that best fits a standard name, apart from those that are taken. It is "" if none fits."""
    free = {header: plain_header(header) for header in columns.headers if header and header not in taken}
    wants_dates = name in DATES
    for pattern in _HEADER_PATTERNS[name].split():
        for header, plain in free.items():
            if re.fullmatch(pattern, plain) and _has_dates(columns, header) == wants_dates:
                return header
    return ""


def _has_dates(columns: Columns, header: str) -> bool:
    cells = columns.cells(columns.headers.index(header), columns.body[:_ROWS_SAMPLED])
    return any(day_of(cell, order) for cell in set(cells) for order in DATE_ORDERS)


def _guess_follow_up(columns: Columns, taken: list[str]) -> dict[str, str]:
    """The header of a column of times, or else those of the dates."""
    if header := _likeliest_header(columns, "time", taken):
        return {_guess_unit(columns, header): header}
    dates = {name: _likeliest_header(columns, name, taken) for name in DATES}
    if dates["start"] and dates["end"]:
        return dates
    return {"time": ""}


def _guess_unit(columns: Columns, header: str) -> str:
    """The key of `TIME_UNITS` for a column of times, or "time" if the user must say which."""
    description = plain_header(header)
    # CDISC gives the unit of AVAL in the column AVALU.
    unit_column = columns.first_of([f"{description}u"])
    if unit_column is not None:
        description = " ".join(columns.code_counts(unit_column))
    named = [name for name in TIME_UNITS if name.removeprefix("time_").removesuffix("s") in description]
    if len(named) == 1:
        return named[0]
    with suppress(UserError):
        times = columns.numbers(columns.headers.index(header), columns.body[:_ROWS_SAMPLED], OLDEST_AGE * 366, "")
        if times.max(initial=0) > _LONGEST_UNLESS_DAYS:
            return "time_days"
    return "time_days" if description == "aval" else "time"


def _endpoint_filter(columns: Columns) -> dict[str, str]:
    """If the sheet has several endpoints, a filter for death. Its text is empty if the user must choose."""
    column = columns.first_of(ENDPOINTS)
    if column is None:
        return {}
    endpoints = columns.code_counts(column)
    if len(endpoints) < 2:
        return {}
    deaths = [endpoint for endpoint in endpoints if is_death_endpoint(endpoint)]
    text = deaths[0] if len(deaths) == 1 else ""
    return {columns.headers[column]: text}
