"""A series' distant labels: its titles, the settings in its footer, and the names of its sheet and its file."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeVar

from core.mortality.reading.candidates.series import Surroundings
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold

_Found = TypeVar("_Found")
_LONGEST_SETTING_NAME = 45
_SETTING_TOPICS = (vocabulary.SEX, vocabulary.CAUSE, vocabulary.PERIOD, vocabulary.PER)


def distant_labels(surroundings: Surroundings, file_name: str) -> tuple[str, ...]:
    """The labels that apply to a whole block, the nearest first."""
    return _distant_labels(surroundings.titles, surroundings.footer, surroundings.sheet.name, file_name)


@lru_cache(maxsize=256)
def _distant_labels(
    titles: tuple[str, ...], footer: tuple[str, ...], sheet_name: str, file_name: str
) -> tuple[str, ...]:
    settings = [line for line in footer if _describes_table(line)]
    file_stem = re.sub(r"\.\w{2,4}$", "", file_name)
    texts = [*titles, *settings, sheet_name, file_stem]
    if not any(map(labels.symbols_in, texts)) and (symbol := _symbol_in_footer(footer)):
        texts.append(symbol)
    return tuple(text for text in texts if _could_be_label(text))


def _describes_table(footer_line: str) -> bool:
    """Whether the line is a setting such as "Sex: Female". The rest of a footer is commentary."""
    name = setting_name(footer_line)
    return name != "" and any(topic.search(name) for topic in _SETTING_TOPICS)


def _symbol_in_footer(footer: tuple[str, ...]) -> str | None:
    """A footer that mentions q or m, and no other symbol, is saying what the table holds."""
    measures = {measure for line in footer for measure in labels.symbols_in(line)}
    if measures == {"rate"}:
        return "mx"
    if measures == {"probability"}:
        return "qx"
    return None


def _could_be_label(text: str) -> bool:
    if 0 < len(text) <= labels.LONGEST:
        return True
    return bool(vocabulary.CAUSE.search(setting_name(text)))  # A list of causes may be of any length.


def setting_name(line: str) -> str:
    """The folded name in a line such as "Sex: Female". It is empty if the line is no setting."""
    name, colon, _ = line.partition(":")
    return fold(name) if colon and len(name) <= _LONGEST_SETTING_NAME else ""


def first_found(read: Callable[[str], _Found | None], texts: Iterable[str]) -> _Found | None:
    """The first thing that `read` finds in the texts, passing over those that are too long to be labels."""
    for text in texts:
        if len(text) <= labels.LONGEST and (found := read(text)):
            return found
    return None
