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

UNITS = (1, 100, 1_000, 10_000, 100_000)
_RATE_OF_MORTALITY = re.compile(r"\bmort\w* rates?\b|\brates? of mort|\brates?$")
_WHOLE_BAND = re.compile(r"\b[n5] ?q ?\(?x|x ?[+,] ?[n5]\b|between (exact )?ages|interval|(five|5).year prob")


class Interpretation(NamedTuple):
    """One way to read a column's numbers: their kind and their unit."""

    kind: str
    """A key of `VALUES`."""
    per: float

    def hazards(self, bands: Bands) -> Floats:
        """The yearly hazard in each band, if the values are read this way."""
        values = bands.values / self.per
        if self.kind == "rate":
            return values
        hazards = hazard(np.minimum(values, 1))
        if self.kind == "probability":
            return hazards / bands.widths
        return hazards

    def __str__(self) -> str:
        name = VALUES[self.kind]
        if int(self.per) == 1:
            return name
        if int(self.per) == 100:
            return f"{name} in per cent"
        return f"{name} per {self.per:,.0f}"


class Question(UserError):
    """Asks the user what a column's values are. Each of the `answers` gives human mortality.

    `contradicts_file` is true when none of them has the unit that was stated.
    """

    def __init__(self, asked: str, answers: list[Interpretation], *, contradicts_file: bool) -> None:
        offers = [f"{answer} (--values {answer.kind} --per {answer.per:.0f})" for answer in answers]
        super().__init__(f"{asked} They could be {', or '.join(offers)}.")
        self.asked = asked
        self.answers = answers
        self.contradicts_file = contradicts_file


def interpret(
    bands: Bands,
    distant: tuple[str, ...],
    reference: Floats | None,
    plausible: Plausible,
    options: ReadOptions,
    caveats: Caveats,
) -> Interpretation:
    """The one way to read the values. If there are several, or none, it raises a `UserError`.

    The labels and the options give the possible ways. These are narrowed by the `reference`, then by custom, and then
    by which are plausible. `reference` holds the hazards that a neighbouring column implies, with NaN for none.
    """
    series = bands.series
    if series.is_own_form and not (options.per or options.values) and bands.values.max() <= 1:
        return Interpretation("yearly-probability", 1)
    near = series.own_labels + series.constant_values
    stated_unit = options.per or _stated_unit(bands, near)
    kinds = [options.values] if options.values else _possible_kinds(bands, near + distant)
    if stated_unit == 100 and not options.per and _are_shown_as_percent(bands, kinds, plausible):
        caveats.note(f"The cells of {series.name} hold fractions, which a spreadsheet can show as per cent.")
        stated_unit = 1
    possible = _interpretations(kinds, stated_unit)

    if reference is not None and len(possible) > 1:
        possible = _closest(possible, bands, reference) or possible
        if len(possible) == 1:
            if len(kinds) > 1 or possible[0].per != 1:
                caveats.note(f"The columns beside it show that {series.name} holds {possible[0]}.")
            return possible[0]

    if _differ_in_kind(possible) and "rate" in kinds:
        possible = _narrowed_by_custom(possible, bands, caveats)

    fitting = _fitting(possible, bands, plausible)
    unit_in_title = _first_unit(distant)
    if fitting_title := [way for way in fitting if way.per == unit_in_title]:
        fitting = fitting_title
        stated_unit = unit_in_title
    if len(fitting) == 1:
        (only,) = fitting
        if only.per != 1 and not stated_unit:
            caveats.note(f"The file gives no unit. Only as {only} does {series.name} look like human mortality.")
        if _differ_in_kind(possible):
            caveats.note(f"By their size, the values in {series.name} are {only}.")
        return only
    if fitting:
        raise _question(bands, possible[0], fitting, plausible, stated_unit)

    # Values that fit nothing may still be meant, if they are labelled, and no other unit would make them fit.
    is_labelled = options.values or series.has_symbol or series.measure == "probability" or series.cause
    has_unit = stated_unit or (is_labelled and np.median(bands.values) <= 1)
    in_any_unit = _fitting(_interpretations(kinds, None), bands, plausible)
    if has_unit and (options.per or not in_any_unit) and not _differ_in_kind(possible):
        return possible[0]
    raise _question(bands, possible[0], in_any_unit, plausible, stated_unit)


