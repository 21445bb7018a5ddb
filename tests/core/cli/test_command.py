"""The command that exports print."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

from core.cli.arguments import parse
from core.cli.command import command_line, how_to_repeat_run
from core.cli.run import run_model
from core.cli.shells import CMD, spellings
from core.mortality.bundled import country_table
from tests.conftest import ROOT, write_csv
from tests.core.cli.real_shells import INSTALLED, words_received

SAVED = ROOT / "tests" / "release" / "70a2a0f" / "saved"
AWKWARD = ["a b", "a,b", "it's", "$HOME", "`x`", "5%", "5% to 9%", "a&b|c", "(x);#y", "^x", "!x", "a\\b", "a b\\", "@x"]
TRACED = "--time-unit months --everyone-age 80 --everyone-sex mixed --years 0"


@pytest.mark.parametrize("shell", INSTALLED)
def test_a_shell_hands_over_each_word_unchanged(shell, tmp_path):
    values = [*AWKWARD, "0.10", "1e-05"]
    if shell is not CMD:  # From a file, it reads nothing but its own code page.
        values += ["Région “Nord”", "l’été $5", 'a "b"']
    words = ["run", *(word for value in values for word in ("--where", value))]
    wrapped = shell.lines(shlex.split(command_line(words)), 60)
    assert len(wrapped) > 3
    assert words_received(shell, "\n".join(wrapped), tmp_path) == [words]


def test_one_spelling_serves_every_shell_until_it_needs_a_second_line():
    command = command_line(["run", "gain", "--table", "My table", "--start-age", "45"])
    assert [(each.label, each.lines) for each in spellings(command)] == [("", (command,))]
    assert [each.lines for each in spellings(command, 45)] == [
        (f'lifegain run gain --table "My table" {mark}', "--start-age 45") for mark in "\\^`"
    ]


def repeated(flags):
    arguments = parse(["run", *shlex.split(flags)])
    return how_to_repeat_run(arguments, run_model(arguments).inputs)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(SAVED, "Jane Doe")
    write_csv(Path("Jane Doe/rates.csv"), country_table("jpn-2030").as_columns())
    return Path("Jane Doe")


@pytest.mark.parametrize(
    "flags",
    [
        "gain --table='Jane Doe/rates.csv' --cardiovascular uk-2012 --save 'Jane Doe.lifegain' --handout Jane.pdf",
        "gain --table us-2013 --cardiovascular 'Jane Doe/rates.csv' --out Jane --report Jane.pdf",
        "screening --study 'Jane Doe/study.lifegain' --draws 0 --workbook Jane.xlsx",
        f"projection --curve-treated 'Jane Doe/treated.csv' --curve-control 'Jane Doe/control.csv' {TRACED}"
        " --at-risk 'Jane Doe/at-risk.csv'",
    ],
)
def test_a_run_is_repeated_with_no_folder_and_no_output(folder, command, flags):
    arguments = parse(["run", *shlex.split(flags)])
    result = run_model(arguments)
    paragraphs = how_to_repeat_run(arguments, result.inputs)
    assert "Jane" not in " ".join(paragraphs)
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    again = json.loads(command(*shlex.split(paragraphs[-1])[1:])[1])
    assert json.loads(json.dumps(result.to_json())).items() <= again.items()


def test_files_of_one_name_stay_apart(folder):
    Path("other").mkdir()
    shutil.copy(folder / "control.csv", "other/treated.csv")
    files = "--curve-treated 'Jane Doe/treated.csv' --curve-control other/treated.csv --at-risk 'Jane Doe/at-risk.csv'"
    *_, line = repeated(f"projection {files} {TRACED}")
    assert "--curve-treated curve-treated/treated.csv --curve-control curve-control/treated.csv" in line


def test_a_patients_study_is_never_named(folder):
    repeated("gain --start-age 61 --save Jane.lifegain")
    assert repeated("gain --study Jane.lifegain") == ["lifegain run gain --start-age 61"]
    assert repeated("screening --study Jane.lifegain") == ["lifegain run screening"]
    repeated("gain --start-age 61 --treatment statin --save Jane.lifegain")
    assert repeated("gain --study Jane.lifegain")[-1] == "lifegain run gain --study study.lifegain"


def test_a_study_without_a_patient_keeps_its_name(folder):
    repeated("screening --years 2 --save 'Jane Doe/short.lifegain'")
    assert repeated("screening --study 'Jane Doe/short.lifegain'")[-1].endswith(" --study short.lifegain")


def test_the_command_says_when_it_rests_on_stored_responses():
    sentence, line = repeated("preferences")
    assert ("stored on the computer" in sentence, line) == (True, "lifegain run preferences")
