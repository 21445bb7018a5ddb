"""What each release saved opens whole."""

import json
import shutil

import pytest

from core.models.gain.treatments import own_treatments
from core.models.preferences.blocks import Blocks
from core.models.preferences.responses import stored_responses
from core.mortality.library import Library
from core.studies.recovery import find_abandoned
from core.studies.study import pack, read_study
from tests.release.replay import COMMANDS, HERE
from tests.release.test_replay import differences


def stored(path):
    content = json.loads(path.read_text("utf-8"))
    return {key: value for key, value in content.items() if not key.endswith("_version")}


@pytest.mark.parametrize("release", COMMANDS)
def test_a_study_keeps_every_input_and_table(release):
    path = HERE / release / "saved" / "study.lifegain"
    assert list(differences(stored(path), pack(read_study(path)).model_dump(mode="json"))) == []


@pytest.mark.parametrize("release", COMMANDS)
def test_a_data_folder_keeps_every_table_and_row(release, home):
    shutil.copytree(HERE / release / "saved" / "data", home)
    library = Library()
    paths = list(home.glob("tables/*.json"))
    assert paths
    for path in paths:
        assert list(differences(stored(path), library.entries[path.stem].model_dump(mode="json"))) == []
    for rows in (own_treatments(), stored_responses()):
        assert list(differences(stored(rows.path)["rows"], list(rows.rows))) == []


def test_deleted_tables_unsaved_work_and_the_surveys_block_are_kept(home):
    shutil.copytree(HERE / "70a2a0f" / "saved" / "data", home)
    assert [deleted.entry.table.name for deleted in Library().deleted()] == ["Deleted"]
    assert {Blocks().draw() for _ in range(200)} == {2, 10, 20}
    abandoned = find_abandoned()
    abandoned.file.release()
    assert abandoned.study == {"expectancy": {"hazard_ratio": 0.77}}
