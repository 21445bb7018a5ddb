"""Gives each candidate table a label that the user can choose it by."""

import re
from collections import Counter

from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice.candidate import LABEL_SEPARATOR, Candidate
from core.mortality.reading.words import labels
from core.mortality.reading.words.vocabulary import fold

_WORD = re.compile(r"[^\W_]+")
_LONGEST_PART = 70


def label_all(candidates: list[Candidate]) -> None:
    """Label each by what tells it from the others. Where labels clash, add the column, and then the row."""
    for candidate in candidates:
        candidate.label = _short_label(candidate)

    counts = Counter(candidate.label for candidate in candidates)
    for candidate in candidates:
        if len(candidates) > 1 and (counts[candidate.label] > 1 or not candidate.label):
            candidate.label = _label_with_column(candidate)

    counts = Counter(candidate.label for candidate in candidates)
    for candidate in candidates:
        if counts[candidate.label] > 1:
            series = candidate.first_series
            candidate.label += LABEL_SEPARATOR + series.sheet.row_name(series.strips[0].rows[0])
        candidate.label = _typeable(candidate.label)


def _short_label(candidate: Candidate) -> str:
    series = candidate.first_series
    texts = (series.sheet.name, *reversed(series.surroundings.titles), *reversed(series.own_labels))
    parts = []
    for text in texts:
        if _words_in(text, series) & candidate.key:
            parts.append(_for_every_sex(text, candidate)[:_LONGEST_PART].strip())
    if candidate.period and not any(labels.period_in(part) == candidate.period for part in parts):
        parts.append(str(candidate.period))
    return LABEL_SEPARATOR.join(dict.fromkeys(parts))


def _label_with_column(candidate: Candidate) -> str:
    series = candidate.first_series
    texts = [series.sheet.name, *reversed(series.own_labels), candidate.label, series.sheet.column_name(series.column)]
    parts = [text for text in texts if text]
    return LABEL_SEPARATOR.join(dict.fromkeys(parts))


def _typeable(label: str) -> str:
    """The label in a form that survives being printed between quotes, and typed back between them."""
    label = label.replace('"', "'")
    return "".join(letter if letter.isprintable() else " " for letter in label)


def _words_in(text: str, series: Series) -> frozenset[str]:
    words = labels.distinguishing_words(text)
    if text in series.places:
        return words | {fold(text)}
    return words


def _for_every_sex(text: str, candidate: Candidate) -> str:
    """One sex's label, without the words that the next sex's labels lack: AA_83 from AA_83_F."""
    first, *others = candidate.series.values()
    if not others:
        return text
    second = others[0]
    second_labels = " ".join((second.sheet.name, *second.surroundings.titles, *second.own_labels))
    second_words = set(_WORD.findall(second_labels))

    def keep_if_shared(match: re.Match[str]) -> str:
        word = match[0]
        return word if word in second_words or fold(word) in first.distinguishing_words else ""

    shared = _WORD.sub(keep_if_shared, text)
    if shared == text:
        return text
    tidied = " ".join(shared.replace("()", "").split()).strip(" _,.:-")
    return tidied or text
