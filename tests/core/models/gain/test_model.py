import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from core.base.errors import Cancelled, InputError
from core.base.work import map_on_threads
from core.models.gain.fast import CHUNK, LastDay
from core.models.gain.inputs import GainInputs
from core.models.gain.lives import DailyRisks
from core.models.gain.model import run
from core.mortality.table import Mortality, MortalityTable
from tests.conftest import expected
from tests.core.models.gain import naive

EXPECTED = expected("gain")


def table(cardiovascular, other, first_age=0, sex="male"):
    rows = Mortality.of(first_age, {"cardiovascular": cardiovascular, "other": other})
    return MortalityTable(name="test", sexes={sex: rows})


def short_lives(**changes):
    """Three deadly years, which the naive loops can cover and many people survive."""
    deadly = table([0.3, 0.6, 0.5], [0.1, 0.2, 0.4])
    return GainInputs(**{"table": deadly, "start_age": 0, "max_age": 3, "reduction": 0.6, **changes})


@st.composite
def any_inputs(draw):
    risks = st.lists(st.floats(0, 1), min_size=6, max_size=6)
    start = draw(st.integers(0, 6))
    end = draw(st.integers(start + 1, 9))
    first = draw(st.integers(start, end - 1))
    return GainInputs(
        table=table(draw(risks), draw(risks)),
        start_age=start,
        max_age=end,
        treat_from=first,
        treat_until=draw(st.integers(first + 1, end)),
        risk=draw(st.floats(0, 5) | st.floats(0, 1000)),
        other_risk=draw(st.floats(0, 5)),
        reduction=draw(st.floats(0, 1)),
        patients=draw(st.integers(1, 3000)),
        seed=draw(st.integers(0, 2**32 - 1)),
        assumption=draw(st.sampled_from(["chance", "even"])),
    )


@pytest.mark.parametrize("case", EXPECTED["computed_exact"], ids=lambda case: json.dumps(case["inputs"]))
def test_exact_values_match_the_reference(case):
    reference = {key: value and pytest.approx(value, rel=1e-8) for key, value in case.items() if key != "inputs"}
    assert run(GainInputs(**case["inputs"])).summary["exact"] == reference | {
        "mean_gain_low_days": None,
        "mean_gain_high_days": None,
    }


def test_the_published_run_is_within_a_tenth():
    exact, published = run(GainInputs()).exact, EXPECTED["published"]
    assert exact.mean_gain_days / 365 * 12 == pytest.approx(published["mean_gain_months"], rel=0.1)
    assert exact.share_gaining == pytest.approx(published["share_gaining"], rel=0.1)
    assert exact.mean_gain_if_any_days / 365 * 12 == pytest.approx(published["mean_gain_if_any_months"], rel=0.1)


@pytest.mark.parametrize("name", ["computed_daily", "computed_daily_lcg"])
def test_daily_methods_match_to_the_digit(name):
    case = EXPECTED[name]
    cohort = run(GainInputs(**case["inputs"]), map_chunks=map_on_threads).cohort
    assert cohort.untreated_day[:5].tolist() == case["first_death_days_untreated"]
    assert cohort.treated_day[:5].tolist() == case["first_death_days_treated"]
    for key in ("mean_gain_days", "share_gaining", "mean_gain_if_any_days"):
        assert getattr(cohort, key) == pytest.approx(case[key], rel=1e-12)


@pytest.mark.parametrize("seed", [0, 7, 2**32 - 1])
def test_the_lcg_jumps_to_where_stepping_leads(seed):
    inputs, state = short_lives(method="daily-lcg", patients=140, seed=seed), seed

    def step():
        nonlocal state
        state = (1664525 * state + 1013904223) % 2**31
        return state / 2**31

    cohort = run(inputs, map_chunks=map_on_threads).cohort
    assert list(zip(cohort.untreated_day, cohort.treated_day, strict=True)) == list(naive.death_days(inputs, step))


def test_the_exact_distribution_matches_following_every_saved_life():
    inputs = short_lives(treat_from=1, treat_until=2)
    np.testing.assert_allclose(run(inputs).exact.chances, naive.chances_by_chance(inputs), atol=1e-14)


def test_the_even_distribution_matches_people_who_keep_their_rank():
    inputs = short_lives(assumption="even", treat_from=1, patients=200_000)
    result, gains = run(inputs), naive.gains_evenly(inputs, 4000)
    below = np.cumsum(np.bincount(gains, minlength=1095)) / len(gains)
    np.testing.assert_allclose(np.cumsum(result.exact.chances) + 1 - result.exact.share_gaining, below, atol=0.004)
    simulated = np.cumsum(np.bincount(result.cohort.gain_days, minlength=1095)) / 200_000
    np.testing.assert_allclose(simulated, below, atol=0.007)


