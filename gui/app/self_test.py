"""`lifegain self-test`: drives the real window, and checks what it shows and exports against references."""

import csv
import json
import math
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from core import models
from core.base.errors import UserError
from core.frame.languages import language_called, language_codes
from core.frame.picture_style import PictureStyle
from core.models.preferences.responses import stored_responses
from core.mortality.bundled import bundled_tables
from core.mortality.library import Library
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.storage.cells.load import sheets_of
from core.storage.files import make_folder, write_bytes
from core.storage.folders import HOME_VARIABLE
from core.storage.workbook_export import Workbook
from core.studies.study import SUFFIX, read_study, write_study
from gui.app.start import open_window, take_down
from gui.app.window import MainWindow
from gui.export.files import Files, all_files
from gui.export.picture import Picture, png_bytes
from gui.export.printing import has_printer
from gui.export.report import KINDS, report_bytes
from gui.figures.figure import Sheet
from gui.frame.model_tab import ModelTab
from gui.frame.patient_tab import PatientTab
from gui.frame.workspace import Page
from gui.patient.handout import pdf_bytes
from gui.patient.patient_view import PatientView
from gui.tabs.consultation.tab import EXAMPLE
from gui.tabs.preferences.interview_page import InterviewPage
from gui.tabs.preferences.tab import Tab as PreferencesTab

Check = tuple[str, bool]

_TIME_LIMIT_SECONDS = 120


def self_test(out: Path | None, *, opengl: bool) -> int:
    if out:
        make_folder(out)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ[HOME_VARIABLE] = str(Path(scratch) / "data")
        window = open_window(opengl=opengl)
        unexpected: list[BaseException] = []
        sys.excepthook = lambda _kind, error, _trace: unexpected.append(error)
        print(f"renderer: {window.workspace.renderer.name}")
        failures = 0
        try:
            for what, passed in _checks(window, out or Path(scratch)):
                print(f"{'ok' if passed else 'FAILED'}: {what}")
                failures += not passed
        finally:
            take_down(window)
    for error in unexpected:
        print(f"FAILED: unexpected error {error!r}")
    failures += len(unexpected)
    print(f"self-test {f'failed {failures} checks' if failures else 'passed'}")
    return int(failures > 0)


def _checks(window: MainWindow, out: Path) -> Iterator[Check]:
    references = json.loads((files("resources") / "self_test.json").read_text(encoding="utf-8"))
    for name in models.TITLES:
        tab = window.tabs.show_model(name)
        _screenshot(window, out / f"{name}.png")
        yield from _check_figures(name, tab)
        yield from _check_exhibit(window, tab, out / name)
        for case in references[name]:
            values = {**tab.model.inputs.defaults(), **case["inputs"]}
            if "table" in case["inputs"]:
                values["table"] = bundled_tables()[values["table"]]
            tab.set_values(values)
            tab.run()
            _wait_for(lambda: not window.workspace.pool.running)
            agrees = tab.calculation.is_current and _agrees(tab.calculation.result.to_json(), case["expected"])
            yield f"{name} matches the reference for {json.dumps(case['inputs'])}", agrees
        tab.set_values(tab.model.inputs.defaults())
    yield from _check_consultation(window, out)
    yield from _check_interview(window, out)
    yield from _check_tables(window, out)
    window.show_manual("clinicians")
    assert window.manual
    _wait_for(window.manual.isVisible)
    yield "the manual opens, with its pictures", _has_colour(_pixels(window.manual.view))
    window.manual.close()


def _screenshot(window: MainWindow, path: Path) -> None:
    """Nested layouts and wrapped text settle over several turns, so wait until two looks in a row agree."""
    picture = QImage()

    def is_settled() -> bool:
        nonlocal picture
        earlier = picture
        picture = window.grab().toImage()
        return picture == earlier and not window.workspace.pool.running

    _wait_for(lambda: not window.workspace.pool.running)
    _wait_for(is_settled)
    write_bytes(path, png_bytes(picture))


def _check_consultation(window: MainWindow, out: Path) -> Iterator[Check]:
    tab = window.tabs.show_model("consultation")
    assert isinstance(tab, PatientTab)
    tab.set_values({**tab.model.inputs.defaults(), **EXAMPLE})
    tab.show_patient_view()
    _screenshot(window, out / "patient-view.png")
    view = window.stage.page
    assert isinstance(view, PatientView)
    people = [group.people for group in view.icons.crowd]
    yield "the patient view draws 4, 4 and 92 people", people == [4, 4, 92] and _has_colour(_pixels(view.icons), 0)
    handout = pdf_bytes(view.story)
    yield "the handout is one page with text", handout.count(b"/Type /Page\n") == 1 and b"/FontFile" in handout
    yield from _check_exports(window, {out / "consultation" / "handout.pdf": handout})
    for code in language_codes()[1:]:
        language = language_called(code)
        is_translated = language.say(view.story.gain) != view.story.gain
        is_one_page = pdf_bytes(view.story, language).count(b"/Type /Page\n") == 1
        yield f"the handout can be given in the language {code}", is_translated and is_one_page
    print(f"printer: {'installed' if has_printer() else 'none, so Print offers a PDF'}")
    window.new_patient()
    yield "a new patient clears the last", tab.form.values["systolic"] is None and window.stage.page is None


