"""The three sets of rows by sex and age band: rates, population and risk groups. Their columns and their checks."""

from collections.abc import Callable, Mapping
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
_PUBLISHED = {"1": "risk factors 40-74", "2": "China-PAR 40-74", "3": "China-PAR 50-74"}
# Shares that were rounded to whole per cents may be this far from adding up.
_ROUNDING = 0.015
_MOST_BANDS = 60
STRATEGY = Words(label="Strategy", help="Its name or number.", longest=30)


class Band(NamedTuple):
    sex: str
    age_from: int
    age_to: int

    @classmethod
    def of(cls, row: Row) -> "Band":
        return cls(row["sex"], row["age_from"], row["age_to"])

    def __str__(self) -> str:
        return f"{BAND_COLUMNS['sex'].describe(self.sex)} {self.age_from}-{self.age_to}"


BAND_COLUMNS: dict[str, Spec] = {
    "sex": Choice(label="Sex", help="Men, women or both sexes.", options={str(k): v for k, v in SEXES.items()}),
    "age_from": Number(label="From age", help="The band's first age.", low=0, high=OLDEST_AGE, whole=True),
    "age_to": Number(label="To age", help="The band's last age.", low=0, high=OLDEST_AGE, whole=True),
}


def strategy_title(name: str) -> str:
    return f"Strategy {name}" if len(name) <= 2 or name.casefold() == "no screening" else name


def _rate(label: str, help: str) -> Number:
    return Number(label=label, help=f"{help}, for each person-year.", noun="rate", low=0, high=10)


def _people(label: str, help: str) -> Number:
    return Number(label=label, help=help, low=0, high=1e10)


def _next_band(rows: RowSet) -> Row:
    last = rows[-1]
    first = min(last["age_to"] + 1, OLDEST_AGE)
    nobody = dict.fromkeys(last.keys() & {"people", *RISKS}, 0.0)
    return {**last, **nobody, "age_from": first, "age_to": min(first + last["age_to"] - last["age_from"], OLDEST_AGE)}


def _bundled_rows(file: str, label: str, help: str, columns: Mapping[str, Spec], most: int) -> Rows:
    read: Callable[[], RowSet] = cache(lambda: spec.check(bundled_rows(f"screening/{file}.csv")) or ())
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
    3 * (OLDEST_AGE + 1),
)
POPULATION = _bundled_rows(
    "population",
    "Population",
    "How many people there are in each band. Everyone starts at the band's first age.",
    {**BAND_COLUMNS, "people": _people("People", "How many, screened or not.")},
    _MOST_BANDS,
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
    MOST_STRATEGIES * _MOST_BANDS,
)


def strategies_in(risk_groups: RowSet) -> list[str]:
    return list(dict.fromkeys(row["strategy"] for row in risk_groups))


def published_meanings(risk_groups: RowSet) -> dict[str, str]:
    """What each published strategy is, by its title, for as long as its groups are the published ones."""

    def own(rows: RowSet, name: str) -> list[Row]:
        return sorted((row for row in rows if row["strategy"] == name), key=Band.of)

    published = RISK_GROUPS.published({})
    return {
        strategy_title(name): words
        for name, words in _PUBLISHED.items()
        if own(risk_groups, name) == own(published, name)
    }


def query_shares(population: RowSet, rows: RowSet) -> None:
    """Refuse a strategy whose rows all add up to 1, or all to 100, unless its bands are that small."""
    people = {Band.of(row): row["people"] for row in population}
    for name in strategies_in(rows):
        sums = {n: _screened(row) for n, row in enumerate(rows) if row["strategy"] == name and _screened(row)}
        for whole in (1, 100):
            sizes = [*sums.values(), *(people.get(Band.of(rows[n]), 0) for n in sums)]
            is_near = [abs(size / whole - 1) <= _ROUNDING for size in sizes]
            if sums and all(is_near[: len(sums)]) and not all(is_near):
                raise InputError(
                    f"every row of {strategy_title(name)} adds up to {whole}, so they look like shares, not counts "
                    "of people. Give counts, or say which the groups hold.",
                    "risk_groups",
                    "groups_hold",
                    remedy="shares",
                )


