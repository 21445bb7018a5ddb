"""Whatever a later version has saved is called newer, not damaged, and is never replaced."""

import json

import pytest

from core.base.about import VERSION
from core.base.errors import UserError
from core.models.preferences.blocks import Blocks
from core.models.preferences.responses import stored_responses
from core.mortality.band_drafts import BandDrafts
from core.mortality.library import Library
from core.storage.saved import NewerFile
from core.studies.recovery import RecoveryFile, find_abandoned
from core.studies.study import read_study, write_study
from tests.core.frame.test_stored_rows import ages, response
from tests.core.mortality.test_band_drafts import DRAFT
from tests.core.mortality.test_library import entry, own

LATER_FORMAT = ('"format_version": ', '"format_version": 9')
NEW_KEY = ('"format_version"', '"colour": "red", "format_version"')
NEW_IN_A_STUDY = {
    "statin": ('"statin": null', '"statin": "novastatin-10"'),
    "input": ('"seed"', '"colour": "red", "seed"'),
    "model": ('"inputs": {', '"inputs": {"vaccines": {},'),
    "key": ('"inputs"', '"author": "", "inputs"'),
    "key of a table": ('"sexes"', '"year": 2030, "sexes"'),
    "cause": ('"other"', '"cancer"'),
}


def rewrite(paths, old, new):
    for path in paths:
        text = path.read_text("utf-8")
        assert old in text
        path.write_text(text.replace(old, new), "utf-8")


def files_under(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.suffix != ".lock"}


@pytest.mark.parametrize("change", NEW_IN_A_STUDY)
@pytest.mark.parametrize(
    ("version", "verdict"),
    [("0.10.0", "newer version.*0.10.0"), ("1.0rc1", "newer"), (VERSION, "damaged"), ("0.1.0", "damaged")],
)
def test_a_study_that_is_not_understood_is_judged_by_its_version(tmp_path, change, version, verdict):
    path = tmp_path / "s.lifegain"
    write_study(path, {})
    rewrite([path], f'"{VERSION}"', f'"{version}"')
    rewrite([path], *NEW_IN_A_STUDY[change])
    with pytest.raises(UserError, match=verdict):
        read_study(path)


def test_a_later_study_with_nothing_new_opens(tmp_path):
    path = tmp_path / "s.lifegain"
    write_study(path, {"gain": {"seed": 7}})
    rewrite([path], f'"{VERSION}"', '"9.0.0"')
    assert read_study(path)["gain"]["seed"] == 7


@pytest.mark.parametrize(
    ("files", "change"),
    [("*.json", LATER_FORMAT), ("*.json", NEW_KEY), ("*.[jb]*", ('"all_causes"', '"cancer"'))],
)
def test_a_table_is_not_repaired_edited_or_deleted(home, files, change):
    running = Library()
    key = running.add(entry(0.1))
    rewrite(running.folder.glob(files), *change)
    before = files_under(home)

    launched = Library()
    launched.repair()
    (news,) = launched.news
    assert "newer version" in news
    assert own(launched) == {}

    running.put(key, entry(0.2))
    assert "newer version" in running.unstored[key]
    assert own(running) == {"Mine": 0.2}
    with pytest.raises(NewerFile):
        running.delete(key)
    assert files_under(home) == before


def test_a_restored_table_does_not_take_a_newer_ones_place():
    library = Library()
    key = library.add(entry(0.1))
    deleted = library.delete(key)
    library.put(key, entry(0.2))
    rewrite(library.folder.glob(f"{key}.*"), *LATER_FORMAT)
    Library().restore(deleted)
    assert own() == {"Mine": 0.1}


def test_a_wrong_value_in_only_one_of_the_two_copies_is_damage():
    library = Library()
    library.add(entry(0.1))
    rewrite(library.folder.glob("*.json"), '"all_causes"', '"all_cauzes"')
    assert own() == {"Mine": 0.1}
    store = stored_responses()
    store.swap(None, response(1))
    rewrite([store.path], '"certain"', '"certaim"')
    assert ages() == [1]


@pytest.mark.parametrize(
    ("files", "change"),
    [("*.json", NEW_KEY), ("*.json", ('"age"', '"town": "", "age"')), ("*.[jb]*", ('"certain"', '"undecided"'))],
)
def test_rows_are_not_replaced(home, files, change):
    store = stored_responses()
    store.swap(None, response(1))
    rewrite(home.glob(files), *change)
    before = files_under(home)
    store.swap(None, response(2))
    assert "newer version" in store.trouble
    assert ages(store) == [1, 2]
    assert files_under(home) == before


def test_a_newer_backup_outlasts_damage_to_its_file(home):
    library = Library()
    key = library.add(entry(0.1))
    store = stored_responses()
    store.swap(None, response(1))
    rewrite(home.rglob("*.backup"), *LATER_FORMAT)
    rewrite(home.rglob("*.json"), "{", "?")
    before = files_under(home)
    library.put(key, entry(0.2))
    store.swap(None, response(2))
    assert files_under(home) == before


@pytest.mark.parametrize("change", [LATER_FORMAT, NEW_KEY])
def test_age_bands_are_not_set_aside_replaced_or_forgotten(home, change):
    drafts = BandDrafts(home)
    drafts.put("key", DRAFT)
    rewrite([home / "key.json"], *change)
    before = files_under(home)
    with pytest.raises(UserError, match="newer version"):
        drafts.get("key")
    with pytest.raises(UserError, match="newer version"):
        drafts.put("key", DRAFT)
    assert drafts.get("key") == DRAFT
    drafts.forget("key")
    assert files_under(home) == before


def test_the_surveys_block_goes_on_in_memory(home):
    home.mkdir()
    (home / "survey-block.json").write_text(json.dumps({"format_version": 2}))
    before = files_under(home)
    blocks = Blocks()
    blocks.mark(10, used=True)
    assert 10 not in {blocks.draw() for _ in range(100)}
    assert files_under(home) == before


def leave_newer_work():
    file = RecoveryFile()
    file.write({"gain": {"seed": 7}}, None)
    file.release()
    rewrite([file.path], f'"{VERSION}"', '"9.0.0"')
    rewrite([file.path], '"seed"', '"colour"')


def test_unsaved_work_is_reported_and_kept(home):
    leave_newer_work()
    before = files_under(home)
    refusals = []
    assert find_abandoned(on_newer=refusals.append) is None
    assert ["9.0.0" in str(refusal) for refusal in refusals] == [True]
    assert files_under(home) == before
