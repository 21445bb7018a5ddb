"""`import lifegain` gives what the command line gives."""

import doctest
import json
import os
import re
import subprocess
import sys
import warnings

import lifegain
import numpy as np
import pandas
import pytest

from core import models
from core.cli.arguments import run_parser, table_parser
from core.scripting import functions
from core.storage.csv_export import csv_blocks
from tests.conftest import ROOT

pytestmark = pytest.mark.filterwarnings("ignore::lifegain.CaveatWarning")

CASES = {
    "gain": (
        "--table Japan --sex female --start-age 60 --treatment mild --smoker yes --patients 2000",
        {"table": "Japan", "sex": "female", "start_age": 60, "treatment": "mild", "smoker": True, "patients": 2e3},
    ),
    "consultation": (
        "--age 62 --smoker yes --stop-smoking --statin atorvastatin-20 --country Spain",
        {"age": np.int64(62), "smoker": "yes", "stop_smoking": True, "statin": "atorvastatin-20", "country": "Spain"},
    ),
    "expectancy": (
        "--table gbr-2030 --hazard-ratio 0.875 --extend-to 140",
        {"table": "gbr-2030", "hazard_ratio": 0.875, "extend_to": 140, "at_age": None},
    ),
    "screening": ("--discount 0.035 --draws 20 --seed 4", {"discount": 0.035, "draws": 20, "seed": 4}),
    "projection": (
        "--simulations 2 --age-correction off",
        {"simulations": 2, "age_correction": False, "experiment": False},
    ),
    "preferences": ("--age-groups quartiles", {"age_groups": "quartiles"}),
}


@pytest.mark.parametrize("model", models.TITLES)
def test_each_model_gives_the_commands_json_and_tables_that_pandas_accepts(command, model):
    flags, keywords = CASES[model]
    result = getattr(lifegain, model)(**keywords)
    assert result.to_json() == json.loads(command("run", model, *flags.split())[1])
    assert str(result) == result.headline != ""
    assert len(repr(result)) < 300
    for columns in result.tables.values():
        assert list(pandas.DataFrame(columns)) == list(columns)


@pytest.mark.parametrize("model", models.TITLES)
def test_a_result_from_core_has_a_short_repr_too(model):
    found = models.load(model)
    assert len(repr(found.run(found.inputs(), lambda share: None, map))) < 300


def test_the_manuals_examples_run():
    with warnings.catch_warnings():
        outcome = doctest.testfile(str(ROOT / "docs" / "scripting.md"), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 15) == (0, True)


@pytest.mark.parametrize("module", [functions, lifegain])
def test_the_docstrings_examples_run(module):
    outcome = doctest.testmod(module, extraglobs={"lifegain": lifegain})
    assert (outcome.failed, outcome.attempted > 2) == (0, True)


@pytest.mark.parametrize("name", [*models.TITLES, "mortality_table", "life_table"])
def test_each_documented_keyword_is_a_flag(name):
    parser = run_parser(name) if name in models.TITLES else table_parser()
    parameters = getattr(lifegain, name).__doc__.partition("Returns")[0]
    documented = ", ".join(re.findall(r"(?m)^ *([\w, ]+) : ", parameters)).split(", ")
    assert len(documented) > 1
    assert set(documented) <= {action.dest for action in parser._actions}


def run_script(folder, text):
    (folder / "script.py").write_text(text)
    path = os.pathsep.join(map(str, [ROOT, ROOT / "installers" / "package"]))
    environment = {**os.environ, "PYTHONPATH": path}
    return subprocess.run([sys.executable, folder / "script.py"], env=environment, capture_output=True, text=True)


def test_a_script_loads_no_qt_and_is_warned_at_its_own_line(tmp_path):
    lines = [
        "import sys, lifegain",
        "lifegain.gain(table='Japan')",
        "print([name for name in sys.modules if name.startswith(('PySide', 'pyqtgraph', 'OpenGL', 'gui', 'pandas'))])",
    ]
    done = run_script(tmp_path, "\n".join(lines))
    assert done.stdout == "[]\n"
    assert "script.py:2: CaveatWarning: The death rates are the UN's projection" in done.stderr


def test_a_users_own_core_is_named(tmp_path):
    (tmp_path / "core.py").touch()
    assert "core.py hides it" in run_script(tmp_path, "import lifegain").stderr


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"start_age": 120, "max_age": 100}, "^start_age and max_age: "),
        ({"patients": 1.234}, "^patients: .* whole number"),
        ({"risk": float("nan")}, "^risk: .* not a number"),
        ({"sex": True}, "^sex: .* male, female"),
        ({"table": "Atlantis"}, "^table: there is no file, table or country"),
        ({"table": 5}, "^table: give a path, a dict of lists or a data frame, not int"),
        ({"values": "odds"}, "^values: .* survivors"),
        ({"all_causes": "no"}, "^all_causes: give True or False"),
        ({"cardiovascular_per": 100}, "^cardiovascular_per: this needs cardiovascular="),
        ({"study": 3}, "^study: give a path"),
    ],
)
def test_bad_input_names_the_keyword(keywords, words):
    with pytest.raises(lifegain.UserError, match=words):
        lifegain.gain(**keywords)


@pytest.mark.parametrize(
    ("keyword", "words"),
    [("startage", "Did you mean 'start_age'"), ("out", "writes no figures"), ("dpi", "no figures")],
)
def test_a_keyword_that_would_do_nothing_is_refused(keyword, words):
    with pytest.raises(TypeError, match=words):
        lifegain.gain(**{keyword: 1})


def test_the_life_table_is_the_commands(command):
    printed = command("table", "Japan", "--sex", "female", "--life-table")[1]
    assert "".join(csv_blocks(lifegain.life_table("Japan", sex="female"))) == printed
    assert "".join(csv_blocks(lifegain.life_table(lifegain.mortality_table("Japan", sex="female")))) == printed
    with pytest.raises(TypeError, match=r"Call lifegain\.life_table"):
        lifegain.mortality_table("Japan", life_table=True)


def test_a_study_is_saved_and_overridden(tmp_path):
    path = tmp_path / "one.lifegain"
    first = lifegain.consultation(age=55, smoker=True, stop_smoking=True, ezetimibe=True, save=path).to_json()
    assert lifegain.consultation(study=str(path)).to_json() == first
    changed = lifegain.consultation(study=path, ezetimibe=False).to_json()["inputs"]
    assert changed == {**first["inputs"], "ezetimibe": False}


def test_switching_something_off_leaves_a_studys_other_inputs(tmp_path):
    lifegain.projection(years=0, save=tmp_path / "alone.lifegain")
    result = lifegain.projection(study=tmp_path / "alone.lifegain", experiment=False, interactions=False)
    assert result.to_json()["inputs"]["years"] == 0


def test_changing_a_results_tables_does_not_change_the_next_run():
    first = lifegain.screening()
    before = first.to_json()
    for columns in first.tables.values():
        for column in columns.values():
            column[:] = 0
    assert first.to_json() == lifegain.screening().to_json() == before