def _interpretations(kinds: list[str], unit: float | None) -> list[Interpretation]:
    """Each kind in this unit, or in every usual unit if it is None."""
    units = [unit] if unit else UNITS
    return [Interpretation(kind, per) for kind in kinds for per in units]


def _are_shown_as_percent(bands: Bands, kinds: list[str], plausible: Plausible) -> bool:
    """Whether a workbook's cells under "%" are plausible only as fractions. One that shows 2.3% holds 0.023."""
    if any(isinstance(entry.cell, str) for entry in bands.entries):
        return False
    as_percent = _fitting(_interpretations(kinds, 100), bands, plausible)
    as_fractions = _fitting(_interpretations(kinds, 1), bands, plausible)
    return bool(as_fractions) and not as_percent


def _differ_in_kind(ways: list[Interpretation]) -> bool:
    return len({way.kind for way in ways}) > 1


def _fitting(ways: list[Interpretation], bands: Bands, plausible: Plausible) -> list[Interpretation]:
    """Those of the ways that give plausible hazards."""
    fitting = [way for way in ways if plausible(bands.middles, way.hazards(bands))]
    # A last value of exactly 1 is a certain death, which only a probability over a whole band can be.
    ending_in_certainty = [way for way in fitting if way.kind == "probability" and bands.values[-1] == way.per]
    return ending_in_certainty or fitting


def _narrowed_by_custom(ways: list[Interpretation], bands: Bands, caveats: Caveats) -> list[Interpretation]:
    """Keep only the rates, or only the probabilities, if such a column is usually one of them, and note which."""
    is_rate = _is_presumably_rate(bands)
    if is_rate is None:
        return ways
    is_banded = bands.widths.max() > 1
    if is_rate:
        other_kind = "yearly-probability" if is_banded else "probability"
        read_as = f"rates (m) (--values {other_kind} overrides that)"
    elif is_banded:
        read_as = "probabilities (q)"
    else:
        read_as = "probabilities (q) (--values rate overrides that)"
    caveats.note(f"No symbol says what {bands.series.name} holds. It was read as {read_as}.")
    kept = [way for way in ways if (way.kind == "rate") == is_rate]
    return kept or ways


def _is_presumably_rate(bands: Bands) -> bool | None:
    """Whether a column without a symbol is usually m rather than q. None if either is as likely."""
    series = bands.series
    is_banded = bool(bands.widths.max() > 1)
    is_scaled = bands.values.max() > 1
    # No list of rates ends on exactly 1, or 1,000 per 1,000.
    if bands.values[-1] == bands.values.max() and bands.values[-1] in UNITS:
        return False
    if series.measure == "vague" and is_scaled and not is_banded:
        words = fold(" ".join((*series.descriptions, *dict(series.constants).values())))
        is_one_cause = series.cause not in (None, "all_causes")
        return True if is_one_cause or vocabulary.RATE_WORDS.search(words) else None
    if series.measure == "vague" and not is_banded and _RATE_OF_MORTALITY.search(fold(" ".join(series.own_labels))):
        return None  # Demographers mean m by "rate", and actuaries q.
    if series.measure is None and is_banded:
        return None
    return series.measure == "rate" or (series.measure == "vague" and is_banded)


