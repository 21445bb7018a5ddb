"""The three sets of rows by sex and age band: rates, population and risk groups. Their columns and their checks."""

from collections.abc import Mapping
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from core.base.errors import InputError
from core.base.number_text import quote
from core.frame.rows import Row, Rows, RowSet
from core.frame.specs import Choice, Number, Spec, Words
from core.models.screening.parameters import RISKS
from core.mortality.table import OLDEST_AGE, SEXES
from core.storage.resources import bundled_rows

MOST_STRATEGIES = 10
_PUBLISHED_MEANINGS = {"1": "risk factors 40-74", "2": "China-PAR 40-74", "3": "China-PAR 50-74"}
# Shares that were rounded to whole per cents may be this far from adding up.
_SHARE_TOLERANCE = 0.015
# Counts that were worked out from shares may pass their band's size by a rounding error.
_COUNT_TOLERANCE = 1e-12
_LONGEST_NUMBER_LIKE_NAME = 2
_MOST_BANDS = 60
STRATEGY = Words(label="Strategy", help="Its name or number.", longest=30)


class Band(NamedTuple):
    """One sex and a range of ages, which includes both ends."""

    sex: str
    age_from: int
    age_to: int

    @classmethod
    def of(cls, row: Row) -> "Band":
        return cls(row["sex"], row["age_from"], row["age_to"])

    def __str__(self) -> str:
        return f"{BAND_COLUMNS['sex'].describe(self.sex)} {self.age_from}-{self.age_to}"


BAND_COLUMNS: dict[str, Spec] = {
    "sex": Choice(
        label="Sex", help="Men, women or both sexes.", options={str(sex): label for sex, label in SEXES.items()}
    ),
    "age_from": Number(label="From age", help="The band's first age.", low=0, high=OLDEST_AGE, whole=True),
    "age_to": Number(label="To age", help="The band's last age.", low=0, high=OLDEST_AGE, whole=True),
}


def strategy_title(name: str) -> str:
    """A strategy's name as it is shown: "2" becomes "Strategy 2", and a longer name stands by itself."""
    clashes_with_baseline = name.casefold() == "no screening"
    if len(name) <= _LONGEST_NUMBER_LIKE_NAME or clashes_with_baseline:
        return f"Strategy {name}"
    return name


def _rate(label: str, help: str) -> Number:
    return Number(label=label, help=f"{help}, for each person-year.", noun="rate", low=0, high=10)


def _people(label: str, help: str) -> Number:
    return Number(label=label, help=help, low=0, high=1e10)


def _next_band(rows: RowSet) -> Row:
    """A row for the band after the last one: as wide, with the same rates, and with no people."""
    last = rows[-1]
    age_from = min(last["age_to"] + 1, OLDEST_AGE)
    age_to = min(age_from + last["age_to"] - last["age_from"], OLDEST_AGE)
    nobody = {column: 0.0 for column in ("people", *RISKS) if column in last}
    return {**last, **nobody, "age_from": age_from, "age_to": age_to}


def _bundled_rows(file: str, label: str, help: str, columns: Mapping[str, Spec], most: int) -> Rows:
    """An input whose published rows are read from a bundled file when they are first needed."""

    @cache
    def read() -> RowSet:
        return spec.check(bundled_rows(f"screening/{file}.csv")) or ()

    spec = Rows(
        label=label,
        help=help,
        group="Tables",
        columns=columns,
        most=most,
        published=lambda _: read(),
        new_row=_next_band,
    )
    return spec


