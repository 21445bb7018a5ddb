"""Which of a file's series are the best to make a table from, by their measure and their cause."""

from core.base.errors import UserError
from core.base.number_text import quote
from core.mortality.reading.candidates.series import OPEN_GROUP, Series
from core.mortality.reading.options import ReadOptions
from core.mortality.table import Sex
from core.storage.cells.sheet import Sheet

Ranks = dict[Series, int]
"""Each usable series' rank. Lower is better."""

# Counts come before a rate in words, which is worked out from them and then rounded or withheld.
_MEASURES_BEST_FIRST = ["probability", "symbol rate", "deaths", "rate", "vague", "surviving", "survivors", None]
_RANK_IF_ASKED_FOR = -1
_RANK_IF_OVERRULED = len(_MEASURES_BEST_FIRST)
_WORST_RANK = 99
_NOT_RISKS = {
    "expectancy": "life expectancy, which is not a risk of death",
    "deaths": "numbers of deaths, without the population that they came from",
    "population": "a population, without its deaths",
}
_CARDIOVASCULAR = ("cardiovascular", "part")


def could_be_risks(series: Series) -> bool:
    """Whether risks of death could be worked out from the series, as far as its labels show."""
    return not series.is_blank and series.measure in _MEASURES_BEST_FIRST


def rank_usable(pool: list[Series], found: list[Series], options: ReadOptions) -> Ranks:
    """Rank those in the `pool` that can make a table, and refuse it if none can. `found` has all the file's series."""
    periods_with_population = {series.period for series in found if series.measure == "population"}
    ranks = {}
    for series in pool:
        rank = _rank(series, series.period in periods_with_population, options)
        if rank is not None:
            ranks[series] = rank
    if not ranks:
        example = pool[0]
        what = _NOT_RISKS.get(example.measure or "", "something other than a risk of death")
        hint = "" if example.measure == "expectancy" else " (--values says that it holds one of those)"
        raise UserError(f"{example.name} holds {what}. A table needs probabilities, rates or survivors{hint}.")
    return ranks


def _rank(series: Series, has_population: bool, options: ReadOptions) -> int | None:
    if options.values and series.measure == options.values.removeprefix("yearly-"):
        return _RANK_IF_ASKED_FOR
    measure = "symbol rate" if series.measure == "rate" and series.has_symbol else series.measure
    can_use_deaths = has_population and not options.values
    if measure in _MEASURES_BEST_FIRST and (measure != "deaths" or can_use_deaths):
        return _MEASURES_BEST_FIRST.index(measure)
    if options.values and measure not in ("expectancy", OPEN_GROUP):
        return _RANK_IF_OVERRULED
    return None


def best_ranked(usable: list[Series], ranks: Ranks) -> list[Series]:
    """The series that have the best rank for their sheet and sex."""
    best: dict[tuple[Sheet, Sex | None], int] = {}
    best_with_a_sex: dict[Sheet, int] = {}
    for series in usable:
        group = (series.sheet, series.sex)
        best[group] = min(best.get(group, _WORST_RANK), ranks[series])
        if series.sex:
            best_with_a_sex[series.sheet] = min(best_with_a_sex.get(series.sheet, _WORST_RANK), ranks[series])
    kept = []
    for series in usable:
        if ranks[series] != best[series.sheet, series.sex]:
            continue
        # Beside series that name their sex, one that does not is some other column, unless it ranks as well.
        if series.sex or ranks[series] <= best_with_a_sex.get(series.sheet, _WORST_RANK):
            kept.append(series)
    return kept


def of_cardiovascular_deaths(usable: list[Series]) -> list[Series]:
    """The series of cardiovascular deaths; failing that, of a part of them; failing that, those that name no cause."""
    for cause in ("cardiovascular", "part", None):
        if matching := [series for series in usable if series.cause == cause]:
            return matching
    raise UserError(f"it has no cardiovascular deaths, only {quote(usable[0].cause_label, 60)}.")


def of_all_deaths(usable: list[Series], found: list[Series]) -> list[Series]:
    """The series of all deaths. Where there is none, a cardiovascular one with the other causes beside it will do."""
    totals = [series for series in usable if series.cause in (None, "all_causes")]
    groups_with_total = {(series.sheet, series.sex) for series in totals}
    groups_with_other = {(series.sheet, series.sex) for series in found if series.cause == "other"}
    split_groups = groups_with_other - groups_with_total
    cardiovascular = [series for series in usable if series.cause in _CARDIOVASCULAR]
    split = [series for series in cardiovascular if (series.sheet, series.sex) in split_groups]
    # With no cardiovascular partner, "Other" is a group of people.
    others = [series for series in usable if series.cause == "other"]
    if not totals and not split:
        if len(others) == len(usable):
            return usable
        raise UserError(
            f"it has one cause of death only, {quote(usable[0].cause_label, 70)}, so it is not a table of all causes. "
            "Cardiovascular rates can be added to such a table (--cardiovascular). If it does cover all causes, "
            "say so (--all-causes)."
        )
    if any(series.cause in _CARDIOVASCULAR for series in found):
        return totals + split
    return totals + split + others
