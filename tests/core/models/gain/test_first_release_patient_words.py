"""The words for the first release's two icon arrays, and the sentences that they borrow from the story."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.models.gain import treatments
from core.models.gain.first_release_patient_words import patient_words
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook

EXAMPLE, STATIN, PRESSURE = treatments.published()


def outlook(**changes):
    return Outlook.of(GainInputs(**changes))


def everything_said(**changes):
    said = patient_words(outlook(**changes))
    lines = [line for group in said.groups for line in (group.heading, *group.lines)]
    return "\n".join([said.title, *lines, said.difference, said.gain, said.gain_range, *said.sharing, *said.limits])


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
