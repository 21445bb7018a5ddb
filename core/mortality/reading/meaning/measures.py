"""What a series' numbers measure: probabilities of death, rates, survivors, counts and so on."""

from functools import lru_cache
from typing import NamedTuple

from core.mortality.reading.candidates.series import OPEN_GROUP, Series
from core.mortality.reading.meaning import sizes
from core.mortality.reading.meaning.distant import first_found, setting_name
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.storage.cells.sheet import looks_like_number

_LARGE_RADIXES = {10**power for power in range(3, 8)}


class Measure(NamedTuple):
    """A key of `vocabulary.MEASURES`, and whether a symbol such as qx gave it."""

    name: str | None
    has_symbol: bool = False


def measure_fields(found: list[Series]) -> set[str]:
    """The headers of those columns of text that say what the numbers are.

    A word in one value, such as a country's name, never decides: the header must say so, or the values together.
    """
    values_by_header: dict[str, set[str]] = {}
    for header, value in {pair for series in found for pair in series.fields + series.constants}:
        values_by_header.setdefault(header, set()).add(value)
    return {header for header, values in values_by_header.items() if _lists_measures(header, values)}


def _lists_measures(header: str, values: set[str]) -> bool:
    if vocabulary.MEASURE.search(fold(header)):
        return True
    if labels.names_place(header):
        return False
    # MX and M may be a place and a sex.
    words = [value for value in values if len(value) > 2 or (len(value) == 2 and not value.isupper())]
    measures = [measure for measure in map(labels.measure_in, words) if measure not in (None, "unrelated")]
    if len(measures) == len(values):
        return True
    # "Total population" and "Hispanic population" beside "White" are groups of people: measures would differ.
    fewest_different = 2 if len(measures) > len(values) / 2 else 3
    return len(set(measures)) >= fewest_different


def measure_of(series: Series, measure_headers: set[str], distant: tuple[str, ...]) -> Measure:
    """The measure that the series' labels give. Of its fields, only those under `measure_headers` count."""
    fields = tuple([value for header, value in series.fields if header in measure_headers])
    constants = tuple([value for header, value in series.constants if header in measure_headers])
    measure = _measure_in_labels(series.header, series.spanning, fields, constants, distant)
    if not measure.has_symbol:
        return measure
    # Capitals are unreliable: Lx may be survivors, and Ex and Px may be people.
    if measure.name == "person_years" and _first_number(series) in _LARGE_RADIXES:
        return Measure("survivors")
    is_ex_or_px = measure.name in ("expectancy", "surviving") and ("Ex" in series.header or "Px" in series.header)
    if is_ex_or_px and _first_number(series) > 150:
        return Measure("population", has_symbol=True)
    return measure


def _first_number(series: Series) -> float:
    return sizes.largest_reading(next(filter(looks_like_number, series.cells())))


@lru_cache(maxsize=4096)
def _measure_in_labels(
    header: tuple[str, ...],
    spanning: tuple[str, ...],
    fields: tuple[str, ...],
    constants: tuple[str, ...],
    distant: tuple[str, ...],
) -> Measure:
    """Go outwards from the header. After a word as loose as "rate", a farther q or m still decides."""
    in_rows = fields if first_found(labels.measure_named, fields) else fields + constants
    named = None
    for level in (header, spanning, in_rows, constants):
        texts = [text for text in level if len(text) <= labels.LONGEST]
        in_words = labels.measure_named(" ".join(reversed(texts)))
        if in_words == "unrelated" and not named:
            return Measure("unrelated")
        symbols = first_found(labels.symbols_in, texts)
        if symbols and _symbol_decides(symbols[0], named):
            return Measure(symbols[0], has_symbol=True)
        # Columns such as measure = Deaths and metric = Rate name one thing between them.
        if in_words == "deaths" and not named and any(fold(text) == "rate" for text in constants):
            in_words = "rate"
        named = named or in_words
        if named not in (None, "vague", "rate"):
            return Measure(named)
    return _distant_measure(distant, named)


def _symbol_decides(symbol_measure: str, named_nearer: str | None) -> bool:
    return named_nearer is None or symbol_measure in ("probability", "rate")


def _distant_measure(distant: tuple[str, ...], named: str | None) -> Measure:
    """What titles and names add, where nearer labels say nothing or only `named`, a vague word such as "rate"."""
    symbols = list({symbol for text in distant for symbol in labels.symbols_in(text)})
    if len(symbols) == 1 and _symbol_decides(symbols[0], named):
        return Measure(symbols[0], has_symbol=True)
    if named:
        return Measure(named)
    for text in distant:
        if setting_name(text) and len(text) >= 80:  # A long setting is commentary.
            continue
        in_words = labels.measure_named(text)
        # "Mortality table" says little, and many a title mentions the population that it describes.
        if in_words not in (None, "unrelated", "population", "vague"):
            return Measure(in_words)
    if any(vocabulary.MEASURES["population"].fullmatch(fold(text)) for text in distant):
        return Measure("population")
    return Measure(None)


def settle_by_numbers(found: list[Series]) -> None:
    """Take the measure from the numbers themselves, where the labels say nothing or cannot be right."""
    for series in found:
        is_named_as_counts = series.measure in ("deaths", "population") and not series.has_symbol
        if is_named_as_counts and sizes.rise_like_risks(series):
            words = fold(" ".join(series.descriptions))
            if not vocabulary.THOUSANDS.search(words):  # Fractions can count people only in thousands.
                series.measure = "probability" if vocabulary.FRACTION.search(words) else None
    has_population = any(series.measure == "population" for series in found)
    for series in found:
        if series.header == (OPEN_GROUP,):
            series.measure = OPEN_GROUP
        elif series.measure is None and series.header[:1] == ("M",) and has_population:
            series.measure = "rate"
            series.has_symbol = True
        elif series.measure is None and not series.is_headed_by_cause and sizes.fall_from_a_radix(series):
            series.measure = "survivors"
