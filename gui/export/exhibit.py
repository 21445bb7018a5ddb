"""Everything that a tab can hand over: as pictures, numbers, a workbook or a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from core import models
from core.base.about import INTENDED_USE, NAME, VERSION
from core.base.arrays import Columns
from core.base.words import long_date
from core.cli.command import is_command
from core.cli.shells import spellings
from core.frame.input_sheets import InputSheet, input_sheets
from core.frame.inputs import Inputs
from core.frame.results import Result
from core.frame.rows import Rows
from core.frame.specs import Values
from gui.figures.figure import Figure, Sheet
from gui.figures.grid.scene import Camera


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """The figures, numbers and words of what a tab shows. Every export is made from one of these."""

    title: str
    figures: Sequence[Figure]
    numbers: Mapping[str, Columns]
    caption: str
    """The answer, every caveat and the inputs, to stand under a picture."""
    answer: Sequence[str]
    main_numbers: Sequence[str] = ()
    """The names of the figures that answer the question, in the order in which a report leads with them."""
    caveats: Sequence[str] = ()
    inputs: Sequence[tuple[str, str]] = ()
    """Each input's label, and its value in words."""
    edited_rows: Mapping[str, Sheet] = field(default_factory=dict)
    """The inputs with several lines that the user has edited, by their label."""
    input_sheets: Sequence[InputSheet] = ()
    """The inputs again, for a workbook."""
    method: Sequence[str] = ()
    """Paragraphs on the method and its sources."""
    how_to_repeat: Sequence[str] = ()
    """A command as a POSIX shell takes it, after any sentence that it needs."""
    camera: Camera | None = None
    """The angle from which a 3D grid is seen."""

    def without_private_figures(self) -> "Exhibit":
        """Return the exhibit without its private figures and their numbers."""
        private = {figure.name for figure in self.figures if figure.is_private}
        figures = [figure for figure in self.figures if not figure.is_private]
        numbers = {name: columns for name, columns in self.numbers.items() if name not in private}
        return replace(self, figures=figures, numbers=numbers)

    @property
    def main_figures(self) -> list[Figure]:
        """The main figures that have something to show. Of those with one name, a sheet comes first."""
        main = [figure for figure in self.figures if figure.name in self.main_numbers and not figure.is_empty]
        main.sort(key=lambda figure: not isinstance(figure.content, Sheet))
        return sorted(main, key=lambda figure: self.main_numbers.index(figure.name))

    @property
    def about(self) -> list[str]:
        """Paragraphs that say how the exported files were made."""
        paragraphs = [self.title, *self.caption.split("\n"), *self.method]
        for paragraph in self.how_to_repeat:
            paragraphs += _for_each_shell(paragraph) if is_command(paragraph) else [paragraph]
        return paragraphs


def imprint() -> str:
    """Return the line under a title that says what made the file, when, and what it is not for."""
    return f"{NAME} {VERSION}, {long_date(date.today())}. {INTENDED_USE}"


def caption(result: Result) -> str:
    """Return the text under a picture: a line for the answer, one for each caveat, and one for the inputs."""
    answer = result.answer
    lines = [
        f"{answer.lead} {answer.detail} {answer.small_print}",
        *(caveat.text for caveat in result.caveats),
        f"{result.inputs.describe()}. {NAME} {VERSION}, not a validated medical device.",
    ]
    return "\n".join(lines)


def exhibit_of(
    name: str, result: Result, figures: Sequence[Figure], how_to_repeat: Sequence[str], camera: Camera | None = None
) -> Exhibit:
    """Return the exhibit for a result of the model with this name."""
    inputs = result.inputs
    values = inputs.applying(dict(inputs))
    gravest_first = sorted(result.caveats, key=lambda caveat: -caveat.gravity)
    return Exhibit(
        title=models.TITLES[name],
        figures=figures,
        numbers=result.numbers,
        caption=caption(result),
        answer=[result.answer.lead, result.answer.detail],
        main_numbers=models.load(name).main_numbers,
        caveats=[caveat.text for caveat in gravest_first],
        inputs=inputs.described(),
        edited_rows=_edited_rows(inputs, values),
        input_sheets=input_sheets(inputs),
        method=_method(name, result, values),
        how_to_repeat=how_to_repeat,
        camera=camera,
    )


def _for_each_shell(command: str) -> list[str]:
    return [text for spelling in spellings(command) for text in (spelling.label, *spelling.lines) if text]


def _edited_rows(inputs: Inputs, values: Values) -> dict[str, Sheet]:
    sheets = {}
    for name, spec in inputs.specs().items():
        if isinstance(spec, Rows) and spec.in_study and values.get(name):
            headers = [column.label for column in spec.columns.values()]
            sheets[spec.label] = Sheet(headers, [_row_texts(spec, row) for row in values[name]])
    return sheets


def _row_texts(spec: Rows, row: Values) -> list[str]:
    return ["" if row[name] is None else column.describe(row[name]) for name, column in spec.columns.items()]


def _method(name: str, result: Result, values: Values) -> list[str]:
    model = models.load(name)
    paragraphs = [model.method, *model.own_method(result), result.answer.small_print, f"Source: {model.source}."]
    if table := result.inputs.table_in(values):
        paragraphs.append(table.credit)
    return paragraphs
