"""Saying which of a file's tables was read, and what was left out."""

from datetime import date

from core.base.number_text import quote
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice.candidate import LABEL_SEPARATOR, Candidate
from core.mortality.reading.choice.ranking import could_be_risks
from core.mortality.reading.conversion.bands import values_by_age
from core.mortality.reading.options import Caveats, ReadOptions
from core.mortality.reading.words import labels
from core.mortality.table import SEXES, Sex

_MOST_PASSED_OVER = 4
_MOST_AGES = 0.8
"""The share of ages at which a comparison of two columns must hold."""


def by_sex(candidate: Candidate, options: ReadOptions, caveats: Caveats) -> dict[Sex, Series]:
    """The series to read for each sex. One that names no sex is given one or left out, and a caveat says which."""
    named = {sex: candidate.series[sex] for sex in SEXES if sex in candidate.series}
    unnamed = candidate.series.get(None)
    if unnamed is None:
        return named
    if not named:
        if options.sex is None:
            caveats.note("The file names no sex, so the table serves both (--sex names one).")
        return {options.sex or "both": unnamed}
    name = _name_apart_from(unnamed, next(iter(named.values())))
    if set(named) == {"male", "female"} and _lies_between(unnamed, named["male"], named["female"], options):
        caveats.note(f"The values in {name} lie between the men's and the women's, so they serve both sexes.")
        return {**named, "both": unnamed}
    caveats.warn(f"{name} names no sex, unlike the others, and was left out.")
    return named


def _name_apart_from(series: Series, other: Series) -> str:
    """A name for a series that may share its column with the other."""
    own_values = [value for _, value in series.fields if value not in other.own_labels]
    if own_values:
        return f"the group of rows marked {quote(' '.join(own_values), 60)}"
    return series.name


def _lies_between(series: Series, men: Series, women: Series, options: ReadOptions) -> bool:
    values = values_by_age(series, options)
    male_values = values_by_age(men, options)
    female_values = values_by_age(women, options)
    between_count = 0
    for age in values.keys() & male_values.keys() & female_values.keys():
        low, high = sorted((male_values[age], female_values[age]))
        if low <= values[age] <= high:
            between_count += 1
    return series.measure == men.measure and between_count > _MOST_AGES * len(male_values)


def say_what_was_read(candidate: Candidate, read: dict[Sex, Series], options: ReadOptions, caveats: Caveats) -> None:
    """Note the table's place and period. Each column's sex and measure are noted when it is converted."""
    place = _place_or_group(candidate, next(iter(read.values())))
    caveats.note(f"Place or group: {place}. Period: {candidate.period or 'not named'}.")
    for series in read.values():
        (first_row, *_), age_column, _ = series.strips[0]
        cells = [row[age_column] for row in series.sheet.rows[: first_row + 1]]
        if series.header and cells in (["", 1], ["", "1"]):
            caveats.warn("Its ages have no header, and start at 1. If they are only row numbers, each is a year out.")
        if series.cause_label and series.cause is None:
            caveats.warn(f"It was read as all causes, being a life table, despite {quote(series.cause_label, 70)}.")
    for sheet in dict.fromkeys(series.sheet for series in read.values()):
        for caveat in sheet.caveats:
            caveats.note(caveat)
        if sheet.is_hidden and not options.sheet:
            caveats.warn(f"The sheet {quote(sheet.name)} is hidden in the workbook.")


def _place_or_group(candidate: Candidate, series: Series) -> str:
    label_parts = [part for part in candidate.label.split(LABEL_SEPARATOR) if part and part != str(candidate.period)]
    if names := dict.fromkeys([*series.places, *label_parts]):
        return ", ".join(quote(name, 90) for name in names)
    top_title = series.surroundings.titles[-1:]
    constants = [value for value in series.constant_values if len(value) > 2]
    if hints := [*top_title, *constants][:3]:
        return "that of " + ", ".join(quote(hint, 120) for hint in hints)
    return "not named"


def say_what_was_passed_over(faults: dict[Series, str], caveats: Caveats) -> None:
    """Name the first few. It is a warning if the labels called them risks of death, or a group of people."""
    for series, fault in list(faults.items())[:_MOST_PASSED_OVER]:
        say = caveats.warn if series.measure or series.fields else caveats.note
        rows = f" for {quote(' '.join(value for _, value in series.fields), 60)}" if series.fields else ""
        say(f"{series.name}{rows} was passed over, since it {fault}.")


def warn_of_omissions(
    candidate: Candidate, read: dict[Sex, Series], found: list[Series], options: ReadOptions, caveats: Caveats
) -> None:
    """Mention what the file has besides the series that were `read`. `found` has its blank series too."""
    risks = [series for series in found if series.is_blank or could_be_risks(series)]
    _warn_of_missing_sexes(read, risks, options, caveats)
    _warn_of_lookalikes(read, risks, options, caveats)
    _note_single_causes(read, risks, options, caveats)
    _warn_of_newer_period(candidate, risks, options, caveats)


def _warn_of_missing_sexes(
    read: dict[Sex, Series], risks: list[Series], options: ReadOptions, caveats: Caveats
) -> None:
    for sex in ("male", "female"):
        theirs = [series for series in risks if series.sex == sex]
        if not theirs or sex in read or options.sex in read:
            continue
        people = SEXES[sex].lower()
        if all(series.is_blank for series in theirs):
            caveats.warn(f"The file mentions {people}, but gives no numbers for them.")
        else:
            caveats.warn(f"The file mentions {people}, but theirs are not in this table.")


def _warn_of_lookalikes(read: dict[Sex, Series], risks: list[Series], options: ReadOptions, caveats: Caveats) -> None:
    """Warn of a similar column that lost only for want of a word. The Rate in "Rate Hill" proves nothing."""
    if options.select or options.value_column is not None:
        return
    unlabelled = [other for other in risks if other.measure is None and not other.cause]
    for series in read.values():
        if series.has_symbol or series.measure is None:
            continue
        beside = [other for other in unlabelled if other.shares_rows(series) and other.sex == series.sex]
        if not beside:
            continue
        values = values_by_age(series, options)
        for other in beside:
            if _are_alike(values, values_by_age(other, options)):
                caveats.warn(f"{other.name} was left out, but looks like another table (--select chooses it).")
                break


def _are_alike(values: dict[int, float], others: dict[int, float]) -> bool:
    """Whether the others are within a factor of three of the values at most ages."""
    close_count = sum(value / 3 < others.get(age, 0) < 3 * value for age, value in values.items())
    return close_count > _MOST_AGES * len(values)


def _note_single_causes(read: dict[Sex, Series], risks: list[Series], options: ReadOptions, caveats: Caveats) -> None:
    single_causes = [series.cause_label for series in risks if series.cause == "another"]
    read_all_causes = all(series.cause in (None, "all_causes") for series in read.values())
    if single_causes and read_all_causes and not options.all_causes:
        caveats.note(f"All causes together were read, and not single ones such as {quote(single_causes[0], 40)}.")


def _warn_of_newer_period(candidate: Candidate, risks: list[Series], options: ReadOptions, caveats: Caveats) -> None:
    was_chosen = options.choice or options.value_column is not None or any(map(labels.period_in, options.select))
    if was_chosen or not candidate.period:
        return
    this_year = date.today().year
    periods = {series.period for series in risks if series.period and not series.is_blank}
    newest = max((period for period in periods if period.last <= this_year), default=None)
    if newest and newest.last > candidate.period.last:
        caveats.warn(f"This table is for {candidate.period}, but under other labels the file goes up to {newest}.")
