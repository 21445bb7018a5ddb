from core.mortality import edits
from core.mortality.bundled import country_table
from core.mortality.plausibility import implausibilities


def test_a_bundled_value_is_no_slip_whatever_its_neighbours_become():
    table = country_table("fra-2030")
    lowered = edits.scaled(table.sexes["male"], {(59, "other"), (61, "other")}, 0.1)
    assert ["age 60" in caveat for caveat in implausibilities(edits.with_rows(table, "male", lowered))] == [
        False,
        False,
    ]
