"""What one piece of text says about the numbers that it labels."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple, TypeVar

from core.mortality.reading.words import vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import Sex

_Key = TypeVar("_Key")
_cached = lru_cache(maxsize=20_000)

LONGEST = 200
"""The most characters in a label. Longer text is commentary, which mentions all sorts of things."""

_YEAR = r"(?:1[6-9]|2[0-3])\d\d"
_PERIOD = re.compile(rf"(?<![\d.,])({_YEAR})(?:\s*(?:[-–/~〜 ]|to|bis|tot|till?|au?|al)\s*({_YEAR}|\d\d))?(?![.,]?\d)")
_NUMBERED = re.compile(rf"(?:{vocabulary.NUMBERING.pattern})\W*[\d.]*[a-z]?\b")
_SYMBOL = re.compile(
    r"(?<![A-Za-zÀ-ÿ'’])n?_?([qQmMlLdDeEpPsSTaNμµ])(?:[_°]?[xX](?![a-z]|[A-Z]{2}|-[a-z])"
    r"|(?<=[qml])x[mfw]\b|(?<=q)y\b|\s?[(\[]\s?[xX]\b)"
)
_MEASURES_BY_SYMBOL = {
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
_UNITS_IN_WORDS = {
    100_000: vocabulary.words("hundred thousand, 100k, 10万, 十万, 10萬, 10만, 십만"),
    1_000: vocabulary.words("per mille, promille, pour mille, por mil, per thousand, permil*, 千分"),
    100: vocabulary.words("per.?cent*, prozent, pour.?cent*, por ciento, procent"),
}
_CAUSES_IN_WORDS = {
    "cardiovascular": vocabulary.CARDIOVASCULAR,
    "part": vocabulary.PART_OF_CARDIOVASCULAR,
    "another": vocabulary.ANOTHER_CAUSE,
}


class Period(NamedTuple):
    """A span of calendar years. `last` comes first, so that periods sort by when they end."""

    last: int
    first: int

    def __str__(self) -> str:
        return str(self.last) if self.first == self.last else f"{self.first}-{self.last}"


@_cached
def period_in(text: str) -> Period | None:
    """The first year or span of years in the text, such as 2019, 2017-2019 or 2022/24."""
    match = _PERIOD.search(fold(text))
    if not match:
        return None
    first = int(match[1])
    written_end = match[2] or ""
    last = int(written_end or first)
    if last < 100:
        last = first + (last - first) % 100
    # Two digits that land far ahead are something else, such as a month or a table's number.
    longest_years = 100 if len(written_end) == 4 else 10
    if not 0 <= last - first <= longest_years:
        last = first
    return Period(last, first)


@_cached
def sex_in(text: str) -> Sex | None:
    """The sex that the text names. Text that names men and women gives "both"."""
    folded = fold(text)
    names_men = vocabulary.MALE.search(folded)
    names_women = vocabulary.FEMALE.search(folded)
    if vocabulary.BOTH_SEXES.search(folded) or (names_men and names_women):
        return "both"
    if names_men:
        return "male"
    if names_women:
        return "female"
    return None


@_cached
def symbols_in(text: str) -> tuple[str, ...]:
    """The measures whose life-table symbols, such as qx, appear in the text. "Lx" is not "lx"."""
    text = unicodedata.normalize("NFKC", text)
    # A symbol that is the whole text may lack its x, or have a space before it.
    if re.fullmatch(r"n?[qmle]|[Q]|n?\s?[qmlLdeT]\s+x", text):
        text = text.replace(" ", "").removesuffix("x") + "x"
    measures = []
    for match in _SYMBOL.finditer(text):
        letter = match[1]
        if letter == "L" and "X" not in match[0]:  # "LX" may be lx in a header that is all capitals.
            measures.append("person_years")
        else:
            measures.append(_MEASURES_BY_SYMBOL[letter.lower()])
    return tuple(dict.fromkeys(measures))


@_cached
def measure_named(text: str) -> str | None:
    """The measure that the text names in words, as a key of `vocabulary.MEASURES`."""
    folded = re.sub(r"\bat risk\b", "population", fold(text))
    measure = _first_match(vocabulary.MEASURES, folded)
    if measure == "deaths" and (unit_in(text) or 0) > 100:  # As in "deaths per 100,000".
        return "vague"
    if measure == "surviving" and vocabulary.FROM_BIRTH.search(folded):
        return "survivors"
    return measure


def measure_in(text: str) -> str | None:
    """The measure that the text gives by a symbol or, failing that, in words."""
    symbols = symbols_in(text)
    return symbols[0] if symbols else measure_named(text)


def as_code(text: str) -> str:
    """The text as codes are compared: in lower case, and with 1.0 as 1."""
    return re.sub(r"^(\d+)[.,]0$", r"\1", text.casefold())


def _first_match(patterns: dict[_Key, re.Pattern[str]], folded: str) -> _Key | None:
    """The key of the first pattern that is found in the text."""
    for key, pattern in patterns.items():
        if pattern.search(folded):
            return key
    return None


@_cached
def unit_in(text: str) -> int | None:
    """The N of "per N", whether the text gives it in figures, in words or by a sign such as %."""
    folded = re.sub(r"(?<=\d)[ ,.'’](?=000)", "", fold(text))
    for match in re.finditer(r"(?<![\d.,])(10+)(?![.,]?\d)", folded):
        before = folded[: match.start()].rstrip(" :")
        after = folded[match.end() :]
        follows_per = vocabulary.PER.search(before[-5:]) or before.endswith(("/", "×", "*"))
        multiplies_symbol = re.match(r" ?[*×·]? ?n?[qm]\(?x", after)
        if (follows_per or multiplies_symbol) and match[1] in _MULTIPLES:
            return _MULTIPLES[match[1]]
    if "‰" in text or "o/oo" in folded:
        return 1_000
    if re.search(r"(?<!\d)%", folded):
        return 100
    return _first_match(_UNITS_IN_WORDS, folded)


@_cached
def cause_in(text: str) -> str | None:
    """The cause of death that the text names.

    It is "all_causes", "cardiovascular", "part" for a part of cardiovascular disease, "other" for all that is not
    cardiovascular, or "another" for any other single cause.
    """
    folded = fold(text)
    if vocabulary.ALL_CAUSES.search(folded):
        return "all_causes"
    if other := vocabulary.OTHER_CAUSES.match(folded):
        # "Other" must stand alone: "other urban areas" is no cause.
        stands_alone = re.fullmatch(r"\W*(causes?|deaths?|mortality|risk|qx?)?\W*", folded[other.end() :])
        if stands_alone or other[0].startswith("non"):
            return "other"
    return _first_match(_CAUSES_IN_WORDS, folded) or _cause_by_codes(text)


def _cause_by_codes(text: str) -> str | None:
    """The cause that a range of ICD-10 codes covers."""
    if not re.search(r"\b[A-Z]\d\d\s?[-–]\s?[A-Z]\d\d\b", text):
        return None
    is_every_code = re.search(r"A00\s?[-–]\s?[U-Z]", text)
    is_age_band = re.search(r"Y\d\d\s?[-–]\s?Y", text)  # SDMX files write ages as Y15-Y19.
    if is_every_code or is_age_band:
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
    return bool(vocabulary.AGE.search(folded)) and not measure_in(text)


@_cached
def names_place(header: str) -> bool:
    """Whether a header is that of a column of places. In their names, words such as Man and Rate mean nothing."""
    folded = fold(header)
    if not vocabulary.PLACE.search(folded):
        return False
    other_topics = (vocabulary.MEASURE, vocabulary.SEX, vocabulary.CAUSE, vocabulary.PERIOD)
    return not any(topic.search(folded) for topic in other_topics)


@_cached
def distinguishing_words(text: str) -> frozenset[str]:
    """The words that could tell one table from another, apart from its sex and period."""
    ignored = (
        _PERIOD,
        _NUMBERED,
        vocabulary.PROVISIONAL,
        vocabulary.BOTH_SEXES,
        vocabulary.MALE,
        vocabulary.FEMALE,
        vocabulary.SEX,
        vocabulary.TOTAL,
    )
    folded = fold(text)
    for pattern in ignored:
        folded = pattern.sub(" ", folded)
    return frozenset(re.findall(r"\w+", folded))
