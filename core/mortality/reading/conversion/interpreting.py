"""Deciding what a column's numbers are, and in what unit, where the labels leave room for doubt."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.conversion.bands import Bands
from core.mortality.reading.conversion.evidence import disagreement
from core.mortality.reading.options import VALUES, Caveats, ReadOptions
from core.mortality.reading.words import labels, vocabulary
from core.mortality.reading.words.vocabulary import fold
from core.mortality.table import hazard
from core.storage.cells.sheet import text_of

Plausible = Callable[[Floats, Floats], bool]
"""Whether these yearly hazards, at these ages, could be what is being looked for."""

_UNITS = (1, 100, 1_000, 10_000, 100_000)
_WHOLE_BAND = re.compile(r"\b[n5] ?q ?\(?x|x ?[+,] ?[n5]\b|between (exact )?ages|interval|(five|5).year prob")


class Interpretation(NamedTuple):
    kind: str
    """A key of VALUES."""
    per: float

    def hazards(self, bands: Bands) -> Floats:
        values = bands.values / self.per
        if self.kind == "rate":
            return values
        return hazard(np.minimum(values, 1)) / (bands.widths if self.kind == "probability" else 1)

    def __str__(self) -> str:
        return VALUES[self.kind] + {1: "", 100: " in per cent"}.get(int(self.per), f" per {self.per:,.0f}")


class Question(UserError):
    """What are these values? Each of the answers gives human mortality."""

    def __init__(self, asked: str, answers: list[Interpretation], *, contradicts_file: bool) -> None:
        offers = (f"{way} (--values {way.kind} --per {way.per:.0f})" for way in answers)
        super().__init__(f"{asked} They could be {', or '.join(offers)}.")
        self.asked, self.answers, self.contradicts_file = asked, answers, contradicts_file


def interpret(
    bands: Bands,
    distant: tuple[str, ...],
    reference: Floats | None,
    plausible: Plausible,
    options: ReadOptions,
    caveats: Caveats,
) -> Interpretation:
    """`reference` holds the hazards that a neighbouring column implies, with NaN where it implies none."""
    series = bands.series
    if series.is_own_form and not (options.per or options.values) and bands.values.max() <= 1:
        return Interpretation("yearly-probability", 1)
    near = (*series.own_labels, *(value for _, value in series.constants))
    stated = options.per or _stated_unit(bands, near)
    kinds = [options.values] if options.values else _kinds(bands, " ".join(map(fold, near + distant)))
    if stated == 100 and not options.per and _are_shown_as_percent(bands, kinds, plausible):
        caveats.note(f"The cells of {series.name} hold fractions, which a spreadsheet can show as per cent.")
        stated = 1
    ways = _ways(kinds, stated)

    if reference is not None and len(ways) > 1 and (closest := _closest(ways, bands, reference)):
        ways = closest
        if len(ways) == 1:
            if len(kinds) > 1 or ways[0].per != 1:
                caveats.note(f"The columns beside it show that {series.name} holds {ways[0]}.")
            return ways[0]

    if _differ_in_kind(ways) and "rate" in kinds and (is_rate := _is_presumably_rate(bands, caveats)) is not None:
        ways = [way for way in ways if (way.kind == "rate") == is_rate] or ways
    fits = _fitting(ways, bands, plausible)
    titled = next(filter(None, map(labels.unit_in, distant)), None)
    if titled and any(way.per == titled for way in fits):
        fits, stated = [way for way in fits if way.per == titled], titled
    if len(fits) == 1:
        if fits[0].per != 1 and not stated:
            caveats.note(f"The file gives no unit. Only as {fits[0]} does {series.name} look like human mortality.")
        if _differ_in_kind(ways):
            caveats.note(f"By their size, the values in {series.name} are {fits[0]}.")
        return fits[0]

    # Values that fit nothing may still be meant, if they are labelled, and no other unit would make them fit.
    is_labelled = options.values or series.has_symbol or series.measure == "probability" or series.cause
    has_unit = stated or (is_labelled and np.median(bands.values) <= 1)
    rivals = fits or (not options.per and _fitting(_ways(kinds, None), bands, plausible))
    if has_unit and not rivals and not _differ_in_kind(ways):
        return ways[0]
    raise _question(bands, ways, fits or _fitting(_ways(kinds, None), bands, plausible), plausible, stated)


def _ways(kinds: list[str], unit: float | None) -> list[Interpretation]:
    return [Interpretation(kind, per) for kind in kinds for per in ([unit] if unit else _UNITS)]


def _are_shown_as_percent(bands: Bands, kinds: list[str], plausible: Plausible) -> bool:
    """A workbook's cell that shows 2.3% holds 0.023."""
    is_stored = not any(isinstance(entry.cell, str) for entry in bands.entries)
    as_stated, as_fractions = (_fitting(_ways(kinds, unit), bands, plausible) for unit in (100, 1))
    return is_stored and bool(as_fractions) and not as_stated


def _differ_in_kind(ways: list[Interpretation]) -> bool:
    return len({way.kind for way in ways}) > 1


