"""What a report says, and in which order."""

from datetime import date

from PySide6.QtGui import QTextDocument

from core.base.about import INTENDED_USE, NAME, VERSION
from core.base.words import long_date
from core.frame.picture_style import PictureStyle
from gui.export.exhibit import Exhibit
from gui.export.files import pictured
from gui.export.picture import Picture
from gui.export.report_writer import Writer
from gui.figures.figure import Figure, Scoreboard, Sheet

_PICTURE = PictureStyle(width_mm=140, dpi=240, has_caption=False)


def document_of(exhibit: Exhibit) -> QTextDocument:
    """Return the report: the answer, caveats, inputs, method and command, and then the figures and the numbers."""
    writer = Writer()
    _write_answer(writer, exhibit)
    writer.section("Caveats", [f"• {text}" for text in exhibit.caveats])
    _write_inputs(writer, exhibit)
    writer.section("Method and sources", exhibit.method)
    writer.section("To reproduce it", exhibit.how_to_repeat)
    _write_figures(writer, exhibit)
    _write_numbers(writer, exhibit)
    return writer.document


def _write_answer(writer: Writer, exhibit: Exhibit) -> None:
    writer.paragraph(exhibit.title, 17, bold=True, colour="blue", level=1)
    writer.note(f"{NAME} {VERSION}, {long_date(date.today())}. {INTENDED_USE}")
    for lead in exhibit.answer[:1]:
        writer.paragraph(lead, 12, bold=True)
    for detail in exhibit.answer[1:]:
        writer.paragraph(detail, 10)


def _write_inputs(writer: Writer, exhibit: Exhibit) -> None:
    if exhibit.inputs:
        writer.heading("Inputs")
        writer.sheet(Sheet([], exhibit.inputs))
    for label, rows in exhibit.edited_rows.items():
        writer.subheading(f"{label}, as edited")
        writer.sheet(rows)


def _write_figures(writer: Writer, exhibit: Exhibit) -> None:
    figures = pictured(exhibit)
    if figures:
        writer.heading("Figures")
    for figure in figures:
        picture = Picture(figure, "", _PICTURE, exhibit.camera)
        writer.picture(picture, f"{figure.name}.png", keep_with_next=bool(figure.note))
        writer.note(figure.note)


def _write_numbers(writer: Writer, exhibit: Exhibit) -> None:
    """Write the figures that are sheets, and after them each scoreboard again as a sheet."""
    sheets: list[tuple[Figure, Sheet]] = []
    for figure in exhibit.figures:
        if isinstance(figure.content, Sheet) and not figure.is_empty:
            sheets.append((figure, figure.content))
    for figure in exhibit.figures:
        if isinstance(figure.content, Scoreboard):
            sheets.append((figure, figure.content.as_sheet))
    if sheets:
        writer.heading("Numbers")
    for figure, sheet in sheets:
        writer.subheading(figure.title)
        writer.sheet(sheet)
        writer.note(figure.note)
