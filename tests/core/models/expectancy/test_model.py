"""Life expectancy against the paper, against R and against quadrature, with its sentences and its refusals."""

import csv
import json
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.errors import InputError
from core.base.robust_line import robust_line
from core.models.expectancy.groups import GROUPS, published_groups
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.laws import Gompertz, Tabulated, Weibull
from core.models.expectancy.model import run
from core.models.expectancy.separation import separate
from core.mortality import edits
from core.mortality.bundled import bundled_tables
from core.mortality.table import Mortality, MortalityTable
from tests.conftest import ROOT, expected
from tests.core.models.expectancy import naive

EXPECTED = expected("expectancy")
PUBLISHED = list(csv.DictReader((ROOT / "tests" / "expected" / "expectancy-published.csv").read_text().splitlines()))
US = bundled_tables()["us-2013"]
EXAMPLE = published_groups("female", 1, 70)


def groups_of(columns):
    keys = ("share", "treated", "group_hr", "treatment_hr")
    rows = zip(*(columns[key] for key in keys), strict=True)
    return GROUPS.check([{"group": f"G{n}", **dict(zip(keys, row, strict=True))} for n, row in enumerate(rows)])


def edited(row, **cells):
    return tuple({**group, **cells} if index == row else group for index, group in enumerate(EXAMPLE))


def us_with(values):
    changes = {(age, "all_causes"): risk for age, risk in values.items()}
    return edits.with_rows(US, "female", edits.with_values(US.sexes["female"], changes))


def answer(**values):
    return run(ExpectancyInputs(**values)).to_json()


@st.composite
def any_groups(draw, widest=4.0):
    ratio = st.floats(-math.log(widest), math.log(widest)).map(lambda log: min(max(math.exp(log), 0.001), 1000))
    rows = draw(st.lists(st.tuples(st.floats(0.01, 1), st.floats(0, 1), ratio, ratio), min_size=1, max_size=5))
    return groups_of(dict(zip(("share", "treated", "group_hr", "treatment_hr"), zip(*rows, strict=True), strict=True)))


laws = st.sampled_from(["gompertz", "weibull", "table"])


@pytest.mark.parametrize("index", range(20), ids=lambda n: "{sex} {quintile} {age}".format(**PUBLISHED[n]))
def test_every_published_value(index):
    paper = PUBLISHED[index]
    result = run(ExpectancyInputs(sex=paper["sex"], quintile=paper["quintile"], age=paper["age"]))
    found = result.to_json()
    strata = result.numbers["strata"]
    assert list(strata) == list(paper)
    flat = {"a0": found["a0"], "fitted_expectancy": found["fitted_expectancy_years"]}
    flat |= {
        key: found["population"][f"{key}_years"] for key in ("all_treated_minus_table", "table_minus_none_treated")
    }
    for number, group in zip(["all", 3, 2, 1], [found["population"], *found["groups"][::-1]], strict=False):
        flat |= {f"gain_{number}{end}": group[f"gain{end}_years"] for end in ("", "_low", "_high")}
        flat |= {f"{state}_{number}": group.get(f"{state}_years") for state in ("untreated", "treated")}
    for key, text in list(paper.items())[3:]:
        if text:
            assert flat[key] == pytest.approx(float(text), abs=0.011), key
            assert strata[key][index] == pytest.approx(flat[key]), key


def test_the_published_example():
    case = EXPECTED["published_example"]
    parts = separate(Gompertz(case["a"], case["b"]), groups_of(case), case["age"], case["age"])
    assert parts.untreated[0, 0, :3] == pytest.approx(case["untreated_years"], abs=case["tolerance"])
    assert parts.treated[0, 0, :3] == pytest.approx(case["treated_years"], abs=case["tolerance"])


@pytest.mark.parametrize("sex", ["male", "female"])
def test_the_published_effective_ages(sex):
    case = EXPECTED["published_effective_age"]
    changes = Gompertz(-12, case["b"][sex]).effective_age_change(70, np.log(case["hazard_ratio"]))
    assert changes.round(2).tolist() == case[sex]


