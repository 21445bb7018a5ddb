"""From series to candidate tables, and choosing one."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import partial, reduce

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.candidates.series import OPEN_GROUP, Series
from core.mortality.reading.options import Caveats, ReadOptions
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.labels import Period
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import Sex
from core.storage.cells.sheet import Sheet

_MOST_LISTED = 12
_WORD = re.compile(r"[^\W_]+")
_WORST = 99
"""A rank below every measure's."""
_ORDER = ["probability", "symbol rate", "deaths", "rate", "vague", "surviving", "survivors", None]
_NOT_RISKS = {
    "expectancy": "life expectancy, which is not a risk of death",
    "deaths": "numbers of deaths, without the population that they came from",
    "population": "a population, without its deaths",
}


@dataclass
class Candidate:
    """A table that the file holds: a series for each sex."""

    series: dict[Sex | None, Series]
    period: Period | None
    key: frozenset[str]
    """What tells it from the others, apart from its period."""
    label: str = ""


def in_sight(found: list[Series], options: ReadOptions) -> list[Series]:
    """Without those on hidden sheets, unless the sheet is named or no other has a risk of death."""
    named = set(map(fold, options.select))
    shown = [series for series in found if not series.sheet.is_hidden or fold(series.sheet.name) in named]
    return shown if any(map(could_be_risks, shown)) else found


def could_be_risks(series: Series) -> bool:
    return not series.is_blank and series.measure in _ORDER


def find_candidates(found: list[Series], options: ReadOptions, *, cardiovascular: bool) -> list[Candidate]:
    """With `cardiovascular`, tables of that cause; otherwise tables of all deaths."""
    pool = [series for series in found if options.value_column in (None, series.column)]
    if not pool:
        raise UserError("that column has no numbers beside the ages.")
    tables_in = partial(_tables, found=found, options=options, cardiovascular=cardiovascular)
    everything = pool
    for text in options.select:
        pool = _labelled(pool, text, tables_in) or _matching(pool, text) or reduce(_matching, text.split("·"), pool)
        if not pool:
            raise UserError(f"no table in it matches {quote(text)}. It has: {_listed(tables_in(everything))}.")
    return tables_in(pool)


def _labelled(pool: list[Series], text: str, tables_in: Callable[[list[Series]], list[Candidate]]) -> list[Series]:
    """The table with this whole label, and the other columns of its rows, for a later word to choose among."""
    try:
        candidates = tables_in(pool)
    except UserError:
        return []
    named = [c for c in candidates if c.label == text] or [c for c in candidates if fold(c.label) == fold(text)]
    if len(named) != 1:
        return []
    rows = {id(series.strips[0].rows) for series in named[0].series.values()}
    rivals = {series for other in candidates if other is not named[0] for series in other.series.values()}
    return [series for series in pool if id(series.strips[0].rows) in rows and series not in rivals]


def _tables(pool: list[Series], found: list[Series], options: ReadOptions, *, cardiovascular: bool) -> list[Candidate]:
    has_population = {series.period for series in found if series.measure == "population"}

    def rank(series: Series) -> int | None:
        return _rank(series, series.period in has_population, options)

    usable = [series for series in pool if rank(series) is not None]
    if not usable:
        what = _NOT_RISKS.get(pool[0].measure or "", "something other than a risk of death")
        hint = "" if pool[0].measure == "expectancy" else " (--values says that it holds one of those)"
        raise UserError(f"{pool[0].name} holds {what}. A table needs probabilities, rates or survivors{hint}.")
    usable = _of_cause(usable, found, options, cardiovascular=cardiovascular)
    return _grouped(_best(usable, rank, lambda series: (series.sheet, series.sex)), rank)


def choose(candidates: list[Candidate], options: ReadOptions, caveats: Caveats) -> Candidate:
    candidates = [candidate for candidate in candidates if candidate.label == options.choice] or candidates
    if len(candidates) == 1:
        return candidates[0]
    past = [c for c in candidates if c.period and c.period.last <= date.today().year]
    if past and all(c.period and c.key == past[0].key for c in candidates):
        newest = max(past, key=lambda candidate: candidate.period or ())
        also = "newest" if len(past) == len(candidates) else "newest that is not in the future"
        caveats.note(f"It has tables for {len(candidates)} periods. This is the {also}, {newest.period}.")
        return newest
    raise UserError(f"it holds {len(candidates):,} tables. Choose one (--select): {_listed(candidates)}.")


