from hypothesis import given
from hypothesis import strategies as st

from gui.figures.figure import Axis
from gui.figures.scales import ticks


@given(st.floats(-1e8, 1e8), st.floats(1e-2, 1e8), st.floats(0, 10))
def test_an_axis_has_two_ticks_however_little_room_there_is(low, span, room):
    assert len(dict(ticks(Axis("", low, low + span), room))) >= 2
