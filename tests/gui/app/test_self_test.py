from PySide6.QtGui import QImage

from gui.app.self_test import _screenshot
from tests.gui.conftest import pixels


def test_a_screenshot_waits_until_the_window_stops_changing(window, monkeypatch, tmp_path):
    last_width = window.width() + 30
    grab = window.grab

    def grab_and_grow():
        picture = grab()
        window.resize(min(window.width() + 10, last_width), window.height())
        return picture

    monkeypatch.setattr(window, "grab", grab_and_grow)
    _screenshot(window, tmp_path / "shot.png")
    assert pixels(QImage(str(tmp_path / "shot.png"))).shape[1] == round(last_width * window.devicePixelRatio())
