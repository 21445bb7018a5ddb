"""Working out from its labels what each series is: which measure, sex, period and cause.

A label nearer to the numbers outranks a farther one: header, fields, titles, sheet name, file name.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from statistics import median
from typing import TypeVar

from core.base.number_text import readings
from core.mortality.reading.candidates.series import OPEN_GROUP, Series, Surroundings
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import CAUSES, SEXES
from core.storage.cells.sheet import Cell, looks_like_number, text_of
from core.storage.cells.steps import Checkpoint, in_steps

_Found = TypeVar("_Found")
_RADIXES = {10**power for power in range(8)}


def describe(found: list[Series], file_name: str, checkpoint: Checkpoint) -> list[Series]:
    """Fill in the meaning of one sheet's series."""
    blank = [series for series in found if series.is_blank]
    found = _only_values([series for series in found if not series.is_blank])
    if not found:
        return []
    measuring = _measure_columns(found)
    own_measures = [_measure(series, measuring, ())[0] for series in in_steps(found, checkpoint, 500)]
    # Where some columns say what they hold, a title does not speak for those that do not.
    is_headed = not {"probability", "rate", "vague", "survivors"}.isdisjoint(own_measures)
    has_measures = any(own_measures)
    for series, own_measure in zip(in_steps(found, checkpoint, 500), own_measures, strict=True):
        distant, own = distant_labels(series.surroundings, file_name), series.descriptions
        is_unlike_others = not own_measure and (is_headed or (has_measures and not own))
        series.measure, series.has_symbol = _measure(series, measuring, () if is_unlike_others else distant)
        if series.measure == "expectancy" and not own_measure and _are_fractions(series):
            series.measure = None  # Life tables are often named for the life expectancy that is drawn from them.
        series.period = _first(labels.period_in, (*own, series.sheet.name, *distant))
        series.sex = _first(labels.sex_in, own)
        series.cause, series.cause_label = _cause(series, distant)
        series.distinguishing_words = frozenset(fold(place) for place in series.own_labels if place not in own).union(
            *map(labels.distinguishing_words, (*series.own_labels, *series.surroundings.titles))
        )
    for series in blank:
        series.sex = _first(labels.sex_in, series.descriptions)
    _settle_sexes(found + blank, file_name)
    _recognise_listing(found)
    _recognise_own_form(found)
    _settle_by_numbers(found)
    return found + blank


@lru_cache(maxsize=256)
def _distant_labels(
    titles: tuple[str, ...], footer: tuple[str, ...], sheet_name: str, file_name: str
) -> tuple[str, ...]:
    # Of a footer, only settings such as "Sex: Female" describe the table. The rest is commentary.
    topics = (vocabulary.SEX, vocabulary.CAUSE, vocabulary.PERIOD, vocabulary.PER)
    settings = [line for line in footer if (key := _key(line)) and any(topic.search(key) for topic in topics)]
    stem = re.sub(r"\.\w{2,4}$", "", file_name)
    texts = (*titles, *settings, sheet_name, stem)
    if not any(map(labels.symbols_in, texts)):
        texts += _footnoted_symbol(footer)
    # A list of causes may be of any length.
    return tuple(text for text in texts if 0 < len(text) <= labels.LONGEST or vocabulary.CAUSE.search(_key(text)))


def _footnoted_symbol(footer: tuple[str, ...]) -> tuple[str, ...]:
    """A footer that mentions q or m, and no other symbol, is saying what the table holds."""
    measures = {measure for line in footer for measure in labels.symbols_in(line)}
    return ("mx",) if measures == {"rate"} else ("qx",) if measures == {"probability"} else ()


def distant_labels(around: Surroundings, file_name: str) -> tuple[str, ...]:
    return _distant_labels(around.titles, around.footer, around.sheet.name, file_name)


def _key(line: str) -> str:
    key, colon, _ = line.partition(":")
    return fold(key) if colon and len(key) <= 45 else ""


def _first(read: Callable[[str], _Found | None], texts: Iterable[str]) -> _Found | None:
    return next((found for text in texts if len(text) <= labels.LONGEST and (found := read(text))), None)


def _only_values(found: list[Series]) -> list[Series]:
    """In a long table with a column called Value, the other numbers are its limits, codes and rounded copies."""
    headed = [series for series in found if series.header]
    named = [series.column for series in headed if len(series.header[0]) < 20 and _is_just_value(series.header[0])]
    if not named:
        return found
    value = min(named)
    return [s for s in headed if s.column == value or labels.measure_named(s.header[0]) == "population"]


@lru_cache(maxsize=1024)
def _is_just_value(header: str) -> bool:
    return not re.sub(r"obs|fact|numeric|\s", "", vocabulary.VALUE.sub("", fold(header)))


