"""The choices for a saved figure, which the flags and the window's dialog share."""

from dataclasses import dataclass

from core.base.about import DEFAULT_DPI
from core.frame.specs import Choice, Number

USUAL_WIDTH_MM = 190.5
FORMAT = Choice(
    label="Format",
    help="SVG and PDF hold real text and shapes, and stay sharp at any size.",
    options={"png": "PNG", "svg": "SVG", "pdf": "PDF"},
)
WIDTH = Number(label="Width", help="The type is sized to be read at this width.", unit="mm", low=50, high=500)
HEIGHT = Number(
    label="Height",
    help="Leave it empty for the height that suits the figure. A figure that cannot fit is made as tall as it needs.",
    unit="mm",
    low=30,
    high=500,
    blank="auto",
)
DPI = Number(label="Resolution", help="Of a PNG, in dots an inch.", unit="dpi", low=72, high=1200, whole=True)


@dataclass(frozen=True)
class PictureStyle:
    """How a figure is saved. `FORMAT`, `WIDTH` and `DPI` are the specs of the first three fields."""

    format: str = "png"
    width_mm: float = USUAL_WIDTH_MM
    dpi: int = DEFAULT_DPI
    has_title: bool = True
    has_caption: bool = True
    height_mm: float | None = None
    """Its spec is `HEIGHT`. None stands for the height that suits the figure."""
