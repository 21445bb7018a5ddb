import re

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QDialog, QLabel

from core.base.about import VERSION
from gui.app.help import PAGES, anchor
from tests.conftest import ROOT

DOCS = sorted((ROOT / "docs").glob("*.md"))


def test_the_manual_and_the_readme_list_every_page():
    assert sorted(PAGES) == sorted(path.stem for path in DOCS)
    assert set(re.findall(r"docs/([\w-]+)\.md", (ROOT / "README.md").read_text(encoding="utf-8"))) == set(PAGES)


@pytest.mark.parametrize("path", [ROOT / "README.md", *DOCS], ids=lambda path: path.stem)
def test_every_link_leads_somewhere(path):
    for file, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text(encoding="utf-8")):
        target = path.parent / file if file else path
        assert target.exists(), file
        if heading:
            assert heading in map(anchor, re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8")))


def test_f1_opens_each_tabs_page(qtbot, window):
    qtbot.keyClick(window, Qt.Key.Key_F1)
    assert window.manual.isVisible()
    for index in range(window.tabs.count()):
        window.tabs.setCurrentIndex(index)
        window.show_manual()
        assert window.manual.view.toPlainText().startswith(window.tabs.tabText(index))


def test_links_and_search_move_through_the_manual_and_never_out_of_it(qtbot, window):
    window.show_manual()
    manual = window.manual
    for link in ("consultation.md#outputs", "https://example.invalid/tables.md"):
        manual.view.anchorClicked.emit(QUrl(link))
        assert (manual.page, manual.view.verticalScrollBar().value() > 500) == ("consultation", True)
    manual.back_button.click()
    assert (manual.page, manual.back_button.isEnabled()) == ("lifespan-gain", False)
    for wanted, is_missing in (("applocker", False), ("zebra", True)):
        manual.search.setText(wanted)
        qtbot.keyClick(manual.search, Qt.Key.Key_Return)
        assert (manual.page, manual.not_found.isVisible()) == ("installing", is_missing)


def test_about_says_what_support_would_ask(window, home):
    window.menuBar().actions()[-1].menu().actions()[-1].trigger()
    text = " ".join(label.text() for label in window.findChild(QDialog).findChildren(QLabel))
    for words in (VERSION, window.workspace.renderer.detail, "Finegold", "Conroy", "not a validated", str(home)):
        assert words in text
