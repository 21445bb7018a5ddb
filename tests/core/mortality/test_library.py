import errno
import json
import shutil
import subprocess
import sys

import pytest

from core.base.errors import UserError
from core.mortality.library import FORMAT_VERSION, Entry, Library
from core.mortality.table import Mortality, MortalityTable
from tests.conftest import ROOT
from tests.core.storage.test_files import break_call


def entry(risk, name="Mine"):
    table = MortalityTable(name=name, sexes={"both": Mortality.of(50, {"all_causes": [risk]})})
    return Entry(table=table, original=table)


def own(library=None):
    """The user's tables, as a new launch finds them: each one's name and risk."""
    library = library or Library()
    tables = [e.table for key, e in library.entries.items() if not library.is_bundled(key)]
    return {table.name: table.sexes["both"].risks()[0] for table in tables}


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_format_opens(home, version):
    (home / "tables").mkdir(parents=True)
    shutil.copy(ROOT / "tests" / "fixtures" / "library" / f"format-{version}.json", home / "tables" / "a.json")
    found = Library().entries["a"]
    assert (found.table.name, found.table.source) == ("Clinique Zoë", "Invented")
    assert [table.sexes["both"].risks()[1] for table in (found.table, found.original)] == [0.0111, 0.011]


def test_names_are_unique_and_never_reach_the_file_system(home):
    library = Library()
    for risk, name in [(0.1, "../CON"), (0.2, "../con"), (0.3, "uk-2012")]:
        library.add(entry(risk, name))
    assert own() == {"../CON": 0.1, "../con 2": 0.2, "uk-2012 2": 0.3}
    assert [path.name for path in home.iterdir()] == ["tables"]


def test_deleting_is_recoverable_after_a_restart():
    library = Library()
    library.delete(library.add(entry(0.1)))
    assert own() == {}
    later = Library()
    later.restore(later.deleted()[0])
    assert (own(), later.deleted()) == ({"Mine": 0.1}, [])


def test_adopting_never_overwrites_and_never_duplicates():
    library = Library()
    library.add(entry(0.1))
    assert library.adopt(entry(0.2).table, "study") == library.adopt(entry(0.2).table, "study")
    assert own() == {"Mine": 0.1, "Mine (from study)": 0.2}


@pytest.mark.parametrize(
    ("call", "number"), [("fsync", errno.ENOSPC), ("replace", errno.EACCES), ("mkdir", errno.EROFS)]
)
def test_a_change_that_cannot_be_stored_waits_in_memory(monkeypatch, call, number):
    library = Library()
    key = library.add(entry(0.1))
    with monkeypatch.context() as broken:
        break_call(broken, call, number)
        if call == "mkdir":
            broken.setattr(type(library.folder), "is_dir", lambda _: False)
        library.put(key, entry(0.2))
        library.reload()
        with pytest.raises(UserError):
            library.delete(key)
    assert (own(), own(library), list(library.unstored)) == ({"Mine": 0.1}, {"Mine": 0.2}, [key])
    library.store(key)
    assert (own(), library.unstored) == ({"Mine": 0.2}, {})


@pytest.mark.parametrize("damage", [b"", b'{"format_version": 1, "tab', b"\0" * 99])
def test_a_damaged_file_costs_nothing(home, damage):
    key = Library().add(entry(0.1))
    (home / "tables" / f"{key}.json").write_bytes(damage)
    library = Library()
    assert own(library) == {"Mine": 0.1}
    assert "damaged" in next(iter(library.news))
    library.repair()
    assert (own(), Library().news) == ({"Mine": 0.1}, {})
    assert [path.read_bytes() for path in (home / "tables").glob("*.unreadable")] == [damage]


def test_a_newer_file_is_reported_and_left_alone(home):
    key = Library().add(entry(0.1))
    path = home / "tables" / f"{key}.json"
    path.write_text(newer := json.dumps({"format_version": 99}))
    library = Library()
    library.add(entry(0.2, "Other"))
    assert "newer" in next(iter(library.news))
    assert (own(), path.read_text()) == ({"Other": 0.2}, newer)


def test_two_copies_editing_one_table_keep_both_versions():
    first = Library()
    key = first.add(entry(0.1))
    second = Library()
    first.put(key, entry(0.2))
    second.put(key, entry(0.3))
    assert own() == {"Mine": 0.3, "Mine (other window)": 0.2}
    assert "Another window" in next(iter(second.news))
    first.reload()
    assert own(first) == own()


def test_two_processes_racing_lose_no_last_edit():
    key = Library().add(entry(0.5))
    script = (
        "import sys; from tests.core.mortality.test_library import *; library = Library(); print(flush=True); input()\n"
        f"for n in range(1, 26): library.put({key!r}, entry(int(sys.argv[1]) / 10 + n / 1000))\n"
        "sys.exit(len(library.unstored))"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "cwd": ROOT}
    racers = [subprocess.Popen([sys.executable, "-c", script, digit], **pipes) for digit in "12"]
    for racer in racers:
        racer.stdout.readline()
    for racer in racers:
        racer.stdin.write(b"\n")
        racer.stdin.close()
    assert [racer.wait(120) for racer in racers] == [0, 0]
    assert {0.125, 0.225} <= {round(risk, 3) for risk in own().values()}
