"""The light and dark themes."""

import pytest
from PySide6.QtWidgets import QStyle, QStyleOptionButton

from gui.base import look, theme
from tests.gui.conftest import count_colour, lay_out, pixels


def luminance(colour):
    """As WCAG 2 defines it."""
    channels = [value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4 for value in colour.getRgbF()]
    return 0.2126 * channels[0] + 0.7152 * channels[1] + 0.0722 * channels[2]


def contrast(colours, first, second):
    darker, lighter = sorted(luminance(colours[role]) for role in (first, second))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
def test_text_and_the_edges_of_boxes_have_the_contrast_that_wcag_asks_for(colours):
    texts = [(ink, ground) for ink in ("ink", "faint", "accent_ink", "error") for ground in ("paper", "window")]
    texts += [("white", "accent"), ("band_ink", "band"), ("ink", "warning_fill"), ("ink", "error_fill")]
    assert [pair for pair in texts if contrast(colours, *pair) < 4.5] == []
    assert min(contrast(colours, "edge", ground) for ground in ("paper", "window")) >= 3


def choose_in_menu(window, text):
    view_menu = window.menuBar().actions()[2].menu()
    (action,) = (action for action in view_menu.actions()[-1].menu().actions() if action.iconText() == text)
    action.trigger()
    lay_out()


def test_an_open_window_turns_dark_and_back(qtbot, window, tab):
    unticked = tab.form.fields["sex"].buttons["female"]
    try:
        choose_in_menu(window, "Dark")
        qtbot.wait(50)
        assert look.chosen() == "dark"
        for name in ("Who gains", "Least to most"):
            assert count_colour(tab.board.cards[name].view, "paper", theme.DARK) > 10_000
        assert count_colour(tab.view.lead, "accent_ink", theme.DARK) > 100
        assert count_colour(tab.form.fields["start_age"].box, "edge", theme.DARK) > 100

        option = QStyleOptionButton()
        unticked.initStyleOption(option)
        circle = unticked.style().subElementRect(QStyle.SubElement.SE_RadioButtonIndicator, option, unticked)
        shown = pixels(tab.grab(circle.translated(unticked.mapTo(tab, unticked.rect().topLeft()))).toImage())
        assert shown.mean(axis=2).max() - shown[0, 0].mean() > 60
    finally:
        choose_in_menu(window, "As the system")
    assert theme.current() is theme.LIGHT
    assert count_colour(tab.buttons["Patient view"], "accent") > 1000


def test_a_wrong_box_turns_red_and_back(tab, type_in):
    box = tab.form.fields["start_age"].box
    type_in(tab, "start_age", "500")
    assert count_colour(box, "error_fill") > 500
    type_in(tab, "start_age", "50")
    assert count_colour(box, "error") == 0
