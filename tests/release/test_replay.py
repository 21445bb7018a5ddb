"""What each release printed and wrote still holds. New keys, new files and new last columns are allowed."""

import json

import pytest

from tests.conftest import ROOT
from tests.release.replay import COMMANDS, HERE, outcome

RECORDED = {release: json.loads((HERE / release / "recorded.json").read_text("utf-8")) for release in COMMANDS}
CASES = [(release, command) for release, commands in COMMANDS.items() for command in commands]
CORRECTED = {
    # This woman of 58 was given SPRINT's counts of harms, which are from much older people. Those rows have gone.
    COMMANDS["70a2a0f"][0]: ("/files/out/harms.csv/rows", "/files/out/harms.csv/columns"),
}
"""By command, the results that were wrong in their release. docs/consultation.md lists them."""


def differences(old, new, place=""):
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{place}/{key} has gone"
            else:
                found = new[key][: len(value)] if key == "header" else new[key]
                yield from differences(value, found, f"{place}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{place}/{index}")
    elif new != (pytest.approx(old, rel=1e-8, abs=1e-9) if isinstance(old, float) else old):
        yield f"{place} was {old!r}, and is {new!r}"


@pytest.mark.parametrize(("release", "command"), CASES)
def test_a_command_gives_what_it_gave(release, command, tmp_path):
    found = differences(RECORDED[release][command], outcome(ROOT, release, command, tmp_path))
    assert [difference for difference in found if not difference.startswith(CORRECTED.get(command, ()))] == []


@pytest.mark.parametrize(
    ("new", "is_allowed"),
    [
        ({"header": ["a", "b", "c"], "gain": [1.0], "more": 2}, True),
        ({"header": ["a", "c", "b"], "gain": [1.0]}, False),
        ({"header": ["a", "b"], "gain": [1.000001]}, False),
        ({"header": ["a", "b"], "gain": [1.0, 2.0]}, False),
        ({"header": ["a", "b"]}, False),
    ],
)
def test_only_additions_are_allowed(new, is_allowed):
    assert (not list(differences({"header": ["a", "b"], "gain": [1.0]}, new))) == is_allowed
