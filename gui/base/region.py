"""The country that this computer is set up for, which the language of its menus does not tell."""

import ctypes
import os
import sys

from PySide6.QtCore import QLocale

_PLACE_VARIABLES = ("LC_ALL", "LC_ADDRESS", "LC_MONETARY")
_HABIT_VARIABLES = ("LC_NUMERIC", "LC_MEASUREMENT", "LC_PAPER", "LC_TIME")
_LONGEST_GEO_NAME = 16


def local_territory() -> str:
    """Return the two-letter code of the country in the regional settings. It is empty if they name none."""
    formats = _territory_of(QLocale())
    if sys.platform == "win32":
        menus = _territory_of(QLocale(QLocale.system().uiLanguages()[0]))
        return windows_territory(_home_location(), formats, menus)
    return posix_territory() or formats


def posix_territory() -> str:
    """Return the country that the locale's variables name. Qt's own answer follows the language of the menus."""
    places = [os.environ.get(name, "") for name in _PLACE_VARIABLES]
    habits = [os.environ.get(name, "") for name in _HABIT_VARIABLES]
    # People anywhere borrow an English locale for one habit: en_US for decimal points, or en_DK for ISO dates.
    own_habits = [locale for locale in habits if not locale.startswith("en_")]
    for locale in (*places, *own_habits, os.environ.get("LANG", "")):
        if territory := _territory_of(QLocale(locale or "C")):
            return territory
    return ""


def windows_territory(home: str, formats: str, menus: str) -> str:
    """Choose between Windows' "Country or region", which is `home`, and the country of its "Regional format".

    A home that is the US, or the country of the menus' language, may only have been left as it was installed.
    """
    was_chosen = home.isalpha() and home not in ("US", menus)
    return home if was_chosen else formats


def _territory_of(locale: QLocale) -> str:
    return QLocale.territoryToCode(locale.territory())


if sys.platform == "win32":

    def _home_location() -> str:
        """Return the code of Windows' "Country or region". It is a number for a region such as the Caribbean."""
        name = ctypes.create_unicode_buffer(_LONGEST_GEO_NAME)
        ctypes.windll.kernel32.GetUserDefaultGeoName(name, len(name))
        return name.value
