"""Saying which of a file's tables was read, and what was left out."""

from datetime import date

from core.base.number_text import quote
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice import Candidate, could_be_risks
from core.mortality.reading.conversion.bands import values_by_age
from core.mortality.reading.options import Caveats, ReadOptions
from core.mortality.reading.words import labels
from core.mortality.table import SEXES, Sex


def by_sex(candidate: Candidate, options: ReadOptions, caveats: Caveats) -> dict[Sex, Series]:
    named = {sex: candidate.series[sex] for sex in SEXES if sex in candidate.series}
    if (unnamed := candidate.series.get(None)) is None:
        return named
    if not named:
        if options.sex is None:
            caveats.note("The file names no sex, so the table serves both (--sex names one).")
        return {options.sex or "both": unnamed}
    marks = [value for _, value in unnamed.fields if value not in next(iter(named.values())).own_labels]
    name = f"the group of rows marked {quote(' '.join(marks), 60)}" if marks else unnamed.name
    if set(named) == {"male", "female"} and _lies_between(unnamed, named["male"], named["female"], options):
        caveats.note(f"The values in {name} lie between the men's and the women's, so they serve both sexes.")
        return {**named, "both": unnamed}
    caveats.warn(f"{name} names no sex, unlike the others, and was left out.")
    return named


def _lies_between(series: Series, men: Series, women: Series, options: ReadOptions) -> bool:
    own, first, second = (values_by_age(each, options) for each in (series, men, women))
    ages = own.keys() & first.keys() & second.keys()
    between = sum(min(first[age], second[age]) <= own[age] <= max(first[age], second[age]) for age in ages)
    return series.measure == men.measure and between > 0.8 * len(first)


def say_what_was_read(candidate: Candidate, read: dict[Sex, Series], options: ReadOptions, caveats: Caveats) -> None:
    """Its place and period. Each column's sex and measure are said as it is converted."""
    series = next(iter(read.values()))
    parts = [part for part in candidate.label.split(" · ") if part and part != str(candidate.period)]
    whose = ", ".join(quote(text, 90) for text in dict.fromkeys([*series.places, *parts]))
    if not whose:
        hints = [*series.surroundings.titles[::-1][:1], *(value for _, value in series.constants if len(value) > 2)][:3]
        whose = f"that of {', '.join(quote(text, 120) for text in hints)}" if hints else "not named"
    caveats.note(f"Place or group: {whose}. Period: {candidate.period or 'not named'}.")
    for sheet in dict.fromkeys(each.sheet for each in read.values()):
        for caveat in sheet.caveats:
            caveats.note(caveat)
        if sheet.is_hidden and not options.sheet:
            caveats.warn(f"The sheet {quote(sheet.name)} is hidden in the workbook.")


def warn_of_omissions(
    candidate: Candidate, read: dict[Sex, Series], found: list[Series], options: ReadOptions, caveats: Caveats
) -> None:
    """`found` has the file's blank series too."""
    risks = [series for series in found if series.is_blank or could_be_risks(series)]
    for sex in ("male", "female"):
        theirs = [series for series in risks if series.sex == sex]
        if theirs and sex not in read and options.sex not in read:
            why = "gives no numbers for them" if all(s.is_blank for s in theirs) else "theirs are not in this table"
            caveats.warn(f"The file mentions {SEXES[sex].lower()}, but {why}.")
    _warn_of_lookalikes(list(read.values()), risks, options, caveats)
    others = dict.fromkeys(quote(series.cause_label, 40) for series in risks if series.cause == "another")
    if others and all(series.cause in (None, "all_causes") for series in read.values()) and not options.all_causes:
        caveats.note(f"All causes together were read, and not single ones such as {next(iter(others))}.")
    periods = {series.period for series in risks if series.period and not series.is_blank}
    newest = max((period for period in periods if period.last <= date.today().year), default=None)
    is_chosen = options.choice or options.value_column is not None or any(map(labels.period_in, options.select))
    if candidate.period and newest and newest.last > candidate.period.last and not is_chosen:
        caveats.warn(f"This table is for {candidate.period}, but under other labels the file goes up to {newest}.")


def _warn_of_lookalikes(read: list[Series], risks: list[Series], options: ReadOptions, caveats: Caveats) -> None:
    """A mere word, such as the Rate in "Rate Hill", does not prove that the columns beside it are something else."""
    if options.select or options.value_column is not None:
        return
    unlabelled = [other for other in risks if other.measure is None and not other.cause]
    for series in read:
        if series.has_symbol or series.measure is None:
            continue
        beside = [other for other in unlabelled if other.shares_rows(series) and other.sex == series.sex]
        own = values_by_age(series, options) if beside else {}
        if alike := next((other for other in beside if _is_alike(own, values_by_age(other, options))), None):
            caveats.warn(f"{alike.name} was left out, but looks like another table (--select chooses it).")


def _is_alike(own: dict[int, float], theirs: dict[int, float]) -> bool:
    return sum(value / 3 < theirs.get(age, 0) < 3 * value for age, value in own.items()) > 0.8 * len(own)
