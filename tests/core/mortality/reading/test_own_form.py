"""Reading the CSV form in which the program itself writes a table."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.errors import UserError
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.mortality.table import Mortality, MortalityTable
from core.storage.csv_export import csv_blocks
from tests.core.mortality.made_up import q


@st.composite
def any_table(draw):
    def rows():
        length = draw(st.integers(1, 12))
        risks = st.lists(st.floats(0, 1) | st.sampled_from([0.0, 1.0]), min_size=length, max_size=length)
        causes = draw(st.sampled_from([["all_causes"], ["cardiovascular", "other"]]))
        return Mortality.of(draw(st.integers(0, 139)), {cause: draw(risks) for cause in causes}, draw(st.booleans()))

    sexes = draw(st.sampled_from([["male", "female"], ["both"], ["female"], ["male", "female", "both"]]))
    return MortalityTable(name="any", sexes={sex: rows() for sex in sexes})


@settings(max_examples=300)
@given(any_table())
def test_the_programs_own_form_reads_back_unchanged(table):
    text = "".join(csv_blocks(table.as_columns()))
    assert TableFile.of_text("heart study 2020.csv", text).read(ReadOptions()).table.sexes == table.sexes


@pytest.mark.parametrize("blank", [0, 2, 4])
def test_an_unfinished_table_is_refused(blank):
    risks = [float("nan") if n == blank else q(60 + n) for n in range(5)]
    table = MortalityTable(name="draft", sexes={"male": Mortality.of(60, {"all_causes": risks})})
    with pytest.raises(UserError, match=rf"age {60 + blank}\) is blank.*unfinished"):
        TableFile.of_text("draft", "".join(csv_blocks(table.as_columns()))).read(ReadOptions())
