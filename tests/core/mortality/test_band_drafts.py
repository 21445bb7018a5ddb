import errno
import os

import pytest

from core.base.errors import UserError
from core.mortality.band_drafts import BandDrafts, Draft
from tests.core.storage.test_files import fail_with

DRAFT = Draft((("0", 512.5, None), ("[\n1]", 3.0, 4.0), ("", None, None)), ("probability", "1000", "steps"), False)


def test_a_draft_outlasts_the_program(tmp_path):
    BandDrafts(tmp_path / "bands").put("key", DRAFT)
    later = BandDrafts(tmp_path / "bands")
    assert later.get("key") == DRAFT
    assert later.get("other") is None


def test_a_draft_that_cannot_be_stored_stays_in_memory(tmp_path, monkeypatch):
    drafts = BandDrafts(tmp_path)
    monkeypatch.setattr(os, "fsync", fail_with(errno.ENOSPC))
    with pytest.raises(UserError, match="the disk is full"):
        drafts.put("key", DRAFT)
    assert drafts.get("key") == DRAFT


@pytest.mark.parametrize(
    ("good", "bad"), [("512.5", '"x"'), ("512.5", "NaN"), ('"0"', "0"), ("steps", "hops"), ("}", "")]
)
def test_a_file_that_cannot_be_read_is_named_and_kept_aside(tmp_path, good, bad):
    drafts = BandDrafts(tmp_path)
    drafts.put("key", DRAFT)
    path = tmp_path / "key.json"
    damaged = path.read_text().replace(good, bad)
    path.write_text(damaged)
    with pytest.raises(UserError, match=r"key\.json could not be read"):
        drafts.get("key")
    assert [kept.read_text() for kept in tmp_path.glob("*.unreadable")] == [damaged]
    assert drafts.get("key") is None
