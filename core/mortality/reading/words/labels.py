"""What one piece of text says about the numbers that it labels."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from core.mortality.reading.words import vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import Sex

_cached = lru_cache(maxsize=20_000)

LONGEST = 200
"""Longer text is commentary, which mentions all sorts of things."""

_YEAR = r"(?:1[6-9]|2[0-3])\d\d"
_PERIOD = re.compile(rf"(?<![\d.,])({_YEAR})(?:\s*(?:[-–/~〜 ]|to|bis|tot|till?|au?|al)\s*({_YEAR}|\d\d))?(?![.,]?\d)")
_NUMBERED = re.compile(rf"(?:{vocabulary.NUMBERING.pattern})\W*[\d.]*[a-z]?\b")
_SYMBOL = re.compile(
    r"(?<![A-Za-zÀ-ÿ'’])n?_?([qQmMlLdDeEpPsSTaNμµ])(?:[_°]?[xX](?![a-z]|[A-Z]{2}|-[a-z])"
    r"|(?<=[qml])x[mfw]\b|(?<=q)y\b|\s?[(\[]\s?[xX]\b)"
)
_SYMBOLS = {
    "q": "probability",
    "m": "rate",
    "μ": "rate",
    "l": "survivors",
    "s": "survivors",
    "d": "deaths",
    "e": "expectancy",
    "p": "surviving",
    "n": "population",
    "t": "person_years",
    "a": "unrelated",
}
_MULTIPLES = {"100": 100, "1000": 1_000, "10000": 10_000, "100000": 100_000, "1000000": 1_000_000}
_UNITS = {
    100_000: vocabulary.words("hundred thousand, 100k, 10万, 十万, 10萬, 10만, 십만"),
    1_000: vocabulary.words("per mille, promille, pour mille, por mil, per thousand, permil*, 千分"),
    100: vocabulary.words("per.?cent*, prozent, pour.?cent*, por ciento, procent"),
}


class Period(NamedTuple):
    """Ordered by when it ends."""

    last: int
    first: int

    def __str__(self) -> str:
        return str(self.last) if self.first == self.last else f"{self.first}-{self.last}"


@_cached
def period_in(text: str) -> Period | None:
    if not (match := _PERIOD.search(fold(text))):
        return None
    first = int(match[1])
    last = int(match[2] or first)
    if last < 100:
        last = first + (last - first) % 100
    # Two digits that land far ahead are something else, such as a month or a table's number.
    longest = 100 if len(match[2] or "") == 4 else 10
    return Period(last if 0 <= last - first <= longest else first, first)


@_cached
def sex_in(text: str) -> Sex | None:
    folded = fold(text)
    male, female = vocabulary.MALE.search(folded), vocabulary.FEMALE.search(folded)
    if vocabulary.BOTH_SEXES.search(folded) or (male and female):
        return "both"
    return "male" if male else "female" if female else None


@_cached
def symbols_in(text: str) -> tuple[str, ...]:
    """The measures whose life-table symbols, such as qx, appear in the text. "Lx" is not "lx"."""
    text = unicodedata.normalize("NFKC", text)
    if re.fullmatch(r"n?[qmle]|[Q]|n?\s?[qmlLdeT]\s+x", text):
        text = text.replace(" ", "").removesuffix("x") + "x"
    found = (
        "person_years" if match[1] == "L" and "X" not in match[0] else _SYMBOLS[match[1].lower()]
        for match in _SYMBOL.finditer(text)
    )
    return tuple(dict.fromkeys(found))


@_cached
def measure_named(text: str) -> str | None:
    folded = re.sub(r"\bat risk\b", "population", fold(text))
    measure = next((measure for measure, words in vocabulary.MEASURES.items() if words.search(folded)), None)
    if measure == "deaths" and (unit_in(text) or 0) > 100:  # As in "deaths per 100,000".
        return "vague"
    if measure == "surviving" and vocabulary.FROM_BIRTH.search(folded):
        return "survivors"
    return measure


@_cached
def unit_in(text: str) -> int | None:
    """The N of "per N"."""
    folded = re.sub(r"(?<=\d)[ ,.'’](?=000)", "", fold(text))
    for match in re.finditer(r"(?<![\d.,])(10+)(?![.,]?\d)", folded):
        before, after = folded[: match.start()].rstrip(" :"), folded[match.end() :]
        is_unit = (
            vocabulary.PER.search(before[-5:])
            or before.endswith(("/", "×", "*"))
            or re.match(r" ?[*×·]? ?n?[qm]\(?x", after)
        )
        if is_unit and match[1] in _MULTIPLES:
            return _MULTIPLES[match[1]]
    if "‰" in text or "o/oo" in folded:
        return 1_000
    if re.search(r"(?<!\d)%", folded):
        return 100
    return next((unit for unit, words in _UNITS.items() if words.search(folded)), None)


@_cached
def cause_in(text: str) -> str | None:
    """ "all_causes", "cardiovascular", "part" of that, "other" than that, or "another" single cause."""
    folded = fold(text)
    if vocabulary.ALL_CAUSES.search(folded):
        return "all_causes"
    if other := vocabulary.OTHER_CAUSES.match(folded):
        # "Other" must stand alone: "other urban areas" is no cause.
        stands_alone = re.fullmatch(r"\W*(causes?|deaths?|mortality|risk|qx?)?\W*", folded[other.end() :])
        if stands_alone or other[0].startswith("non"):
            return "other"
    for cause, words in (
        ("cardiovascular", vocabulary.CARDIOVASCULAR),
        ("part", vocabulary.PART_OF_CARDIOVASCULAR),
        ("another", vocabulary.ANOTHER_CAUSE),
    ):
        if words.search(folded):
            return cause
    return _cause_by_codes(text)


def _cause_by_codes(text: str) -> str | None:
    """What a range of ICD-10 codes covers. One such as Y15-Y19 is an age band in SDMX files."""
    has_range = re.search(r"\b[A-Z]\d\d\s?[-–]\s?[A-Z]\d\d\b", text)
    if not has_range or re.search(r"A00\s?[-–]\s?[U-Z]|Y\d\d\s?[-–]\s?Y", text):
        return None
    return "cardiovascular" if re.search(r"I00\s?[-–]\s?I[789]", text) else "another"


@_cached
def names_age(text: str) -> bool:
    """Whether a header is that of an age column. "Survivors at age x" is not."""
    if len(text) >= 80:
        return False
    folded = fold(text)
    if re.fullmatch(r"\(?x\)?|x ?(to|-|–|,) ?x ?\+ ?[n1]", folded):
        return True
    return bool(vocabulary.AGE.search(folded)) and not symbols_in(text) and not measure_named(text)


@_cached
def names_place(header: str) -> bool:
    """Whether a column's values are proper names, in which words such as Man, Heart and Rate mean nothing."""
    folded = fold(header)
    topics = (vocabulary.MEASURE, vocabulary.SEX, vocabulary.CAUSE, vocabulary.PERIOD)
    return bool(vocabulary.PLACE.search(folded)) and not any(topic.search(folded) for topic in topics)


@_cached
def telling_words(text: str) -> frozenset[str]:
    """The words that could tell one table from another, apart from its sex and period."""
    folded = _PERIOD.sub(" ", fold(text))
    folded = vocabulary.PROVISIONAL.sub(" ", _NUMBERED.sub(" ", folded))
    for words in (vocabulary.BOTH_SEXES, vocabulary.MALE, vocabulary.FEMALE, vocabulary.SEX, vocabulary.TOTAL):
        folded = words.sub(" ", folded)
    return frozenset(re.findall(r"\w+", folded))