def _question(
    bands: Bands,
    as_labelled: Interpretation,
    fitting: list[Interpretation],
    plausible: Plausible,
    stated_unit: float | None,
) -> UserError:
    """A question that offers every answer that gives human mortality, or a refusal if there is none."""
    name = bands.series.name
    example = f"{quote(text_of(bands.entries[-1].cell))} at age {bands.starts[-1]}"
    answers = [way for way in fitting if way.kind == "rate" or bands.values.max() <= way.per]
    is_falling = len(bands.values) > 2 and (np.diff(bands.values) <= 0).all()
    if is_falling and _could_be_survivors(bands, plausible):
        answers.append(Interpretation("survivors", 1))

    if answers:
        asked = f"what are the values in {name}, such as {example}, and in what units?"
        contradicts_file = bool(stated_unit) and all(answer.per != stated_unit for answer in answers)
        if contradicts_file:
            asked += f" They do not look like human mortality as {as_labelled}."
        return Question(asked, answers, contradicts_file=contradicts_file)

    as_what = f"as {as_labelled}" if stated_unit else "in any usual unit"
    if is_falling:
        hint = "They fall with age."
    else:
        hint = "If they are risks of death, give their kind and unit (--values, --per)."
    return UserError(
        f"the units of {name} are unknown: its values, such as {example}, do not look like human mortality "
        f"{as_what}. {hint}"
    )


def _could_be_survivors(bands: Bands, plausible: Plausible) -> bool:
    with np.errstate(all="ignore"):
        hazards = np.log(bands.values[:-1] / bands.values[1:]) / bands.widths[:-1]
    return plausible(bands.middles[:-1], hazards)


def _stated_unit(bands: Bands, near: tuple[str, ...]) -> int | None:
    """The unit that the cells themselves, or the labels near them, give."""
    if unit := _unit_in_cells(bands):
        return unit
    for header, value in bands.series.fields + bands.series.constants:
        if fold(header).startswith("metric") and fold(value) == "rate":
            return 100_000  # The Global Burden of Disease study's convention.
    return _first_unit(near)


def _first_unit(texts: tuple[str, ...]) -> int | None:
    for text in texts:
        if unit := labels.unit_in(text):
            return unit
    return None


def _unit_in_cells(bands: Bands) -> int | None:
    """The unit of a sign, % or ‰, that follows every value. A sign after only some of them is refused."""
    # Zero is often written bare.
    endings = {index: text_of(entry.cell)[-1] for index, entry in enumerate(bands.entries) if entry.cell != "0"}
    sign = next((ending for ending in endings.values() if ending in "%‰"), None)
    if sign is None:
        return None
    with_sign = [index for index, ending in endings.items() if ending == sign]
    without_sign = [index for index, ending in endings.items() if ending != sign]
    if without_sign:
        minority = min(without_sign, with_sign, key=len)
        raise bands.refuse(minority[0], "is not in the same unit as the other rows")
    return labels.unit_in(sign)


def _possible_kinds(bands: Bands, all_labels: tuple[str, ...]) -> list[str]:
    """The keys of `VALUES` that the labels allow."""
    series = bands.series
    if series.measure == "rate" and series.has_symbol:
        return ["rate"]
    words = " ".join(map(fold, all_labels))
    if bands.widths.max() <= 1 or _WHOLE_BAND.search(words):
        kinds = ["probability"]
    elif series.cause_label in series.header or vocabulary.YEARLY.search(fold(" ".join(series.own_labels))):
        kinds = ["yearly-probability"]
    else:
        kinds = ["probability", "yearly-probability"]
    if series.measure not in ("probability", "surviving") and not series.is_headed_by_cause:
        kinds.append("rate")
    return kinds


def _closest(ways: list[Interpretation], bands: Bands, reference: Floats) -> list[Interpretation]:
    """The way that matches the reference best, with any that match about as well. Empty if none is close."""
    errors = {}
    for way in ways:
        error = disagreement(way.hazards(bands), reference)
        if error is not None:
            errors[way] = error
    least = min(errors.values(), default=0)
    if least >= 0.1:
        return []
    return [way for way, error in errors.items() if error <= 1.5 * least]
