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

from installers import build, origins
from tests.conftest import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet"]
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index"]


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_works(tmp_path, route, best_renderer):
    source, environment = tmp_path / "source", tmp_path / "environment"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "build", "dist", "*.egg-info"))
    venv.create(environment, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": str(environment)})
    (Path(paths["purelib"]) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    if route == "wheel":
        subprocess.run([*PIP, "wheel", *OFFLINE, "-w", tmp_path, source], check=True)
        (package,) = tmp_path.glob("lifegain-*.whl")
    else:
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Everything"]):
            subprocess.run([*git, *step], cwd=source, check=True)
        package = f"git+{source.as_uri()}"
    python = shutil.which("python", path=paths["scripts"])
    subprocess.run([python, "-m", "pip", "--quiet", "install", *OFFLINE, package], check=True)
    source.rename(tmp_path / "gone")

    program = shutil.which("lifegain", path=paths["scripts"])
    done = subprocess.run([program, "self-test"], cwd=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert f"renderer: {best_renderer.name}" in done.stdout
    assert (Path(paths["purelib"]) / "docs" / "lifespan-gain.md").exists()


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