RATES = _bundled_rows(
    "rates",
    "Rates",
    "The population's yearly rates, by sex and age band. The last band carries on.",
    {
        **BAND_COLUMNS,
        "incidence": _rate("CVD events", "Incidence of cardiovascular disease"),
        "cvd_death": _rate("CVD deaths", "Cardiovascular deaths"),
        "other_death": _rate("Other deaths", "All other deaths"),
    },
    most=len(SEXES) * (OLDEST_AGE + 1),
)
POPULATION = _bundled_rows(
    "population",
    "Population",
    "How many people there are in each band. Everyone starts at the band's first age.",
    {**BAND_COLUMNS, "people": _people("People", "How many, screened or not.")},
    most=_MOST_BANDS,
)
RISK_GROUPS = _bundled_rows(
    "risk-groups",
    "Risk groups",
    "How many of each band a strategy puts in each risk group. The rest are not screened.",
    {
        "strategy": STRATEGY,
        **BAND_COLUMNS,
        "low": _people("Low risk", "People who get no treatment."),
        "medium": _people("Medium risk", "People who get weight control, help to stop smoking, and less salt."),
        "high": _people("High risk", "People who get those, and medication."),
    },
    most=MOST_STRATEGIES * _MOST_BANDS,
)


def strategies_in(risk_groups: RowSet) -> list[str]:
    """The strategies' names, in the order in which they first appear."""
    return list(dict.fromkeys(row["strategy"] for row in risk_groups))


def published_meanings(risk_groups: RowSet) -> dict[str, str]:
    """A few words on each published strategy, by its title. One whose groups have been edited is left out."""
    published = RISK_GROUPS.published({})
    meanings = {}
    for name, meaning in _PUBLISHED_MEANINGS.items():
        if _rows_of(name, risk_groups) == _rows_of(name, published):
            meanings[strategy_title(name)] = meaning
    return meanings


def _rows_of(strategy: str, risk_groups: RowSet) -> list[Row]:
    rows = [row for row in risk_groups if row["strategy"] == strategy]
    return sorted(rows, key=Band.of)


def _band_sizes(population: RowSet) -> dict[Band, float]:
    return {Band.of(row): row["people"] for row in population}


def _screened(row: Row) -> float:
    """The sum of a row's three risk groups."""
    return float(sum(row[risk] for risk in RISKS))


def _largest_group(row: Row) -> str:
    return max(RISKS, key=lambda risk: row[risk])


def check_not_shares(population: RowSet, rows: RowSet) -> None:
    """Refuse a strategy whose rows all add up to 1, or all to 100, unless its bands really are of that size."""
    band_sizes = _band_sizes(population)
    for name in strategies_in(rows):
        screened_rows = [row for row in rows if row["strategy"] == name and _screened(row)]
        if not screened_rows:
            continue
        sums = [_screened(row) for row in screened_rows]
        sizes = [band_sizes.get(Band.of(row), 0) for row in screened_rows]
        for whole in (1, 100):
            if _are_all_near(sums, whole) and not _are_all_near(sizes, whole):
                raise InputError(
                    f"every row of {strategy_title(name)} adds up to {whole}, so they look like shares, not counts "
                    "of people. Give counts, or say which the groups hold.",
                    "risk_groups",
                    "groups_hold",
                    remedy="shares",
                )


def _are_all_near(numbers: list[float], whole: int) -> bool:
    return all(abs(number / whole - 1) <= _SHARE_TOLERANCE for number in numbers)


def strategies_in_per_cent(rows: RowSet) -> set[str]:
    """The strategies whose shares are per cents, which is known by a row that adds up to more than 1."""
    return {row["strategy"] for row in rows if _screened(row) > 1 + _SHARE_TOLERANCE}


def shares_as_people(population: RowSet, rows: RowSet) -> RowSet:
    """The risk groups with each share of a band turned into a count of people.

    A strategy's shares are taken for per cents if any of its rows adds up to more than 1.
    """
    band_sizes = _band_sizes(population)
    in_per_cent = strategies_in_per_cent(rows)
    counted = []
    for index, row in enumerate(rows):
        whole = 100 if row["strategy"] in in_per_cent else 1
        total = _screened(row)
        if total > whole * (1 + _SHARE_TOLERANCE):
            why = f"as shares, the groups add up to {total:,.10g}%, which is more than the whole band."
            raise RISK_GROUPS.cell_error("risk_groups", index, _largest_group(row), why)
        # Shares that were rounded up past the whole are scaled back to it.
        people_per_unit = band_sizes.get(Band.of(row), 0) / max(whole, total)
        counts = {risk: row[risk] * people_per_unit for risk in RISKS}
        counted.append({**row, **counts})
    return tuple(counted)