def shares_as_people(population: RowSet, rows: RowSet) -> RowSet:
    """A strategy's shares are per cents if any of its rows adds up to more than 1."""
    people, counted = {Band.of(row): row["people"] for row in population}, []
    in_per_cent = {row["strategy"] for row in rows if _screened(row) > 1 + _ROUNDING}
    for index, row in enumerate(rows):
        whole = 100 if row["strategy"] in in_per_cent else 1
        if _screened(row) > whole * (1 + _ROUNDING):
            why = f"as shares, the groups add up to {_screened(row):,.10g}%, which is more than the whole band."
            raise RISK_GROUPS.cell_error("risk_groups", index, max(RISKS, key=row.__getitem__), why)
        each = people.get(Band.of(row), 0) / max(whole, _screened(row))
        counted.append({**row, **{risk: row[risk] * each for risk in RISKS}})
    return tuple(counted)


def _screened(row: Row) -> float:
    return float(sum(row[risk] for risk in RISKS))


def check_bands(rates: RowSet, population: RowSet, risk_groups: RowSet) -> None:
    _check_unbroken(RATES, "rates", rates)
    _check_unbroken(POPULATION, "population", population)
    for index, band in enumerate(map(Band.of, population)):
        if not any(row["sex"] == band.sex and row["age_from"] <= band.age_from for row in rates):
            raise POPULATION.cell_error("population", index, "age_from", f"the rates do not cover {band}.")
    if not any(row["people"] for row in population):
        raise POPULATION.cell_error("population", 0, "people", "there is no one in any band.")
    _check_risk_groups(risk_groups, {Band.of(row): row["people"] for row in population})


def _check_unbroken(spec: Rows, field: str, rows: RowSet) -> None:
    refuse = partial(spec.cell_error, field)
    bands = sorted((Band.of(row), index) for index, row in enumerate(rows))
    for band, index in bands:
        if band.age_to < band.age_from:
            raise refuse(index, "age_to", f"the band {band} ends before it begins.")
    for (before, _), (band, index) in pairwise(bands):
        if before.sex == band.sex and band.age_from != before.age_to + 1:
            fault = "there is a gap between" if band.age_from > before.age_to else "there is an overlap between"
            raise refuse(index, "age_from", f"{fault} {before} and {band}.")


def _check_risk_groups(rows: RowSet, people: dict[Band, float]) -> None:
    refuse = partial(RISK_GROUPS.cell_error, "risk_groups")
    seen: dict[tuple[str, Band], int] = {}
    for index, row in enumerate(rows):
        band, screened = Band.of(row), _screened(row)
        where = f"{strategy_title(row['strategy'])}, {band}"
        if band not in people:
            raise refuse(index, "age_from", f"{band} is not one of the population's bands.")
        if seen.setdefault((row["strategy"], band), index) != index:
            raise refuse(index, "age_from", f"{where} has two rows.")
        if screened > people[band] * (1 + 1e-12):
            largest = max(RISKS, key=row.__getitem__)
            raise refuse(
                index,
                largest,
                f"{where} has {screened:,.10g} in its groups, but the band has only {people[band]:,.10g} people.",
            )
    names = strategies_in(rows)
    if len(names) > MOST_STRATEGIES:
        raise InputError(f"there are {len(names)} strategies, and the limit is {MOST_STRATEGIES}.", "risk_groups")
    titles = [strategy_title(name).casefold() for name in names]
    for name, title in zip(names, titles, strict=True):
        if titles.count(title) > 1:
            raise InputError(f"two strategies would both be shown as {quote(strategy_title(name))}.", "risk_groups")
        for band in people:
            if (name, band) not in seen:
                raise InputError(
                    f"{strategy_title(name)} has no row for {band}. Give zeros if it is not screened.", "risk_groups"
                )
