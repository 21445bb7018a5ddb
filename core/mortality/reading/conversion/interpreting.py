"""Deciding what a column's numbers are, and in what unit, where the labels leave room for doubt."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.conversion.bands import Bands
from core.mortality.reading.options import VALUES, ReadOptions, Remarks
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


def interpret(
    bands: Bands,
    distant: tuple[str, ...],
    reference: Floats | None,
    plausible: Plausible,
    options: ReadOptions,
    remarks: Remarks,
) -> Interpretation:
    """`reference` holds the hazards that a neighbouring column implies, with NaN where it implies none."""
    series = bands.series
    if series.is_own_form and not (options.per or options.values) and bands.values.max() <= 1:
        return Interpretation("yearly-probability", 1)
    near = (*series.own_labels, *(value for _, value in series.constants))
    stated = options.per or _stated_unit(bands, near)
    kinds = [options.values] if options.values else _kinds(bands, " ".join(map(fold, near + distant)))
    if stated == 100 and not options.per and _are_shown_as_percent(bands, kinds, plausible):
        remarks.note(f"The cells of {series.name} hold fractions, which a spreadsheet can show as per cent.")
        stated = 1
    ways = _ways(kinds, stated)

    if reference is not None and len(ways) > 1 and (best := _closest(ways, bands, reference)):
        if len(kinds) > 1 or best.per != 1:
            remarks.note(f"The columns beside it show that {series.name} holds {best}.")
        return best

    if len(kinds) > 1 and "rate" in kinds:
        is_rate = _is_presumably_rate(bands, remarks)
        ways = [way for way in ways if (way.kind == "rate") == is_rate]
    fits = _fitting(ways, bands, plausible)
    titled = next(filter(None, map(labels.unit_in, distant)), None)
    if titled and any(way.per == titled for way in fits):
        fits, stated = [way for way in fits if way.per == titled], titled
    if len(fits) == 1:
        if fits[0].per != 1 and not stated:
            remarks.note(f"The file gives no unit. Only as {fits[0]} does {series.name} look like human mortality.")
        if _differ_in_kind(ways):
            remarks.note(f"By their size, the values in {series.name} are {fits[0]}.")
        return fits[0]

    # Values that fit nothing may still be meant, if they are labelled, and no other unit would make them fit.
    is_labelled = options.values or series.has_symbol or series.measure == "probability" or series.cause
    has_unit = stated or (is_labelled and np.median(bands.values) <= 1)
    rivals = fits or (not options.per and _fitting(_ways(kinds, None), bands, plausible))
    if has_unit and not rivals and not _differ_in_kind(ways):
        return ways[0]
    raise _question(bands, ways, fits, is_stated=bool(stated))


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


def _is_presumably_rate(bands: Bands, remarks: Remarks) -> bool:
    """Where nothing says which it is. A life table's own column is q; rates come per thousands, or in bands."""
    series = bands.series
    is_like_rates = bands.widths.max() > 1 or bands.values.max() > 1
    # No list of rates ends on exactly 1, or 1,000 per 1,000.
    ends_certain = bands.values[-1] == bands.values.max() and bands.values[-1] in _UNITS
    is_rate = not ends_certain and (series.measure == "rate" or (series.measure == "vague" and bool(is_like_rates)))
    what, other = ("rates (m)", "probability") if is_rate else ("probabilities (q)", "rate")
    remarks.note(f"No symbol says what {series.name} holds. It was read as {what} (--values {other} overrides that).")
    return is_rate


def _question(bands: Bands, ways: list[Interpretation], fits: list[Interpretation], *, is_stated: bool) -> UserError:
    name, left = bands.series.name, fits or ways
    example = f"{quote(text_of(bands.entries[-1].cell))} at age {bands.starts[-1]}"
    if _differ_in_kind(left) and len({way.per for way in left}) == 1:
        return UserError(
            f"are the values in {name}, such as {example}, probabilities over a whole band of ages or yearly "
            "ones? Say which (--values probability or --values yearly-probability)."
        )
    if is_stated:
        why = f"do not look like human mortality as {ways[0]}"
    elif fits:
        why = "could be human mortality in more than one unit"
    else:
        why = "do not look like human mortality in any usual unit"
    return UserError(
        f"the units of {name} are unknown: its values, such as {example}, {why}. "
        "If they are risks of death, give the unit (--per 1, 100, 1000 or 100000)."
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


def disagreement(hazards: Floats, reference: Floats) -> float | None:
    """The typical log ratio over the deadliest third of the ages, where q and m differ most and rounding least."""
    both = np.isfinite(hazards) & np.isfinite(reference) & (hazards > 0) & (reference > 0)
    if both.sum() < 3:
        return None
    ratios = abs(np.log(hazards[both]) - np.log(reference[both]))[np.argsort(reference[both])]
    return float(np.median(ratios[-max(len(ratios) // 3, 3) :]))


def _closest(ways: list[Interpretation], bands: Bands, reference: Floats) -> Interpretation | None:
    errors = {way: error for way in ways if (error := disagreement(way.hazards(bands), reference)) is not None}
    best = min(errors, key=errors.__getitem__, default=None)
    return best if best and errors[best] < 0.1 else None
