"""One person's risks, and what each option and the chosen ones together would do to them."""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np

from core.base.arrays import Floats
from core.models.consultation import evidence, score
from core.models.consultation.evidence import Ratios
from core.models.consultation.inputs import DIABETES_VALUES, ConsultationInputs
from core.models.consultation.options import Option, options
from core.models.gain import exact
from core.models.gain.lives import Life, age_on_each_day, daily_risks
from core.models.gain.period import fates
from core.mortality.table import OLDEST_AGE

YEARS = 10
_FADED_AT = 100


@dataclass(frozen=True)
class Effect:
    event_ratio: float
    ten_year_risk: float | None
    mean_gain_days: float
    mean_gain_low_days: float
    mean_gain_high_days: float
    share_gaining: float
    ten_year_deaths: float
    """The share who die of cardiovascular causes."""
    life: Life


class Plan:
    """risk = c × (m0 + (m1 − m0) x) × death ratio + o × (1 + (k − 1) y) / (1 + p (k − 1)), at each whole age.

    c and o are the table's daily risks. m0 and m1 are this person's score as a non-smoker and a smoker against the
    average person's, fading to 1 at age 100. k is smoking's ratio for other deaths, and p the share who smoke.
    x and y are 0 for a non-smoker and 1 for a smoker, and halve in set times after stopping.
    """

    def __init__(self, inputs: ConsultationInputs) -> None:
        self.inputs, (sex, age) = inputs, inputs.person
        self.lacking = [name for name in DIABETES_VALUES if getattr(inputs, name) is None]
        """What SCORE2-Diabetes needs and has not been given, if it is the score for this person."""
        is_young_diabetic = inputs.diabetes == "yes" and age < score.OLDER_FROM
        self.lacking = self.lacking if is_young_diabetic else []
        self.model = "score2_diabetes" if is_young_diabetic and not self.lacking else score.for_age(age)

        own = {**inputs.measured, "age": age, "diabetes": inputs.diabetes == "yes"}
        if inputs.hba1c and inputs.egfr and inputs.diagnosis_age:
            own |= {"hba1c": inputs.hba1c, "ln_egfr": math.log(inputs.egfr), "diagnosis_age": inputs.diagnosis_age}
        usual = {**inputs.average, "age": age, "diabetes": 0}
        predictors, averages = (
            [score.linear_predictor(model, sex, {**values, "smoker": smokes}) for smokes in (0, 1)]
            for model, values in ((self.model, own), (score.for_age(age), usual))
        )
        smokes, p = inputs.smoker == "yes", inputs.average_smokers
        self.own_score = None
        """SCORE2's figure, even where a typed one takes its place."""
        if inputs.region_used and not self.lacking:
            self.own_score = score.ten_year_risk(self.model, sex, inputs.region_used, predictors[smokes])
        self.ten_year_risk = inputs.ten_year_risk or self.own_score

        ages = np.arange(OLDEST_AGE + 1)
        average = math.log((1 - p) * math.exp(averages[0]) + p * math.exp(averages[1]))
        fade = np.clip((_FADED_AT - ages) / (_FADED_AT - age), 0, 1)
        self._m0, self._m1 = (np.exp(fade * (predictor - average)) for predictor in (predictors[0], max(predictors)))
        at_60, slope = evidence.SMOKING_AND_OTHER_DEATHS[sex]
        self._k = np.exp(np.maximum(at_60 + slope * (ages - 60) / 5, 0))
        self._years_on = np.maximum(ages - age, 0) + 0.5
        self._daily = [daily_risks(inputs.mortality, cause, age, OLDEST_AGE) for cause in ("cardiovascular", "other")]
        self._risks = {stops: self._daily_if(stops) for stops in {False, smokes}}
        self.risk = float((self._m1 if smokes else self._m0)[age])
        """The multiple of the table's risk of cardiovascular death, now."""
        self.untreated = Life.of(*self._risks[False])
        self.ten_year_deaths = fates(self.untreated, age, YEARS).cardiovascular_deaths

        as_non_smoker = math.exp(predictors[0] - max(predictors))
        excess_left = float(np.mean(2 ** (-(np.arange(YEARS) + 0.5) / evidence.CORONARY_HALF_LIFE)))
        self.options = options(inputs, as_non_smoker + (1 - as_non_smoker) * excess_left)
        self.chosen = [option for option in self.options if option.chosen]
        self.alone = {option.key: self._effect([option]) for option in self.options}
        self.together = self.alone[self.chosen[0].key] if len(self.chosen) == 1 else self._effect(self.chosen)

    @property
    def score_name(self) -> str | None:
        if self.inputs.ten_year_risk:
            return self.inputs.score_name or "Typed score"
        return None if self.own_score is None else score.NAMES[self.model]

    def _daily_if(self, stops: bool) -> tuple[Floats, Floats]:
        x = y = np.full(OLDEST_AGE + 1, float(self.inputs.smoker == "yes"))
        if stops:
            x, y = (2 ** (-self._years_on / half) for half in (evidence.CORONARY_HALF_LIFE, evidence.OTHER_HALF_LIFE))
        cardiovascular = self._m0 + (self._m1 - self._m0) * x
        other = (1 + (self._k - 1) * y) / (1 + self.inputs.average_smokers * (self._k - 1))
        ages = age_on_each_day(OLDEST_AGE)
        return self._daily[0] * cardiovascular[ages], self._daily[1] * other[ages]

    def _effect(self, taken: list[Option]) -> Effect:
        """Ratios multiply, and the treated ten-year risk is 1 − (1 − risk)^event ratio."""
        ratios = reduce(Ratios.with_also, (option.ratios for option in taken), Ratios(1.0))
        cardiovascular, other = self._risks[any(option.key == "smoking" for option in taken)]
        lives = {ratio: Life.of(cardiovascular * ratio, other) for ratio in set(ratios[1:])}
        mean, low, high = (exact.gain_days(self.untreated, lives[ratio]) for ratio in ratios[1:])
        life, risk = lives[ratios.death], self.ten_year_risk
        return Effect(
            ratios.event,
            risk if risk is None or ratios.event == 1 else 1 - (1 - risk) ** ratios.event,
            mean,
            low,
            high,
            min(float(exact.saved_each_day(self.untreated, life).sum()), 1.0),
            fates(life, self.inputs.person[1], YEARS).cardiovascular_deaths,
            life,
        )

    def avoided(self, effect: Effect) -> float:
        """The share spared an event in ten years or, with no score, a cardiovascular death."""
        if self.ten_year_risk is None or effect.ten_year_risk is None:
            return self.ten_year_deaths - effect.ten_year_deaths
        return self.ten_year_risk - effect.ten_year_risk
