import json
import re
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.base.errors import InputError, UserError
from core.models.gain import record, treatments, wording
from core.models.gain.inputs import GainInputs
from core.models.gain.measurements import MG, MMOL, convert
from core.models.gain.model import run
from core.models.gain.outlook import Outlook
from core.models.gain.patient_words import patient_words
from core.models.gain.period import Fates, Period
from core.models.gain.story import story
from tests.core.models.gain import naive

EXAMPLE, STATIN, PRESSURE = treatments.published()
CHOLESTEROL = GainInputs.specs()["cholesterol"]


def outlook(**changes):
    return Outlook.of(GainInputs(**changes))


def everything_said(**changes):
    said = patient_words(outlook(**changes))
    lines = [line for group in said.groups for line in (group.heading, *group.lines)]
    return "\n".join([said.title, *lines, said.difference, said.gain, said.gain_range, *said.sharing, *said.limits])


@given(st.none() | st.floats(90, 200), st.none() | st.floats(2, 10), st.sampled_from([None, "yes", "no"]))
def test_risk_follows_the_formula(systolic, cholesterol, smoker):
    inputs = GainInputs(systolic=systolic, cholesterol=cholesterol, smoker=smoker)
    assert inputs.risk_used == pytest.approx(naive.risk_multiple(systolic, cholesterol, smoker))


def test_the_average_person_can_be_changed_and_has_the_tables_risk():
    average = {"average_systolic": 120, "average_cholesterol": 5, "average_smokers": 0.4}
    smoker, other = (GainInputs(systolic=120, cholesterol=5, smoker=s, **average).risk_used for s in ("yes", "no"))
    assert 0.4 * smoker + 0.6 * other == pytest.approx(1)


@pytest.mark.parametrize("timing", [{}, {"treat_from": 64, "treat_until": 70, "period": 17, "other_risk": 1.5}])
def test_a_consultation_matches_the_day_by_day_calculation(timing):
    shared = {"sex": "female", "start_age": 58, **timing}
    found = run(
        GainInputs(systolic=150, cholesterol=6.2, smoker="yes", treatment=[STATIN, PRESSURE], **shared)
    ).to_json()
    risk = naive.risk_multiple(150, 6.2, "yes")
    assert (found["risk"], found["reduction"]) == pytest.approx((risk, 1 - 0.81 * 0.75))
    for key, ratio in [("", 0.81 * 0.75), ("_low", 0.85 * 0.98), ("_high", 0.76 * 0.57)]:
        plain = naive.exact(GainInputs(risk=risk, reduction=1 - ratio, **shared))
        assert found["exact"][f"mean_gain{key}_days"] == pytest.approx(plain["mean_gain_days"], rel=1e-8)
    typed = GainInputs(risk=risk, reduction=1 - 0.81 * 0.75, **shared)
    for treated, life in enumerate(("untreated", "treated")):
        assert found["period"][life] == pytest.approx(naive.period(typed, treated), rel=1e-8)


def test_a_limit_beyond_no_effect_is_a_loss():
    harmful = outlook(reduction=0.1, reduction_low=-0.05, reduction_high=0.2)
    plain = naive.exact(GainInputs().model_copy(update={"reduction": -0.05}))
    assert harmful.limits_days[0] == pytest.approx(plain["mean_gain_days"])
    assert "(plausibly a loss of 5 weeks to a gain of 5 months)" in wording.answer(harmful).lead


def test_the_default_mans_deaths_fall_from_10_to_7_in_1000():
    period = outlook().period()
    assert (period.denominator, [people.cardiovascular_deaths for people in period.people()]) == (1000, [10, 7])


def test_a_sliver_is_not_rounded_up_to_a_whole_person():
    period = Period(10, Fates(0.95049, 0.00951, 0.04), Fates(0.95054, 0.00946, 0.04))
    assert len(set(period.people())) == 1


