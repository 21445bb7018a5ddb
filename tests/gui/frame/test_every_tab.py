"""What every model's tab must do."""

import pytest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QAbstractSlider, QComboBox, QLineEdit

from core import models
from core.frame.specs import Number
from gui.figures.figure import Sheet
from tests.gui.conftest import export_all, lay_out


@pytest.fixture(params=models.TITLES)
def tab(request, window):
    return window.tabs.show_model(request.param)


def test_it_opens_on_a_current_result_that_fits_a_small_screen(qtbot, window, tab):
    assert tab.calculation.is_current
    assert tab.view.lead.text().endswith(".")
    assert not window.study.has_work
    window.resize(910, 490)
    qtbot.wait(50)
    lay_out()
    assert (window.width(), window.height()) == (910, 490)


def test_every_figure_has_labelled_axes_and_is_exported_with_its_numbers(window, tab, user, settle, tmp_path):
    result, user.path = tab.calculation.result, tmp_path / "all"
    export_all(tab.window())
    settle(window)
    for figure in (figure for figure in tab.figures(result) if not figure.is_empty):
        assert (user.path / f"{figure.name}.csv").exists()
        assert isinstance(figure.content, Sheet) or (user.path / f"{figure.name}.png").exists()
        axes = [axis for axis in vars(figure.content).values() if hasattr(axis, "span")]
        assert all(axis.label or axis.groups for axis in axes)


def test_every_control_has_a_name(tab):
    for kind in (QAbstractButton, QAbstractItemView, QAbstractSlider, QComboBox, QLineEdit):
        for control in tab.findChildren(kind):
            is_part = control.metaObject().className() in ("QScrollBar", "QHeaderView", "QTableCornerButton")
            if control.isVisible() and not is_part:
                assert control.accessibleName() or (kind is QAbstractButton and control.text()), control


@pytest.mark.parametrize("tab", [name for name in models.TITLES if name != "preferences"], indirect=True)
def test_a_bad_number_veils_the_result(tab, type_in):
    name = next(
        n for n, spec in tab.model.inputs.specs().items() if isinstance(spec, Number) and tab.form.fields[n].isVisible()
    )
    type_in(tab, name, "nan")
    assert (tab.view.stale.isVisible(), tab.form.fields[name].problem.isVisible()) == (True, True)
