"""Everything that a tab can hand over: as pictures, numbers, a workbook or a report."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from core import models
from core.base.about import NAME, VERSION
from core.base.arrays import Columns
from core.frame.results import Result
from core.frame.rows import Rows
from core.storage.workbook_export import Workbook
from gui.figures.figure import Figure, Sheet
from gui.figures.grid.scene import Camera


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    title: str
    figures: Sequence[Figure]
    numbers: Mapping[str, Columns]
    caption: str
    """The answer, every caveat and the inputs, to stand under a picture."""
    answer: Sequence[str]
    caveats: Sequence[str] = ()
    inputs: Sequence[tuple[str, str]] = ()
    edited_rows: Mapping[str, Sheet] = field(default_factory=dict)
    method: Sequence[str] = ()
    """With its sources."""
    how_to_repeat: Sequence[str] = ()
    """A command, after any sentence that it needs."""
    camera: Camera | None = None
    sheets: Sequence[str] = ()
    """Which of the numbers go in a workbook, if not all."""

    @property
    def workbook(self) -> Workbook:
        return Workbook({name: self.numbers[name] for name in self.sheets or self.numbers}, self.about)

    @property
    def about(self) -> list[str]:
        """How its files were made."""
        return [self.title, *self.caption.split("\n"), *self.method, *self.how_to_repeat]


def caption(result: Result) -> str:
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
    model, inputs = models.load(name), result.inputs
    values = inputs.applying(dict(inputs))
    table = inputs.table_in(values)
    return Exhibit(
        title=models.TITLES[name],
        figures=figures,
        numbers=result.numbers,
        caption=caption(result),
        answer=[result.answer.lead, result.answer.detail],
        caveats=[caveat.text for caveat in sorted(result.caveats, key=lambda caveat: -caveat.gravity)],
        inputs=inputs.described(),
        edited_rows={
            spec.label: Sheet(
                [column.label for column in spec.columns.values()],
                [
                    ["" if row[name] is None else column.describe(row[name]) for name, column in spec.columns.items()]
                    for row in values[key]
                ],
            )
            for key, spec in inputs.specs().items()
            if isinstance(spec, Rows) and spec.in_study and values.get(key)
        },
        method=[
            model.method,
            *model.own_method(result),
            result.answer.small_print,
            f"Source: {model.source}.",
            *([table.credit] if table else []),
        ],
        how_to_repeat=how_to_repeat,
        camera=camera,
    )
