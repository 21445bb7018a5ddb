import errno
import os
import stat
import struct
import sys
from pathlib import Path

import numpy as np
import pytest

from core.base.errors import Cancelled, UserError
from core.storage import replacement
from core.storage.files import PartlySaved, atomic_write, safe_name, write_bytes, written_together
from tests.conftest import write_csv

WINDOWS = sys.platform == "win32"


def fail_with(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def break_call(monkeypatch, call, number):
    """Make one of `os`'s calls fail. Windows has a second way to replace a file, which then fails too."""
    monkeypatch.setattr(os, call, fail_with(number))
    if call == "replace" and WINDOWS:
        monkeypatch.setattr(replacement, "replace_file", fail_with(number))


def refuse_moves(monkeypatch, is_refused):
    """Moves fail if `is_refused(source, target)`. Windows' own replacement is played as the two moves that it is."""
    real = os.replace

    def replace(source, target):
        if is_refused(Path(source), Path(target)):
            raise PermissionError(errno.EACCES, "")
        real(source, target)

    def replace_file(new, target, earlier):
        replace(target, earlier)
        replace(new, target)

    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(replacement, "replace_file", replace_file, raising=False)
    monkeypatch.setattr(replacement, "_PAUSES_SECONDS", ())


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.fixture
def earlier(tmp_path):
    """Three of the four files that `save_four` writes."""
    for name in "acd":
        (tmp_path / name).write_text(f"earlier {name}")
    return contents(tmp_path)


def save_four(folder, then=lambda: None):
    with written_together() as open_file:
        for name in "abcd":
            open_file(folder / name).write(b"new")
        then()


@pytest.mark.parametrize(
    ("call", "number", "words"), [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "Excel")]
)
def test_a_failed_write_says_why_and_leaves_the_earlier_file(tmp_path, monkeypatch, call, number, words):
    path = tmp_path / "kept.csv"
    path.write_text("earlier")
    break_call(monkeypatch, call, number)
    with pytest.raises(UserError, match=f"kept.csv.*{words}"):
        write_bytes(path, b"new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("kept.csv", "earlier")]


def test_a_cancelled_write_leaves_nothing(tmp_path):
    def progress(share):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        write_csv(tmp_path / "long.csv", {"n": np.arange(50_000)}, progress)
    assert not list(tmp_path.iterdir())


def test_a_file_that_is_held_open_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    replaces = iter([fail_with(errno.EACCES), os.replace])
    monkeypatch.setattr(os, "replace", lambda *paths: next(replaces)(*paths))
    write_bytes(tmp_path / "file", b"new")
    assert (tmp_path / "file").read_bytes() == b"new"


def test_files_written_together_all_change(tmp_path, earlier):
    save_four(tmp_path)
    assert contents(tmp_path) == dict.fromkeys("abcd", "new")


@pytest.mark.parametrize("name", "abcd")
@pytest.mark.parametrize("held", [True, False], ids=["the earlier file", "the new file"])
def test_if_one_file_cannot_be_moved_none_changes(tmp_path, monkeypatch, earlier, name, held):
    def is_refused(source, target):
        return name in (source.name, target.name) if held else (source.suffix, target.name) == (".tmp", name)

    refuse_moves(monkeypatch, is_refused)
    with pytest.raises(UserError, match=f"{name}: it is read-only, or open") as raised:
        save_four(tmp_path)
    assert (contents(tmp_path), raised.type) == (earlier, UserError)


def test_files_that_cannot_be_put_back_are_named_and_their_earlier_selves_kept(tmp_path, monkeypatch, earlier):
    refuse_moves(
        monkeypatch, lambda source, target: target.name == "c" or (source.suffix, target.name) == (".old", "a")
    )
    with pytest.raises(PartlySaved) as raised:
        save_four(tmp_path)
    found = contents(tmp_path)
    a, c = (next(name for name, text in found.items() if text == earlier[old]) for old in "ac")
    assert found == {"a": "new", "d": earlier["d"], a: earlier["a"], c: earlier["c"]}
    assert str(raised.value).endswith(
        f"Only these files changed: a is new, and the earlier one is beside it as {a}; "
        f"c is missing, and the earlier one is beside it as {c}."
    )


@pytest.mark.skipif(not WINDOWS, reason="only Windows lets a reader block a rename")
@pytest.mark.parametrize("name", "acd")
def test_a_file_that_another_program_is_reading_stops_them_all(tmp_path, earlier, name):
    readers = []
    # It is opened once everything is written, and is still open when the second attempt begins.
    for then in (lambda: readers.append((tmp_path / name).open("rb")), pytest.fail):
        with pytest.raises(UserError, match=f"{name}: .* open in another program"):
            save_four(tmp_path, then)
        assert contents(tmp_path) == earlier
    readers[0].close()


@pytest.mark.skipif(not WINDOWS, reason="it is Windows' own operation")
def test_windows_replaces_a_file_in_its_own_way_where_the_drive_can(tmp_path, monkeypatch, earlier):
    with monkeypatch.context() as no_renaming:
        no_renaming.setattr(os, "replace", fail_with(errno.EIO))
        write_bytes(tmp_path / "a", b"replaced")
    monkeypatch.setattr(replacement, "replace_file", fail_with(errno.EINVAL))
    write_bytes(tmp_path / "c", b"renamed")
    assert contents(tmp_path) == {**earlier, "a": "replaced", "c": "renamed"}


def restrict(path):
    """Narrow who may read it, and return a function that tells who may read a file."""
    if WINDOWS:
        import ctypes

        from core.storage.windows_files import access_list

        security, descriptor = ctypes.WinDLL("advapi32"), ctypes.c_void_p()
        # Protected from the folder's list, and open to administrators and the owner alone.
        rule = "D:P(A;;FA;;;BA)(A;;FA;;;OW)"
        assert security.ConvertStringSecurityDescriptorToSecurityDescriptorW(rule, 1, ctypes.byref(descriptor), None)
        assert security.SetFileSecurityW(str(path), 4, descriptor)
        return lambda file: access_list(file)[20:]  # The header only says how the list came about.
    path.chmod(0o640)
    if others := {*os.getgroups(), *[65534] * (os.geteuid() == 0)} - {path.stat().st_gid}:
        os.chown(path, -1, others.pop())
    return lambda file: (file.stat().st_mode, file.stat().st_gid)


def test_a_restricted_file_stays_so_and_so_is_its_temporary_copy(tmp_path):
    path = tmp_path / "patient.lifegain"
    for file in (path, tmp_path / "ordinary"):
        file.write_text("earlier")
    readers = restrict(path)
    before = readers(path)
    assert before != readers(tmp_path / "ordinary")
    with atomic_write(path):
        (temporary,) = tmp_path.glob("*.tmp")
        assert readers(temporary) == before
    assert readers(path) == before


@pytest.mark.skipif(sys.platform != "linux", reason="it sets a Linux access list")
def test_an_access_list_is_kept(tmp_path):
    path, name = tmp_path / "patient.lifegain", "system.posix_acl_access"
    path.write_text("earlier")
    # The owner and one other user may read. The mode then shows the mask where the group's rights would be.
    entries = [(1, 6, -1), (2, 4, 4321), (4, 0, -1), (16, 4, -1), (32, 0, -1)]
    access_list = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, name, access_list)
    except OSError:
        pytest.skip("this disk keeps no access lists")
    write_bytes(path, b"new")
    assert os.getxattr(path, name) == access_list


@pytest.mark.skipif(WINDOWS, reason="Windows has no modes")
def test_a_file_whose_rights_cannot_be_copied_is_its_owners_alone(tmp_path, monkeypatch, earlier):
    monkeypatch.setattr(os, "fchmod", fail_with(errno.EPERM))
    write_bytes(tmp_path / "a", b"new")
    assert stat.S_IMODE((tmp_path / "a").stat().st_mode) == 0o600


@pytest.mark.parametrize(
    ("name", "safe"), [("NUL", "NUL-"), ("con.v2", "con-.v2"), ("Cornwall", "Cornwall"), ("a" * 79 + " b", "a" * 79)]
)
def test_names_that_windows_refuses_are_changed(name, safe):
    assert safe_name(name) == safe
