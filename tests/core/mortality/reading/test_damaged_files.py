"""No bytes can crash the reader: it gives a table or a clear error."""

from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.errors import UserError
from tests.core.mortality.reading.helpers import read
from tests.core.mortality.reading.layouts import LAYOUTS


def table_or_clear_error(tmp_path, content):
    try:
        table = read(tmp_path, content).table
    except UserError as error:
        return str(error).startswith("table.csv: ") and "\n" not in str(error)
    return all(0 <= rows.risks().min() <= rows.risks().max() <= 1 for rows in table.sexes.values())


PIECES = [
    *'0159,;\t\n"-+. ',
    "age",
    "qx",
    "lx",
    "mx",
    "Male",
    "deaths",
    "population",
    "0.01",
    "1e308",
    "85+",
    "1-4",
    "2020",
    "%",
]


@settings(max_examples=300)
@given(
    st.binary() | st.lists(st.sampled_from(PIECES), max_size=60).map("".join) | st.binary().map(b"PK\x03\x04".__add__)
)
def test_any_bytes_give_a_table_or_a_clear_error(tmp_path, content):
    assert table_or_clear_error(tmp_path, content)


@settings(max_examples=300)
@given(
    st.sampled_from(sorted(LAYOUTS)),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 40), st.sampled_from(PIECES)), max_size=4),
)
def test_any_damage_to_a_good_file_gives_a_table_or_a_clear_error(tmp_path, name, cuts):
    content = LAYOUTS[name][0]
    content = content if isinstance(content, bytes) else content.encode()
    for share, length, piece in cuts:
        at = int(share**3 * len(content))
        content = content[:at] + piece.encode() + content[at + length :]
    assert table_or_clear_error(tmp_path, content)
