"""Text for a patient. It is English, and it remembers how it was made, so that it can be said in another language.

    GAIN = message("{time} more life, on average.")
    GAIN.format(time=length_of_time(213))          # "7 months more life, on average."

A phrase is a `str`, so English needs no further step. Anything else that is done to it, such as `+` or an f-string,
gives an ordinary `str`, which stays as it is in every language. That is right only for what a user typed.
"""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any, Self

from core.base import words


class Language:
    """How one language writes each part of a phrase. This class is English."""

    code = "en"
    name = "English"
    """What the language calls itself."""

    def sentence(self, english: str) -> str:
        """A message, with its places still empty."""
        return english

    def sentence_for(self, count: int, one: str, many: str) -> str:
        """The form of a message that suits this count."""
        return one if count == 1 else many

    def number(self, value: float, places: int) -> str:
        """A number with at most this many decimals."""
        return f"{round(value, places):,.10g}"

    def per_cent(self, share: float, places: int) -> str:
        """A share as a percentage, with at most this many decimals."""
        return f"{self.number(100 * share, places)}%"

    def time(self, amount: float, unit: str) -> str:
        """So many of a "day", "week", "month" or "year"."""
        return words.count(amount, unit)

    def listed(self, names: Sequence[str]) -> str:
        """The names as a sentence lists them."""
        return words.listed(names)

    def date(self, day: date) -> str:
        """A date with its month in words."""
        return words.long_date(day)

    def say(self, text: object) -> str:
        """A phrase or a whole number in this language. Any other text comes back as it is."""
        if isinstance(text, Phrase):
            return text.write(self)
        if isinstance(text, int):
            return self.number(text, 0)
        return str(text)


ENGLISH = Language()


class Phrase(str):
    """English text, with the function that writes it in any language."""

    write: Callable[[Language], str]

    def __new__(cls, write: Callable[[Language], str]) -> Self:
        phrase = super().__new__(cls, write(ENGLISH))
        phrase.write = write
        return phrase

    def format(self, *unnamed: object, **places: object) -> "Phrase":
        """The phrase with its named places filled."""
        return Phrase(lambda language: _filled(self.write(language), places, language))

    def __reduce__(self) -> tuple[Any, ...]:
        # A copy is plain English. Python could not rebuild a phrase from its text alone.
        return str, (str(self),)


class Counted:
    """A message that has a form for one and a form for many. Its place `{count}` decides between them."""

    def __init__(self, one: str, many: str) -> None:
        self._one = one
        self._many = many

    def format(self, count: int, **places: object) -> Phrase:
        """The form for this count, with its named places filled."""

        def write(language: Language) -> str:
            sentence = language.sentence_for(count, self._one, self._many)
            return _filled(sentence, {"count": count, **places}, language)

        return Phrase(write)


def _filled(sentence: str, places: dict[str, object], language: Language) -> str:
    return sentence.format_map({name: language.say(value) for name, value in places.items()})


def message(english: str) -> Phrase:
    """A whole sentence or name, which may have named places. Give it as a literal, so that it can be extracted."""
    return Phrase(lambda language: language.sentence(english))


def number(value: float, places: int = 1) -> Phrase:
    """A number with at most this many decimals."""
    return Phrase(lambda language: language.number(value, places))


def percentage(share: float, places: int = 0) -> Phrase:
    """A share such as 0.081 as "8.1%"."""
    return Phrase(lambda language: language.per_cent(share, places))


def amount_of_time(amount: float, unit: str) -> Phrase:
    """So many of a "day", "week", "month" or "year"."""
    return Phrase(lambda language: language.time(amount, unit))


def length_of_time(days: float) -> Phrase:
    """A day or more, in the unit that suits it: "7 months"."""
    unit, _ = words.unit_for(days)
    return amount_of_time(words.in_own_unit(days), unit)


def date_in_words(day: date) -> Phrase:
    """A date with its month in words."""
    return Phrase(lambda language: language.date(day))


def all_of(names: Sequence[str]) -> Phrase:
    """The names as a sentence lists them: "a statin and stopping smoking"."""
    return Phrase(lambda language: language.listed([language.say(name) for name in names]))


def in_a_row(items: Sequence[str], between: str) -> Phrase:
    """Whole sentences or separate facts, one after another, with only a space or a mark between them."""
    return Phrase(lambda language: between.join(language.say(item) for item in items))


def with_a_capital(text: str) -> Phrase:
    """A name as it starts a line."""

    def write(language: Language) -> str:
        said = language.say(text)
        return said[:1].upper() + said[1:]

    return Phrase(write)