@pytest.mark.parametrize("name", ["gompertz_on_qx", "gompertz_on_hazard", "weibull_on_hazard"])
def test_fits_match_r(name):
    law, fit_on = name.split("_on_")
    fit = answer(table=US, sex="male", law=law, fit_on=fit_on)["fit"]
    assert [fit["intercept"], fit["slope"]] == pytest.approx(EXPECTED["computed_fits"][name], rel=1e-8)


def test_the_fit_resists_an_outlier():
    case = EXPECTED["computed_fit_with_outlier"]
    table = MortalityTable(name="t", sexes={"female": Mortality.of(66, {"all_causes": case["qx"]})})
    assert list(answer(table=table, fit_from=66, fit_on="qx")["fit"].values()) == pytest.approx(case["fit"], rel=1e-8)
    assert robust_line(np.arange(5.0), 2 + 3 * np.arange(5.0)) == pytest.approx((2, 3))


@pytest.mark.parametrize("law", ["gompertz", "weibull", "table"])
def test_each_law_matches_the_reference(law):
    case = EXPECTED["computed_laws"]
    found = answer(table=US, sex="male", law=law, groups=groups_of(case["groups"]))
    flat = {
        **found,
        **found["population"],
        **{k: [g[k] for g in found["groups"]] for k in ("untreated_years", "treated_years")},
    }
    assert {key: flat[key] for key in case[law]} == {
        key: pytest.approx(value, abs=1e-4) for key, value in case[law].items()
    }
    assert found["groups"][0]["gain_low_years"] is None
    assert (found["fit"] is None) == (found["groups"][0]["effective_age_change_years"] is None) == (law == "table")


@given(any_groups(), st.booleans(), st.integers(30, 90), st.integers(0, 10))
def test_closed_forms_agree_with_quadrature(groups, is_gompertz, age, later):
    if is_gompertz:
        law = Gompertz(-10.3, 0.094)
        plain = naive.gompertz(-10.3, 0.094)
    else:
        law = Weibull(-33.3, 7)
        plain = naive.weibull(-33.3, 7)
    parts = separate(law, groups, age, age + later)
    untreated, treated, prescribed = naive.solve(plain, groups, age, age + later)
    assert [*parts.untreated[0, 0], *parts.treated[0, 0], parts.as_prescribed[0, 0]] == pytest.approx(
        [*untreated, *treated, prescribed], rel=1e-6
    )


@pytest.mark.parametrize("law", [Gompertz(-10.3, 0.094), Weibull(-33.3, 7)], ids=["gompertz", "weibull"])
def test_the_series_for_large_hazards_joins_the_closed_form_and_tends_to_one_over_the_hazard(law):
    join = math.log(200) - (
        law.log_hazard(100) - math.log(law.slope) if isinstance(law, Gompertz) else math.log(law.cumulative(100))
    )
    assert law.expectancy(100, join + 1e-12) == pytest.approx(law.expectancy(100, join - 1e-12), rel=1e-10)
    assert law.expectancy(150, 20) == pytest.approx(math.exp(-law.log_hazard(150) - 20), rel=1e-6)


@pytest.mark.parametrize("law", [Gompertz(-10.3, 0.094), Weibull(-33.3, 7)], ids=["gompertz", "weibull"])
def test_effective_age_is_where_the_hazard_is_the_same(law):
    older = 70 + law.effective_age_change(70, math.log(1.5))
    assert law.log_hazard(older) == pytest.approx(law.log_hazard(70) + math.log(1.5))


def test_a_table_with_one_hazard_is_exponential():
    assert Tabulated(50, np.full(5, 0.1)).expectancy(np.array([50, 52, 99]), math.log(2)) == pytest.approx([5, 5, 5])


@given(any_groups(), laws, st.integers(0, 110))
def test_a_ratio_of_one_gains_nothing(groups, law, age):
    found = answer(table=US, law=law, age=age, groups=tuple({**group, "treatment_hr": 1} for group in groups))
    assert [group["gain_years"] for group in [*found["groups"], found["population"]]] == [0] * (len(groups) + 1)


