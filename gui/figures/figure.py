"""What a figure holds. A tab describes its figures with these, and the screen and the exporter draw them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from numpy.typing import NDArray

LineStyle = Literal["line", "dashed", "dotted", "long dashes", "dash-dot"]
PointStyle = Literal["dots", "rings", "pins", "cloud"]
Style = LineStyle | PointStyle | Literal["area", "band", "shape", "bars", "strips", "hollow strips", "spans", "limits"]
Symbol = Literal["circle", "square", "triangle", "diamond", "wedge"]


@dataclass(frozen=True)
class Key:
    """An entry in a legend. `colour` is a name in the theme."""

    label: str
    colour: str
    style: Style
    symbol: Symbol = "circle"
    """The shape of its points, which tells series apart where colour cannot."""


@dataclass(frozen=True)
class Axis:
    """The label and the range of an axis."""

    label: str
    low: float
    high: float
    log: bool = False
    names: tuple[str, ...] = ()
    """Labels for the positions 0, −1, −2 and so on, in place of numbers."""
    groups: tuple[str, ...] = ()
    """The group of each name, if they have any. Each run of the same group gets a heading."""
    unit_size: float = 1
    """What a tick labelled 1 stands for, such as a million. The axis's label must say so."""

    def place(self, value: float) -> float:
        """The position of a value along the axis: the value itself, or its logarithm on a log axis."""
        return math.log10(value) if self.log else value

    @property
    def span(self) -> float:
        """The length of the range, which on a log axis is in powers of ten."""
        return self.place(self.high) - self.place(self.low)


@dataclass(frozen=True)
class Mark:
    """One series of a chart.

    With "bars", x holds the edges, so it is one longer than y. "strips" are horizontal bars, "spans" horizontal lines
    and "limits" error bars, so x has a pair of ends for each y. A "band", or a darker "shape", has a pair of y for
    each x. A "cloud" is of faint specks, which show where many points lie.
    """

    key: Key
    x: NDArray[Any]
    y: NDArray[Any]
    labels: Sequence[str] = ()
    """Text for each point, written to the right of `label_x`."""
    label_x: NDArray[Any] | None = None
    thickness: float = 0.6
    """The height of each strip, in units of y."""

    @property
    def label_positions(self) -> NDArray[Any]:
        """The x at which each label starts."""
        return self.x if self.label_x is None else self.label_x


@dataclass(frozen=True)
class Chart:
    """Series drawn on a pair of axes."""

    x: Axis
    y: Axis
    marks: Sequence[Mark]
    message: str = ""
    """Written across the chart, to say why it is empty."""
    beneath: Sequence[Mark] = ()
    """Rows of labels under the x axis, such as numbers at risk."""
    beneath_heading: str = ""
    notes: Sequence[str] = ()
    """The value of each named row in words, for a column on the right."""
    notes_heading: str = ""
    is_square: bool = False
    """Whether a picture of it should be about as tall as it is wide, if there is the room."""

    @property
    def legend(self) -> list[Key]:
        return [mark.key for mark in self.marks if mark.key.label]


@dataclass(frozen=True)
class BarGrid:
    """A square of people, each standing on a bar. The arrays run from the back row to the front."""

    axis: Axis
    heights: NDArray[Any]
    colours: NDArray[Any]
    hints: Sequence[str]
    """The text that is shown when the pointer is over each bar."""
    mean: float
    mean_label: str
    legend: Sequence[Key]
    is_scattered: bool = False
    """Whether the people first stand at random, and not in order."""
    scatter_note: str = "No one knows\nwho gains"
    """What is written beside them while they do."""


@dataclass(frozen=True)
class Bars:
    """One column of a Scoreboard. Its heading has the unit, and each bar its value in words."""

    heading: str
    colour: str
    values: Sequence[float]
    labels: Sequence[str]
    limits: Sequence[tuple[float, float]] = ()
    """The low and high end of each bar's error bar, if the column has them."""


@dataclass(frozen=True)
class Scoreboard:
    """A comparison of a few things. Each has a row with its name, a bar in each column, and a remark."""

    names: Sequence[str]
    is_chosen: Sequence[bool]
    columns: Sequence[Bars]
    remarks_heading: str
    remarks: Sequence[str]
    has_total: bool = False
    """Whether the last row is the total of the others."""
    legend: Sequence[Key] = ()
    subtitles: Sequence[str] = ()
    """A few words under each name, if the rows have any."""

    def subtitle(self, row: int) -> str:
        """What stands under a row's name. It also says if the row is not chosen."""
        own = self.subtitles[row] if self.subtitles else ""
        if self.is_chosen[row]:
            return own
        return f"Not chosen. {own}" if own else "Not chosen"

    @property
    def as_sheet(self) -> "Sheet":
        """The same rows as text, with each bar replaced by its label."""
        names = [
            name if is_chosen else f"{name} (not chosen)"
            for name, is_chosen in zip(self.names, self.is_chosen, strict=True)
        ]
        bars = {column.heading: column.labels for column in self.columns}
        return Sheet.of_columns({"": names, **bars, self.remarks_heading: self.remarks})


@dataclass(frozen=True)
class Sheet:
    """Numbers in rows and columns, already rounded for reading."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    legend: Sequence[Key] = ()

    @classmethod
    def of_columns(cls, columns: Mapping[str, Iterable[str]]) -> Self:
        """Make a sheet from the texts of each column, keyed by its header."""
        rows = list(zip(*columns.values(), strict=True))
        return cls(list(columns), rows)


@dataclass(frozen=True)
class Figure:
    """One view of a result: its content, the words around it, and what the user can choose about it."""

    name: str
    """The name of its numbers in the result, and of its files."""
    title: str
    """Anything after " · " says what was chosen. The card shows that in its lists, so only pictures print it."""
    content: Chart | BarGrid | Scoreboard | Sheet
    card: str = ""
    """The short name of its place on the screen. Figures that share one are alternative views."""
    note: str = ""
    """A remark that must be read with the figure."""
    offer: tuple[str, str] | None = None
    """A button on its card: its text, and the name of the tab's remedy."""
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Lists on its card, such as one of strategies, that choose which part of its numbers is drawn."""
    chosen: tuple[int, ...] = ()
    """The index into each of the choices with which this figure was drawn."""
    redrawn: Callable[..., "Figure"] | None = None
    """Makes the figure for other choices. It takes one index into each of them."""
    is_private: bool = False
    """Whether it shows real people one by one, who must not be handed on unless the user asks for that."""

    @property
    def is_empty(self) -> bool:
        """True for a chart with no marks, or a sheet with no rows."""
        if isinstance(self.content, Chart):
            return not self.content.marks
        if isinstance(self.content, Sheet):
            return not self.content.rows
        return False


def choosable(draw: Callable[..., Figure], choices: Mapping[str, Sequence[str]], *first: int) -> Figure:
    """Make a figure whose card has a list for each of the `choices`.

    `draw` takes one index into each list, and `first` holds the indices with which the card opens.
    """
    return replace(draw(*first), choices=choices, redrawn=draw, chosen=first)