def _measure_columns(found: list[Series]) -> set[str]:
    """The headers of those columns of text that say what the numbers are.

    A word in one value, such as a country's name, never decides: the header must say so, or the values together.
    """
    values: dict[str, set[str]] = {}
    for key, value in {pair for series in found for pair in series.fields + series.constants}:
        values.setdefault(key, set()).add(value)

    return {key for key, texts in values.items() if vocabulary.MEASURE.search(fold(key)) or _list_measures(key, texts)}


def _list_measures(header: str, values: set[str]) -> bool:
    if labels.names_place(header):
        return False
    # MX and M may be a place and a sex.
    wordy = [value for value in values if len(value) > 2 or (len(value) == 2 and not value.isupper())]
    measures = [next(iter(labels.symbols_in(value)), None) or labels.measure_named(value) for value in wordy]
    named = [measure for measure in measures if measure not in (None, "unrelated")]
    # "Total population" and "Hispanic population" beside "White" are groups: measures would differ.
    return len(named) == len(values) or len(set(named)) > (1 if 2 * len(named) > len(values) else 2)


def _measure(series: Series, measuring: set[str], distant: tuple[str, ...]) -> tuple[str | None, bool]:
    fields = tuple([value for key, value in series.fields if key in measuring])
    constants = tuple([value for key, value in series.constants if key in measuring])
    measure, has_symbol = _labelled_measure((series.header, series.spanning, fields), constants, distant)
    if has_symbol and (measure == "person_years" or not {"Ex", "Px"}.isdisjoint(series.header)):
        # Capitals are unreliable: Ex and Px may be people, and Lx may be survivors.
        size = _size(next(filter(looks_like_number, series.cells())))
        if measure == "person_years" and size in (10**power for power in range(3, 8)):
            return "survivors", False
        if measure in ("expectancy", "surviving") and size > 150:
            return "population", True
    return measure, has_symbol


def _are_fractions(series: Series) -> bool:
    return all(min(readings(text_of(cell)).values(), default=0) <= 1 for cell in series.cells())


def _settle_by_numbers(found: list[Series]) -> None:
    """What the numbers themselves show, where the labels say nothing or cannot be right."""
    for series in found:
        if series.measure in ("deaths", "population") and not series.has_symbol and _rise_like_risks(series):
            words = fold(" ".join(series.descriptions))
            if not vocabulary.THOUSANDS.search(words):  # Fractions are no counts of people.
                series.measure = "probability" if vocabulary.FRACTION.search(words) else None
    has_population = any(series.measure == "population" for series in found)
    for series in found:
        if series.header == (OPEN_GROUP,):
            series.measure = OPEN_GROUP
        elif series.measure is None and series.header[:1] == ("M",) and has_population:
            series.measure, series.has_symbol = "rate", True
        elif series.measure is None and not series.is_headed_by_cause and _fall_from_a_radix(series):
            series.measure = "survivors"


def _size(cell: Cell) -> float:
    return float(max(readings(cell).values(), default=0)) if isinstance(cell, str) else cell


def _rise_like_risks(series: Series) -> bool:
    if not _are_fractions(series):
        return False
    sizes = [_size(cell) for cell in series.cells() if looks_like_number(cell)]
    return sizes[-1] > 2 * median(sizes) > 0 and not all(size.is_integer() for size in sizes)


def _fall_from_a_radix(series: Series) -> bool:
    if _size(next(series.cells())) not in _RADIXES:
        return False
    sizes = [_size(cell) for cell in series.cells() if looks_like_number(cell)]
    ages = [entry.age.first for entry in series.entries()]
    return len(set(sizes)) > 3 and sizes == sorted(sizes, reverse=True) and ages == sorted(ages)


@lru_cache(maxsize=4096)
def _labelled_measure(
    near: tuple[tuple[str, ...], ...], constants: tuple[str, ...], distant: tuple[str, ...]
) -> tuple[str | None, bool]:
    named = None
    header, spanning, fields = near
    in_rows = fields if _first(labels.measure_named, fields) else fields + constants
    for texts in (header, spanning, in_rows, constants):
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
    return _distant_measure(distant, named)


def _distant_measure(distant: tuple[str, ...], named: str | None) -> tuple[str | None, bool]:
    """What titles and names add, where nearer labels say nothing or only `named`, a vague word such as "rate"."""
    symbols = tuple({symbol for text in distant for symbol in labels.symbols_in(text)})
    if len(symbols) == 1 and (not named or symbols[0] in ("probability", "rate")):
        return symbols[0], True
    if named:
        return named, False
    titled = (labels.measure_named(text) for text in distant if not _key(text) or len(text) < 80)
    # "Mortality table" says little, and many a title mentions the population that it describes.
    if measure := next((m for m in titled if m not in (None, "unrelated", "population", "vague")), None):
        return measure, False
    is_population = any(vocabulary.MEASURES["population"].fullmatch(fold(text)) for text in distant)
    return "population" if is_population else None, False


def _cause(series: Series, distant: tuple[str, ...]) -> tuple[str | None, str]:
    headers = series.header + series.spanning
    named = _labelled_cause(headers, series.fields + series.constants)
    return named if named[0] else _distant_cause(distant)