def check_bands(rates: RowSet, population: RowSet, risk_groups: RowSet) -> None:
    """Raise InputError unless the three sets of rows fit together. The risk groups must hold counts of people."""
    _check_no_gap_or_overlap(RATES, "rates", rates)
    _check_no_gap_or_overlap(POPULATION, "population", population)
    _check_population(population, rates)
    band_sizes = _band_sizes(population)
    _check_risk_groups(risk_groups, band_sizes)
    _check_strategies(risk_groups, list(band_sizes))


def _check_no_gap_or_overlap(spec: Rows, field: str, rows: RowSet) -> None:
    refuse = partial(spec.cell_error, field)
    bands = sorted((Band.of(row), index) for index, row in enumerate(rows))
    for band, index in bands:
        if band.age_to < band.age_from:
            raise refuse(index, "age_to", f"the band {band} ends before it begins.")
    for (before, _), (band, index) in pairwise(bands):
        if before.sex != band.sex:
            continue
        if band.age_from > before.age_to + 1:
            raise refuse(index, "age_from", f"there is a gap between {before} and {band}.")
        if band.age_from <= before.age_to:
            raise refuse(index, "age_from", f"there is an overlap between {before} and {band}.")


def _check_population(population: RowSet, rates: RowSet) -> None:
    for index, band in enumerate(map(Band.of, population)):
        # The last band of rates carries on, so it is enough that one begins early enough.
        has_rates = any(row["sex"] == band.sex and row["age_from"] <= band.age_from for row in rates)
        if not has_rates:
            raise POPULATION.cell_error("population", index, "age_from", f"the rates do not cover {band}.")
    if not any(row["people"] for row in population):
        raise POPULATION.cell_error("population", 0, "people", "there is no one in any band.")


def _check_risk_groups(rows: RowSet, band_sizes: dict[Band, float]) -> None:
    """Each row must be for one of the population's bands, appear once, and fit into that band."""
    refuse = partial(RISK_GROUPS.cell_error, "risk_groups")
    seen: set[tuple[str, Band]] = set()
    for index, row in enumerate(rows):
        band = Band.of(row)
        where = f"{strategy_title(row['strategy'])}, {band}"
        if band not in band_sizes:
            raise refuse(index, "age_from", f"{band} is not one of the population's bands.")
        if (row["strategy"], band) in seen:
            raise refuse(index, "age_from", f"{where} has two rows.")
        seen.add((row["strategy"], band))
        screened = _screened(row)
        size = band_sizes[band]
        if screened > size * (1 + _COUNT_TOLERANCE):
            why = f"{where} has {screened:,.10g} in its groups, but the band has only {size:,.10g} people."
            raise refuse(index, _largest_group(row), why)


def _check_strategies(rows: RowSet, bands: list[Band]) -> None:
    """There must not be too many, and each needs a title of its own and a row for every band."""
    names = strategies_in(rows)
    if len(names) > MOST_STRATEGIES:
        raise InputError(f"there are {len(names)} strategies, and the limit is {MOST_STRATEGIES}.", "risk_groups")
    folded_titles = [strategy_title(name).casefold() for name in names]
    present = {(row["strategy"], Band.of(row)) for row in rows}
    for name in names:
        title = strategy_title(name)
        if folded_titles.count(title.casefold()) > 1:
            raise InputError(f"two strategies would both be shown as {quote(title)}.", "risk_groups")
        for band in bands:
            if (name, band) not in present:
                raise InputError(f"{title} has no row for {band}. Give zeros if it is not screened.", "risk_groups")