@given(any_groups(), laws, st.integers(0, 100), st.floats(0.05, 1), st.floats(0.05, 1))
def test_a_lower_ratio_never_gains_less(groups, law, age, first, second):
    def gain_years(ratio):
        changed = ({**groups[0], "treatment_hr": ratio}, *groups[1:])
        return answer(table=US, law=law, age=age, groups=changed)["groups"][0]["gain_years"]

    strong = gain_years(min(first, second))
    weak = gain_years(max(first, second))
    assert strong >= weak - 1e-9 >= -2e-9


@given(any_groups(1000), laws, st.sampled_from([0, 1, 70, 120, 150]), st.sampled_from(sorted(bundled_tables())))
def test_nothing_overflows_and_the_mixture_has_the_populations_survival(groups, law, age, table):
    result = run(ExpectancyInputs(table=bundled_tables()[table], law=law, age=age, groups=groups, at_age=150))
    found = json.loads(json.dumps(result.to_json(), allow_nan=False))
    assert all(group["untreated_years"] > 0 < group["treated_years"] for group in found["groups"])
    total = sum(group["share"] for group in groups)
    cumulative = float(result.law.cumulative(age))
    logs = [
        math.log(weight) - math.exp(found["log_scale"]) * group["group_hr"] * ratio * cumulative
        for group in groups
        for part, ratio in ((1 - group["treated"], 1), (group["treated"], group["treatment_hr"]))
        if (weight := group["share"] / total * part)
    ]
    assert np.logaddexp.reduce(logs) == pytest.approx(-cumulative, rel=1e-8, abs=1e-12)


def test_one_hazard_ratio_needs_no_groups():
    found = answer(hazard_ratio=0.8, hazard_ratio_low=0.7, hazard_ratio_high=0.9)
    (group,) = found["groups"]
    plain = naive.gompertz(*found["fit"].values())
    gains = [naive.expectancy(plain, 70, ratio) - naive.expectancy(plain, 70, 1) for ratio in (0.9, 0.8, 0.7)]
    assert [group[f"gain{end}_years"] for end in ("_low", "", "_high")] == pytest.approx(gains)
    assert found["log_scale"] == pytest.approx(0, abs=1e-12)


def test_limits_for_some_groups_give_none_for_the_population():
    found = answer(groups=edited(1, treatment_hr_low=None, treatment_hr_high=None))
    lacks_limits = [group["gain_low_years"] is None for group in found["groups"]]
    assert lacks_limits == [False, True, False]
    assert found["population"]["gain_low_years"] is None


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (
            {},
            "is causal, statins add about 1.2 years (0.9 to 1.5) for a woman of 70 in this risk group.",
        ),
        ({"lead": "cardiovascular disease"}, "1.9 years (1.5 to 2.2)"),
        ({"lead": "population", "sex": "male"}, "1.3 years (1.0 to 1.6) for men of 70 on average"),
        ({"groups": edited(0, share=0.7)}, "this treatment adds"),
        (
            {"hazard_ratio": 1.2, "hazard_ratio_low": 0.9, "hazard_ratio_high": 1.6},
            "changes life expectancy by about −1.2 years (−3.0 to 0.7)",
        ),
        ({"hazard_ratio": 1.2}, "takes away about 1.2 years"),
        ({"hazard_ratio": 1}, "makes no difference"),
        ({"hazard_ratio": 0.98}, "adds about 1.6 months for a woman of 70."),
        ({"at_age": 85}, "a woman of 85"),
        ({"hazard_ratio": 0.85, "hazard_ratio_low": 0.7, "hazard_ratio_high": 1.05}, "The limits include no effect"),
        ({"hazard_ratio": 0.9, "hazard_ratio_low": 0.8, "hazard_ratio_high": 1}, "The limits include no effect"),
        ({"hazard_ratio": 1.1, "hazard_ratio_low": 1, "hazard_ratio_high": 1.2}, "The limits include no effect"),
        ({"hazard_ratio": 1, "hazard_ratio_low": 1, "hazard_ratio_high": 1}, "makes no difference"),
        ({"table": US, "law": "table", "age": 59}, "cannot answer for someone of 59"),
        ({"table": US, "law": "table", "age": 60}, "statins add"),
        ({"table": US, "law": "table", "age": 86}, "cannot answer for someone of 86"),
        ({"table": US, "age": 20, "hazard_ratio": 0.8, "fit_from": 85, "fit_to": 100}, "law misses the table"),
        ({"groups": edited(2, group_hr=20, group_hr_high=20, share=0.9)}, "cannot separate these groups"),
        ({"table": US, "law": "table", "hazard_ratio": 0.1}, "not credible for life"),
        ({"table": US, "law": "table", "hazard_ratio": 0.8, "age": 105}, "this treatment adds"),
    ],
)
def test_the_sentence(values, words):
    assert words in run(ExpectancyInputs(**values)).answer.lead


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"groups": edited(0, group="Renamed"), "sex": "male"}, "stay the same whatever the sex"),
        ({"table": US, "age": 80}, "age 75, the nearer"),
        ({"table": US, "quintile": 5}, "Deprivation does not change the table"),
        ({"groups": edited(2, group_hr=9, group_hr_high=9, share=0.9)}, "fits these groups poorly"),
        ({"table": US, "age": 20, "hazard_ratio": 0.8, "fit_from": 85, "fit_to": 100}, "law misses the table"),
        ({"table": US, "age": 108, "hazard_ratio": 0.8, "law": "table"}, "last row carries on"),
    ],
)
def test_caveats(values, words):
    assert any(words in caveat.text for caveat in run(ExpectancyInputs(**values)).caveats)


