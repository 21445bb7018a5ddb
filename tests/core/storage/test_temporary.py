import os
import subprocess
import sys

from core.storage import temporary
from core.storage.files import atomic_write, write_bytes
from tests.conftest import ROOT

KILLED = """
import os, pathlib, sys
from core.storage.files import atomic_write
with atomic_write(pathlib.Path(sys.argv[1])):
    os._exit(9)
"""


def make_old(folder):
    for path in folder.iterdir():
        os.utime(path, (1e9, 1e9))


def names(folder):
    return {path.name for path in folder.iterdir()}


def test_what_a_kill_left_goes_at_a_later_save_in_that_folder(tmp_path):
    subprocess.run([sys.executable, "-c", KILLED, tmp_path / "killed"], cwd=ROOT)
    assert [path.suffix for path in tmp_path.iterdir()] == [".tmp"]
    make_old(tmp_path)
    write_bytes(tmp_path / "saved", b"")
    assert names(tmp_path) == {"saved"}


def test_nothing_else_is_cleared(tmp_path):
    users = {"notes.tmp", ".lifegain-notes.tmp", ".lifegain-0123456789ab.tmp.bak"}
    only_copies = {".lifegain-aaaaaaaaaaaa.old", ".lifegain-bbbbbbbbbbbb.old", ".lifegain-bbbbbbbbbbbb.tmp"}
    for name in users | only_copies:
        (tmp_path / name).touch()
    (tmp_path / ".lifegain-cccccccccccc.tmp").mkdir()
    make_old(tmp_path)
    (tmp_path / ".lifegain-dddddddddddd.tmp").touch()
    before = names(tmp_path)
    write_bytes(tmp_path / "saved", b"")
    assert names(tmp_path) == before | {"saved"}


def test_a_save_that_is_still_going_on_keeps_its_file_however_old(tmp_path, monkeypatch):
    with atomic_write(tmp_path / "slow") as stream:
        stream.write(b"whole")
        make_old(tmp_path)
        monkeypatch.setattr(temporary, "_cleared_folders", set())
        write_bytes(tmp_path / "quick", b"")
    assert (tmp_path / "slow").read_bytes() == b"whole"
