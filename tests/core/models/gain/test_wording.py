"""What a clinician and a patient read: limits, the comparison, the summary and the story."""

import re
from datetime import date

import pytest

from core.models.gain import record, treatments, wording
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.models.gain.story import story
from tests.core.models.gain import naive

STATIN = treatments.published()[1]


def outlook(**changes):
    return Outlook.of(GainInputs(**changes))


def test_a_limit_beyond_no_effect_is_a_loss():
    harmful = outlook(reduction=0.1, reduction_low=-0.05, reduction_high=0.2)
    plain = naive.exact(GainInputs().model_copy(update={"reduction": -0.05}))
    assert harmful.limits_days[0] == pytest.approx(plain["mean_gain_days"])
    assert "(plausibly a loss of 5 weeks to a gain of 5 months)" in wording.answer(harmful).lead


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


def test_the_mean_never_reads_as_one_of_its_own_limits():
    outlook = Outlook.of(GainInputs(risk=20, reduction=0.6, reduction_low=0.45, reduction_high=0.63))
    lead = wording.answer(outlook).lead
    mean, low, high = map(float, re.search(r"gain ([\d.]+) years.*plausibly ([\d.]+) to ([\d.]+)", lead).groups())
    assert (round(mean), low < mean < high) == (round(high), True)