@given(
    st.fixed_dictionaries(
        {
            "sex": st.sampled_from(["male", "female"]),
            "start_age": st.integers(0, 149),
            "risk": st.floats(0, 8) | st.floats(0, 1000),
            "other_risk": st.sampled_from([0, 1, 1, 3, 1000]),
            "reduction": st.floats(0, 1),
            "period": st.integers(1, 40),
            "assumption": st.sampled_from(["chance", "even"]),
        }
    )
)
def test_icons_add_up_and_agree_with_the_words(values):
    period, said = outlook(**values).period(), patient_words(outlook(**values))
    size = 100 if period.untreated[1] - period.treated[1] >= 0.01 else 1000
    assert said.title.startswith(f"{size:,} people")
    for group, shares in zip(said.groups, (period.untreated, period.treated), strict=True):
        assert (sum(group.people), sum(shares)) == (size, pytest.approx(1))
        for people, share, line in zip(group.people, shares, group.lines, strict=True):
            assert abs(people - share * size) < 1
            assert line.startswith(f"{people:,} " if people else ("None", "Fewer than 1"))
    before, after = (group.people for group in said.groups)
    changes = [before[1] - after[1], after.other_deaths - before.other_deaths, after.alive - before.alive]
    assert min(changes) >= 0
    assert [int(n.replace(",", "")) for n in re.findall(r"([\d,]+) (?:fewer|more)", said.difference)] == [
        change for change in changes if change
    ]
    text = everything_said(**values)
    assert not re.search(r"(?<![\d,.])1 (more |fewer )?(are|have|days|weeks|months|years)\b|nan|about less", text)
    assert not re.search("cardiovascular|hazard|ratio|mortality|should|recommend", text)


@pytest.mark.parametrize(
    ("changes", "sentences"),
    [
        ({"reduction": 0}, ["Treatment is not expected to add any life.", "makes no difference in this time."]),
        ({"reduction": 0.005}, ["Treatment adds 3 days of life on average.", "too small to show among 1,000 people."]),
        ({"reduction": 1e-4}, ["Treatment adds less than a day of life on average."]),
        ({"period": 1}, ["1,000 people like you, 1 year from now", "1 has died of heart disease or stroke"]),
        ({"period": 5}, ["1 fewer has died of heart disease or stroke, and 1 more is alive."]),
        ({"start_age": 20, "period": 1}, ["Fewer than 1 has died of heart disease or stroke"]),
        ({"risk": 0}, ["None have died of heart disease or stroke"]),
        ({"start_age": 95}, ["100 people like you", "more have died later of something else, so "]),
        ({"start_age": 95, "smoker": "yes", "treatment": [PRESSURE]}, ["so about as many are alive."]),
        ({"treat_from": 60}, ["With treatment from age 60", "makes no difference in this time."]),
        ({"treatment": [STATIN]}, ["adds 4 months", "could be anything from 3 to 6 months."]),
        ({"start_age": 80, "smoker": "yes"}, ["for people aged 40 to 70 with no", "Stopping smoking is not shown"]),
        ({"max_age": 55}, ["5 years from now", "Life after age 55 is not counted."]),
    ],
)
def test_sentences_hold_at_the_edges(changes, sentences):
    text = everything_said(**changes)
    assert all(sentence in text for sentence in sentences), text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"systolic": 150, "start_age": 71}, "ages 40 to 70"),
        ({"smoker": "yes"}, "overstated"),
        ({"treatment": [EXAMPLE, STATIN]}, "range is too narrow"),
    ],
)
def test_the_clinician_is_warned(changes, words):
    (caveat,) = run(GainInputs(**changes)).caveats
    assert words in caveat.text


