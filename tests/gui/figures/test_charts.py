"""What the bars stand for, and that their words have room."""

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QSizeF, Qt
from PySide6.QtGui import QPolygonF

from core import models
from core.base.work import map_on_threads, no_progress
from core.models.expectancy.groups import published_groups
from gui.base import theme
from gui.figures import text
from gui.figures.chart_layout import LABEL_GAP_PX, ChartLayout
from gui.figures.chart_view import ChartView
from gui.figures.figure import Axis, Chart, Key, Mark
from gui.figures.shapes import ellipse
from gui.tabs import tab_class
from tests.gui.conftest import pixels

pytestmark = pytest.mark.usefixtures("qapp")


def run(name, **inputs):
    """Return a model's numbers, and its charts by name."""
    model = models.load(name)
    result = model.run(model.inputs(**inputs), no_progress, map_on_threads)
    figures = tab_class(name).figures(result)
    return result.numbers, {figure.name: figure.content for figure in figures if isinstance(figure.content, Chart)}


def by_label(chart):
    return {mark.key.label: mark for mark in chart.marks}


def test_each_groups_gain_is_a_segment_at_the_end_of_its_bar():
    numbers, charts = run("expectancy")
    groups = numbers["groups"]
    marks = by_label(charts["groups"])
    untreated = groups["untreated_years"]
    assert marks["Without treatment"].x.T.tolist() == [[0] * 4, untreated.tolist()]
    assert pytest.approx(np.array([untreated, groups["treated_years"]])) == marks["Gained with treatment"].x.T
    assert marks["Limits"].x.T - untreated == pytest.approx(
        np.array([groups["gain_low_years"], groups["gain_high_years"]])
    )
    assert (marks["Without treatment"].labels[0], charts["groups"].notes[0]) == (
        "17.9 → 19.1",
        "+1.2 years (0.9 to 1.5)",
    )
    assert charts["groups"].x.low == 0


def test_one_harmful_ratio_gives_two_bars_and_a_hollow_loss():
    _, charts = run("expectancy", hazard_ratio=1.3)
    chart = charts["groups"]
    assert [key.label for key in chart.legend] == ["Without treatment", "Lost with treatment"]
    loss = by_label(chart)["Lost with treatment"]
    assert (loss.key.style, loss.y.tolist()) == ("hollow strips", [-1])
    assert loss.x[0] == pytest.approx([17.7, 16.0], abs=0.05)
    assert (chart.y.names[1], chart.notes) == ("With treatment", ["", "−1.7 years"])


def test_the_survey_sets_each_group_against_its_own_published_share():
    answer = {"chance_percent": 5, "choice": "chance", "equivalent_years": None, "prior_event": None}
    _, charts = run("preferences", responses=({**answer, "age": 90, "sex": "male"},))
    by_sex = charts["by-sex"]
    assert (by_sex.y.groups[3], by_sex.y.names[3]) == ("Offered a 5% chance", "Men")
    assert by_sex.notes[2:4] == ["none asked; 33%", "100% (1 of 1); 51%"]
    men = by_label(by_sex)["Published: men"]
    assert (men.y[1], men.x[1].tolist()) == (-3, [0, 51])
    assert charts["by-age"].y.names.count("Over 88") == 1


@pytest.mark.parametrize("width", [230, 400, 700])
@pytest.mark.parametrize("name", ["groups", "effective-age"])
def test_long_names_and_their_marks_keep_apart_in_the_least_height(name, width):
    groups = tuple({**group, "group": f"{n} {'wordy ' * 9}"} for n, group in enumerate(published_groups("male", 1, 70)))
    chart = run("expectancy", groups=groups)[1][name]
    font = theme.print_font(12)
    height = ChartLayout(chart, QSizeF(width, 1), font).height_for_rows
    layout = ChartLayout(chart, QSizeF(width, height), font)
    assert layout.area.width() > 0.4 * width
    for row, row_name in zip(layout.rows, chart.y.names, strict=True):
        assert text.wrapped_height(font, row_name, row.name.width()) <= row.name.height() + 0.01
        assert not row.name.intersects(row.band.adjusted(0.01, 0.01, 0, 0))
    for mark in chart.marks:
        for x, label in zip(layout.across(mark.label_positions), mark.labels, strict=False):
            assert x + LABEL_GAP_PX + text.widest(font, label) <= width


def test_a_point_is_drawn_where_the_axes_say(qtbot):
    point = Mark(Key("", "orange", "dots"), np.array([70.0]), np.array([0.1]))
    qtbot.addWidget(view := ChartView())
    view.show_content(Chart(Axis("x", 0, 100), Axis("y", 0.01, 100, log=True), [point]))
    view.show()
    view.resize(500, 300)
    qtbot.waitUntil(lambda: view.plotItem.vb.sceneBoundingRect().right() == pytest.approx(484, abs=2))
    rows, columns = np.nonzero((pixels(view) == theme.LIGHT["orange"].getRgb()[:3]).all(axis=2))
    on_axes = view.plotItem.vb.mapViewToScene(QPointF(70, -1)) * view.devicePixelRatioF()
    assert (columns.mean(), rows.mean()) == pytest.approx((on_axes.x(), on_axes.y()), abs=1.5)


def test_an_ellipse_holds_its_share_of_skewed_points():
    generator = np.random.default_rng(1)
    x = generator.lognormal(size=1000)
    y = 1e6 * (generator.normal(size=1000) - x)
    outline = ellipse(Key("", "blue", "line"), x, y, share=0.95)
    polygon = QPolygonF([QPointF(*point) for point in zip(outline.x, outline.y, strict=True)])
    inside = [polygon.containsPoint(QPointF(*point), Qt.FillRule.OddEvenFill) for point in zip(x, y, strict=True)]
    assert sum(inside) == pytest.approx(950, abs=2)


def test_points_that_do_not_vary_in_cost_have_a_flat_ellipse():
    outline = ellipse(Key("", "blue", "line"), np.arange(50.0), np.full(50, 7.0), share=0.95)
    assert outline.y == pytest.approx(7)
    assert np.isfinite(outline.x).all()
