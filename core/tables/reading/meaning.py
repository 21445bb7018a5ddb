"""Working out from its labels what each series is: which measure, sex, period and cause.

A label nearer to the numbers outranks a farther one: header, fields, titles, sheet name, file name.
"""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from statistics import median
from typing import TypeVar

from core.cells.sheet import looks_like_number, text_of
from core.numbers import readings
from core.tables.reading import labels, vocabulary
from core.tables.reading.series import Series, Surroundings
from core.tables.reading.vocabulary import fold

_Found = TypeVar("_Found")


def describe(found: list[Series], file_name: str) -> list[Series]:
    """Fill in the meaning of one sheet's series."""
    found = _only_values(found)
    own_measures = [_measure(series, ())[0] for series in found]
    # Where some columns say what they hold, a title does not speak for those that do not.
    is_headed = not {"probability", "rate", "vague", "survivors"}.isdisjoint(own_measures)
    for series, own_measure in zip(found, own_measures, strict=True):
        distant = distant_labels(series.around, file_name)
        series.measure, series.has_symbol = _measure(series, () if is_headed and not own_measure else distant)
        series.period = _first(labels.period_in, (*series.own_labels, series.sheet.name, *distant))
        series.sex = _first(labels.sex_in, series.own_labels)
        series.cause, series.cause_label = _cause(series, distant)
        series.telling = frozenset().union(*map(labels.telling_words, (*series.own_labels, *series.around.titles)))
    _settle_sexes(found, file_name)
    _recognise_listing(found)
    return found


@lru_cache(maxsize=256)
def _distant_labels(
    titles: tuple[str, ...], footer: tuple[str, ...], sheet_name: str, file_name: str
) -> tuple[str, ...]:
    # Of a footer, only settings such as "Sex: Female" describe the table. The rest is commentary.
    topics = (vocabulary.SEX, vocabulary.CAUSE, vocabulary.PERIOD, vocabulary.PER)
    settings = [line for line in footer if (key := _key(line)) and any(topic.search(key) for topic in topics)]
    stem = re.sub(r"\.\w{2,4}$", "", file_name)
    return tuple(
        text
        for text in (*titles, *settings, sheet_name, stem)
        if 0 < len(text) <= labels.LONGEST or _key(text) and vocabulary.CAUSE.search(_key(text))
    )


def distant_labels(around: Surroundings, file_name: str) -> tuple[str, ...]:
    return _distant_labels(around.titles, around.footer, around.sheet.name, file_name)


def _key(line: str) -> str:
    key, colon, _ = line.partition(":")
    return fold(key) if colon and len(key) <= 45 else ""


def _first(read: Callable[[str], _Found | None], texts: Iterable[str]) -> _Found | None:
    return next((found for text in texts if len(text) <= labels.LONGEST and (found := read(text))), None)


def _only_values(found: list[Series]) -> list[Series]:
    """In a long table with a column called Value, the other numbers are its limits, codes and rounded copies."""
    named = [s.column for s in found if s.header and len(s.header[0]) < 20 and _is_just_value(s.header[0])]
    return (
        [s for s in found if s.column == min(named) or s.header and labels.measure_named(s.header[0]) == "population"]
        if named
        else found
    )


@lru_cache(maxsize=1024)
def _is_just_value(header: str) -> bool:
    return not re.sub(r"obs|fact|numeric|\s", "", vocabulary.VALUE.sub("", fold(header)))


def _measure(series: Series, distant: tuple[str, ...]) -> tuple[str | None, bool]:
    # In a field, MX and TX are places.
    fields, constants = (
        tuple(v for _, v in part if not (len(v) <= 2 and (v.isupper() or len(v) == 1)))
        for part in (series.fields, series.constants)
    )
    measure, has_symbol = _labelled_measure((series.header, series.spanning, fields), constants, distant)
    if has_symbol and measure in ("expectancy", "surviving", "person_years"):
        # Capitals are unreliable: Ex and Px may be people, and Lx may be survivors.
        first = next(cell for cell in series.cells() if looks_like_number(cell))
        size = max(readings(text_of(first)).values(), default=0)
        if measure == "person_years" and size in (10**power for power in range(3, 8)):
            return "survivors", False
        if measure != "person_years" and size > 150 and any(text in ("Ex", "Px") for text in series.header):
            return "population", True
    return measure, has_symbol


