"""`--out` and `--handout`: the window's exports, without a window."""

from pathlib import Path

from core import models
from core.base.errors import blaming
from core.frame.results import Result
from gui.base.application import create_application
from gui.export.files import all_files, caption, write_files
from gui.tabs import tab_class


def export_result(model_name: str, result: Result, folder: Path, dpi: int) -> None:
    create_application(windowless=True)
    with blaming("out"):
        write_files(all_files(folder, tab_class(model_name).figures(result), result.numbers, caption(result), dpi))


def export_handout(model_name: str, result: Result, path: Path) -> None:
    from gui.patient.handout import pdf_bytes

    story = models.load(model_name).story
    assert story
    create_application(windowless=True)
    with blaming("handout"):
        write_files({path: pdf_bytes(story(result))})
