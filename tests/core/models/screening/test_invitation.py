"""Making a strategy from another by an age range and an uptake."""

import pytest

from core.base.errors import InputError
from core.models.screening.inputs import ScreeningInputs
from core.models.screening.invitation import derive_strategy
from core.models.screening.model import run
from tests.core.models.screening.test_model import COSTS, TABLES, fixed


def strategies(row_sets, **values):
    return run(ScreeningInputs(**row_sets, **values)).to_json()["strategies"]


def test_the_second_strategy_from_fifty_has_the_thirds_groups():
    rows = derive_strategy(TABLES, "4", "2", age_from=50)["risk_groups"]
    assert [{**row, "strategy": "3"} for row in rows[42:]] == list(TABLES["risk_groups"][28:])


@pytest.mark.parametrize("baseline", ["population", "calibrated"])
def test_uptake_scales_every_change(baseline):
    rows = TABLES | fixed(COSTS)
    _, second, _, made = strategies(rows | derive_strategy(rows, "4", "2", uptake=0.7), baseline=baseline)
    assert made["change"] == pytest.approx({name: 0.7 * change for name, change in second["change"].items()})
    assert made["cost"]["change"] == pytest.approx(0.7 * second["cost"]["change"])


def test_a_band_that_is_cut_is_screened_in_proportion():
    made = strategies(derive_strategy(TABLES, "4", "1", 52, 54))[3]
    assert made["people_screened"] == pytest.approx(3 / 5 * (422 + 822))


@pytest.mark.parametrize("uptake", [0.5, 0.01])
def test_per_cents_are_never_turned_into_shares_by_a_low_uptake(uptake):
    groups = tuple({**row, "low": 60, "medium": 20, "high": 20} for row in TABLES["risk_groups"])
    rows = derive_strategy(TABLES | {"risk_groups": groups}, "4", "2", uptake=uptake, holds_shares=True)
    assert strategies(rows, groups_hold="shares")[3]["people_screened"] == pytest.approx(uptake * 6221)


@pytest.mark.parametrize(
    ("like", "ages", "words"), [("3", (45, 60), "under 50"), ("2", (60, 50), "cannot end"), ("2", (80, 90), "no one")]
)
def test_ages_that_cannot_be_screened_are_refused(like, ages, words):
    with pytest.raises(InputError, match=words):
        derive_strategy(TABLES, "4", like, *ages)
