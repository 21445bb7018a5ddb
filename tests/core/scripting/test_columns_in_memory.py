"""Columns that a script gives are read as the same file would be."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import lifegain
import numpy as np
import pandas
import pytest

from core.storage.cells.in_memory import in_memory

pytestmark = pytest.mark.filterwarnings("ignore::lifegain.CaveatWarning")


def made_up_trial(seed=1, people=300):
    random = np.random.default_rng(seed)
    death = random.exponential(9000, people).round() + 1
    return pandas.DataFrame(
        {
            "arm": np.tile(["treated", "control"], people // 2),
            "age": random.integers(55, 80, people),
            "sex": random.choice(["male", "female"], people),
            "time_days": np.minimum(death, 1500),
            "died": death < 1500,
        }
    )


def numbers_of(result, source="trial"):
    answer = result.to_json()
    answer["inputs"].pop(source, None)
    answer.pop("cohort", None)
    return answer


@pytest.mark.parametrize(
    "shape",
    [
        lambda frame: frame,
        lambda frame: frame.to_dict("list"),
        lambda frame: frame.to_dict("records"),
        lambda frame: {name: frame[name].to_numpy() for name in frame},
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.astype({"arm": "category"}).set_index("arm"),
    ],
)
def test_a_trial_gives_what_its_file_gives(tmp_path, shape):
    made_up_trial().to_csv(tmp_path / "trial.csv", index=False)
    from_file = lifegain.projection(trial=tmp_path / "trial.csv", simulations=3)
    assert numbers_of(lifegain.projection(trial=shape(made_up_trial()), simulations=3)) == numbers_of(from_file)


def test_follow_up_may_be_two_columns_of_dates():
    trial = made_up_trial()
    dated = trial.drop(columns="time_days").assign(entered=pandas.Timestamp("2015-03-04"))
    dated["left"] = dated["entered"] + pandas.to_timedelta(trial["time_days"], unit="D")
    expected = lifegain.projection(trial=trial, years=0).to_json()["gain_days"]
    for columns in (dated, {name: dated[name].to_numpy() for name in dated}):
        result = lifegain.projection(trial=columns, map={"start": "entered", "end": "left"}, years=0)
        assert result.to_json()["gain_days"] == pytest.approx(expected)


def test_rows_are_kept_by_a_value():
    trial = made_up_trial()
    kept = lifegain.projection(trial=trial, where={"sex": "male"}, years=0).to_json()
    assert kept["arms"] == lifegain.projection(trial=trial[trial["sex"] == "male"], years=0).to_json()["arms"]


def test_trials_on_several_threads_are_not_mixed_up():
    def gain(seed):
        return lifegain.projection(trial=made_up_trial(seed), years=0).to_json()["gain_days"]

    with ThreadPoolExecutor(4) as threads:
        found = list(threads.map(gain, range(8)))
    assert found == list(map(gain, range(8)))
    assert len(set(found)) == 8


def test_a_trial_is_rebuilt_from_curves():
    months = np.arange(37)
    curves = {"treated": np.exp(-0.01 * months), "control": np.exp(-0.02 * months)}
    at_risk = {"time": months[::12], **{arm: (500 * curve[::12]).round() for arm, curve in curves.items()}}
    traced = {f"curve_{arm}": {"time": months, "survival": curve} for arm, curve in curves.items()}
    result = lifegain.projection(**traced, at_risk=at_risk, time_unit="months", years=0)
    assert result.to_json()["cox"]["hazard_ratio"] == pytest.approx(0.5, abs=0.02)


def test_rows_of_inputs_are_read_and_an_unused_column_is_a_caveat():
    groups = [{"group": "All", "share": 1, "treated_now": 0, "group_hr": 1, "treatment_hr": 0.8, "colour": "red"}]
    with pytest.warns(lifegain.CaveatWarning, match='"colour" is not one'):
        result = lifegain.expectancy(groups=groups)
    assert result.to_json()["inputs"]["groups"][0]["treatment_hr"] == 0.8
    assert any("colour" in caveat for caveat in result.caveats)


def test_a_tables_own_columns_read_back():
    table = lifegain.mortality_table("uk-2012")
    assert lifegain.mortality_table(pandas.DataFrame(table.as_columns())).sexes == table.sexes
    result = lifegain.gain(table=table.as_columns())
    assert result.to_json()["exact"] == lifegain.gain().to_json()["exact"]
    assert any("probabilities of death" in note for note in result.notes)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda frame: frame.to_dict(), 'column "arm" must be a list, not dict'),
        (lambda frame: {**frame.to_dict("list"), "sex": "male"}, 'column "sex" must be a list, not str'),
        (lambda frame: {**frame.to_dict("list"), "age": [60]}, '"arm" has 300 values, and "age" has 1'),
        (lambda frame: frame.head(0), "empty"),
        (lambda frame: frame.assign(time_days=np.nan), r"row 2, column D \(time_days\): a blank"),
        (lambda frame: frame.assign(time_days=pandas.Timedelta(days=9)), "is not a number"),
        (lambda frame: frame.assign(arm=1), r'map=\{"treated": …, "control": …\}'),
    ],
)
def test_columns_that_could_be_misread_are_refused(change, words):
    with pytest.raises(lifegain.UserError, match=f"^trial: .*{words}"):
        lifegain.projection(trial=change(made_up_trial()))


def test_a_study_cannot_keep_a_trial_that_has_no_file(tmp_path):
    with pytest.raises(lifegain.UserError, match=r"^save and trial: "):
        lifegain.projection(trial=made_up_trial(), save=tmp_path / "trial.lifegain")
    assert not (tmp_path / "trial.lifegain").exists()


def test_each_kind_of_value_becomes_the_cell_that_a_file_would_have():
    values = [1, Decimal("1.234"), " NA ", True, None, np.nan, pandas.NA, pandas.NaT, np.inf, np.timedelta64(5, "D")]
    cells = [row[0] for row in in_memory({"x": values}).sheet.rows[1:]]
    assert cells == [1.0, 1.234, "NA", "True", "", "", "", "", "inf", "5 days"]