def test_the_answer_and_the_caption_say_which_end_is_deprived():
    inputs = ExpectancyInputs(quintile=5, hazard_ratio=0.8)
    assert "most deprived fifth" in run(inputs).answer.detail
    assert "Deprivation: 5 of 5 (most deprived)" in inputs.describe()


def test_with_a_table_deprivation_picks_the_groups_and_no_more():
    assert answer(table=US, quintile=5) == answer(table=US, groups=published_groups("female", 5, 70))


@pytest.mark.parametrize(
    ("values", "fields", "cell", "words"),
    [
        ({"groups": tuple({**group, "share": 0} for group in EXAMPLE)}, ("groups",), (0, "share"), "zero"),
        ({"groups": edited(1, group_hr=0)}, ("groups",), None, "row 2, group_hr"),
        ({"groups": edited(2, treatment_hr=0.9)}, ("groups",), (2, "treatment_hr_high"), "must contain"),
        ({"groups": edited(2, group_hr_low=None)}, ("groups",), (2, "group_hr_low"), "both"),
        ({"groups": edited(1, group="qrisk2 10-19%")}, ("groups",), (1, "group"), "already"),
        ({"groups": EXAMPLE * 7}, ("groups",), None, "1 to 20"),
        ({"groups": EXAMPLE, "hazard_ratio": 0.8}, ("groups", "hazard_ratio"), None, "only without"),
        (
            {"hazard_ratio": 0.8, "hazard_ratio_low": 0.9, "hazard_ratio_high": 1},
            ("hazard_ratio_low", "hazard_ratio"),
            None,
            "contain",
        ),
        ({"age": 60}, ("age",), None, "70 and 75"),
        ({"at_age": 60}, ("at_age", "age"), None, "below"),
        ({"lead": "nobody"}, ("lead",), None, "Cardiovascular disease"),
        ({"law": "weibull"}, ("law", "table"), None, "only with"),
        ({"table": US, "fit_from": 108, "fit_to": 120}, ("fit_from", "fit_to"), None, "0 to 109"),
        ({"table": us_with({75: 0})}, ("fit_from", "fit_to"), None, "age 75 is 0"),
        ({"table": US, "fit_from": 0, "fit_to": 8}, ("fit_from", "fit_to"), None, "does not rise"),
        ({"table": us_with({65: 1}), "law": "table"}, ("age", "table"), None, "65"),
        ({"table": us_with({109: 0}), "law": "table"}, ("table",), None, "zero"),
    ],
    ids=range(17),
)
def test_bad_input_names_its_place(values, fields, cell, words):
    with pytest.raises(InputError, match=words) as caught:
        answer(**values)
    assert (caught.value.fields, caught.value.cell) == (fields, cell)
