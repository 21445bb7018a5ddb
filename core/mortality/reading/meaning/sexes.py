"""The sex of each series whose own labels do not give it in words."""

import re
from collections.abc import Sequence
from functools import lru_cache

from core.mortality.reading.candidates.series import Series
from core.mortality.reading.meaning.distant import distant_labels, first_found
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import Sex

_TOTAL_LETTER = "t"


def settle_sexes(found: list[Series], file_name: str) -> None:
    """Fill in sexes from letters such as M and F, from words for a total, or from the distant labels."""
    unsettled = [series for series in found if series.sex is None]
    if not _any_single_sex(found) or any(map(_sex_field_values, unsettled)):
        _read_letters(found)
    # Where some columns name their sex, a title does not speak for those that do not.
    is_by_sex = _any_single_sex(found)
    for series in found:
        if series.sex is not None:
            continue
        if not is_by_sex:
            series.sex = _distant_sex(series, file_name)
        elif _is_total(series):
            series.sex = "both"


def _any_single_sex(found: list[Series]) -> bool:
    return any(series.sex in ("male", "female") for series in found)


def _distant_sex(series: Series, file_name: str) -> Sex | None:
    sex = first_found(labels.sex_in, distant_labels(series.surroundings, file_name))
    if sex is None and vocabulary.TOTAL.fullmatch(fold(series.sheet.name)):
        return "both"
    return sex


def _is_total(series: Series) -> bool:
    texts = series.descriptions
    if "" in texts:  # A subtotal leaves its field blank, and says what it is in another column.
        texts += series.constant_values
    return any(vocabulary.TOTAL.search(fold(text)) for text in texts)


@lru_cache(maxsize=256)
def _heads_sexes(header: str) -> bool:
    return bool(vocabulary.SEX.search(fold(header)))


def _sex_field_values(series: Series) -> list[str]:
    return [value for header, value in series.fields if _heads_sexes(header)]


def _sex_labels(series: Series) -> Sequence[str]:
    """The labels in which a letter may be a sex. Where there is a column of sexes, a letter elsewhere is not."""
    return _sex_field_values(series) or series.descriptions


def _read_letters(found: list[Series]) -> None:
    letters_of_each = [_letters_of(series) for series in found]
    pair = _letter_pair(found, set().union(*letters_of_each))
    if pair is None:
        return
    male_letter, female_letter = pair
    sexes: dict[str, Sex] = {male_letter: "male", female_letter: "female", _TOTAL_LETTER: "both"}
    for series, letters in zip(found, letters_of_each, strict=True):
        sex_letters = letters.intersection(sexes)
        if series.sex or len(sex_letters) != 1:
            continue
        (letter,) = sex_letters
        series.sex = sexes[letter]
        series.distinguishing_words -= sex_letters
        if series.header == ("m",) and "m" in _sex_labels(series):  # It was taken for the symbol of a death rate.
            series.measure = None
            series.has_symbol = False


def _letter_pair(found: list[Series], letters_seen: set[str]) -> tuple[str, str] | None:
    """The letters that this sheet uses for male and female. Only in a column of sexes is one of them enough."""
    for pair in vocabulary.SEX_LETTERS:
        if letters_seen.issuperset(pair):
            return pair
    if any(value in ("M", "F", "m", "f") for series in found for value in _sex_field_values(series)):
        return "m", "f"
    return None


def _letters_of(series: Series) -> set[str]:
    return {letter for label in _sex_labels(series) for letter in _lone_letters(label)}


@lru_cache(maxsize=4096)
def _lone_letters(label: str) -> list[str]:
    """The letters that stand alone in a short label, or follow a symbol, as in "qxf"."""
    if len(label) >= 12:
        return []
    return re.findall(r"(?:\b|(?<=\b[qml]x))[a-z]\b", fold(label))
