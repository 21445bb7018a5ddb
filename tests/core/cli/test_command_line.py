import csv
import json

import pytest
from PySide6.QtGui import QImage

from core.base.about import VERSION
from core.models.gain.inputs import GainInputs


def test_run_prints_json_and_loads_no_qt(lifegain):
    done = lifegain("run", "gain", "--sex", "female", "--reduction", "0", python_flags=["-X", "importtime"])
    assert done.returncode == 0
    assert json.loads(done.stdout)["exact"]["mean_gain_if_any_days"] is None
    assert "core.models.gain.exact" in done.stderr
    assert not any(name in done.stderr for name in ("PySide6", "pyqtgraph", "OpenGL"))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--reduction 1.3", ["--reduction", "from 0 to 1"]),
        ("--risk nan", ["--risk", "not a number"]),
        ("--risk -1e-3", ["--risk", "from 0 to 1000"]),
        ("--start-age 120 --max-age 100", ["--start-age and --max-age"]),
        ("--table atlantis", ["--table", "atlantis", "uk-2012"]),
        ("--table us-2013", ["--table", "cardiovascular"]),
        ("--patients 10000001", ["--patients", "10,000,000"]),
        ("--method slow", ["--method", "daily-lcg"]),
        ("--assumption even --method daily", ["--assumption and --method"]),
        ("--seed", ["--seed"]),
        ("--colour red", ["--colour"]),
        ("--dpi 5", ["--dpi"]),
    ],
)
def test_bad_input_exits_2_with_one_line(command, arguments, words):
    status, output, errors = command("run", "gain", *arguments.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert all(word in errors for word in words), errors


def test_help_and_version(lifegain):
    assert lifegain("--version").stdout == f"lifegain {VERSION}\n"
    assert "self-test" in lifegain("--help").stdout
    flags = lifegain("run", "gain", "--help").stdout
    assert all(f"--{name.replace('_', '-')} " in flags for name in GainInputs.model_fields)


def test_out_writes_every_figure_without_a_display(lifegain, tmp_path):
    done = lifegain("run", "gain", "--patients", "2000", "--out", "new/figures")
    folder = tmp_path / "new" / "figures"
    assert done.returncode == 0, done.stderr
    assert {path.stem for path in folder.glob("*.png")} == {"grid", "mortality", "survival", "histogram", "ranks"}
    picture = QImage(str(folder / "grid.png"))
    assert (picture.width(), round(picture.dotsPerMeterX() * 0.0254)) == (2250, 300)
    gains = [int(row["gain_days"]) for row in csv.DictReader((folder / "patients.csv").read_text().splitlines())]
    assert sum(gains) / 2000 == json.loads(done.stdout)["simulated"]["mean_gain_days"]


def test_out_names_the_flag_when_it_cannot_write(lifegain, tmp_path):
    (tmp_path / "taken").write_text("mine")
    done = lifegain("run", "gain", "--out", "taken")
    assert (done.returncode, done.stdout, (tmp_path / "taken").read_text()) == (2, "", "mine")
    assert "--out" in done.stderr