def same_joint_distribution(first, second, bin_days):
    """The p-value of a chi-squared test on untreated day and gain together, with no gain as a class of its own."""
    cells = [c.untreated_day // bin_days * 1000 + -(-c.gain_days.astype(int) // bin_days) for c in (first, second)]
    counts = np.array([np.bincount(cell, minlength=max(map(max, cells)) + 1) for cell in cells])
    common = counts.sum(axis=0) * min(first.patients, second.patients) / counts.sum() >= 5
    pooled = np.column_stack([counts[:, common], counts[:, ~common].sum(axis=1)])
    return stats.chi2_contingency(pooled[:, pooled.any(axis=0)]).pvalue


def test_fast_and_daily_have_the_same_joint_distribution():
    daily = run(short_lives(method="daily", patients=60_000)).cohort
    assert same_joint_distribution(daily, run(short_lives(patients=300_000)).cohort, 100) > 0.01
    # The test has teeth: it tells apart the same mean shared another way, and a slightly stronger treatment.
    assert same_joint_distribution(daily, run(short_lives(patients=300_000, assumption="even")).cohort, 100) < 1e-6
    assert same_joint_distribution(daily, run(short_lives(patients=300_000, reduction=0.63)).cohort, 100) < 1e-6


def test_fast_and_daily_agree_on_the_published_table():
    daily = run(GainInputs(start_age=70, max_age=110, method="daily", patients=8000)).cohort
    fast = run(GainInputs(start_age=70, max_age=110, patients=200_000)).cohort
    assert same_joint_distribution(daily, fast, 1500) > 0.01
    assert stats.ks_2samp(*(c.gain_days[c.gain_days > 0] for c in (daily, fast))).pvalue > 0.01


def test_a_large_cohort_follows_the_exact_distribution():
    result = run(GainInputs(patients=2_000_000), map_chunks=map_on_threads)
    bins = result.numbers["histogram"]
    expected_counts = bins["exact_share"] * result.exact.share_gaining * 2_000_000
    assert np.all(abs(bins["patients"] - expected_counts) < 4 * np.sqrt(expected_counts) + 2)
    assert abs(result.cohort.mean_gain_days - result.exact.mean_gain_days) < 4 * result.cohort.mean_gain_se_days


@given(any_inputs())
def test_any_inputs_give_a_coherent_result(inputs):
    result = run(inputs)
    exact, cohort, plain = result.exact, result.cohort, naive.exact(inputs)
    assert exact.mean_gain_days == pytest.approx(plain["mean_gain_days"], abs=1e-6)
    if inputs.assumption == "chance":
        assert exact.share_gaining == pytest.approx(plain["share_gaining"], abs=1e-9)
    assert exact.chances.sum() == pytest.approx(exact.share_gaining, abs=1e-9)
    assert exact.chances @ np.arange(len(exact.chances)) == pytest.approx(exact.mean_gain_days, abs=1e-6)
    assert np.all(365 * inputs.start_age < cohort.untreated_day)
    assert np.all(cohort.untreated_day <= cohort.treated_day)
    assert np.all(cohort.treated_day <= 365 * inputs.max_age)
    assert result.numbers["histogram"]["patients"].sum() == np.count_nonzero(cohort.gain_days)
    assert json.loads(json.dumps(result.to_json(), allow_nan=False))["simulated"]["patients"] == inputs.patients


@given(any_inputs(), st.floats(0, 1))
def test_a_larger_reduction_never_gains_less(inputs, other):
    low, high = (run(inputs.model_copy(update={"reduction": r})).exact for r in sorted([inputs.reduction, other]))
    assert low.mean_gain_days <= high.mean_gain_days + 1e-9


@given(any_inputs())
def test_the_guide_table_finds_what_a_search_finds(inputs):
    life = DailyRisks(inputs).life(0)
    v = np.concatenate([life.survival[life.survival > 0], np.arange(1, 1025) / 1024])
    last_day = LastDay(life, inputs.patients)
    np.testing.assert_array_equal(last_day(v), last_day.search(v))


def test_threads_do_not_change_the_result():
    inputs = GainInputs(patients=3 * CHUNK + 17)
    alone, together = run(inputs).cohort, run(inputs, map_chunks=map_on_threads).cohort
    np.testing.assert_array_equal(alone.treated_day, together.treated_day)
    assert not np.array_equal(alone.treated_day[:CHUNK], alone.treated_day[CHUNK : 2 * CHUNK])


@pytest.mark.parametrize("method", ["fast", "daily", "daily-lcg"])
def test_progress_can_cancel(method):
    shares = []

    def progress(share):
        shares.append(share)
        if len(shares) == 3:
            raise Cancelled

    with pytest.raises(Cancelled):
        run(GainInputs(method=method, patients=10_000_000), progress)
    assert 0 == shares[0] < shares[1] < shares[2] < 0.1


def test_survivors_end_on_the_last_day():
    cohort = run(GainInputs(risk=0, other_risk=0, max_age=60, patients=5, method="daily")).cohort
    assert cohort.untreated_day.tolist() == cohort.treated_day.tolist() == [365 * 60] * 5


@pytest.mark.parametrize("assumption", ["chance", "even"])
def test_the_grid_holds_the_middle_of_each_slice_in_the_published_colours(assumption):
    result = run(GainInputs(assumption=assumption, patients=10_240))
    gains, grid = np.sort(result.cohort.gain_days), result.numbers["grid"]
    assert grid["gain_days"].tolist() == gains[5::10][::-1].tolist()
    for gain, colour in zip(grid["gain_days"], grid["colour"], strict=True):
        ratio = gain / gains.mean()
        assert colour == ("white" if gain == 0 else "yellow" if ratio < 0.75 else "blue" if ratio <= 1.5 else "green")
    ranks = result.numbers["ranks"]
    assert ranks["gain_days"].repeat(ranks["last_rank"] - ranks["first_rank"] + 1).tolist() == gains.tolist()
    assert result.cohort.mean_gain_se_days == pytest.approx(stats.sem(gains.astype(float)))


def test_the_mortality_and_survival_tables_agree_with_the_source():
    tables = run(GainInputs()).numbers
    at_70 = tables["mortality"]["age"] == 70
    assert tables["mortality"]["untreated"][at_70] == pytest.approx(1 - 0.99545 * 0.98365, rel=1e-3)
    assert tables["mortality"]["treated"][at_70] == pytest.approx(1 - 0.99545**0.7 * 0.98365, rel=1e-3)
    np.testing.assert_allclose(tables["survival"]["treated"][1:], np.cumprod(1 - tables["mortality"]["treated"]), 1e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "Men aged 50 at this risk gain 7 months of life on average."),
        ({}, "decides, 93 in 100 gain nothing and 7 gain 9 years on average."),
        ({}, "The middle half of those gain 3 to 12 years."),
        ({"reduction": 0}, "gain no life."),
        ({"reduction": 0.065}, "985 in 1,000 gain nothing and 15 gain 8 years"),
        ({"reduction": 0.01}, "9,978 in 10,000 gain nothing and 22 gain"),
        ({"treat_from": 60, "treat_until": 75}, "at this risk, treated from 60 until 75, gain"),
        ({"reduction": 1e-6}, "less than a day"),
        ({"assumption": "even"}, "shared evenly, nearly everyone gains something: 7 months"),
        ({"sex": "female", "start_age": 10}, "Girls aged 10"),
    ],
)
def test_the_sentences(changes, words):
    answer = run(GainInputs(**changes)).answer
    assert words in f"{answer.lead} {answer.detail}"
    assert ("no trial can test" in answer.small_print) == answer.detail.startswith("If")