@lru_cache(maxsize=4096)
def _labelled_measure(
    near: tuple[tuple[str, ...], ...], constants: tuple[str, ...], distant: tuple[str, ...]
) -> tuple[str | None, bool]:
    named = None
    header, spanning, fields = near
    for texts in (
        header,
        spanning,
        fields + constants if not _first(labels.measure_named, fields) else fields,
        constants,
    ):
        texts = tuple(text for text in texts if len(text) <= labels.LONGEST)
        words = labels.measure_named(" ".join(texts[::-1]))
        if words == "unrelated" and not named:
            return words, False
        symbols = _first(labels.symbols_in, texts)
        if symbols and (not named or symbols[0] in ("probability", "rate")):
            return symbols[0], True
        # Columns such as measure = Deaths and metric = Rate name one thing between them.
        if words == "deaths" and not named and any(fold(text) == "rate" for text in constants):
            words = "rate"
        named = named or words
        if named not in (None, "vague", "rate"):
            return named, False
    symbols = tuple({symbol for text in distant for symbol in labels.symbols_in(text)})
    if len(symbols) == 1 and (not named or symbols[0] in ("probability", "rate")):
        return symbols[0], True
    titled = (labels.measure_named(text) for text in distant if not _key(text) or len(text) < 80)
    # "Mortality table" says little, and many a title mentions the population that it describes.
    return named or next((m for m in titled if m not in (None, "unrelated", "population", "vague")), None), False


def _cause(series: Series, distant: tuple[str, ...]) -> tuple[str | None, str]:
    return _labelled_cause(series.header + series.spanning, series.fields + series.constants, distant)


@lru_cache(maxsize=4096)
def _labelled_cause(
    headers: tuple[str, ...], fields: tuple[tuple[str, str], ...], distant: tuple[str, ...]
) -> tuple[str | None, str]:
    settings = [(_key(text), text.partition(":")[2].strip()) for text in distant]
    for key, value in (*(("", text) for text in headers), *((fold(key), value) for key, value in fields), *settings):
        cause = labels.cause_in(value)
        if vocabulary.CAUSE.search(key) and value and not vocabulary.CODE.fullmatch(key.split()[-1]):
            is_total = vocabulary.TOTAL.fullmatch(fold(value))
            return cause if cause and cause != "other" else "all_causes" if is_total else cause or "another", value
        if cause and (cause != "other" or value in headers):
            return cause, value
    return next(
        ((cause, text) for text in distant if (cause := labels.cause_in(text)) not in (None, "other")), (None, "")
    )


def _settle_sexes(found: list[Series], file_name: str) -> None:
    if not any(series.sex for series in found):
        _read_letters(found)
    has_own = any(series.sex in ("male", "female") for series in found)
    for series in found:
        if series.sex is None and has_own:
            if any(vocabulary.TOTAL.search(fold(text)) for text in series.own_labels):
                series.sex = "both"
        elif series.sex is None:
            series.sex = _first(labels.sex_in, distant_labels(series.around, file_name))


def _read_letters(found: list[Series]) -> None:
    letters = [
        {word for text in s.own_labels if len(text) < 12 for word in re.findall(r"\b[a-z]\b", fold(text))}
        for s in found
    ]
    seen = set().union(*letters)
    in_sex_column = any(vocabulary.SEX.search(fold(key)) and value in "MFmf" for s in found for key, value in s.fields)
    pair = next((pair for pair in vocabulary.SEX_LETTERS if seen >= set(pair)), ("m", "f") if in_sex_column else None)
    for series, own in zip(found, letters, strict=True):
        if pair and len(mine := own & {*pair, "t"}) == 1:
            series.sex = "male" if pair[0] in mine else "female" if pair[1] in mine else "both"
            series.telling -= mine
            if series.header == ("m",):
                series.measure, series.has_symbol = None, False


def _recognise_listing(found: list[Series]) -> None:
    """Finegold et al. list age, cardiovascular and other risk without a header.

    Two sexes without a header have the same shape, but their risks are much closer to each other.
    """
    by_block: dict[int, list[Series]] = {}
    for series in found:
        by_block.setdefault(id(series.around), []).append(series)
    for pair in by_block.values():
        if len(pair) == 2 and not any(series.own_labels for series in pair):
            values = [[min(readings(text_of(cell)).values(), default=0) for cell in s.cells()] for s in pair]
            ratios = [first / second for first, second in zip(*values, strict=False) if second]
            if ratios and median(ratios) < 0.6:
                for series, cause in zip(pair, ("cardiovascular", "other"), strict=True):
                    series.cause, series.measure = cause, "probability"
