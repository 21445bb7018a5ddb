"""An installed copy works outside the checkout. Nothing is downloaded: it borrows this environment's libraries."""

import _ctypes
import importlib
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
from pydantic_core import _pydantic_core
from PySide6.QtGui import QImage

from core.base.about import VERSION
from installers import build, origins
from tests.conftest import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]
INSTALLS = pytest.mark.xdist_group("screen")
"""These share one installed copy, and so one worker. The self-test also needs a screen."""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("install") / "source"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "*.egg-info"))
    return copy


class Installed:
    """A new environment with LifeGain in it."""

    def __init__(self, folder, *package):
        venv.create(folder, symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", {"base": str(folder)})
        self.packages = Path(paths["purelib"])
        (self.packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
        self.python = shutil.which("python", path=paths["scripts"])
        subprocess.run([self.python, "-m", "pip", "--quiet", "install", "--no-compile", *OFFLINE, *package], check=True)
        self.program = shutil.which("lifegain", path=paths["scripts"])

    def files(self):
        paths = (path for path in self.packages.glob("*/**/*") if path.is_file())
        own = (path for path in paths if "dist-info" not in str(path) and path.suffix != ".pyc")
        return {path.relative_to(self.packages): path.read_bytes() for path in own}


@pytest.fixture(scope="module")
def from_wheel(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    shutil.copytree(source, folder / "source")
    subprocess.run([*PIP, "wheel", *OFFLINE, "-w", folder, folder / "source"], check=True)
    (folder / "source").rename(folder / "gone")
    return Installed(folder / "environment", *folder.glob("lifegain-*.whl"))


def run(folder, *words, **variables):
    done = subprocess.run(words, cwd=folder, env={**os.environ, **variables}, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@INSTALLS
def test_an_installed_copy_passes_the_self_test_and_leaves_the_users_files_alone(
    from_wheel, tmp_path, home, best_renderer
):
    assert f"renderer: {best_renderer.name}" in run(tmp_path, from_wheel.program, "self-test", "--out", "shots")
    assert not QImage(str(tmp_path / "shots" / "gain.png")).isNull()
    assert not home.exists()
    assert (from_wheel.packages / "docs" / "lifespan-gain.md").exists()


@INSTALLS
def test_installing_from_git_gives_the_same_copy(source, from_wheel, tmp_path):
    shutil.copytree(source, tmp_path / "source")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Everything"]):
        subprocess.run([*git, *step], cwd=tmp_path / "source", check=True)
    from_git = Installed(tmp_path / "environment", f"git+{(tmp_path / 'source').as_uri()}")
    (tmp_path / "source").rename(tmp_path / "gone")
    assert from_git.files() == from_wheel.files()
    assert "mean_gain_days" in run(tmp_path, from_git.program, "run", "gain")


@INSTALLS
def test_a_users_own_main_takes_the_place_of_neither_the_command_nor_the_package(from_wheel, tmp_path):
    (tmp_path / "main.py").write_text("import lifegain; print(lifegain.gain(start_age=60))")
    for command in ([from_wheel.program], [from_wheel.python, "-m", "lifegain"]):
        assert run(tmp_path, *command, "--version", PYTHONPATH=str(tmp_path)) == f"lifegain {VERSION}\n"
    assert run(tmp_path, from_wheel.python, "main.py").startswith("Men aged 60")


@pytest.fixture
def launch(monkeypatch, tmp_path):
    module = importlib.import_module("installers.launch")
    monkeypatch.setattr(module, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(module, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(venv, "create", lambda *_, **__: module.PYTHON.touch())
    return module


def test_the_launcher_installs_until_it_succeeds_and_then_never_again(launch, monkeypatch):
    statuses = [1, 0]
    monkeypatch.setattr(subprocess, "call", lambda *_, **__: statuses.pop(0))
    with pytest.raises(SystemExit, match="network"):
        launch.prepare_environment("requirements.lock")
    for _ in range(2):
        launch.prepare_environment("requirements.lock")
    assert statuses == []


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="system packages are a Linux matter")
@pytest.mark.parametrize(("debian", "user", "first_word"), [(True, 0, "env"), (True, 1000, "sudo"), (False, 0, None)])
def test_missing_system_packages_are_installed_or_named(launch, monkeypatch, debian, user, first_word):
    packages, calls = launch.system_packages, []
    monkeypatch.setattr(packages, "_LIBRARIES", {"libabsent.so.9": "libabsent9"})
    monkeypatch.setattr(packages, "_is_debian", lambda: debian)
    monkeypatch.setattr(shutil, "which", lambda name: name)
    monkeypatch.setattr(os, "geteuid", lambda: user)
    monkeypatch.setattr(subprocess, "call", lambda words, **_: calls.append(words))
    assert "libabsent.so.9" in packages.provide(False, {})
    assert [(words[0], words[-1]) for words in calls[1:]] == ([(first_word, "libabsent9")] if debian else [])


def test_the_locks_agree():
    base, *others = (
        set((ROOT / "installers" / f"requirements{extra}.lock").read_text().splitlines()[1:])
        for extra in ("", "-test", "-build")
    )
    assert all(base < other for other in others)


def test_the_build_stops_at_a_binary_of_unknown_origin(tmp_path):
    known = [module.__file__ for module in (_pydantic_core, _ctypes) if hasattr(module, "__file__")]
    origins.refuse_strangers(known)
    # Anaconda keeps its ICU within Python's folder, and a name that a wheel has proves nothing.
    for stranger in (Path(sys.base_prefix, "Library", "bin", "icuuc.dll"), tmp_path / Path(known[0]).name):
        with pytest.raises(SystemExit) as stop:
            origins.refuse_strangers([*known, str(stranger)])
        assert str(stop.value).splitlines()[1:] == [f"  {stranger.resolve()}"]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows looks for libraries on the PATH")
def test_the_build_does_not_see_other_programs_folders(monkeypatch, tmp_path):
    paths = []
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setattr(subprocess, "call", lambda _, env: paths.append(env["PATH"]) or 1)
    with pytest.raises(SystemExit):
        build.freeze()
    assert [Path(folder).name.lower() for folder in paths[0].split(os.pathsep)] == ["system32", "windows"]


@pytest.mark.skipif(not sys.platform.startswith("linux"), reason="the launcher installs NSIS only on Linux")
def test_the_windows_installer_compiles_without_a_warning(tmp_path):
    (tmp_path / "program").mkdir()
    (tmp_path / "program" / "lifegain.exe").touch()
    build.make_installer(build.find_nsis(), tmp_path / "program", tmp_path / "lifegain-setup.exe")
    assert b'level="asInvoker"' in (tmp_path / "lifegain-setup.exe").read_bytes()
