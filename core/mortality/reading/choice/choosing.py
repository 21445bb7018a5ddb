"""From series to candidate tables, and choosing one."""

from collections.abc import Callable
from datetime import date

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.candidates.series import OPEN_GROUP, Series
from core.mortality.reading.choice import matching, ranking
from core.mortality.reading.choice.candidate import Candidate
from core.mortality.reading.choice.grouping import group_into_tables
from core.mortality.reading.choice.labelling import label_all
from core.mortality.reading.options import Caveats, ReadOptions
from core.mortality.reading.words.vocabulary import fold

SCREENFUL = 20
"""The most tables that are ever offered at once."""


def visible_series(found: list[Series], options: ReadOptions) -> list[Series]:
    """The series without those on hidden sheets, unless the sheet is selected or no other has a risk of death."""
    selected = {fold(text) for text in options.select}
    visible = [series for series in found if not series.sheet.is_hidden or fold(series.sheet.name) in selected]
    return visible if any(map(ranking.could_be_risks, visible)) else found


def find_candidates(found: list[Series], options: ReadOptions, *, cardiovascular: bool) -> list[Candidate]:
    """The tables that the options leave: of cardiovascular deaths if `cardiovascular`, and otherwise of all deaths."""

    def tables_in(pool: list[Series]) -> list[Candidate]:
        return _tables(pool, found, options, cardiovascular=cardiovascular)

    def selected_by(text: str, pool: list[Series]) -> list[Series]:
        try:
            tables = tables_in(pool)
        except UserError:  # Fewer series may still make a table.
            tables = []
        by_label = matching.by_whole_label(pool, tables, text)
        return by_label or matching.by_words(pool, text) or matching.by_parts(pool, text)

    whole_pool = [series for series in found if options.value_column in (None, series.column)]
    if not whole_pool:
        raise UserError("that column has no numbers beside the ages.")
    pool = whole_pool
    for text in options.select:
        pool = selected_by(text, pool)
        if not pool:
            raise UserError(f"no table in it matches {quote(text)}. It has: {_listed(tables_in(whole_pool))}.")
    return tables_in(pool)


def _tables(pool: list[Series], found: list[Series], options: ReadOptions, *, cardiovascular: bool) -> list[Candidate]:
    """The labelled tables that the series in `pool` make. `found` has all the file's series."""
    ranks = ranking.rank_usable(pool, found, options)
    usable = list(ranks)
    if cardiovascular:
        usable = ranking.of_cardiovascular_deaths(usable)
    elif not options.all_causes:
        usable = ranking.of_all_deaths(usable, found)
    candidates = group_into_tables(ranking.best_ranked(usable, ranks), ranks)
    label_all(candidates)
    return candidates


def obvious_choice(candidates: list[Candidate], options: ReadOptions) -> Candidate | None:
    """The table that the user chose, the only one, or the newest if they differ only in period."""
    candidates = [candidate for candidate in candidates if candidate.label == options.choice] or candidates
    if len(candidates) == 1:
        return candidates[0]
    if not all(candidate.period and candidate.key == candidates[0].key for candidate in candidates):
        return None
    return max(filter(_is_past, candidates), key=lambda candidate: candidate.period or (), default=None)


def _is_past(candidate: Candidate) -> bool:
    return candidate.period is not None and candidate.period.last <= date.today().year


def choose(candidates: list[Candidate], options: ReadOptions, caveats: Caveats) -> Candidate:
    """The obvious choice. If there is none, it asks."""
    chosen = obvious_choice(candidates, options)
    if chosen is None:
        how_many = f"{len(candidates)}" if len(candidates) <= SCREENFUL else f"more than {SCREENFUL}"
        raise UserError(f"it holds {how_many} tables. Choose one (--select): {_listed(candidates)}.")
    if len(candidates) > 1 and chosen.label != options.choice:
        which = "newest" if all(map(_is_past, candidates)) else "newest that is not in the future"
        caveats.note(f"It has tables for {len(candidates)} periods. This is the {which}, {chosen.period}.")
    return chosen


def in_offered_order(candidates: list[Candidate]) -> list[Candidate]:
    """The file's own order, unless they are too many to offer. Then the newest that are not in the future lead."""
    if len(candidates) <= SCREENFUL:
        return candidates
    return sorted(candidates, key=lambda one: -one.period.last if one.period and _is_past(one) else 0)


def _listed(candidates: list[Candidate]) -> str:
    offered = in_offered_order(candidates)[:SCREENFUL]
    names = ", ".join(f'"{candidate.label}"' if candidate.label else "one table" for candidate in offered)
    return names if len(candidates) <= SCREENFUL else f"{names} and others, which a word or a year will find"


def with_measure(series: Series, key: frozenset[str], found: list[Series], measure: str) -> Series | None:
    """The same table's column of another measure."""
    serves_every_cause = measure in ("population", OPEN_GROUP)

    def is_wanted(other: Series) -> bool:
        return other.measure == measure and (serves_every_cause or other.cause == series.cause)

    return neighbour(series, key, found, is_wanted)


def neighbour(
    series: Series, key: frozenset[str], found: list[Series], wanted: Callable[[Series], bool]
) -> Series | None:
    """The nearest `wanted` column of the table with this `key`, such as the survivors beside a probability."""
    needed_words = key & series.distinguishing_words

    def is_of_same_table(other: Series) -> bool:
        if other is series or other.sex != series.sex or other.period != series.period or not wanted(other):
            return False
        if other.sheet is not series.sheet and series.measure != "deaths":  # Only a population may lie elsewhere.
            return False
        if needed_words <= other.distinguishing_words:
            return True
        # One population serves all the causes in its rows, so it need not share their labels.
        is_shared_population = other.measure == "population" and other.shares_rows(series)
        return is_shared_population and key.isdisjoint(other.distinguishing_words)

    def nearness(other: Series) -> tuple[bool, bool, bool, int, int]:
        same_sheet = other.sheet is series.sheet
        same_ages = other.strips[0].age_column == series.strips[0].age_column
        shared_word_count = len(other.distinguishing_words & series.distinguishing_words)
        distance = abs(other.column - series.column)
        return same_sheet, same_ages, other.has_symbol, shared_word_count, -distance

    return max(filter(is_of_same_table, found), key=nearness, default=None)
