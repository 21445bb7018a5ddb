"""The ten-year risk of a heart attack, a stroke or cardiovascular death.

SCORE2 (Eur Heart J 2021;42:2439), SCORE2-OP (2021;42:2455) and SCORE2-Diabetes (2023;44:2544).
"""

import math
from collections.abc import Mapping
from functools import cache

from core.storage.resources import bundled_rows

NAMES = {"score2": "SCORE2", "score2_op": "SCORE2-OP", "score2_diabetes": "SCORE2-Diabetes"}
REGIONS = {"low": "Low risk", "moderate": "Moderate risk", "high": "High risk", "very-high": "Very high risk"}
OLDER_FROM = 70


@cache
def _rows(name: str, *key: str) -> list[dict[str, str]]:
    """Those whose first cells are the key."""
    return [row for row in _file(name) if tuple(row.values())[: len(key)] == key]


@cache
def _file(name: str) -> list[dict[str, str]]:
    return bundled_rows(f"score2/{name}.csv")


def for_age(age: int) -> str:
    return "score2" if age < OLDER_FROM else "score2_op"


def linear_predictor(model: str, sex: str, values: Mapping[str, float]) -> float:
    """L = Σ coefficient × term, where each variable is (value − centre) / divisor, and a*b is a product."""
    terms = dict(values)
    for row in _rows("centring", model):
        terms[row["variable"]] = (values[row["variable"]] - float(row["centre"])) / float(row["divisor"])
    return sum(
        float(row["coefficient"]) * math.prod(terms[name] for name in row["term"].split("*"))
        for row in _rows("coefficients", model, sex)
    )


def ten_year_risk(model: str, sex: str, region: str, predictor: float) -> float:
    """1 − exp(−e^scale1 × (−ln(survival) × e^(L − mean predictor))^scale2)."""
    (baseline,), (scales,) = _rows("baseline", model, sex), _rows("scales", model, sex, region)
    hazard = -math.log(float(baseline["survival"])) * math.exp(predictor - float(baseline["mean_predictor"]))
    return -math.expm1(-math.exp(float(scales["scale1"])) * hazard ** float(scales["scale2"]))