@lru_cache(maxsize=4096)
def _labelled_cause(headers: tuple[str, ...], fields: tuple[tuple[str, str], ...]) -> tuple[str | None, str]:
    keyed = [("", text) for text in headers]
    keyed += [(fold(key), value) for key, value in fields if not labels.names_place(key)]
    for key, value in keyed:
        cause = labels.cause_in(value)
        if value and vocabulary.CAUSE.search(key) and not vocabulary.CODE.fullmatch(key.split()[-1]):
            # Whatever stands under "Cause" is one, even if its name is unknown here.
            if cause in (None, "other") and vocabulary.TOTAL.fullmatch(fold(value)):
                return "all_causes", value
            return cause or "another", value
        if cause and (cause != "other" or value in headers):
            return cause, value
    return None, ""


@lru_cache(maxsize=256)
def _distant_cause(distant: tuple[str, ...]) -> tuple[str | None, str]:
    settings = _labelled_cause((), tuple((_key(text), text.partition(":")[2].strip()) for text in distant))
    titled = ((cause, text) for text in distant if (cause := labels.cause_in(text)) not in (None, "other"))
    return settings if settings[0] else next(titled, (None, ""))


def _settle_sexes(found: list[Series], file_name: str) -> None:
    has_words = any(series.sex in ("male", "female") for series in found)
    if not has_words or any(_heads_sexes(key) for series in found if not series.sex for key, _ in series.fields):
        _read_letters(found)
    has_own = any(series.sex in ("male", "female") for series in found)
    for series in found:
        if series.sex is None and has_own:
            series.sex = "both" if _is_total(series) else None
        elif series.sex is None:
            series.sex = _first(labels.sex_in, distant_labels(series.surroundings, file_name))
            if series.sex is None and vocabulary.TOTAL.fullmatch(fold(series.sheet.name)):
                series.sex = "both"


def _is_total(series: Series) -> bool:
    texts = series.descriptions
    if "" in texts:  # A subtotal leaves its field blank, and says what it is in another column.
        texts += tuple(value for _, value in series.constants)
    return any(vocabulary.TOTAL.search(fold(text)) for text in texts)


def _sex_labels(series: Series) -> Sequence[str]:
    """Where there is a column of sexes, a letter elsewhere is something else."""
    return [value for key, value in series.fields if _heads_sexes(key)] or series.descriptions


@lru_cache(maxsize=256)
def _heads_sexes(header: str) -> bool:
    return bool(vocabulary.SEX.search(fold(header)))


def _read_letters(found: list[Series]) -> None:
    letters = [{letter for label in _sex_labels(series) for letter in _lone_letters(label)} for series in found]
    seen = set().union(*letters)
    in_sex_column = any(_heads_sexes(key) and value in "MFmf" for s in found for key, value in s.fields)
    pair = next((pair for pair in vocabulary.SEX_LETTERS if seen >= set(pair)), ("m", "f") if in_sex_column else None)
    for series, own in zip(found, letters, strict=True):
        if pair and not series.sex and len(mine := own & {*pair, "t"}) == 1:
            series.sex = "male" if pair[0] in mine else "female" if pair[1] in mine else "both"
            series.distinguishing_words -= mine
            if series.header == ("m",) and "m" in _sex_labels(series):
                series.measure, series.has_symbol = None, False


@lru_cache(maxsize=4096)
def _lone_letters(label: str) -> list[str]:
    """Letters that stand alone in a short label, or follow a symbol, as in "qxf"."""
    return re.findall(r"(?:\b|(?<=\b[qml]x))[a-z]\b", fold(label)) if len(label) < 12 else []


def _recognise_own_form(found: list[Series]) -> None:
    """Nothing that the file is called can change what the program's own headers mean."""
    for series in found:
        settings = dict(series.fields + series.constants)
        if series.surroundings.titles or len(series.header) != 1 or list(settings) != ["sex"]:
            continue
        if series.header[0] in (*CAUSES, OPEN_GROUP) and settings["sex"] in SEXES:
            series.is_own_form = True
            series.measure, series.has_symbol, series.period = None, False, None


def _recognise_listing(found: list[Series]) -> None:
    """Finegold et al. list age, cardiovascular and other risk without a header.

    Two sexes without a header have the same shape, but their risks are much closer to each other.
    """
    by_block: dict[int, list[Series]] = {}
    for series in found:
        by_block.setdefault(id(series.surroundings), []).append(series)
    for pair in by_block.values():
        if len(pair) == 2 and not any(series.own_labels for series in pair):
            values = [[min(readings(text_of(cell)).values(), default=0) for cell in s.cells()] for s in pair]
            ratios = [first / second for first, second in zip(*values, strict=False) if second]
            if ratios and median(ratios) < 0.6:
                for series, cause in zip(pair, ("cardiovascular", "other"), strict=True):
                    series.cause, series.measure = cause, "probability"
