"""A language other than English: its sentences from a catalogue, and its plurals, numbers and dates from Babel."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from gettext import GNUTranslations
from io import BytesIO
from typing import IO

from babel import Locale, dates, lists, numbers, units
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from core.base.phrases import Language


class Translation(Language):
    """A sentence that the catalogue lacks, or marks as fuzzy, stays in English."""

    def __init__(self, code: str, catalogue: IO[bytes]) -> None:
        self.code = code
        self._locale = Locale.parse(code)
        self.name = self._locale.get_display_name() or code
        # It is compiled here, so that the file that a translator edits is the only one.
        compiled = BytesIO()
        write_mo(compiled, read_po(catalogue, abort_invalid=True))
        compiled.seek(0)
        self._sentences = GNUTranslations(compiled)

    def sentence(self, english: str) -> str:
        return self._sentences.gettext(english)

    def sentence_for(self, count: int, one: str, many: str) -> str:
        return self._sentences.ngettext(one, many, count)

    def number(self, value: float, places: int) -> str:
        return numbers.format_decimal(_rounded(value, places), locale=self._locale, decimal_quantization=False)

    def per_cent(self, share: float, places: int) -> str:
        rounded_share = _rounded(100 * share, places) / 100
        return numbers.format_percent(rounded_share, locale=self._locale, decimal_quantization=False)

    def time(self, amount: float, unit: str) -> str:
        return units.format_unit(_rounded(amount, 1), f"duration-{unit}", locale=self._locale)

    def listed(self, names: Sequence[str]) -> str:
        return lists.format_list(names, locale=self._locale)

    def date(self, day: date) -> str:
        return dates.format_date(day, "long", locale=self._locale)


def _rounded(value: float, places: int) -> Decimal:
    """Rounded as in English, and with no zero after the point, since "4,0" would take another form of the noun."""
    return Decimal(f"{round(value, places):.10g}")
