"""The countries that have a bundled table, and finding one by name or code."""

import unicodedata
from functools import cache
from typing import NamedTuple

from core.base.errors import UserError
from core.base.number_text import quote
from core.storage.resources import bundled_rows

YEAR = 2030
RATES_SOURCE = (
    "United Nations, DESA, Population Division, World Population Prospects 2024, medium variant "
    "(© 2024 United Nations, CC BY 3.0 IGO; adapted)"
)
SHARES_SOURCE = ". Cardiovascular shares summarised from the WHO Mortality Database and Global Health Estimates 2019"
_ALSO_CALLED = {
    "ARE": ("UAE",),
    "CIV": ("Ivory Coast",),
    "COD": ("DR Congo", "DRC"),
    "CPV": ("Cape Verde",),
    "CZE": ("Czechia",),
    "GBR": ("UK", "Great Britain"),
    "KOR": ("Republic of Korea",),
    "RUS": ("Russian Federation",),
    "SWZ": ("Swaziland",),
    "SYR": ("Syria",),
    "TUR": ("Türkiye",),
    "USA": ("United States of America",),
}
# Searching for a part leads to the whole, which the list then names. A flag cannot show that, and takes none of these.
_PARTS = {"GBR": ("England", "Scotland", "Wales", "Northern Ireland"), "NLD": ("Holland",)}


class Country(NamedTuple):
    iso3: str
    iso2: str
    name: str
    score2_region: str
    share_group: str

    @property
    def key(self) -> str:
        """Its table's name."""
        return f"{self.iso3.lower()}-{YEAR}"

    @property
    def title(self) -> str:
        return f"{self.name} {YEAR} (UN projection)"

    @property
    def names(self) -> list[str]:
        return list(
            map(_plain, (self.iso3, self.iso2, self.key, self.name, self.title, *_ALSO_CALLED.get(self.iso3, ())))
        )


def _plain(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


@cache
def countries() -> dict[str, Country]:
    """By their tables' names, in the order of their own."""
    return {country.key: country for country in (Country(**row) for row in bundled_rows("world/countries.csv"))}


@cache
def _by_name() -> dict[str, Country]:
    return {name: country for country in countries().values() for name in country.names}


def country_called(text: str) -> Country | None:
    return _by_name().get(_plain(text))


def matching(text: str) -> list[Country]:
    """Those with this code or name, then those whose name starts with the text, then those whose name has it."""
    wanted, ranked = _plain(text), []
    for country in countries().values():
        names = list(map(_plain, (country.name, *_ALSO_CALLED.get(country.iso3, ()), *_PARTS.get(country.iso3, ()))))
        tests = (wanted in country.names, names[0].startswith(wanted), any(wanted in name for name in names))
        if any(tests):
            ranked.append((tests.index(True), country))
    return [country for _, country in sorted(ranked, key=lambda pair: pair[0])]


def suggestion(text: str) -> str:
    near = [f"{country.name} ({country.iso3})" for country in matching(text)[:5]] if _plain(text) else []
    return f"Did you mean {' or '.join(near)}?" if near else "A country is given by its name or ISO code, such as FRA."


def required_country(text: str) -> Country:
    if (country := country_called(text)) is None:
        raise UserError(f"there is no country {quote(text)}. {suggestion(text)}")
    return country
