"""Groups series that differ only in sex into tables."""

from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice.candidate import Candidate
from core.mortality.reading.choice.ranking import Ranks
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.labels import Period
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import Sex
from core.storage.cells.sheet import Sheet


def group_into_tables(found: list[Series], ranks: Ranks) -> list[Candidate]:
    """A table for each period and set of distinguishing words. The tables have no labels yet."""
    common_words = _common_words(found)
    sheet_words = _own_words_of_sheets(found)
    tables: dict[tuple[frozenset[str], Period | None], Candidate] = {}
    for series in sorted(found, key=lambda series: ranks[series]):
        own_words = series.distinguishing_words - common_words[series.sheet, series.sex]
        key = own_words | sheet_words[series.sheet]
        table = tables.get((key, series.period))
        rival = table.series.get(series.sex) if table else None
        if rival:
            if ranks[rival] != ranks[series]:
                continue
            # Only their places in the sheet tell these two apart.
            key |= {series.sheet.place(series.strips[0].rows[0], series.column)}
        table = tables.setdefault((key, series.period), Candidate({}, series.period, key))
        table.series[series.sex] = series
    return list(tables.values())


def _common_words(found: list[Series]) -> dict[tuple[Sheet, Sex | None], frozenset[str]]:
    """For each sheet and sex, the words that all its series have, and that so distinguish none of them."""
    common: dict[tuple[Sheet, Sex | None], frozenset[str]] = {}
    for series in found:
        group = (series.sheet, series.sex)
        common[group] = common.get(group, series.distinguishing_words) & series.distinguishing_words
    return common


def _own_words_of_sheets(found: list[Series]) -> dict[Sheet, frozenset[str]]:
    """Each sheet's words, without those that every sheet has."""
    words: dict[Sheet, frozenset[str]] = {}
    for series in found:
        if series.sheet not in words:
            words[series.sheet] = _sheet_words(series)
    everywhere = frozenset.intersection(*words.values())
    return {sheet: own - everywhere for sheet, own in words.items()}


def _sheet_words(series: Series) -> frozenset[str]:
    """The words in the name of a series' sheet. If the sheet is only numbered, the words in the series' titles."""
    name = series.sheet.name
    words = labels.distinguishing_words(name)
    has_meaning = words or labels.period_in(name) or labels.sex_in(name) or vocabulary.TOTAL.fullmatch(fold(name))
    if not has_meaning:
        return frozenset().union(*map(labels.distinguishing_words, series.surroundings.titles))
    # A name such as "Deaths" says what the sheet holds, and not whose table it is.
    names_only_a_measure = len(words) == 1 and len(name.split()) <= 2 and labels.measure_in(name)
    return frozenset() if names_only_a_measure else words
