import json

import pytest

from core.base.errors import UserError
from core.studies.study import FORMAT_VERSION, read_study
from tests.conftest import ROOT

STUDIES = ROOT / "tests" / "fixtures" / "studies"
FIRST = (STUDIES / "format-1.lifegain").read_text(encoding="utf-8")


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_format_opens_whole(command, version):
    path = STUDIES / f"format-{version}.lifegain"
    stored = json.loads(path.read_text(encoding="utf-8"))
    assert stored["format_version"] == version
    for model, inputs in stored["inputs"].items():
        status, output, _ = command("run", model, "--study", path)
        assert status == 0
        if inputs.get("table"):
            inputs["table"] = stored["tables"][inputs["table"]]["name"]
        assert inputs.items() <= json.loads(output)["inputs"].items()
    assert read_study(path)["gain"]["table"].model_dump(mode="json", exclude_unset=True) == stored["tables"]["us-2013"]


def test_a_saved_consultation_opens_whole(command):
    path = STUDIES / "format-1-consultation.lifegain"
    stored = json.loads(path.read_text(encoding="utf-8"))["inputs"]
    for model, inputs in stored.items():
        assert inputs.items() <= json.loads(command("run", model, "--study", path)[1])["inputs"].items()


def test_a_study_gives_the_same_result_without_its_files_and_flags_override_it(command, tmp_path):
    (tmp_path / "mine.csv").write_text(command("table", "us-2013", "--cardiovascular", "uk-2012")[1])
    first = command("run", "gain", "--table", "mine.csv", "--risk", "2.5", "--seed", "9", "--save", "s.lifegain")
    (tmp_path / "mine.csv").unlink()
    assert command("run", "gain", "--study", "s.lifegain")[:2] == first[:2]
    inputs = json.loads(command("run", "gain", "--study", "s.lifegain", "--risk", "1")[1])["inputs"]
    assert (inputs["risk"], inputs["seed"], inputs["table"]) == (1, 9, "mine")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        (FIRST[:900], "damaged.*line"),
        ("[1]", "format_version"),
        ("[" * 100_000, "damaged"),
        (FIRST.replace('"format_version": 1', '"format_version": 99'), "newer"),
        (FIRST.replace('"format_version": 1', '"format_version": "1"'), "format_version"),
        (FIRST.replace('"reduction": 0.25', '"reduction": 25'), "inputs.gain.reduction"),
        (FIRST.replace('"reduction": 0.25', '"reduction": NaN'), "inputs.gain.reduction"),
        (FIRST.replace('"reduction": 0.25', '"reduction": 0.2, "reduction": 0.3'), "twice"),
        (FIRST.replace('"reduction"', '"reductoin"'), "reductoin"),
        (FIRST.replace('"table": "us-2013"', '"table": "gone"'), "inputs.gain.table"),
        (FIRST.replace('"other": [0.', '"other": [7.'), "tables.us-2013.sexes.male.columns.other.0"),
    ],
    ids=range(12),
)
def test_a_damaged_or_newer_study_is_refused_and_left_alone(command, tmp_path, text, words):
    path = tmp_path / "bad.lifegain"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(UserError, match=f"bad.lifegain: .*{words}"):
        read_study(path)
    status, _, errors = command("run", "gain", "--study", path, "--save", path)
    assert (status, "--study" in errors, path.read_text(encoding="utf-8")) == (2, True, text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_survives_being_saved_by_notepad(tmp_path, encoding):
    (tmp_path / "s.lifegain").write_text(FIRST, encoding=encoding, newline="\r\n")
    assert read_study(tmp_path / "s.lifegain") == read_study(STUDIES / "format-1.lifegain")