def neighbour(
    series: Series, key: frozenset[str], found: list[Series], wanted: Callable[[Series], bool]
) -> Series | None:
    """Another column of the same table, such as the survivors beside a probability."""
    needed = key & series.distinguishing_words

    def is_alike(other: Series) -> bool:
        if other is series or (other.sex, other.period) != (series.sex, series.period) or not wanted(other):
            return False
        if other.sheet is not series.sheet and series.measure != "deaths":  # Only a population may lie elsewhere.
            return False
        # One population serves all the causes in its rows, so it need not share their labels.
        is_shared = other.measure == "population" and other.shares_rows(series)
        return needed <= other.distinguishing_words or (is_shared and not key & other.distinguishing_words)

    def nearness(other: Series) -> tuple[bool, bool, bool, int, int]:
        same_ages = other.strips[0].age_column == series.strips[0].age_column
        shared = len(other.distinguishing_words & series.distinguishing_words)
        return other.sheet is series.sheet, same_ages, other.has_symbol, shared, -abs(other.column - series.column)

    return max(filter(is_alike, found), key=nearness, default=None)


def _rank(series: Series, has_population: bool, options: ReadOptions) -> int | None:
    """Lower is better. Counts come before a rate worked out from them, which is rounded or withheld."""
    measure = "symbol rate" if series.measure == "rate" and series.has_symbol else series.measure
    if options.values and series.measure == options.values.removeprefix("yearly-"):
        return -1
    if measure in _ORDER and (measure != "deaths" or (has_population and not options.values)):
        return _ORDER.index(measure)
    return len(_ORDER) if options.values and series.measure not in ("expectancy", OPEN_GROUP) else None


def _best(found: list[Series], rank: Callable[[Series], int | None], among: Callable[[Series], object]) -> list[Series]:
    best: dict[object, int] = {}
    for series in found:
        best[among(series)] = min(best.get(among(series), _WORST), rank(series) or 0)
    kept = [series for series in found if rank(series) == best[among(series)]]
    # Beside series that name their sex, one that does not is some other column, unless it is the better kind.
    named: dict[Sheet, int] = {}
    for series in kept:
        if series.sex:
            named[series.sheet] = min(named.get(series.sheet, _WORST), rank(series) or 0)
    return [series for series in kept if series.sex or (rank(series) or 0) <= named.get(series.sheet, _WORST)]


def _of_cause(usable: list[Series], found: list[Series], options: ReadOptions, *, cardiovascular: bool) -> list[Series]:
    if cardiovascular:
        for causes in (("cardiovascular",), ("part",), (None,)):
            if matching := [series for series in usable if series.cause in causes]:
                return matching
        raise UserError(f"it has no cardiovascular deaths, only {quote(usable[0].cause_label, 60)}.")
    if options.all_causes:
        return usable
    has_other = {(series.sheet, series.sex) for series in found if series.cause == "other"}
    whole = [series for series in usable if series.cause in (None, "all_causes")]
    covered = {(series.sheet, series.sex) for series in whole}
    split = [s for s in usable if s.cause in ("cardiovascular", "part") and (s.sheet, s.sex) in has_other - covered]
    if not whole + split:
        if all(series.cause == "other" for series in usable):  # With no partner, "Other" is a group of people.
            return usable
        raise UserError(
            f"it has one cause of death only, {quote(usable[0].cause_label, 70)}, so it is not a table of all causes. "
            "Cardiovascular rates can be added to such a table (--cardiovascular). If it does cover all causes, "
            "say so (--all-causes)."
        )
    has_cardiovascular = any(series.cause in ("cardiovascular", "part") for series in found)
    return whole + split + [series for series in usable if series.cause == "other" and not has_cardiovascular]


def _matching(pool: list[Series], text: str) -> list[Series]:
    """The closest kind of match that finds anything, so that "male" does not pick "female"."""
    wanted = fold(text)
    whole_word = re.compile(rf"(?<!\w){re.escape(wanted)}s?(?!\w)")

    def own(series: Series) -> list[str]:
        texts = (
            *series.own_labels,
            series.sheet.name,
            str(series.period or ""),
            series.sex or "",
            series.sheet.column_name(series.column),
        )
        return [fold(label) for label in texts]

    def distant(series: Series) -> list[str]:
        return [fold(label) for label in (*series.surroundings.titles, *(value for _, value in series.constants))]

    tests: list[Callable[[Series], bool]] = [
        lambda series: wanted in own(series),
        lambda series: any(map(whole_word.search, own(series))),
        lambda series: any(wanted in label for label in own(series)),
        # A year in a title may be that of publication, so it cannot choose between periods.
        lambda series: (
            any(wanted in label for label in distant(series)) and not (labels.period_in(text) and len(text) < 10)
        ),
    ]
    return next((matching for test in tests if (matching := list(filter(test, pool)))), [])


