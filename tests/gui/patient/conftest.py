import pytest
from PySide6.QtWidgets import QLabel

from core.base.phrases import ENGLISH
from gui.patient import handout


@pytest.fixture
def print_handout(qapp, monkeypatch):
    """Returns a handout's words, and how far down the page they go, having checked that it is one page."""
    write = handout._Page._text

    def printed(told, language=ENGLISH):
        written = []
        bottoms = []

        def watched(page, text, *arguments, **keywords):
            write(page, text, *arguments, **keywords)
            if painter := page._painter:
                written.append(language.say(text))
                bottoms.append(painter.transform().m22() * page._y / painter.device().height())

        monkeypatch.setattr(handout._Page, "_text", watched)
        assert handout.pdf_bytes(told, language).count(b"/Type /Page\n") == 1
        return " ".join(written), max(bottoms)

    return printed


def words_on(view):
    return " ".join(label.text() for label in view.findChildren(QLabel))


def assert_unclipped(view):
    assert view.fits()
    for label in view.findChildren(QLabel):
        if label.isVisible() and label.wordWrap():
            assert label.heightForWidth(label.width()) <= label.height(), label.text()
        elif label.isVisible():
            assert label.sizeHint().width() <= label.width(), label.text()
