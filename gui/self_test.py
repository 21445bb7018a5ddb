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
from core.about import DEFAULT_DPI
from core.errors import UserError
from core.files import make_folder, write_bytes
from core.folders import HOME_VARIABLE
from gui.export.files import all_files
from gui.export.picture import png_bytes
from gui.figures.figure import Sheet
from gui.model_tab import ModelTab
from gui.start import open_window
from gui.window import MainWindow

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
        for what, passed in _checks(window, out or Path(scratch)):
            print(f"{'ok' if passed else 'FAILED'}: {what}")
            failures += not passed
        window.workspace.pool.close()
        window.hide()
    for error in unexpected:
        print(f"FAILED: unexpected error {error!r}")
    failures += len(unexpected)
    print(f"self-test {f'failed {failures} checks' if failures else 'passed'}")
    return int(failures > 0)


def _checks(window: MainWindow, out: Path) -> Iterator[Check]:
    references = json.loads((files("resources") / "self_test.json").read_text(encoding="utf-8"))
    for name in models.TITLES:
        tab = window.show_model(name)
        _wait_for(window.isVisible)
        write_bytes(out / f"{name}.png", png_bytes(window.grab().toImage()))
        yield from _check_figures(name, tab)
        yield from _check_exports(window, tab, out / name)
        for case in references[name]:
            tab.form.set_values({**tab.model.inputs.defaults(), **case["inputs"]})
            tab.run()
            _wait_for(lambda: not window.workspace.pool.running)
            agrees = tab.calculation.is_current and _agrees(tab.calculation.result.to_json(), case["expected"])
            yield f"{name} matches the reference for {json.dumps(case['inputs'])}", agrees


def _check_figures(name: str, tab: ModelTab) -> Iterator[Check]:
    for index, card in enumerate(tab.board.cards.values()):
        tab.board.chooser.setCurrentIndex(index)
        _wait_for(card.isVisible)
        if not isinstance(card.figure.content, Sheet):
            yield f"{name} draws {card.figure.name}", _has_colour(_pixels(card.view))


def _check_exports(window: MainWindow, tab: ModelTab, folder: Path) -> Iterator[Check]:
    result = tab.calculation.result
    written = all_files(folder, result, tab.figures(result), DEFAULT_DPI)
    failed: list[UserError] = []
    window.workspace.exporter.write(written, failed.append)
    _wait_for(lambda: not window.workspace.pool.running)
    if failed:
        yield f"exporting ({failed[0]})", False
        return
    for path, content in written.items():
        if isinstance(content, QImage):
            good = _has_colour(QImage(str(path)))
        else:
            with path.open(encoding="utf-8-sig", newline="") as stream:
                header, *rows = csv.reader(stream)
            good = header == list(content) and len(rows) == len(content[header[0]])
        yield f"exports {folder.name}/{path.name}", good


def _pixels(view: QWidget) -> QImage:
    # The grid's labels are coloured too, so look at the layer that holds only the bars.
    return QWidget.grab(getattr(view, "canvas", view)).toImage()


def _has_colour(image: QImage) -> bool:
    """Whether the body of the picture has data in it: axes and text are grey, and data are not."""
    width, height = image.width(), image.height()
    step = max(width // 300, 1)
    points = ((x, y) for y in range(height // 6, height, step) for x in range(0, width, step))
    return sum(image.pixelColor(x, y).saturation() > 120 for x, y in points) > 20


def _agrees(found: Any, expected: Any) -> bool:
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