def _fitting(ways: list[Interpretation], bands: Bands, plausible: Plausible) -> list[Interpretation]:
    middles = bands.starts + (bands.widths - 1) / 2
    fits = [way for way in ways if plausible(middles, way.hazards(bands))]
    # Only over a whole band, the last, is death certain.
    certain = [way for way in fits if way.kind == "probability" and bands.values[-1] == way.per]
    return certain or fits


def _is_presumably_rate(bands: Bands, caveats: Caveats) -> bool | None:
    """Where no symbol says which it is. A life table's own column is q. None if either is as likely."""
    series = bands.series
    is_banded, is_scaled = bands.widths.max() > 1, bands.values.max() > 1
    # No list of rates ends on exactly 1, or 1,000 per 1,000.
    if bands.values[-1] == bands.values.max() and bands.values[-1] in _UNITS:
        is_rate = False
    elif series.measure == "vague" and is_scaled and not is_banded:
        words = fold(" ".join((*series.descriptions, *dict(series.constants).values())))
        if series.cause in (None, "all_causes") and not vocabulary.RATE_WORDS.search(words):
            return None
        is_rate = True
    elif series.measure is None and is_banded:
        return None
    else:
        is_rate = series.measure == "rate" or (series.measure == "vague" and bool(is_banded))
    if_not_rate = "yearly-probability" if is_banded else "probability"
    what, other = ("rates (m)", if_not_rate) if is_rate else ("probabilities (q)", "rate")
    hint = f" (--values {other} overrides that)" if is_rate or not is_banded else ""
    caveats.note(f"No symbol says what {series.name} holds. It was read as {what}{hint}.")
    return is_rate


def _question(
    bands: Bands, ways: list[Interpretation], fits: list[Interpretation], plausible: Plausible, stated: float | None
) -> UserError:
    """It offers every answer that gives human mortality, and no other."""
    name = bands.series.name
    example = f"{quote(text_of(bands.entries[-1].cell))} at age {bands.starts[-1]}"
    fits = [way for way in fits if way.kind == "rate" or bands.values.max() <= way.per]
    with np.errstate(all="ignore"):
        as_survivors = np.log(bands.values[:-1] / bands.values[1:]) / bands.widths[:-1]
    is_falling = len(bands.values) > 2 and (np.diff(bands.values) <= 0).all()
    if is_falling and plausible(bands.starts[:-1] + (bands.widths[:-1] - 1) / 2, as_survivors):
        fits.append(Interpretation("survivors", 1))
    if fits:
        is_misstated = bool(stated) and all(way.per != stated for way in fits)
        why = f" They do not look like human mortality as {ways[0]}." if is_misstated else ""
        asked = f"what are the values in {name}, such as {example}, and in what units?{why}"
        return Question(asked, fits, contradicts_file=is_misstated)
    as_what = f"as {ways[0]}" if stated else "in any usual unit"
    way_on = (
        "They fall with age" if is_falling else "If they are risks of death, give their kind and unit (--values, --per)"
    )
    return UserError(
        f"the units of {name} are unknown: its values, such as {example}, do not look like human mortality "
        f"{as_what}. {way_on}."
    )


def _stated_unit(bands: Bands, near: tuple[str, ...]) -> int | None:
    # Zero is often written bare.
    signs = {index: text_of(entry.cell)[-1] for index, entry in enumerate(bands.entries) if entry.cell != "0"}
    if sign := next((sign for sign in signs.values() if sign in "%‰"), None):
        marked = [index for index in signs if signs[index] == sign]
        others = [index for index in signs if signs[index] != sign]
        if others:
            raise bands.refuse(min(others, marked, key=len)[0], "is not in the same unit as the other rows")
        return labels.unit_in(sign)
    settings = (*bands.series.fields, *bands.series.constants)
    if any(fold(key).startswith("metric") and fold(value) == "rate" for key, value in settings):
        return 100_000  # The Global Burden of Disease study's convention.
    return next(filter(None, map(labels.unit_in, near)), None)


def _kinds(bands: Bands, words: str) -> list[str]:
    series = bands.series
    kinds = ["probability"]
    if bands.widths.max() > 1 and not _WHOLE_BAND.search(words):
        is_yearly = series.cause_label in series.header or vocabulary.YEARLY.search(fold(" ".join(series.own_labels)))
        kinds = ["yearly-probability"] if is_yearly else ["probability", "yearly-probability"]
    if series.measure == "rate" and series.has_symbol:
        return ["rate"]
    return kinds if series.measure in ("probability", "surviving") or series.is_headed_by_cause else [*kinds, "rate"]


def _closest(ways: list[Interpretation], bands: Bands, reference: Floats) -> list[Interpretation]:
    """The way that matches the reference best, with any that match it about as well."""
    errors = {way: error for way in ways if (error := disagreement(way.hazards(bands), reference)) is not None}
    least = min(errors.values(), default=0)
    return [way for way, error in errors.items() if least < 0.1 and error <= 1.5 * least]
