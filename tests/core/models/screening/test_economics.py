import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.models.screening.economics import appraise
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.model import run
from core.models.screening.parameters import PARAMETERS

CHEAPEST, EXTENDED = ("cheapest", None), ("extendedly dominated", None)


@pytest.mark.parametrize(
    ("choices", "verdicts"),
    [
        ([(0, 0), (100, 10), (400, 20)], [CHEAPEST, ("efficient", 0, 10), ("efficient", 1, 30)]),
        ([(0, 0), (300, 10), (400, 20)], [CHEAPEST, EXTENDED, ("efficient", 0, 20)]),
        ([(0, 0), (100, 5), (300, 10), (330, 30)], [CHEAPEST, EXTENDED, EXTENDED, ("efficient", 0, 11)]),
        ([(0, 0), (500, 10), (400, 20)], [CHEAPEST, ("dominated", 2), ("efficient", 0, 20)]),
        ([(0, 0), (50, 5), (-10, 20)], [("dominated", 2), ("dominated", 2), CHEAPEST]),
        ([(0, 0), (100, 10), (100, 10)], [CHEAPEST, ("efficient", 0, 10), ("tied", 1)]),
        (
            [(0, 0), (100, 10), (100, 20), (150, 20)],
            [CHEAPEST, ("dominated", 2), ("efficient", 0, 5), ("dominated", 2)],
        ),
        ([(0, 0), (100, 10), (200, 20)], [CHEAPEST, ("efficient", 0, 10), ("efficient", 1, 10)]),
        ([(0, 0), (-100, -2)], [("efficient", 1, 50), CHEAPEST]),
        ([(0, 0), (0, 0)], [CHEAPEST, ("tied", 0)]),
    ],
    ids=[
        "rising",
        "extended",
        "extended twice",
        "strong",
        "one dominates all",
        "tie",
        "half ties",
        "in line",
        "saves and harms",
        "all tied",
    ],
)
def test_cases_worked_by_hand(choices, verdicts):
    found = appraise(*zip(*choices, strict=True))
    assert [tuple(verdict) if verdict.status == "efficient" else verdict[:2] for verdict in found] == verdicts


@given(st.lists(st.tuples(st.integers(-5, 9), st.integers(-3, 6)), min_size=1, max_size=7), st.floats(0.01, 20))
def test_the_last_icer_within_a_budget_has_the_highest_net_benefit(choices, price):
    costs, qalys = np.array(choices, dtype=float).T
    verdicts = appraise(costs.tolist(), qalys.tolist())
    affordable = [n for n, verdict in enumerate(verdicts) if verdict.status == "cheapest" or verdict.icer <= price]
    benefits = price * qalys - costs
    assert benefits[max(affordable, key=qalys.__getitem__)] == pytest.approx(benefits.max())


def test_limits_that_the_draws_ignore_are_pointed_out():
    cost = {"parameter": "cost.event", "value": 5000, "low": 3000, "high": 8000, "distribution": "fixed"}
    rows = [cost if row["parameter"] == "cost.event" else row for row in PARAMETERS.published({})]
    said = [" ".join(c.text for c in run(ScreeningInputs(parameters=rows, draws=n)).caveats) for n in (0, 100)]
    assert ["Fixed: Cost of one event" in text for text in said] == [False, True]
