"""The countries that have a bundled table, and finding one by name or code."""

import unicodedata
from functools import cache
from typing import NamedTuple

from core.base.errors import UserError
from core.base.number_text import quote
from core.storage.resources import bundled_rows

YEAR = 2030
"""The year that the countries' death rates are projected for."""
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
# A search for a part finds the whole country, and the list shows that country's name. A flag could not show the
# substitution, so it accepts none of these.
_PARTS = {"GBR": ("England", "Scotland", "Wales", "Northern Ireland"), "NLD": ("Holland",)}
_MOST_SUGGESTIONS = 5


class Country(NamedTuple):
    """A country that has a bundled table: one row of `world/countries.csv`."""

    iso3: str
    iso2: str
    name: str
    score2_region: str
    """Its risk region in SCORE2. Empty for a country that has none."""
    share_group: str
    """The group of countries whose cardiovascular share of deaths its table uses."""

    @property
    def key(self) -> str:
        """Its table's name, such as "fra-2030"."""
        return f"{self.iso3.lower()}-{YEAR}"

    @property
    def title(self) -> str:
        """Its table's name as the window shows it."""
        return f"{self.name} {YEAR} (UN projection)"

    @property
    def names(self) -> list[str]:
        """Every name and code that identifies it, reduced to lower-case letters and digits."""
        other_names = _ALSO_CALLED.get(self.iso3, ())
        return [_normalised(name) for name in (self.iso3, self.iso2, self.key, self.name, self.title, *other_names)]


def _normalised(text: str) -> str:
    """The text's letters and digits, in lower case and without accents."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(filter(str.isalnum, decomposed))


@cache
def countries() -> dict[str, Country]:
    """Every country by its `key`, in the order of the countries' names."""
    listed = [Country(**row) for row in bundled_rows("world/countries.csv")]
    return {country.key: country for country in listed}


@cache
def _by_name() -> dict[str, Country]:
    by_name = {}
    for country in countries().values():
        for name in country.names:
            by_name[name] = country
    return by_name


def country_called(text: str) -> Country | None:
    """The country with this name or code, whatever its case, accents and punctuation. None if there is none."""
    return _by_name().get(_normalised(text))


def matching(text: str) -> list[Country]:
    """The countries that a search finds, likeliest first.

    First come those with this code or name, then those whose name starts with the text, then those with any name
    that contains it.
    """
    wanted = _normalised(text)
    exact = []
    starting = []
    containing = []
    for country in countries().values():
        searched_names = (country.name, *_ALSO_CALLED.get(country.iso3, ()), *_PARTS.get(country.iso3, ()))
        if wanted in country.names:
            exact.append(country)
        elif _normalised(country.name).startswith(wanted):
            starting.append(country)
        elif any(wanted in _normalised(name) for name in searched_names):
            containing.append(country)
    return exact + starting + containing


def suggestion(text: str) -> str:
    """A sentence of advice for someone whose text names no country."""
    matches = matching(text) if _normalised(text) else []
    if not matches:
        return "A country is given by its name or ISO code, such as FRA."
    names = [f"{country.name} ({country.iso3})" for country in matches[:_MOST_SUGGESTIONS]]
    return f"Did you mean {' or '.join(names)}?"


def required_country(text: str) -> Country:
    """As `country_called`, but raises a UserError with a suggestion if there is no such country."""
    country = country_called(text)
    if country is None:
        raise UserError(f"there is no country {quote(text)}. {suggestion(text)}")
    return country
