"""A first mapping for the user to check, from the headers that CDISC, R's packages and spreadsheets tend to use."""

import re
from contextlib import suppress

from core.base.errors import UserError
from core.models.projection.trial.checks import ENDPOINTS, IDENTIFIERS, is_death
from core.models.projection.trial.columns import WORDS, Columns, plain_code
from core.models.projection.trial.dates import DATE_ORDERS, day_of
from core.models.projection.trial.follow_up import ALIVE, goes_both_ways, is_cdisc_flag
from core.models.projection.trial.source import CODES, DATES, OPTIONAL, TIME_UNITS, Mapping
from core.mortality.table import OLDEST_AGE
from core.storage.cells.sheet import plain_header

_UNIT = "(in)?(days?|weeks?|months?|years?|yrs)"
# Patterns for a whole plain header, the likeliest first.
_HEADERS = {
    "arm": "arm trt(01)?p trt(01)?a actarm armcd treatment (treatment|trial|study)(arm|group) treat trt rx tx therapy "
    "allocation randomi[sz]ed.* drug hormon horth group trt.*",
    "age": "age age(at)?(entry|baseline|randomi[sz]ation|diagnosis)?(in)?(years|yrs)?",
    "sex": "sex gender",
    "died": "died .*cnsr death dead dthfl os(status|event) vitalstatus status fustat event delta .*cens(or(ed|ing)?)? "
    "outcome .*status",
    "time": f"time{_UNIT} aval (os|survival|surv|followup|fu|death)(time)?({_UNIT})? time [fs]u?time dtime "
    f"days weeks months years t .*time .*(?<!age){_UNIT}",
    "start": "start startdt randdt trtsdt (entry|start|randomi[sz]ation|enroll?ment|accept)(date|dt)? "
    "dateof(entry|rand.*)",
    "end": "end adt lstalvdt (end|exit|last(seen|contact|visit|followup)?|fu|followup)(date|dt)? dateoflast.*",
    "death_date": "deathdate dthdt deathdt dateofdeath dod",
}
_CONTROL = re.compile(r"placebo|control|standard|usual|^obs|^none$|^no$|^non|^soc$")
_DEAD = re.compile("dead|died|death|deceased")
_SAMPLE = 500


def guessed(columns: Columns, earlier: Mapping) -> Mapping:
    """The earlier mapping as far as this sheet has its columns, and guesses for the rest."""
    kept = {name: found for name, header in earlier.columns.items() if (found := _header(columns, header))}
    at = {name: header for name in OPTIONAL if (header := _header(columns, name))}
    for name in ("arm", "age", "sex", "died"):
        at[name] = _matching(columns, name, [*at.values(), *kept.values()])
    if kept.keys().isdisjoint([*TIME_UNITS, "start"]):
        kept = {name: header for name, header in kept.items() if name not in ("time", *DATES)}
        at |= _follow_up(columns, [*at.values(), *kept.values()])
    if (identity := columns.first_of(IDENTIFIERS)) is not None:
        at["id"] = columns.headers[identity]
    # A column that was switched off stays off, if this is the same kind of file.
    if all(name in kept for name, header in earlier.columns.items() if header):
        at |= {name: "" for name in ("age", "sex", "id", *OPTIONAL) if earlier.columns.get(name) == ""}
    same = [name for name in CODES.values() if _header(columns, earlier.columns.get(name, name))]
    codes = {code: texts for code, texts in earlier.codes.items() if CODES[code] in same}
    where = {found: text for header, text in earlier.where.items() if (found := _header(columns, header))}
    mapping = earlier.model_copy(update={"columns": at | kept, "codes": codes, "where": where or _endpoint(columns)})
    return with_codes(columns, mapping)


