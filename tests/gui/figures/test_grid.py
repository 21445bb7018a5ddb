import sys
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QPainter
from PySide6.QtOpenGLWidgets import QOpenGLWidget

from gui.app import opengl_probe
from gui.app.about import how_drawn
from gui.app.opengl_probe import Probe
from gui.base import theme
from gui.figures.grid.painted import paint_scene
from gui.figures.grid.scene import Camera
from tests.conftest import NO_OPENGL
from tests.gui.conftest import PAINTED, count_colour, lay_out, pixels


@pytest.fixture(params=["opengl", "painted"])
def card(request, open_window):
    window = open_window(request.getfixturevalue("opengl") if request.param == "opengl" else PAINTED)
    assert bool(window.findChildren(QOpenGLWidget)) == (request.param == "opengl")
    return window.tabs.current.board.cards["Who gains"]


def test_the_bars_are_drawn_in_four_colours_and_counted(card):
    assert all(count_colour(card.view.canvas, name) > 8 for name in ("yellow", "blue", "green", "floor"))
    counts = [int(key.label.rpartition(" ")[2]) for key in card.legend.keys]
    assert sum(counts) == 1024
    assert 940 < counts[0] < 970
    assert count_colour(card.view, "orange") > count_colour(card.view.canvas, "orange") + 300


def test_the_first_view_fills_its_space(card):
    drawn = (pixels(card.view) != theme.LIGHT["paper"].getRgb()[:3]).any(axis=2)
    assert drawn.any(axis=0).mean() > 0.9
    assert drawn.any(axis=1).mean() > 0.9


def test_the_tallest_bar_is_as_tall_as_the_axis_says(card):
    scene, picture = card.view.scene, pixels(card.view.canvas)
    foot = scene.point(scene.feet[0])
    strip = picture[:, round(foot.x()) + 4]
    top = (strip[:, 1] > strip[:, 0] + 60).argmax()
    axis_pixels = scene.point(scene.corners[1]).y() - scene.point(scene.corners[1], scene.wall_height).y()
    assert (foot.y() - top) / axis_pixels * scene.axis.high == pytest.approx(scene.grid.heights.max(), rel=0.04)


def test_both_renderers_draw_the_same_picture(open_window, opengl):
    windows = open_window(opengl), open_window(PAINTED)
    lay_out()
    first, second = (pixels(window.tabs.current.board.cards["Who gains"].view.canvas) for window in windows)
    assert abs(first - second).mean() < 4


def test_rotating_zooming_and_resetting(qtbot, card):
    view, first = card.view, pixels(card.view.canvas)
    qtbot.mousePress(view, Qt.MouseButton.LeftButton, pos=QPoint(200, 200))
    qtbot.mouseMove(view, QPoint(300, 220))
    qtbot.mouseRelease(view, Qt.MouseButton.LeftButton, pos=QPoint(300, 220))
    assert view.camera.azimuth != Camera().azimuth
    assert abs(pixels(view.canvas) - first).mean() > 5
    green = count_colour(view.canvas, "green")
    qtbot.keyClick(view, Qt.Key.Key_Plus)
    assert count_colour(view.canvas, "green") > green
    qtbot.keyClick(view, Qt.Key.Key_Home)
    assert (pixels(view.canvas) == first).all()


@pytest.mark.parametrize("bar", [0, 17, 40, 500, 1023])
def test_hovering_names_the_bar_under_the_pointer(qtbot, tab, bar):
    view = tab.board.cards["Who gains"].view
    scene, before = view.scene, pixels(view)
    qtbot.mouseMove(view, scene.point(scene.feet[bar], scene.lifts[bar]).toPoint())
    qtbot.waitUntil(lambda: view.hovered == bar)
    months = tab.calculation.result.numbers["grid"]["gain_months"][bar]
    assert (f"{months:.1f} months" if months else "nothing") in scene.grid.hints[bar]
    assert (pixels(view) != before).any(axis=2).sum() > 500


@pytest.mark.parametrize(
    ("script", "words"),
    [("import os; os._exit(139)", "crashed"), ("import time; time.sleep(60)", "did not answer")],
)
def test_a_driver_that_crashes_or_hangs_gives_the_painted_grid(monkeypatch, script, words):
    monkeypatch.setattr(opengl_probe, "child_command", lambda: [sys.executable, "-c", script])
    monkeypatch.setattr(opengl_probe, "_TIME_LIMIT_SECONDS", 1)
    renderer = Probe().verdict()
    assert not renderer.opengl
    assert words in how_drawn(renderer)


@pytest.mark.skipif(sys.platform == "darwin", reason="its OpenGL cannot be switched off")
def test_a_machine_without_opengl_is_found_out(monkeypatch):
    for name, value in NO_OPENGL.items():
        monkeypatch.setenv(name, value)
    assert "because this computer offers no OpenGL" in how_drawn(Probe().verdict())


def test_scattered_people_keep_their_places_while_an_input_moves(window, tab, settle):
    card = tab.board.cards["Who gains"]

    def rows_with_a_gain():
        return len(set(card.view.scene.feet[card.view.scene.lifts > 0, 1]))

    assert rows_with_a_gain() == 3
    card.scatter_button.click()
    feet = card.view.scene.feet
    tab.form.fields["reduction"].slider.setValue(40)
    settle(window)
    assert (rows_with_a_gain() > 25, (card.view.scene.feet == feet).all()) == (True, True)
    assert tab.exhibit().camera.is_scattered
    consultation = window.tabs.show_model("consultation")
    consultation.board.chooser.setCurrentIndex(2)
    lay_out()
    assert consultation.board.cards["Who gains"].view.scene.is_scattered


def test_stamped_bars_look_like_painted_ones(open_window):
    canvas = open_window(PAINTED).tabs.current.board.cards["Who gains"].view.canvas
    stamped = canvas.grab().toImage()
    painted = stamped.copy()
    painted.fill("white")
    with QPainter(painted) as painter:
        paint_scene(painter, canvas.parent().scene)
    assert abs(pixels(stamped) - pixels(painted)).mean() < 1.5


def test_edges_are_rough_only_while_a_slider_moves(qtbot, open_window, opengl):
    window = open_window(opengl)
    lay_out()
    card = window.tabs.current.board.cards["Who gains"]
    qtbot.waitUntil(lambda: not card.view.canvas.is_moving)
    canvas, grid, first = card.view.canvas, card.view.scene.grid, pixels(card.view.canvas)
    for _ in range(2):
        card.view.show_content(replace(grid))
    rough = pixels(canvas)
    shades = [len(np.unique(picture.reshape(-1, 3), axis=0)) for picture in (rough, first)]
    assert shades[0] < shades[1] / 3
    qtbot.waitUntil(lambda: not canvas.is_moving)
    assert (pixels(canvas) == first).all()
