"""Everything about one person's gain that needs no simulation. The patient view and the handout show only this."""

from dataclasses import dataclass
from typing import Self

from core.base.words import DAYS_A_YEAR
from core.models.gain import exact
from core.models.gain.inputs import GainInputs
from core.models.gain.lives import DailyRisks, Life
from core.models.gain.period import Period, fates


@dataclass(frozen=True)
class Outlook:
    inputs: GainInputs
    untreated: Life
    treated: Life
    exact: exact.Exact
    limits_days: tuple[float, float] | None
    """The mean gain at the weaker and the stronger limit of the effect. The first may be a loss."""

    @classmethod
    def of(cls, inputs: GainInputs) -> Self:
        risks = DailyRisks(inputs)
        untreated, treated = risks.life(0), risks.life(inputs.reduction_used)
        gains = (exact.evenly if inputs.assumption == "even" else exact.by_chance)(untreated, treated)
        if inputs.reduction_limits is None:
            return cls(inputs, untreated, treated, gains, None)
        low, high = (exact.gain_days(untreated, risks.life(cut)) for cut in inputs.reduction_limits)
        # The mean is summed another way, which may differ in the last digits.
        return cls(inputs, untreated, treated, gains, (min(low, gains.mean_gain_days), max(high, gains.mean_gain_days)))

    def period(self, years: int | None = None) -> Period:
        """It ends at the maximum age, if that comes first."""
        start = self.inputs.start_age
        years = min(years or self.inputs.period, self.inputs.max_age - start)
        return Period(years, fates(self.untreated, start, years), fates(self.treated, start, years))

    @property
    def outliving_table(self) -> float:
        """The share of the treated for whom the table's last row is carried on."""
        day = DAYS_A_YEAR * (self.inputs.mortality.last_age + 1)
        return float(self.treated.survival[day]) if day < len(self.treated.risk) else 0