def _check_interview(window: MainWindow, out: Path) -> Iterator[Check]:
    tab = window.tabs.show_model("preferences")
    assert isinstance(tab, PreferencesTab)
    tab.start_survey()
    page = window.stage.page
    assert isinstance(page, InterviewPage)
    page.options[0].click()
    _screenshot(window, out / "interview.png")
    page.options[1].click()
    yield "an answer is stored at once", [row["choice"] for row in stored_responses().rows] == ["chance"]
    page.close_button.click()
    _wait_for(lambda: tab.calculation.is_current)
    found = [row["share_low"] for row in tab.calculation.result.to_json()["by_chance"] if row["respondents"]]
    yield "preferences gives Wilson's interval for 1 of 1", _agrees(found, [1 / (1 + 1.959964**2)])


def _check_tables(window: MainWindow, out: Path) -> Iterator[Check]:
    library = window.workspace.library
    gain = window.tabs.show_model("gain")
    _wait_for(lambda: gain.calculation.is_current)
    before = gain.calculation.result
    bundled = library.entries["uk-2012"].table
    tab = window.tabs.show_table("uk-2012")
    tab.editor.go_to((70, 0))
    tab.editor.edit(tab.editor.currentIndex())
    if tab.editor.box:
        tab.editor.box.setText("0,009")
    tab.commit()
    _screenshot(window, out / "tables.png")
    edited = library.entries[tab.pane.key].table
    yield "tables draws its curve", _has_colour(_pixels(tab.curve.view))
    yield (
        "an edit goes to a copy",
        edited.sexes["male"].columns["cardiovascular"][70] == 0.009 and edited.name != bundled.name,
    )
    yield "the edit is stored", edited in [entry.table for entry in Library().entries.values()]
    yield "gain follows the edit", gain.calculation.is_current and gain.calculation.result.to_json() != before.to_json()
    yield from _check_exhibit(window, tab, out / "tables")
    read_back = TableFile.open(out / "tables" / "table.csv").read(ReadOptions()).table
    yield "the exported table reads back unchanged", read_back.sexes == edited.sexes
    write_study(out / f"study{SUFFIX}", {"gain": gain.form.values})
    yield "a study reads back unchanged", read_study(out / f"study{SUFFIX}")["gain"] == gain.form.values


def _check_figures(name: str, tab: ModelTab) -> Iterator[Check]:
    for index, card in enumerate(tab.board.cards.values()):
        tab.board.chooser.setCurrentIndex(index)
        _wait_for(card.isVisible)
        if not isinstance(card.figure.content, Sheet) and not card.figure.is_empty:
            yield f"{name} draws {card.figure.name}", _has_colour(_pixels(card.view))


def _check_exhibit(window: MainWindow, tab: Page, folder: Path) -> Iterator[Check]:
    exhibit = tab.exhibit()
    assert exhibit
    yield from _check_exports(window, all_files(folder, exhibit, PictureStyle()))
    if folder.name == "tables":  # Once is enough to show that each of these writers is there.
        svg = Picture(exhibit.figures[0], "", PictureStyle("svg")).content()
        yield "an SVG has real text", isinstance(svg, bytes) and b">Age (years)" in svg
        book = Workbook(exhibit.numbers).content()
        yield "a workbook reads back", [sheet.name for sheet in sheets_of(book)] == list(exhibit.numbers)
        reports = {folder / f"report{suffix}": report_bytes(exhibit, suffix) for suffix in KINDS}
        yield "the PDF report has its fonts", b"/FontFile" in reports[folder / "report.pdf"]
        yield "the ODT report has its pictures", b"Pictures/" in reports[folder / "report.odt"]
        yield from _check_exports(window, reports)


def _check_exports(window: MainWindow, written: Files) -> Iterator[Check]:
    failed: list[UserError] = []
    window.workspace.exporter.write(written, failed.append)
    _wait_for(lambda: not window.workspace.pool.running)
    if failed:
        yield f"exporting ({failed[0]})", False
        return
    for path, content in written.items():
        if isinstance(content, QImage):
            good = _has_colour(QImage(str(path)))
        elif isinstance(content, bytes):
            good = path.read_bytes() == content
        else:
            assert not isinstance(content, Workbook)
            with path.open(encoding="utf-8-sig", newline="") as stream:
                header, *rows = csv.reader(stream)
            good = header == list(content) and len(rows) == len(content[header[0]])
        yield f"exports {path.parent.name}/{path.name}", good


def _pixels(view: QWidget) -> QImage:
    # The grid's labels are coloured too, so look at the layer that holds only the bars.
    return QWidget.grab(getattr(view, "canvas", view)).toImage()


def _has_colour(image: QImage, legend_share: float = 1 / 6) -> bool:
    """Whether the body of the picture has data in it: axes and text are grey, and data are not."""
    width = image.width()
    height = image.height()
    step = max(width // 300, 1)
    points = ((x, y) for y in range(int(height * legend_share), height, step) for x in range(0, width, step))
    return sum(image.pixelColor(x, y).saturation() > 120 for x, y in points) > 20


def _agrees(found: Any, expected: Any) -> bool:
    if isinstance(expected, list):
        return all(map(_agrees, found, expected)) and len(found) == len(expected)
    if isinstance(expected, dict):
        return all(_agrees(found[key], value) for key, value in expected.items())
    return math.isclose(found, expected, rel_tol=1e-6)


def _wait_for(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + _TIME_LIMIT_SECONDS
    while time.monotonic() < deadline:
        loop = QEventLoop()
        QTimer.singleShot(50, loop.quit)
        loop.exec()
        if condition():
            return
