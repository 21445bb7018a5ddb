import errno
import os
import shutil

import pytest

from core.models.gain.treatments import own_treatments
from core.models.preferences.responses import RESPONSES, stored_responses
from tests.conftest import ROOT
from tests.core.storage.test_files import fail_with


def response(age):
    return RESPONSES.new_row(()) | {"chance_percent": 10, "choice": "certain", "age": age}


def ages(store=None):
    return [row["age"] for row in (store or stored_responses()).rows]


def test_the_first_format_opens_whole(home):
    shutil.copytree(ROOT / "tests" / "fixtures" / "stored-format-1", home)
    assert list(stored_responses().rows[0].values()) == [20, "chance", 2.5, 61, "female", "no"]
    assert list(own_treatments().rows[0].values()) == ["Polypill", 0.8, 0.7, 1.05, "Cardiovascular death", "Made up"]


def test_two_copies_keep_each_others_changes():
    ours = stored_responses()
    ours.change((), (response(1), response(2), response(2)))
    theirs = stored_responses()
    theirs.swap(response(2), response(3))
    ours.swap(response(1), None)
    theirs.swap(None, response(4))
    assert sorted(ages()) == [2, 3, 4]


def test_undoing_keeps_rows_that_came_later():
    store, imported = stored_responses(), (response(1), response(2))
    store.change((), imported)
    store.swap(None, response(2))
    store.change(imported, ())
    assert ages() == [2]


def test_a_change_that_cannot_be_stored_waits_in_memory(monkeypatch):
    store = stored_responses()
    store.swap(None, response(1))
    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fail_with(errno.ENOSPC))
        store.swap(None, response(2))
    assert (store.is_stored, "disk is full" in store.trouble, ages(store), ages()) == (False, True, [1, 2], [1])
    store.reload()
    assert (store.trouble, ages()) == ("", [1, 2])


@pytest.mark.parametrize(("damaged", "left"), [(["json"], [1, 2]), (["json", "backup"], [2])])
def test_a_damaged_file_is_kept_aside_and_its_backup_used(home, damaged, left):
    stored_responses().swap(None, response(1))
    for suffix in damaged:
        (home / f"responses.{suffix}").write_text("{ruined")
    store = stored_responses()
    assert "damaged" in store.news + store.trouble
    store.swap(None, response(2))
    assert (ages(), [path.read_text() for path in home.glob("*.unreadable")]) == (left, ["{ruined"])


def test_a_newer_file_is_never_replaced(home, command):
    home.mkdir()
    (home / "responses.json").write_text(newer := '{"format_version": 2}')
    store = stored_responses()
    store.swap(None, response(1))
    assert (store.is_stored, "newer" in store.trouble, store.path.read_text()) == (False, True, newer)
    assert command("run", "preferences")[0] == 2
