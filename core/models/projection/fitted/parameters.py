"""Each family's parameters in their usual form, which is that of R's flexsurv, to be carried into other models."""

import math
from collections.abc import Mapping

from core.base.arrays import Columns
from core.frame.results import from_records
from core.models.projection.fitted.fitting import Fit

TIME_UNIT = "years"
FORMS = {
    "exponential": "S(t) = exp(-rate * t)",
    "weibull": "S(t) = exp(-(t / scale)^shape)",
    "gompertz": "S(t) = exp(-rate / shape * (exp(shape * t) - 1))",
    "log-logistic": "S(t) = 1 / (1 + (t / scale)^shape)",
    "lognormal": "S(t) = 1 - Phi((ln(t) - meanlog) / sdlog)",
}
"""Survival at the time t since entry. Phi is the standard normal distribution function."""

_LARGEST_EXPONENT = 700


def usual_parameters(fit: Fit) -> dict[str, float]:
    """Return the values of the names in the family's entry in `FORMS`. One that is too large to hold is NaN."""
    if fit.family == "exponential":
        return {"rate": _exp(fit.a)}
    if fit.family == "gompertz":
        return {"shape": fit.b, "rate": _exp(fit.a)}
    log_scale = -fit.a / fit.b
    if fit.family == "lognormal":
        return {"meanlog": log_scale, "sdlog": 1 / fit.b}
    return {"shape": fit.b, "scale": _exp(log_scale)}


def _exp(exponent: float) -> float:
    return math.exp(exponent) if exponent < _LARGEST_EXPONENT else math.nan


def parameter_rows(fits_by_arm: Mapping[str, Mapping[str, Fit | None]]) -> Columns:
    """Return a row for each parameter of each family that converged, in each arm that was fitted."""
    rows = []
    for family, form in FORMS.items():
        for arm, by_family in fits_by_arm.items():
            fit = by_family[family]
            if fit is None:
                continue
            for name, value in usual_parameters(fit).items():
                row = {"family": family, "arm": arm, "parameter": name, "value": value}
                rows.append({**row, "form": form, "time_unit": TIME_UNIT})
    return from_records(rows)
