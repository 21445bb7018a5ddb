"""The window's exports, without a window: `--out`, `--report`, `--workbook` and `--handout`."""

from argparse import Namespace

from core import models
from core.base.errors import blaming
from core.base.phrases import ENGLISH
from core.cli.command import how_to_repeat_run
from core.cli.messages import to_standard_error
from core.frame.languages import language_called
from core.frame.picture_style import PictureStyle
from core.frame.results import Result
from gui.base.application import create_application
from gui.export.exhibit import Exhibit, exhibit_of
from gui.export.files import all_files, pictured, write_files
from gui.export.picture import Picture
from gui.export.report import report_bytes
from gui.export.workbook import workbook_of
from gui.patient.handout import pdf_bytes
from gui.tabs import tab_class


def export(arguments: Namespace, result: Result) -> None:
    """Write the files that the export flags ask for. An error names the flag whose file could not be written."""
    create_application(windowless=True)
    name = arguments.model
    figures = tab_class(name).figures(result)
    exhibit = exhibit_of(name, result, figures, how_to_repeat=how_to_repeat_run(arguments, result.inputs))
    shareable = exhibit.without_private_figures()
    private_names = [name for name in exhibit.numbers if name not in shareable.numbers]
    if arguments.out:
        style = _picture_style(arguments)
        with blaming("out"):
            write_files(all_files(arguments.out, exhibit, style))
        _warn_of_taller_pictures(exhibit, style)
        for private in private_names:
            _warn(f"The files named {private} show real participants. Check them before you pass the folder on.")
    if arguments.report:
        with blaming("report"):
            report = report_bytes(shareable, arguments.report.suffix)
            write_files({arguments.report: report})
    if arguments.workbook:
        workbook = workbook_of(exhibit)  # Like --out, it is read by scripts, which count on every sheet.
        with blaming("workbook"):
            write_files({arguments.workbook: workbook})
        for message in workbook.left_out:
            _warn(message)
        for private in private_names:
            _warn(f"The sheet named {private} shows real participants. Check it before you pass the workbook on.")
    # Only a model with a story has the --handout flag.
    model = models.load(name)
    if model.story and arguments.handout:
        language = language_called(arguments.language) if model.is_translated else ENGLISH
        with blaming("handout"):
            write_files({arguments.handout: pdf_bytes(model.story(result), language)})


def _warn_of_taller_pictures(exhibit: Exhibit, style: PictureStyle) -> None:
    for figure in pictured(exhibit):
        picture = Picture(figure, exhibit.caption, style)
        if picture.is_taller_than_asked:
            height_mm = picture.size_mm.height()
            _warn(f"{figure.name} does not fit in that --height, so it is {height_mm:.0f} mm tall.")


def _warn(text: str) -> None:
    to_standard_error("warning", text)


def _picture_style(arguments: Namespace) -> PictureStyle:
    return PictureStyle(
        format=arguments.format,
        width_mm=arguments.width,
        height_mm=arguments.height,
        dpi=arguments.dpi,
        has_title=not arguments.no_title,
        has_caption=not arguments.no_caption,
    )
