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
    """One person's two lives, and the exact gain between them."""

    inputs: GainInputs
    untreated: Life
    treated: Life
    exact: exact.Exact
    limits_days: tuple[float, float] | None
    """The mean gain at the weaker and the stronger limit of the effect, if it has limits. The first may be a loss."""

    @classmethod
    def of(cls, inputs: GainInputs) -> Self:
        risks = DailyRisks(inputs)
        untreated = risks.life(0)
        treated = risks.life(inputs.reduction_used)
        distribution_of = exact.evenly if inputs.assumption == "even" else exact.by_chance
        distribution = distribution_of(untreated, treated)
        if inputs.reduction_limits is None:
            return cls(inputs, untreated, treated, distribution, None)
        weaker, stronger = inputs.reduction_limits
        low_days = exact.gain_days(untreated, risks.life(weaker))
        high_days = exact.gain_days(untreated, risks.life(stronger))
        # The mean is summed another way, which may differ in the last digits. The limits must still contain it.
        mean_days = distribution.mean_gain_days
        limits_days = (min(low_days, mean_days), max(high_days, mean_days))
        return cls(inputs, untreated, treated, distribution, limits_days)

    def period(self, years: int | None = None) -> Period:
        """The deaths over these years, or else over the inputs' period. It ends at the maximum age at the latest."""
        start_age = self.inputs.start_age
        years = min(years or self.inputs.period, self.inputs.max_age - start_age)
        return Period(years, fates(self.untreated, start_age, years), fates(self.treated, start_age, years))

    @property
    def outliving_table(self) -> float:
        """The share of the treated who outlive the mortality table, and for whom its last row is carried on."""
        first_day_beyond = DAYS_A_YEAR * (self.inputs.mortality.last_age + 1)
        if first_day_beyond >= len(self.treated.risk):
            return 0
        return float(self.treated.survival[first_day_beyond])
