"""Finds the series that the user's words select."""

import re

from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice.candidate import Candidate
from core.mortality.reading.words import labels
from core.mortality.reading.words.vocabulary import fold


def by_whole_label(pool: list[Series], candidates: list[Candidate], text: str) -> list[Series]:
    """The one table with this whole label, and the other columns of its rows, for a later word to choose among."""
    named = [candidate for candidate in candidates if candidate.label == text]
    if not named:
        named = [candidate for candidate in candidates if fold(candidate.label) == fold(text)]
    if len(named) != 1:
        return []
    (table,) = named
    # Series that stand side by side share one list of rows.
    row_lists = {id(series.strips[0].rows) for series in table.series.values()}
    rivals = {series for other in candidates if other is not table for series in other.series.values()}
    return [series for series in pool if id(series.strips[0].rows) in row_lists and series not in rivals]


def by_parts(pool: list[Series], text: str) -> list[Series]:
    """The series that match every part of a label such as "North · 2019"."""
    for part in text.split("·"):
        pool = by_words(pool, part)
    return pool


def by_words(pool: list[Series], text: str) -> list[Series]:
    """The series that match the text in the closest way that finds any, so that "male" does not pick "female"."""
    wanted = fold(text)
    whole_word = re.compile(rf"(?<!\w){re.escape(wanted)}s?(?!\w)")
    # A year in a title may be that of publication, so it cannot choose between periods.
    is_period = labels.period_in(text) and len(text) < 10

    def is_a_label(series: Series) -> bool:
        return wanted in _own_texts(series)

    def is_a_word_of_a_label(series: Series) -> bool:
        return any(map(whole_word.search, _own_texts(series)))

    def is_within_a_label(series: Series) -> bool:
        return any(wanted in label for label in _own_texts(series))

    def is_within_a_title(series: Series) -> bool:
        titles = (*series.surroundings.titles, *series.constant_values)
        return not is_period and any(wanted in fold(title) for title in titles)

    for matches in (is_a_label, is_a_word_of_a_label, is_within_a_label, is_within_a_title):
        if matching := [series for series in pool if matches(series)]:
            return matching
    return []


def _own_texts(series: Series) -> list[str]:
    texts = (
        *series.own_labels,
        series.sheet.name,
        str(series.period or ""),
        series.sex or "",
        series.sheet.column_name(series.column),
    )
    return [fold(text) for text in texts]
