import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from core.models.projection.endings import _guided_search


@given(st.lists(st.integers(1, 10**8), min_size=1), st.lists(st.integers(0, 10**8)), st.sampled_from([1, 10**6]))
def test_the_guided_search_is_numpys(ends, offsets, coarseness):
    ascending = np.sort(np.array(ends, np.int32) // coarseness)
    values = np.append(ascending, ascending[0] + np.array(offsets, np.int32) // coarseness)
    assert _guided_search(ascending)(values).tolist() == ascending.searchsorted(values).tolist()
