"""The result of a trial projection, and its JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from core.base.arrays import Columns
from core.frame.results import Answer, Caveat, HasNumbers, records
from core.models.projection import well_followed
from core.models.projection.findings import Findings
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.simulation import Effect
from core.models.projection.trial.participants import Trial
from core.models.projection.wording import Summary


@dataclass(frozen=True, repr=False)
class ProjectionResult(HasNumbers):
    """What one run gave. `trial` has the participants as they were used, with any age and sex that were assumed."""

    inputs: ProjectionInputs
    trial: Trial
    effect: Effect
    summary: Summary
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]
    findings: Findings = field(default_factory=Findings)

    def to_json(self) -> dict[str, Any]:
        """Return the keys that `lifegain run projection` prints. What is undefined or does not apply is None."""
        is_projected = self.inputs.years > 0
        output = {
            **self.summary,
            "cohort": self.trial.name,
            "synthetic": self.trial.is_synthetic,
            "hazard_ratio": _none_if_nan(self.effect.ratio),
            "hazard_ratio_low": _none_if_nan(self.effect.low),
            "hazard_ratio_high": _none_if_nan(self.effect.high),
            "hazard_ratio_origin": self.effect.origin,
            "arms": self._rows_by("arms", key="arm"),
            "rows_left_out": {reason: len(rows) for reason, rows in self.trial.left_out.items()},
            "trial_alone": self._rows_by("trial-alone", key="measure"),
            "spread": self._rows_by("spread", key="measure") if is_projected else None,
            "rebuilt": self.trial.is_rebuilt,
            "cox": self._cox_json(),
            "background_fits": not self.findings.is_unsuited if is_projected else None,
            "family": self.findings.family or None,
            "fits": self._fits_json() if "fits" in self.numbers else None,
            "well_followed": self._well_followed_json(),
            "endpoint": self.inputs.endpoint or "death",
            "gain_bias": self.findings.bias or None,
        }
        if self.inputs.experiment:
            output |= self._experiment_json()
        return output

    def _well_followed_json(self) -> Summary | None:
        estimates = self.findings.well_followed
        return None if estimates is None else well_followed.summary(estimates)

    def _fits_json(self) -> dict[str, dict[str, Any]]:
        """Return each family's row with its `parameters`, in which an arm that was not fitted has None."""
        parameters: dict[str, dict[str, Any]] = {}
        for row in self._rows("parameters"):
            unfilled = {"form": row["form"], "time_unit": row["time_unit"], "treated": None, "control": None}
            of_family = parameters.setdefault(row["family"], unfilled)
            of_arm = of_family[row["arm"]] or {}
            of_family[row["arm"]] = {**of_arm, row["parameter"]: row["value"]}
        fits = self._rows_by("fits", key="family")
        return {family: {**fit, "parameters": parameters.get(family)} for family, fit in fits.items()}

    def _cox_json(self) -> dict[str, float | None] | None:
        if self.findings.cox is None:
            return None
        ratio, low, high = self.findings.cox
        return {"hazard_ratio": _none_if_nan(ratio), "low": _none_if_nan(low), "high": _none_if_nan(high)}

    def _experiment_json(self) -> dict[str, Any]:
        terms = self._rows_by("anova", key="term")
        effects_days = {}
        for name, term in terms.items():
            largest_effect_days = term.pop("largest_effect_days")
            if largest_effect_days is not None:
                effects_days[name] = largest_effect_days
        return {
            "effects_days": effects_days,
            "settings": self._rows("settings"),
            "anova": terms,
            "tukey": self._rows("tukey"),
        }

    def _rows(self, name: str) -> list[dict[str, Any]]:
        """Return the rows of the numbers with this name. The JSON names the cohort and the endpoint only once."""
        columns = dict(self.numbers[name])
        columns.pop("cohort", None)
        columns.pop("endpoint", None)
        return records(columns)

    def _rows_by(self, name: str, key: str) -> dict[str, dict[str, Any]]:
        """Return those rows by their value in the column `key`, which is taken out of each."""
        return {row.pop(key): row for row in self._rows(name)}


def _none_if_nan(value: float) -> float | None:
    return None if math.isnan(value) else value