def test_outliving_the_table_is_a_caveat():
    rows = GainInputs().mortality
    to_85 = table(rows.risks("cardiovascular")[:86], rows.risks("other")[:86])
    (caveat,) = run(GainInputs(table=to_85)).caveats
    assert "ends at 85" in caveat.text
    assert caveat.remedy == "extend"
    assert run(GainInputs()).caveats == ()


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"start_age": 90, "max_age": 90}, ("start_age", "max_age")),
        ({"treat_from": 40}, ("treat_from", "start_age")),
        ({"treat_from": 70, "treat_until": 60}, ("treat_until", "treat_from")),
        ({"treat_until": 100, "max_age": 90}, ("treat_until", "max_age")),
        ({"assumption": "even", "method": "daily"}, ("assumption", "method")),
        ({"table": table([0.1], [0.1], first_age=60)}, ("start_age", "table")),
        ({"table": table([0.1], [0.1], sex="female")}, ("sex", "table")),
        ({"risk": float("nan")}, ("risk",)),
        ({"patients": True}, ("patients",)),
        ({"start_age": 50.5}, ("start_age",)),
    ],
)
def test_bad_inputs_name_their_fields(changes, fields):
    with pytest.raises(InputError) as caught:
        GainInputs(**changes)
    assert caught.value.fields == fields
