"""What a sheet offers to the lists of the mapping form, and what the user has yet to choose from them."""

from dataclasses import dataclass

from core.base.number_text import quote
from core.models.projection.trial.columns import WORDS, Columns
from core.models.projection.trial.follow_up import ALIVE, is_ambiguous_flag, is_cdisc_flag
from core.models.projection.trial.participants import ARMS
from core.models.projection.trial.source import CODES, TIME_UNITS, Mapping

_MOST_CODES = 60


@dataclass(frozen=True)
class Contents:
    """What the lists offer for one sheet."""

    sheets: list[str]
    columns: Columns
    codes: dict[str, dict[str, int]]
    """For each header that is in use, its most frequent codes and their counts."""

    @staticmethod
    def of(sheets: list[str], columns: Columns, mapping: Mapping) -> "Contents":
        """Count the codes in the columns that the mapping uses for the arm, death, sex and filters."""
        headers = [mapping.columns.get(name, "") for name in set(CODES.values())]
        codes = {}
        for header in [*headers, *mapping.where]:
            if header and header in columns.headers:
                counts = columns.code_counts(columns.headers.index(header))
                codes[header] = dict(counts.most_common(_MOST_CODES))
        return Contents(sheets, columns, codes)

    def unchosen(self, mapping: Mapping) -> list[str]:
        """What the user must still say before the file can be read."""
        header_of = mapping.columns
        unchosen = []

        arm = header_of.get("arm", "")
        if not arm:
            unchosen.append("the column for the arm")
        elif not all(code in mapping.codes or self.understood(code, arm) for code in ARMS):
            unchosen.append(f"which code under {quote(arm)} is the treated arm, and which the control")

        died = header_of.get("died", "")
        if not died and not header_of.get("death_date"):
            unchosen.append("the column that says who died")
        if self._is_death_unclear(died) and not is_cdisc_flag(died) and "dead" not in mapping.codes:
            unchosen.append(f"which code under {quote(died)} means dead")

        is_by_dates = "start" in header_of
        if not is_by_dates and not any(header_of.get(name) for name in ("time", *TIME_UNITS)):
            unchosen.append("the column for follow-up")
        if "time" in header_of:
            unchosen.append("the unit of follow-up")
        if is_by_dates and not (header_of["start"] and header_of.get("end")):
            unchosen.append("both dates")

        for header, text in mapping.where.items():
            if not text:
                unchosen.append(f"which {quote(header)} to keep")
        return unchosen

    def understood(self, code: str, header: str) -> list[str]:
        """The texts under a header that mean this code, such as "treated" or "dead", without a mapping."""
        if code == "dead" and self._is_death_unclear(header):
            return []
        return [text for text in self.codes.get(header, {}) if text in WORDS[code]]

    def _is_death_unclear(self, header: str) -> bool:
        has_plain_codes = set(self.codes.get(header, {})) <= {*WORDS["dead"], *ALIVE}
        return is_ambiguous_flag(header) or not has_plain_codes
