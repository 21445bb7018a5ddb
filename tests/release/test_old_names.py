"""`names.json` has every module of the first release's `core`, with the public names that it defined."""

import json
import subprocess
import sys
from importlib import import_module

import pytest

from core.old_names import new_name
from tests.conftest import ROOT
from tests.release.replay import HERE

NAMES = json.loads((HERE / "names.json").read_text(encoding="utf-8"))


def test_every_old_name_gives_the_object_that_the_program_uses():
    for old, names in NAMES.items():
        module = import_module(old)
        assert module is import_module(f"core.{new_name(old.removeprefix('core.'))}" if old != "core" else old)
        assert module is sys.modules[module.__spec__.name]
        assert [name for name in names.split() if not hasattr(module, name)] == [], old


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