def _grouped(found: list[Series], rank: Callable[[Series], int | None]) -> list[Candidate]:
    common: dict[object, frozenset[str]] = {}
    for series in found:
        group = (series.sheet, series.sex)
        common[group] = common.get(group, series.distinguishing_words) & series.distinguishing_words
    sheet_words = {series.sheet: _sheet_words(series) for series in found[::-1]}
    everywhere = frozenset.intersection(*sheet_words.values())

    tables: dict[object, Candidate] = {}
    for series in sorted(found, key=lambda series: rank(series) or 0):
        key = (series.distinguishing_words - common[series.sheet, series.sex]) | (
            sheet_words[series.sheet] - everywhere
        )
        rival = tables[key, series.period].series.get(series.sex) if (key, series.period) in tables else None
        if rival and rank(rival) != rank(series):
            continue
        if rival:  # Only their places tell these two apart.
            key |= {series.sheet.place(series.strips[0].rows[0], series.column)}
        tables.setdefault((key, series.period), Candidate({}, series.period, key)).series[series.sex] = series
    candidates = list(tables.values())
    _label(candidates)
    return candidates


def _sheet_words(series: Series) -> frozenset[str]:
    """What a sheet's name says about whose table it is. If it is only numbered, its titles speak for it."""
    name = series.sheet.name
    if labels.period_in(name) or labels.sex_in(name) or labels.distinguishing_words(name) or _is_total(name):
        is_measure = len(name.split()) <= 2 and (labels.symbols_in(name) or labels.measure_named(name))
        return (
            frozenset()
            if is_measure and len(labels.distinguishing_words(name)) == 1
            else labels.distinguishing_words(name)
        )
    return frozenset().union(*map(labels.distinguishing_words, series.surroundings.titles))


def _is_total(name: str) -> bool:
    return bool(vocabulary.TOTAL.fullmatch(fold(name)))


def _label(candidates: list[Candidate]) -> None:
    for candidate in candidates:
        series = next(iter(candidate.series.values()))
        texts = (series.sheet.name, *series.surroundings.titles[::-1], *series.own_labels[::-1])
        telling = [text for text in texts if _words(text, series) & candidate.key]
        parts = [_for_every_sex(text, candidate)[:70].strip() for text in telling]
        if candidate.period and not any(labels.period_in(part) == candidate.period for part in parts):
            parts.append(str(candidate.period))
        candidate.label = " · ".join(dict.fromkeys(parts))
    counts = Counter(candidate.label for candidate in candidates)
    for candidate in candidates:
        if len(candidates) > 1 and (counts[candidate.label] > 1 or not candidate.label):
            series = next(iter(candidate.series.values()))
            parts = [
                series.sheet.name,
                *series.own_labels[::-1],
                candidate.label,
                series.sheet.column_name(series.column),
            ]
            candidate.label = " · ".join(dict.fromkeys(filter(None, parts)))
    counts = Counter(candidate.label for candidate in candidates)
    for candidate in candidates:
        if counts[candidate.label] > 1:
            series = next(iter(candidate.series.values()))
            candidate.label += f" · {series.sheet.row_name(series.strips[0].rows[0])}"
        # A label must survive being printed between quotes, and typed back between them.
        candidate.label = "".join(
            letter if letter.isprintable() else " " for letter in candidate.label.replace('"', "'")
        )


def _words(text: str, series: Series) -> frozenset[str]:
    return labels.distinguishing_words(text) | ({fold(text)} if text in series.places else set())


def _for_every_sex(text: str, candidate: Candidate) -> str:
    """One sex's label, without the words that the other sexes' labels lack: AA_83 from AA_83_F."""
    first, *others = candidate.series.values()
    if not others:
        return text
    theirs = set(_WORD.findall(" ".join((others[0].sheet.name, *others[0].surroundings.titles, *others[0].own_labels))))
    shared = _WORD.sub(
        lambda word: word[0] if word[0] in theirs or fold(word[0]) in first.distinguishing_words else "", text
    )
    return text if shared == text else " ".join(shared.replace("()", "").split()).strip(" _,.:-") or text


def _listed(candidates: list[Candidate]) -> str:
    names = [f'"{candidate.label}"' if candidate.label else "one table" for candidate in candidates]
    if len(names) > _MOST_LISTED:
        names = [*names[: _MOST_LISTED - 2], f"{len(names) - _MOST_LISTED + 1:,} more", names[-1]]
    return ", ".join(names)
