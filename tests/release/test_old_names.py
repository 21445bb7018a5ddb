"""Each release's `names.json` has every module of its `core`, with the public names that it defined."""

import json
import subprocess
import sys
from importlib import import_module

import pytest

from core.old_names import MOVED, new_name
from core.old_names.members import RENAMED
from tests.conftest import ROOT
from tests.release.offered import members, parameters
from tests.release.replay import COMMANDS, HERE

NAMES = {release: json.loads((HERE / release / "names.json").read_text("utf-8")) for release in COMMANDS}


def test_every_old_module_is_the_one_that_the_program_uses():
    for old in set().union(*NAMES.values()) - {"core"}:
        module = import_module(old)
        assert module is import_module(f"core.{new_name(old.removeprefix('core.'))}")
        assert module is sys.modules[module.__spec__.name]


def fault_in(module, entry):
    """What keeps a script from using an entry such as `Life.of(cardiovascular,other)` as it did, if anything."""
    path, bracket, listed = entry.rstrip(")").partition("(")
    name, _, member = path.partition(".")
    if not hasattr(module, name):
        return "has gone"
    thing = getattr(module, name)
    if member:
        if member not in members(thing):
            return "has gone"
        thing = getattr(thing, member, None)
    if not bracket:
        return None
    if parameters(thing) is None:
        return "can no longer be called"
    return fault_in_call(listed.split(",") if listed else [], thing)


def fault_in_call(old_parameters, thing):
    renamed = {}
    for part in (thing, getattr(thing, "__init__", None), getattr(thing, "__new__", None)):
        renamed |= getattr(part, "old_keywords", {})
    now = parameters(thing)
    names_now = [parameter.strip("*=") for parameter in now]
    used = set()
    for position, old in enumerate(old_parameters):
        name = renamed.get(old.strip("*="), old.strip("*="))
        if name not in names_now:
            return f"no longer takes {name}"
        parameter = now[names_now.index(name)]
        if not old.startswith("*") and (names_now.index(name) != position or parameter.startswith("*")):
            return f"no longer takes {name} in that place"
        if old.endswith("=") and not parameter.endswith("="):
            return f"now needs {name}"
        used.add(parameter)
    return next((f"now needs {new}" for new in now if new not in used and not new.endswith("=")), None)


@pytest.mark.parametrize("release", NAMES)
def test_every_old_name_can_be_used_as_it_was(release):
    faults = []
    for name, entries in NAMES[release].items():
        for entry in entries.split():
            if fault := fault_in(import_module(name), entry):
                faults.append(f"{name}: {entry} {fault}")
    assert faults == []


@pytest.mark.parametrize(
    ("entry", "fault"),
    [
        ("signed(number,places=)", None),
        ("sign", "has gone"),
        ("signed(value,places=)", "no longer takes value"),
        ("signed(places=,number)", "no longer takes places in that place"),
        ("count(number,noun=)", "now needs noun"),
        ("count(number)", "now needs noun"),
    ],
)
def test_a_break_is_noticed(entry, fault):
    assert fault_in(import_module("core.base.words"), entry) == fault


def test_every_listed_module_exists():
    for old, new in MOVED.items():
        assert import_module(f"core.{old}").__name__ == f"core.{new_name(new)}"
    for name in RENAMED:
        assert import_module(f"core.{name}").__name__ == f"core.{name}"


def test_a_script_that_knows_only_the_old_names_runs():
    script = """
import core.gain.model
from core import errors, models
from core.gain import tables
from core.screening.inputs import ScreeningInputs
from core.tables.reading.reader import TableFile
from core.base.errors import InputError

result = core.gain.model.run(models.load("gain").inputs(patients=50))
assert errors.InputError is InputError and models.load("gain") is core.gain.model.MODEL
print(tables.GRID_SIDE, len(result.tables["patients"]["gain_days"]), len(ScreeningInputs().table("rates")))
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("32 50 14\n", "")


def test_a_name_that_never_was_is_still_an_import_error():
    with pytest.raises(ModuleNotFoundError, match=r"core\.gain\.nothing"):
        import_module("core.gain.nothing")
