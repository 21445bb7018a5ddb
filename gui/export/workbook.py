"""What an exhibit's workbook holds, and in which order."""

from core.storage.workbook_export import Workbook
from core.storage.workbook_overview import Overview, RoundedNumbers
from gui.export.exhibit import Exhibit, imprint
from gui.figures.figure import Scoreboard, Sheet

_MOST_ROWS_IN_OVERVIEW = 40


def workbook_of(exhibit: Exhibit) -> Workbook:
    """Return a workbook of an overview, each set of numbers, the inputs, and an account of how they were made."""
    inputs = {sheet.name: sheet.columns for sheet in exhibit.input_sheets}
    overview = Overview(
        title=exhibit.title,
        imprint=imprint(),
        answer=exhibit.answer,
        caveats=exhibit.caveats,
        main_numbers=_main_numbers(exhibit),
        descriptions=_descriptions(exhibit),
    )
    return Workbook({**exhibit.numbers, **inputs}, exhibit.about, overview)


def _main_numbers(exhibit: Exhibit) -> list[RoundedNumbers]:
    found = []
    for figure in exhibit.main_figures:
        sheet = figure.content.as_sheet if isinstance(figure.content, Scoreboard) else figure.content
        if isinstance(sheet, Sheet) and len(sheet.rows) <= _MOST_ROWS_IN_OVERVIEW:
            found.append(RoundedNumbers(figure.title, sheet.headers, sheet.rows, figure.note))
    return found


def _descriptions(exhibit: Exhibit) -> dict[str, str]:
    return {
        **{name: _description(exhibit, name) for name in exhibit.numbers},
        **{sheet.name: sheet.description for sheet in exhibit.input_sheets},
        "about": "The method, its sources, and the command that gives these numbers again",
    }


def _description(exhibit: Exhibit, name: str) -> str:
    """Return the titles of the figures that show these numbers, or else the headers of their columns.

    What was chosen for a figure is left out of its title, since the numbers cover every choice.
    """
    titles = [figure.title.partition(" · ")[0] for figure in exhibit.figures if figure.name == name]
    return "; ".join(titles) or f"Columns: {', '.join(exhibit.numbers[name])}"
