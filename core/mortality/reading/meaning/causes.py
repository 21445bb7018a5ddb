"""Which cause of death a series counts."""

from functools import lru_cache
from statistics import median
from typing import NamedTuple

from core.mortality.reading.candidates.series import Series
from core.mortality.reading.meaning.distant import setting_name
from core.mortality.reading.meaning.sizes import smallest_readings
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold


class LabelledCause(NamedTuple):
    """A cause, as `labels.cause_in` names it, and the label that gave it."""

    cause: str | None
    label: str


_NO_CAUSE = LabelledCause(None, "")


def cause_of(series: Series, distant: tuple[str, ...]) -> LabelledCause:
    """The cause that the series' own labels name or, failing that, its distant ones."""
    own = _cause_in_labels(series.header + series.spanning, series.fields + series.constants)
    if own.cause:
        return own
    cause, label = _distant_cause(distant)
    # A life table is of all causes, though its title may mention a pandemic, or the illness of its people.
    is_mentioned_only = cause in ("another", "part") and label in distant and vocabulary.LIFE_TABLE.search(fold(label))
    return LabelledCause(None if is_mentioned_only else cause, label)


@lru_cache(maxsize=4096)
def _cause_in_labels(headers: tuple[str, ...], fields: tuple[tuple[str, str], ...]) -> LabelledCause:
    named_texts = [("", header) for header in headers]
    named_texts += [(fold(name), value) for name, value in fields if not labels.names_place(name)]
    for name, text in named_texts:
        cause = labels.cause_in(text)
        if text and _heads_causes(name):
            if cause in (None, "other") and vocabulary.TOTAL.fullmatch(fold(text)):
                return LabelledCause("all_causes", text)
            # Whatever stands under "Cause" is one, even if its name is unknown here.
            return LabelledCause(cause or "another", text)
        # In any other field, "Other" is a group of people.
        if cause and (cause != "other" or text in headers):
            return LabelledCause(cause, text)
    return _NO_CAUSE


def _heads_causes(folded_name: str) -> bool:
    """Whether a field holds the names of causes. "Cause code" does not."""
    return bool(vocabulary.CAUSE.search(folded_name)) and not vocabulary.CODE.fullmatch(folded_name.split()[-1])


@lru_cache(maxsize=256)
def _distant_cause(distant: tuple[str, ...]) -> LabelledCause:
    settings = tuple((setting_name(text), text.partition(":")[2].strip()) for text in distant)
    in_settings = _cause_in_labels((), settings)
    if in_settings.cause:
        return in_settings
    for text in distant:
        cause = labels.cause_in(text)
        if cause not in (None, "other"):
            return LabelledCause(cause, text)
    return _NO_CAUSE


def recognise_listings(found: list[Series]) -> None:
    """Mark the columns of a listing like those of Finegold et al.: age, cardiovascular and other risk, with no header.

    Two sexes without a header have the same shape, but their risks are much closer to each other.
    """
    by_block: dict[int, list[Series]] = {}
    for series in found:
        by_block.setdefault(id(series.surroundings), []).append(series)
    for block in by_block.values():
        if len(block) != 2 or any(series.own_labels for series in block):
            continue
        left, right = block
        pairs = zip(smallest_readings(left), smallest_readings(right), strict=False)
        ratios = [left_value / right_value for left_value, right_value in pairs if right_value]
        if ratios and median(ratios) < 0.6:
            left.cause = "cardiovascular"
            right.cause = "other"
            left.measure = "probability"
            right.measure = "probability"
