import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from core.base.work import no_progress
from core.storage.csv_export import stream_csv
from core.storage.files import atomic_write
from core.storage.folders import HOME_VARIABLE
from gui.app.opengl_probe import Probe

ROOT = Path(__file__).parents[1]
_SAMPLE_FOLDERS = [Path(os.environ.get("LIFEGAIN_SAMPLES", "")), *ROOT.parent.glob("*/samples")]
SAMPLES = next((folder.resolve() for folder in _SAMPLE_FOLDERS if (folder / "ssa-us-men.csv").exists()), None)
# Qt then finds no OpenGL: the first is for X11, and the second names a library that Windows does not have.
NO_OPENGL = {"QT_XCB_GL_INTEGRATION": "none", "QT_OPENGL_DLL": "no-such-opengl"}

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def expected(name):
    return json.loads((ROOT / "tests" / "expected" / f"{name}.json").read_text(encoding="utf-8"))


def write_csv(path, columns, progress=no_progress):
    with atomic_write(path) as stream:
        stream_csv(stream, columns, progress)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real user's data."""
    folder = tmp_path / "home"
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    return folder


@pytest.fixture(scope="session")
def best_renderer(tmp_path_factory):
    """Linux can always have Mesa's OpenGL, so its lack there is a fault. A Windows build machine often has none."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(HOME_VARIABLE, str(tmp_path_factory.mktemp("probe")))
        renderer = Probe().verdict()
    assert renderer.opengl or sys.platform != "linux", f"These tests need real OpenGL, but {renderer.detail}"
    return renderer


@pytest.fixture(scope="session")
def opengl(best_renderer):
    """For tests that are about OpenGL itself."""
    if not best_renderer.opengl:
        pytest.skip(f"there is no OpenGL: {best_renderer.detail}")
    return best_renderer


@pytest.fixture
def lifegain(tmp_path):
    """Runs the real program in a process of its own."""

    def run(*arguments, display=False, python_flags=(), **variables):
        hidden = () if display else ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
        environment = {name: value for name, value in os.environ.items() if name not in hidden}
        return subprocess.run(
            [sys.executable, *python_flags, ROOT / "main.py", *map(str, arguments)],
            env={**environment, **variables},
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )

    return run


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs the program in this process, which is quicker. Gives its status, output and errors."""
    import main

    def run(*arguments):
        draws = {"--out", "--report", "--workbook", "--handout"} & set(arguments) and arguments[0] == "run"
        assert not draws, "Use `lifegain`: this would leave an offscreen application for the window's tests."
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["lifegain", *map(str, arguments)])
        status = main.main()
        return status, *capsys.readouterr()

    return run
