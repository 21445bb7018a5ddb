"""One person's risks, and what each option and the chosen ones together would do to them."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.models.consultation.effects import Effect, effect_of, untreated_curves
from core.models.consultation.inputs import SEVERE_EGFR, ConsultationInputs
from core.models.consultation.options import Option, options, smoking
from core.models.consultation.patient_words import TYPED_SCORE_NAME
from core.models.consultation.person import YEARS
from core.models.consultation.risks import risks_of
from core.models.consultation.scores import score2
from core.models.gain.lives import Life
from core.models.gain.period import fates


@dataclass(frozen=True)
class Curves:
    """The two curves that the survival figure and the grid compare."""

    untreated: Life
    treated: Life
    is_event_free: bool
    """True when they end at an event or death, and False when they end only at death."""


class Plan:
    """Everything that is computed for one consultation. The words and the figures are made from this."""

    def __init__(self, inputs: ConsultationInputs) -> None:
        self.inputs = inputs
        self.risks = risks_of(inputs)
        self._untreated = untreated_curves(self.risks)
        self.options = options(inputs, smoking.event_ratio(self.risks.non_smoker_ratio))
        self.chosen = [option for option in self.options if option.chosen]
        self.alone = {option.key: self._effect_of([option]) for option in self.options}
        self.together = self.alone[self.chosen[0].key] if len(self.chosen) == 1 else self._effect_of(self.chosen)

    @property
    def ten_year_risk(self) -> float | None:
        """The chance of a heart attack, a stroke or cardiovascular death if nothing changes."""
        return self.risks.ten_year_risk

    @property
    def score_name(self) -> str | None:
        """The name of the score that `ten_year_risk` comes from."""
        if self.inputs.ten_year_risk:
            return self.inputs.score_name or TYPED_SCORE_NAME
        estimate = self.inputs.scoring.estimate
        return estimate.name if estimate and self.ten_year_risk is not None else None

    @property
    def stated_risk(self) -> float | None:
        """The typed or computed score, before any allowance for other illness."""
        return self.inputs.ten_year_risk or self.own_score

    @property
    def why_no_risk(self) -> str:
        """A sentence that says why there is no ten-year risk. It is empty if there is one."""
        if self.ten_year_risk is not None:
            return ""
        if self.inputs.kidneys_rule_out_the_score:
            return f"The score ignores kidney function, and would understate the risk at an eGFR under {SEVERE_EGFR}."
        return self.inputs.scoring.why_none

    @property
    def allows_for_other_illness(self) -> bool:
        """True when `ten_year_risk` is not the score's own, because other deaths have been raised."""
        return self.inputs.other_risk > 1 and self.untreated_event_free is not None

    @property
    def has_unknown_event_ratio(self) -> bool:
        """True when options are chosen, and only their effect on deaths is known."""
        return bool(self.chosen) and all(option.has_unknown_event_ratio for option in self.chosen)

    @property
    def own_score(self) -> float | None:
        """The computed ten-year risk, even where a typed one takes its place."""
        estimate = self.inputs.scoring.estimate
        return estimate.risk if estimate else None

    @property
    def model(self) -> str:
        """The key of the equation that gave `own_score` or, without one, of the one that scales the table."""
        estimate = self.inputs.scoring.estimate
        return estimate.model if estimate else next(iter(score2.equations_for(self.inputs.patient)))

    @property
    def lacking(self) -> list[str]:
        """The inputs without which there is no score. There are none, since each has an assumed value."""
        return []

    @property
    def risk(self) -> float | None:
        """The multiple of the table's risk of cardiovascular death, now."""
        return self.risks.multiple

    @property
    def untreated(self) -> Life | None:
        """The person's life if nothing changes. It is None with existing disease, and where it is withheld."""
        return self._untreated.life

    @property
    def untreated_event_free(self) -> Life | None:
        """Their time free of a heart attack or stroke if nothing changes."""
        return self._untreated.event_free

    @property
    def ten_year_deaths(self) -> float | None:
        """The chance of cardiovascular death if nothing changes."""
        if self.untreated is None:
            return None
        return fates(self.untreated, self.inputs.patient.age, YEARS).cardiovascular_deaths

    @property
    def curves(self) -> Curves | None:
        """Life with and without the chosen options or, with existing disease, time free of another event."""
        if self.untreated and self.together.life:
            return Curves(self.untreated, self.together.life, is_event_free=False)
        if self.untreated_event_free and self.together.event_free:
            return Curves(self.untreated_event_free, self.together.event_free, is_event_free=True)
        return None

    def avoided(self, effect: Effect) -> float | None:
        """The share spared an event in ten years or, with no ten-year risk, a cardiovascular death."""
        if self.ten_year_risk is not None and effect.ten_year_risk is not None:
            return self.ten_year_risk - effect.ten_year_risk
        return self.deaths_avoided(effect)

    def deaths_avoided(self, effect: Effect) -> float | None:
        """The share spared a cardiovascular death in ten years."""
        untreated = self.ten_year_deaths
        if untreated is None or effect.ten_year_deaths is None:
            return None
        return untreated - effect.ten_year_deaths

    def _effect_of(self, taken: Sequence[Option]) -> Effect:
        return effect_of(taken, self.risks, self._untreated, self.inputs.patient.age)
