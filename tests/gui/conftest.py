import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from gui.app.window import MainWindow
from gui.base import dialogs, theme
from gui.base.application import create_application
from gui.base.display import Renderer
from gui.export.picture_dialog import PictureDialog
from gui.form.question import Question
from gui.tabs.mortality.adjusting.dialog import AdjustDialog

PAINTED = Renderer(False, "a test asked for that")


@pytest.fixture(scope="session")
def qapp():
    return create_application()


class User:
    """Stands in for the user in dialogs: set `path` and `choices`, and read what was `told`."""

    def __init__(self):
        self.path, self.choices, self.told = None, [], []

    def ask(self, parent, text, choices, icon=None):
        self.told.append(text)
        choice = self.choices.pop(0) if self.choices and len(choices) > 1 else choices[-1]
        assert choice in choices
        return choice


@pytest.fixture(autouse=True)
def user(monkeypatch):
    user = User()
    monkeypatch.setattr(dialogs, "ask", user.ask)
    monkeypatch.setattr(dialogs, "_chosen", lambda dialog: user.path)
    return user


@pytest.fixture
def open_window(qtbot, best_renderer, user):
    windows = []

    def open_one(renderer=best_renderer, on=""):
        window = MainWindow(renderer)
        windows.append(window)
        window.tabs.show_named(on)
        with qtbot.waitExposed(window):
            window.show()
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        return window

    yield open_one
    for window in windows:
        window.workspace.pool.close()
        window.study.close()
        window.hide()
        window.deleteLater()


@pytest.fixture
def window(open_window, request):
    """A file of tests can name the tab to open on as `OPENS_ON`, which saves drawing the first tab for nothing."""
    return open_window(on=getattr(request.module, "OPENS_ON", ""))


@pytest.fixture
def tab(window):
    return window.tabs.show_model("gain")


@pytest.fixture
def settle(qtbot):
    """Waits until a window has no work left."""
    return lambda window: qtbot.waitUntil(lambda: not window.workspace.pool.running, timeout=60_000)


@pytest.fixture
def type_in(qtbot):
    def type_text(tab, field, text):
        box = tab.form.fields[field].box
        box.selectAll()
        qtbot.keyClicks(box, text)
        qtbot.keyClick(box, Qt.Key.Key_Return)

    return type_text


@pytest.fixture
def type_cell(qtbot):
    def type_text(editor, position, text):
        editor.go_to(position)
        editor.edit(editor.currentIndex())
        editor.box.setText(text)
        qtbot.keyClick(editor.box, Qt.Key.Key_Return)

    return type_text


def lay_out():
    """Each level of nested layouts waits for a turn of the event loop."""
    for _ in range(12):
        QApplication.processEvents()


def pixels(source):
    """A widget or an image as rows of (red, green, blue)."""
    image = source if isinstance(source, QImage) else source.grab().toImage()
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def count_colour(source, name, colours=theme.LIGHT):
    return int((abs(pixels(source) - colours[name].getRgb()[:3]).max(axis=2) < 14).sum())


def answer(widget, **values):
    """Fill in the question that is open, and press its button."""
    (question,) = (dialog for dialog in widget.window().findChildren(Question) if dialog.isVisible())
    for name, value in values.items():
        question.fields[name].set_value(value)
    question.accept()
    return question


def preview(page, command, **values):
    """Open Scale, Smooth, Improve or Interpolate in the Mortality tables tab, and fill in these fields."""
    page.pane.buttons[f"{command}…"].click()
    (dialog,) = (dialog for dialog in page.window().findChildren(AdjustDialog) if dialog.isVisible())
    return fill_in(dialog, **values)


def fill_in(dialog, **values):
    for name, value in values.items():
        dialog.fields[name].set_value(value)
        dialog.fields[name].edited.emit()
    return dialog


def export_all(window, **style):
    """File > Export all, with these choices in its dialog."""
    if exhibit := window.tabs.current.exhibit():
        window.workspace.exporter.export_all(exhibit)
        choose_style(window, **style)


def choose_style(window, **style):
    (dialog,) = (dialog for dialog in window.findChildren(PictureDialog) if dialog.isVisible())
    for name, value in style.items():
        dialog.fields[name].set_value(value)
    dialog.accept()


def pick(box, text):
    box.setCurrentIndex(box.findText(text))
    assert box.currentText() == text
    box.activated.emit(box.currentIndex())
