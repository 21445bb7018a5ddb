"""The data folder and Documents on a network drive that is down or forbidden."""

import errno
import io
import os
import string
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QStandardPaths

from core.storage.folders import HOME_VARIABLE
from core.studies.study import read_study
from tests.gui.conftest import export_all
from tests.gui.tabs.test_mortality import change, names

CALLS = [(os, name) for name in ("stat", "lstat", "scandir", "listdir", "mkdir", "open")]


@pytest.fixture(params=[errno.EACCES, errno.EHOSTDOWN, errno.EINVAL])
def lose_drive(request, monkeypatch, home):
    """Takes True or False. Windows reports a lost share with the last of these codes, among others."""
    is_lost = False

    def failing(real):
        def call(path=".", *arguments, **options):
            if is_lost and str(path).startswith(str(home)):
                raise OSError(request.param, os.strerror(request.param), str(path))
            return real(path, *arguments, **options)

        return call

    def lose(now):
        nonlocal is_lost
        is_lost = now

    for owner, name in (*CALLS, (os.path, "realpath"), (io, "open")):
        monkeypatch.setattr(owner, name, failing(getattr(owner, name)))
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda _: str(home / "Documents"))
    yield lose
    lose(False)


def work_without(home, window, user, settle, tmp_path):
    assert f"cannot be read or stored: {home}" in window.storage_notice.label.text()
    assert "Could not read" in window.tabs.show_model("preferences").responses.trouble.text()
    tab = window.tabs.show_model("gain")
    change(window, "uk-2012", 0.006)
    tab.form.set_values({"seed": 8})
    settle(window)
    for user.path, act in ((home / "s.lifegain", window.study.save), (home / "s.lifegain", window.study.open)):
        act()
        assert user.told.pop().startswith("Could not")
    user.path = home / "figures"
    export_all(tab.window())
    settle(window)
    assert "Nothing was saved" in user.told.pop()
    user.path = tmp_path / "elsewhere.lifegain"
    assert window.study.save()
    assert read_study(user.path)["gain"]["table"] == tab.form.inputs.table


@pytest.mark.skipif(sys.platform != "win32", reason="these are Windows' paths")
@pytest.mark.parametrize("drive", ["{letter}:", r"\\?\{letter}:"])
def test_a_drive_that_is_really_missing(drive, monkeypatch, open_window, user, settle, tmp_path):
    letter = next(letter for letter in string.ascii_uppercase[:2:-1] if not Path(f"{letter}:/").exists())
    home = Path(drive.format(letter=letter) + r"\Clinic\LifeGain")
    monkeypatch.setenv(HOME_VARIABLE, str(home))
    work_without(home, open_window(), user, settle, tmp_path)


def test_the_window_opens_says_so_and_saves_elsewhere(lose_drive, open_window, user, settle, tmp_path, home):
    lose_drive(True)
    window = open_window()
    work_without(home, window, user, settle, tmp_path)
    lose_drive(False)
    window.storage_notice.buttons[0].click()
    assert (names(), window.storage_notice.isVisible()) == (["uk-2012 (edited)"], False)


def test_tables_stay_when_the_drive_goes(lose_drive, window):
    change(window, "uk-2012", 0.006)
    lose_drive(True)
    window.workspace.library.reload()
    assert (names(window.workspace.library), window.storage_notice.isVisible()) == (["uk-2012 (edited)"], True)