def with_codes(columns: Columns, mapping: Mapping) -> Mapping:
    """Fill in the codes that words give away, and the second of two when the first is known. Never a number's."""

    def found(name: str) -> list[str]:
        header = mapping.columns.get(name, "")
        return list(columns.code_counts(columns.headers.index(header))) if header in columns.headers else []

    arms, sexes, outcomes = found("arm"), found("sex"), found("died")
    present = {"arm": arms, "sex": sexes, "died": outcomes}
    codes = {
        code: texts for code, texts in mapping.codes.items() if texts and plain_code(texts[0]) in present[CODES[code]]
    }
    likely = {code: [text for text in present[name] if text in WORDS[code]] for code, name in CODES.items()}
    likely["control"] = [text for text in arms if _CONTROL.search(text)]
    # Flags and plain words need no code, and naming one would let every other pass as alive.
    is_plain = set(outcomes) <= {*WORDS["dead"], *ALIVE}
    likely["dead"] = [] if is_plain else [text for text in outcomes if _DEAD.search(text)]
    for *pair, texts in (("treated", "control", arms), ("male", "female", sexes)):
        if set(texts) <= {*WORDS[pair[0]], *WORDS[pair[1]]} and codes.keys().isdisjoint(pair):
            continue
        for code in pair:
            if len(likely[code]) == 1 and codes.keys().isdisjoint(pair):
                codes[code] = (likely[code][0],)
        for code, other in (pair, pair[::-1]):
            if code not in codes and other in codes and len(texts) == 2:
                codes[code] = tuple(text for text in texts if text != plain_code(codes[other][0]))
    if len(outcomes) == 1 and outcomes[0] in WORDS["dead"] and not _is_about_censoring(mapping):
        likely["dead"] = outcomes  # The others are blank, as under CDISC's DTHFL.
    if len(likely["dead"]) == 1:
        codes.setdefault("dead", (likely["dead"][0],))
    return mapping.model_copy(update={"codes": codes})


def _is_about_censoring(mapping: Mapping) -> bool:
    return any(test(mapping.columns.get("died", "")) for test in (is_cdisc_flag, goes_both_ways))


def _header(columns: Columns, wanted: str) -> str:
    with suppress(UserError):
        if wanted and (found := columns.find(wanted)) is not None:
            return columns.headers[found]
    return ""


def _matching(columns: Columns, name: str, taken: list[str]) -> str:
    free = [(plain_header(header), header) for header in columns.headers if header and header not in taken]
    for pattern in _HEADERS[name].split():
        for plain, header in free:
            if re.fullmatch(pattern, plain) and (name in DATES) == _has_dates(columns, header):
                return header
    return ""


def _has_dates(columns: Columns, header: str) -> bool:
    cells = columns.cells(columns.headers.index(header), columns.body[:_SAMPLE])
    return any(day_of(cell, order) for cell in set(cells) for order in DATE_ORDERS)


def _follow_up(columns: Columns, taken: list[str]) -> dict[str, str]:
    """A time under its unit, or under "time" if the user must say which; or else dates."""
    if not (header := _matching(columns, "time", taken)):
        dates = {name: _matching(columns, name, taken) for name in DATES}
        return dates if dates["start"] and dates["end"] else {"time": ""}
    said = plain_header(header)
    if (units := columns.first_of([f"{said}u"])) is not None:  # CDISC's AVALU.
        said = " ".join(columns.code_counts(units))
    named = [unit for unit in TIME_UNITS if unit[5:-1] in said]
    if len(named) == 1:
        return {named[0]: header}
    with suppress(UserError):
        times = columns.numbers(columns.headers.index(header), columns.body[:_SAMPLE], OLDEST_AGE * 366, "")
        # As months that would be sixty years, and as weeks fourteen.
        if times.max(initial=0) > 730:
            return {"time_days": header}
    return {"time_days" if said == "aval" else "time": header}


def _endpoint(columns: Columns) -> dict[str, str]:
    if (column := columns.first_of(ENDPOINTS)) is None or len(kinds := columns.code_counts(column)) < 2:
        return {}
    deaths = list(filter(is_death, kinds))
    return {columns.headers[column]: deaths[0] if len(deaths) == 1 else ""}
