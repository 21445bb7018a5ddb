"""The built archive, unpacked as a clinic would: read-only, under an awkward name, with no Python on the path."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from core.base.about import VERSION
from installers.build import ARCHIVE, DIST, STEM
from tests.conftest import NO_OPENGL
from tests.release.test_replay import differences

WINDOWS = sys.platform == "win32"
# Permissions do not bind root, so root hands the program to the user "nobody".
AS_USER = {"user": 65534, "group": 65534, "extra_groups": []} if not WINDOWS and os.geteuid() == 0 else {}


def files_in(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


@contextmanager
def held_open(path):
    """Keeps any other program on Windows from writing or deleting the file."""
    import _winapi

    share_reading = 1
    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, share_reading, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.fixture(scope="module")
def clinic():
    assert ARCHIVE.exists(), "Run `python installers/launch.py build` first."
    # Root's own temporary folder may be closed to other users.
    with tempfile.TemporaryDirectory(dir="/tmp" if AS_USER else None) as scratch:
        clinic, place = Path(scratch), Path(scratch, "Clinique Générale")
        shutil.unpack_archive(ARCHIVE, place)
        for path in (place, *place.rglob("*")):
            path.chmod(path.stat().st_mode & 0o555)
        (clinic / "user").mkdir()
        (clinic / "user").chmod(0o777)
        clinic.chmod(0o755)
        if "XAUTHORITY" in os.environ:
            (clinic / "screen").write_bytes(Path(os.environ["XAUTHORITY"]).read_bytes())
        before = files_in(place)
        yield clinic
        assert files_in(place) == before


@pytest.fixture
def folder(clinic):
    return clinic / "Clinique Générale" / "lifegain"


@pytest.fixture
def run(clinic, folder):
    def run_program(*arguments, program="lifegain-console.exe" if WINDOWS else "lifegain", **variables):
        needed = ("DISPLAY", "SYSTEMROOT", "TEMP", "TMP", "LOCALAPPDATA", "USERPROFILE")
        environment = {name: os.environ[name] for name in needed if name in os.environ}
        environment |= {"PATH": "", "HOME": str(clinic / "user"), "XAUTHORITY": str(clinic / "screen")}
        done = subprocess.run(
            [folder / program, *arguments],
            env=environment | {"LANG": "C.UTF-8", **variables},
            cwd=clinic / "user",
            capture_output=True,
            encoding="utf-8",
            timeout=300,
            **AS_USER,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run_program


def test_the_checksum_matches():
    line = ARCHIVE.with_name(f"{ARCHIVE.name}.sha256").read_text()
    assert line == f"{hashlib.sha256(ARCHIVE.read_bytes()).hexdigest()}  {ARCHIVE.name}\n"


def test_the_self_test_passes_with_opengl(run, opengl):
    assert "renderer: opengl" in run("self-test")


def test_the_self_test_passes_when_opengl_is_missing(run):
    assert "renderer: painted" in run("self-test", PYOPENGL_PLATFORM="absent", **NO_OPENGL)


def test_a_batch_run_needs_no_display_or_locale(run, clinic):
    output = run("run", "gain", "--treatment", "mild", "--handout", "é.pdf", "--out", "out", DISPLAY="", LANG="C")
    assert json.loads(output)["reduction"] == 0.25
    assert (clinic / "user" / "é.pdf").read_bytes().startswith(b"%PDF")
    assert (clinic / "user" / "out" / "grid.png").exists()
    assert run("--version").strip() == f"lifegain {VERSION}"


@pytest.mark.parametrize("name", ["rates.ods", "rates.xls"])
def test_workbooks_are_read_as_from_source(run, clinic, command, name):
    path = shutil.copy(Path(__file__).parents[1] / "fixtures" / "reader" / name, clinic)
    assert run("table", path) == command("table", path)[1] != ""


def test_a_code_page_is_guessed(run, clinic):
    groups = "group,share,treated_now,group_hr,treatment_hr\nŞeker hastaları,1,0,1,0.8\n"
    (clinic / "groups.csv").write_text(groups, encoding="cp1254")
    answer = json.loads(run("run", "expectancy", "--groups", clinic / "groups.csv"))
    assert answer["inputs"]["groups"][0]["group"] == "Şeker hastaları"


@pytest.mark.parametrize(
    "arguments",
    ["projection --experiment --simulations 4", "expectancy --table uk-2012 --law weibull", "screening --draws 200"],
)
def test_what_was_cut_from_scipy_is_not_missed(run, command, arguments):
    from_source = json.loads(command("run", *arguments.split())[1])
    built = json.loads(run("run", *arguments.split()))
    # Its bare environment can lead OpenBLAS to other routines, whose last digits differ.
    assert (list(differences(from_source, built)), built.keys()) == ([], from_source.keys())


def test_it_carries_the_licence_texts(folder):
    listed = (folder / "licences" / "README.txt").read_text(encoding="utf-8")
    for name in ("Python", "numpy", "scipy", "pyqtgraph", "pyopengl", "pydantic", "python-calamine", "pyinstaller"):
        assert f"  {name} " in listed
        assert any((folder / "licences" / name).iterdir())
    assert "LESSER" in (folder / "licences" / "LGPL-3.0.txt").read_text(encoding="utf-8")


@pytest.mark.skipif(WINDOWS, reason="Windows has an installer for this")
def test_the_menu_entry_is_added_and_removed(run, clinic, folder):
    data = clinic / "user" / ".local" / "share"
    run(program="menu-entry.sh", PATH=os.defpath)
    assert f'Exec="{folder / "lifegain"}" %f' in (data / "applications" / "lifegain.desktop").read_text("utf-8")
    assert "*.lifegain" in (data / "mime" / "packages" / "lifegain.xml").read_text()
    run("--remove", program="menu-entry.sh", PATH=os.defpath)
    assert not list(data.rglob("lifegain.*"))


@pytest.mark.skipif(not WINDOWS, reason="the installer is for Windows")
def test_a_silent_install_works_and_uninstalling_keeps_the_users_files(run, tmp_path):
    place = tmp_path / "Programs é"
    # NSIS takes the rest of the line as the folder, and must not see quotes around it.
    install = f'"{DIST / f"{STEM}-setup.exe"}" /S /D={place}'
    # Without `_?=` the uninstaller hands over to a copy of itself, and exits with 0 whatever becomes of that.
    uninstall = f'"{place / "uninstall.exe"}" /S _?={place}'
    assert subprocess.call(install) == 0
    run("self-test", program=place / "lifegain.exe")
    (place / "mine.lifegain").write_text("mine")
    assert subprocess.call(f"{install}\\mine.lifegain\\not a folder") == 2
    installed = set(place.rglob("*"))
    running = subprocess.Popen([place / "lifegain.exe", "--no-opengl"])
    try:
        assert (subprocess.call(install), subprocess.call(uninstall)) == (2, 2)
    finally:
        running.kill()
        running.wait()
    assert set(place.rglob("*")) == installed
    for held in (place / "_internal" / "base_library.zip", place / "uninstall.exe"):
        with held_open(held):
            assert subprocess.call(install) == 2
    assert subprocess.call(install) == 0
    with held_open(place / "_internal" / "base_library.zip"):
        assert subprocess.call(uninstall) == 2
    assert subprocess.call(uninstall) == 0
    assert {path.name for path in place.iterdir()} == {"uninstall.exe", "mine.lifegain"}
