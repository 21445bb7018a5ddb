import errno
import os

import numpy as np
import pytest

from core.base.errors import Cancelled, UserError
from core.storage.files import safe_name, write_bytes
from tests.conftest import write_csv


def fail_with(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.mark.parametrize(
    ("call", "number", "words"), [("fsync", errno.ENOSPC, "disk is full"), ("replace", errno.EACCES, "Excel")]
)
def test_a_failed_write_says_why_and_leaves_the_earlier_file(tmp_path, monkeypatch, call, number, words):
    path = tmp_path / "kept.csv"
    path.write_text("earlier")
    monkeypatch.setattr(os, call, fail_with(number))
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


def test_csv_keeps_precision_and_text_stays_text(tmp_path):
    path = tmp_path / "table.csv"
    write_csv(path, {"name": np.array(["=1+1", "Zoë, 2"]), "@value": np.array([-0.1 - 0.2, np.nan])})
    assert path.read_bytes().decode() == "\ufeffname,'@value\n'=1+1,-0.30000000000000004\n\"Zoë, 2\",\n"


def test_a_file_that_is_held_open_for_a_moment_is_still_replaced(tmp_path, monkeypatch):
    replaces = iter([fail_with(errno.EACCES), os.replace])
    monkeypatch.setattr(os, "replace", lambda *paths: next(replaces)(*paths))
    write_bytes(tmp_path / "file", b"new")
    assert (tmp_path / "file").read_bytes() == b"new"


@pytest.mark.parametrize(
    ("name", "safe"), [("NUL", "NUL-"), ("con.v2", "con-.v2"), ("Cornwall", "Cornwall"), ("a" * 79 + " b", "a" * 79)]
)
def test_names_that_windows_refuses_are_changed(name, safe):
    assert safe_name(name) == safe
