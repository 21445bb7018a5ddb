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
"""A column of the grid that is pasted into."""

_SEX_LETTERS: dict[str, Sex] = {"m": "male", "f": "female"}
_KINDS_BY_MEASURE: dict[str | None, Kind | None] = {
    None: None,
    "vague": None,
    "rate": "rate",
    "probability": "probability",
}


class Headings(NamedTuple):
    """What the headers say. `kind` and `per` are None where they do not give the measure or the unit."""

    places: list[Place | None]
    """Where each column of figures goes. None leaves out a column for both sexes that stands beside single sexes."""
    kind: Kind | None
    per: int | None


def is_total(text: str) -> bool:
    """Whether a label is only a word for a total, such as "Total" or "All ages"."""
    folded = fold(text)
    return bool(vocabulary.TOTAL.fullmatch(folded)) or folded == "all ages"


def read_headings(headers: Sequence[str], places: Sequence[Place], shown: Sex) -> Headings:
    """Match each header to one of the `places`. The first header is the ages'.

    If no column names a sex, the figures are those of the sex that is `shown`. No column is placed by its position:
    what the headers do not settle is refused.
    """
    figure_headers = headers[1:]
    # M means men only beside F. Alone, it may be the symbol for a death rate.
    has_both_letters = {fold(header) for header in figure_headers} >= set(_SEX_LETTERS)
    sex_letters = _SEX_LETTERS if has_both_letters else {}
    sexes = [sex_letters.get(fold(header)) or labels.sex_in(header) for header in figure_headers]
    targets = _targets(figure_headers, sexes, places, shown)
    worded_headers = [header for header in figure_headers if fold(header) not in sex_letters]
    kind, per = _kind_and_unit([headers[0], *worded_headers])
    return Headings(targets, kind, per)


def _targets(
    headers: Sequence[str], sexes: Sequence[Sex | None], places: Sequence[Place], shown: Sex
) -> list[Place | None]:
    is_by_sex = "male" in sexes or "female" in sexes
    targets: list[Place | None] = []
    for header, sex in zip(headers, sexes, strict=True):
        is_both_sexes = is_by_sex and (sex == "both" or is_total(header))
        if is_both_sexes and ("both", "all_causes") not in places:
            targets.append(None)
            continue
        if sex is None and not is_by_sex:
            sex = shown
        cause = labels.cause_in(header) or "all_causes"
        place = next((place for place in places if place == (sex, cause)), None)
        if place is None or place in targets:
            raise UserError(f"the column {quote(header)} has no place of its own here.")
        targets.append(place)
    return targets


def _kind_and_unit(headers: Sequence[str]) -> tuple[Kind | None, int | None]:
    measures = {labels.measure_in(header) for header in headers}
    kinds = {_KINDS_BY_MEASURE.get(measure) for measure in measures} - {None}
    units = {labels.unit_in(header) for header in headers} - {None}
    are_all_risks = measures <= _KINDS_BY_MEASURE.keys()
    if not are_all_risks or len(kinds) > 1 or len(units) > 1:
        raise UserError("the headers are not those of death rates, or of probabilities, in one unit.")
    return next(iter(kinds), None), next(iter(units), None)