def test_cholesterol_in_the_other_unit_says_so_either_way():
    with pytest.raises(InputError, match=r"looks like mg/dL, which would be 5\.69 mmol/L.*from 2 to 10 mmol/L"):
        GainInputs(cholesterol="220")
    with pytest.raises(UserError, match=r"looks like mmol/L.*77\.4 to 386\.7 mg/dL"):
        CHOLESTEROL.in_unit(MG).check("5,5")
    assert [CHOLESTEROL.check(convert(end, MG, MMOL)) for end in (77.34, 386.7)] == [2, 10]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--systolic 89", ["--systolic", "90 to 200 mmHg"]),
        ("--cholesterol 11", ["--cholesterol", "2 to 10"]),
        ("--smoker maybe", ["--smoker", "yes"]),
        ("--risk 1 --smoker no", ["--risk and --smoker"]),
        ("--reduction 0.3 --treatment statin", ["--reduction and --treatment"]),
        ("--reduction-low 0.1", ["--reduction-high and --reduction-low", "both"]),
        ("--reduction-low 0.4 --reduction-high 0.5", ["--reduction-low and --reduction", "40% to 50%"]),
        ("--treatment aspirin", ["--treatment", "no treatment", "Statin"]),
        ("--treatment lower", ["--treatment", "more than one"]),
        ("--treatment statin --treatment LDL", ["--treatment", "twice"]),
        ("--average-systolic 120", ["--average-systolic", "measurement"]),
        ("--period 0", ["--period"]),
    ],
)
def test_bad_flags_are_named(command, arguments, words):
    status, output, errors = command("run", "gain", *arguments.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert all(word in errors for word in words), errors


def test_a_study_carries_a_clinics_treatment_and_flags_override_it(command, home):
    treatments.own_treatments().swap(None, {**STATIN, "name": "Polypill", "hazard_ratio": 0.8})
    first = command("run", "gain", "--treatment", "poly", "--smoker", "yes", "--save", "s.lifegain")
    assert (json.loads(first[1])["reduction"], "--other-risk" in first[2]) == (0.2, True)
    for path in home.iterdir():
        path.unlink()
    assert command("run", "gain", "--study", "s.lifegain") == first
    typed = json.loads(command("run", "gain", "--study", "s.lifegain", "--risk", "2", "--reduction", "0.5")[1])
    assert (typed["risk"], typed["reduction"], typed["exact"]["mean_gain_low_days"]) == (2, 0.5, None)


def test_a_comparison_names_what_differs():
    later = record.compare(outlook(), outlook(treat_from=60))
    assert [side.gain for side in later.sides] == ["7.0 months", "6.1 months"]
    assert (later.difference, "from age 60" in later.sides[1].scenario) == ("Treatment adds 0.9 months less", True)
    older = record.compare(outlook(), outlook(start_age=70, period=5))
    assert [side.scenario[:13] for side in older.sides] == ["Male, aged 50", "Male, aged 70"]
    assert all("in 5 years" in side.detail for side in older.sides)


def test_the_summary_is_a_few_lines_of_ascii():
    text = record.summary(outlook(systolic=150, cholesterol=6, treatment=[STATIN]), date(2030, 2, 3), outlook())
    assert (text.isascii(), len(text.splitlines())) == (True, 8)
    for words in ("3 February 2030", "150 mmHg", "232 mg/dL", "1.5 times the", "19% (15% to 24%)", "Compared with"):
        assert words in text


def test_a_healthier_person_gains_less_but_is_seen_to_live_longer():
    comparison = record.compare(outlook(smoker="yes"), outlook(smoker="no"))
    ages = [float(re.match(r"Untreated, they live to (\d+\.\d)", side.detail)[1]) for side in comparison.sides]
    assert (comparison.difference.startswith("Treatment adds"), ages[1] > ages[0]) == (True, True)


def test_a_typed_cut_is_no_promise_and_a_score_typed_as_a_multiple_is_queried():
    told = story(outlook())
    assert (told.options[:20], told.gain[:12]) == ("An example treatment", "It would add")
    assert told.crowd.spared.words == "Fewer than 1 is spared that (3 in 1,000)"
    assert "not 14%" in wording.caveats(outlook(risk=14))[0].text
