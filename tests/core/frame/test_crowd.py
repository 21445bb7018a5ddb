"""The 100 people."""

import re

from hypothesis import given
from hypothesis import strategies as st

from core.frame.crowd import EVENTS, hundred_people
from core.frame.earlier_crowd import EVENT, crowd


@given(st.floats(0, 1), st.floats(0, 1))
def test_the_icons_agree_with_the_words_and_with_the_risks(untreated, treated):
    groups = hundred_people(untreated, treated, EVENTS)
    shares = (min(untreated, treated), abs(untreated - treated), 1 - max(untreated, treated))
    assert sum(group.people for group in groups) == 100
    for group, share in zip(groups, shares, strict=True):
        assert abs(group.people - 100 * share) <= 1 + 1e-9
        if group.people:
            assert group.words.startswith(f"{group.people} ")
        elif share > 1e-11:
            assert re.fullmatch(r"Fewer than 1 .*\d in 10?,000\)", group.words)
        else:
            assert group.words.startswith(("No one ", "Fewer"))


def test_a_risk_of_1_in_100_draws_one_person():
    assert [group.people for group in hundred_people(0.0105, 0.0052, EVENTS)] == [0, 1, 99]


def test_the_earlier_function_gives_the_same_people_and_words():
    assert crowd(0.08, 0.03, EVENT) == hundred_people(0.08, 0.03, EVENTS)
