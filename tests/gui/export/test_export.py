import csv
import errno
import os

import pytest
from PySide6.QtGui import QImage

from tests.core.storage.test_files import fail_with, refuse_moves
from tests.gui.conftest import count_colour, export_all, pixels


@pytest.fixture
def export(window, tab, user, settle, tmp_path):
    def save(card, kind):
        user.path = tmp_path / f"figure.{kind}"
        tab.board.cards[card].export_wanted.emit(kind)
        settle(window)
        return user.path

    return save


@pytest.mark.parametrize(
    ("card", "colour"),
    [("Who gains", "green"), ("By age", "blue"), ("Size of gain", "green"), ("Least to most", "green")],
)
def test_a_png_is_the_same_whatever_the_window_size(qtbot, window, export, card, colour):
    first = QImage(str(export(card, "png")))
    window.resize(950, 520)
    qtbot.wait(50)
    assert QImage(str(export(card, "png"))) == first
    assert round(first.dotsPerMeterX() * 0.0254) == 300
    assert count_colour(first, colour) > 3000
    assert (pixels(first) == 255).all(axis=2).mean() > 0.5


def test_the_csv_holds_the_numbers_of_the_chosen_view(tab, export):
    tab.board.cards["By age"].chooser.setCurrentIndex(1)
    rows = list(csv.DictReader(export("By age", "csv").read_text().splitlines()))
    assert [float(row["treated"]) for row in rows] == tab.calculation.result.numbers["survival"]["treated"].tolist()


def test_copying(qapp, export):
    export("Who gains", "copy")
    assert count_colour(qapp.clipboard().image(), "green") > 3000
    export("Numbers", "copy")
    assert "Exact\t7.0 months\t93.3%" in qapp.clipboard().text()


def test_export_all_writes_the_lot_and_asks_before_replacing(window, tab, user, settle, tmp_path):
    user.path = tmp_path / "all"
    user.path.mkdir()
    (user.path / "grid.csv").write_text("mine")
    export_all(tab.window())
    assert "grid.csv" in user.told[0]
    assert (user.path / "grid.csv").read_text() == "mine"
    user.choices = ["Replace"]
    export_all(tab.window())
    settle(window)
    assert len(list(user.path.iterdir())) == 14
    assert "lifegain run gain" in (user.path / "about.txt").read_text(encoding="utf-8")
    assert len((user.path / "patients.csv").read_text().splitlines()) == 10_001


def test_export_all_replaces_nothing_unless_it_can_write_everything(window, tab, user, settle, tmp_path):
    user.path = tmp_path / "all"
    user.choices = ["Replace"]
    (user.path / "ranks.csv").mkdir(parents=True)
    (user.path / "grid.png").write_text("earlier")
    export_all(tab.window())
    settle(window)
    assert "ranks.csv" in user.told[-1]
    assert sorted(path.name for path in user.path.iterdir()) == ["grid.png", "ranks.csv"]
    assert (user.path / "grid.png").read_text() == "earlier"


def test_a_failed_write_says_why_and_keeps_the_earlier_file(export, user, monkeypatch):
    earlier = export("Who gains", "png").read_bytes()
    monkeypatch.setattr(os, "fsync", fail_with(errno.ENOSPC))
    assert export("Least to most", "png").read_bytes() == earlier
    assert "the disk is full" in user.told[0]


@pytest.mark.parametrize("can_undo", [True, False])
def test_export_all_says_truly_what_a_late_failure_changed(window, tab, user, settle, tmp_path, monkeypatch, can_undo):
    user.path = tmp_path / "figures"
    user.choices = ["Replace"]
    user.path.mkdir()
    (user.path / "grid.png").write_bytes(b"earlier")
    refuse_moves(monkeypatch, lambda old, new: new.name == "ranks.csv" or (old.suffix == ".old" and not can_undo))
    export_all(tab.window())
    settle(window)
    assert [path.name for path in user.path.glob("[!.]*")] == ["grid.png"]
    assert ((user.path / "grid.png").read_bytes() == b"earlier") == can_undo
    assert ("Nothing was saved" in user.told[-1], "grid.png is new" in user.told[-1]) == (can_undo, not can_undo)
