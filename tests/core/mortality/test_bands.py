"""Typing a table from a report's age bands, an open last band, and a table that is left unfinished."""

import json

import numpy as np
import pytest

from core.base.errors import InputError, UserError
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.gain.inputs import GainInputs
from core.models.projection.inputs import ProjectionInputs
from core.mortality import edits
from core.mortality.bundled import bundled_tables
from core.mortality.plausibility import implausibilities
from core.mortality.reading.typed import USUAL_BANDS, Printed, bands_of, with_bands
from core.mortality.table import MortalityTable, hazard
from tests.conftest import ROOT

ALL = "all_causes"
US = bundled_tables()["us-2013"].sexes["male"]
BANDS = bands_of(USUAL_BANDS)
OPEN_85 = ROOT / "tests" / "fixtures" / "open-group" / "open-85.csv"


def printed_rates(rows=US):
    means = [hazard(rows.risks())[band.first : band.first + band.width].mean() for band in BANDS[:-1]]
    return np.array([*means, 1 / rows.life_expectancy(85)])


@pytest.mark.parametrize("is_smooth", [False, True])
def test_printed_bands_give_back_the_tables_life_expectancy(is_smooth):
    blank = edits.blank(0, 100, is_split=True)
    rows = with_bands(blank, BANDS, {ALL: 1e5 * printed_rates()}, Printed("rate", 1e5, is_smooth))
    assert (rows.last_age, rows.ends_open, rows.blanks, rows.is_split) == (85, True, 0, False)
    assert rows.life_expectancy(0) == pytest.approx(US.life_expectancy(0), abs=0.005 if is_smooth else 0.15)
    assert np.prod(1 - rows.risks()[:85]) == pytest.approx(np.prod(1 - US.risks()[:85]))
    assert (abs(rows.risks()[30:85] / US.risks()[30:85] - 1).max() < 0.04) == is_smooth
    assert implausibilities(MortalityTable(name="t", sexes={"male": rows})) == []


def test_probabilities_are_for_the_whole_band_and_an_open_groups_says_nothing():
    bands = bands_of(["70-74", "75-79", "80+"])
    rows = with_bands(
        edits.blank(70, 70, is_split=False), bands, {ALL: np.array([10, 20, 100])}, Printed("probability", 100, False)
    )
    assert (rows.last_age, rows.ends_open, rows.risks()[0]) == (79, False, pytest.approx(1 - 0.9**0.2))


def test_cardiovascular_bands_split_the_total_and_lend_their_share_to_the_young():
    part = printed_rates() * np.where([band.first >= 30 for band in BANDS], 0.25, np.nan)
    columns = {ALL: printed_rates(), "cardiovascular": part}
    rows = with_bands(edits.blank(0, 100, is_split=True), BANDS, columns, Printed("rate", 1, False))
    np.testing.assert_allclose(hazard(rows.risks("cardiovascular")) / hazard(rows.risks()), 0.25)


def test_half_of_the_bands_leave_a_table_unfinished():
    rates = np.where([40 <= band.first < 60 for band in BANDS], printed_rates(), np.nan)
    rows = with_bands(edits.blank(0, 100, is_split=False), BANDS, {ALL: rates}, Printed("rate", 1, True))
    assert (rows.first_age, rows.last_age, rows.blanks) == (40, 85, 26)


@pytest.mark.parametrize(
    ("labels", "widths"),
    [("0 1 5 10 15+", [1, 4, 5, 5, 1]), ("0-5 5-10 10-15", [5, 5, 5]), ("<1 1–4 5-9", [1, 4, 5]), ("60 61", [1, 1])],
)
def test_bands_are_read_as_printed(labels, widths):
    assert [band.width for band in bands_of(labels.split())] == widths


@pytest.mark.parametrize(
    ("labels", "words"),
    [("0-4 10-14", "follow"), ("80+ 85+", "follow"), ("50 55 60", "60\\+"), ("old", "not an age"), ("140-160", "150")],
)
def test_bands_that_cannot_be_meant_are_refused(labels, words):
    with pytest.raises(UserError, match=words):
        bands_of(labels.split())


def test_an_open_group_from_a_file_keeps_its_life_expectancy_and_stays_out_of_the_fit(command):
    def run(*flags):
        return json.loads(
            command("run", "expectancy", "--table", OPEN_85, "--age", "85", "--hazard-ratio", "0.8", *flags)[1]
        )

    assert run("--law", "table", "--extend-to", "110")["table_expectancy_years"] == pytest.approx(6.02, abs=0.005)
    assert run()["fit"] == run("--fit-to", "84")["fit"]
    assert any("ages 60 to 84" in caveat for caveat in run()["caveats"])


@pytest.mark.parametrize("inputs", [GainInputs, ExpectancyInputs, ProjectionInputs])
def test_no_model_runs_on_an_unfinished_table(inputs):
    uk = bundled_tables()["uk-2012"]
    table = edits.with_rows(uk, "female", edits.with_values(uk.sexes["female"], {(3, "other"): np.nan}))
    with pytest.raises(InputError, match="unfinished"):
        inputs(table=table)
