"""What the headers of a pasted block say: whose figures each column holds, and in what unit."""

from collections.abc import Sequence
from typing import NamedTuple

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.typed import Kind
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import Cause, Sex

Place = tuple[Sex, Cause]
_LETTERS: dict[str, Sex] = {"m": "male", "f": "female"}
_KINDS: dict[str | None, Kind | None] = {None: None, "vague": None, "rate": "rate", "probability": "probability"}


class Headings(NamedTuple):
    places: list[Place | None]
    """None for both sexes together, beside a sex of its own."""
    kind: Kind | None
    per: int | None


def is_total(text: str) -> bool:
    return bool(vocabulary.TOTAL.fullmatch(fold(text))) or fold(text) == "all ages"


def read_headings(headers: Sequence[str], places: Sequence[Place], shown: Sex) -> Headings:
    """The first header is the ages'. A lone column that names no sex is that of the one `shown`.

    No column is placed by its position: what the headers do not settle is refused.
    """
    figures = headers[1:]
    letters = _LETTERS if set(map(fold, figures)) >= set(_LETTERS) else {}
    sexes = [letters.get(fold(text)) or labels.sex_in(text) for text in figures]
    is_by_sex = bool({"male", "female"} & set(sexes))
    found: list[Place | None] = []
    for text, sex in zip(figures, sexes, strict=True):
        if is_by_sex and (sex == "both" or is_total(text)) and ("both", "all_causes") not in places:
            found.append(None)
            continue
        wanted = (sex or (None if is_by_sex else shown), labels.cause_in(text) or "all_causes")
        place = next((place for place in places if place == wanted), None)
        if place is None or place in found:
            raise UserError(f"the column {quote(text)} has no place of its own here.")
        found.append(place)
    telling = [headers[0], *(text for text in figures if fold(text) not in letters)]
    measures = {next(iter(labels.symbols_in(text)), None) or labels.measure_named(text) for text in telling}
    kinds, units = {_KINDS.get(m) for m in measures} - {None}, set(map(labels.unit_in, telling)) - {None}
    if not measures <= _KINDS.keys() or len(kinds) > 1 or len(units) > 1:
        raise UserError("the headers are not those of death rates, or of probabilities, in one unit.")
    return Headings(found, next(iter(kinds), None), next(iter(units), None))
