"""The one set of colours, fonts and margins."""

from collections.abc import Mapping
from dataclasses import dataclass

from PySide6.QtGui import QColor, QFont, QGuiApplication

GAP = 8
"""The usual space between widgets, in pixels."""
TAB_MARGINS = (GAP, GAP // 2, GAP, GAP)
"""Left, top, right and bottom. The tab's question stands above."""

# The scale of type, in multiples of the system's own size.
SMALL = 0.92
"""Notes, hints and legends."""
LARGE = 1.12
"""The line of detail, and the manual."""
HEADLINE_SCALES = (1.65, 1.45, 1.3, 1.15)
"""A headline takes the first of these at which it fits."""

_MIDDLE_LIGHTNESS = 128


@dataclass(frozen=True)
class Theme:
    """A colour for each role, looked up as `theme["ink"]`."""

    colours: Mapping[str, str]

    def __getitem__(self, role: str) -> QColor:
        return QColor(self.colours[role])


# The hues follow Okabe and Ito's set for colour-blind readers, and differ in lightness for greyscale print.
LIGHT = Theme(
    {
        "window": "#eef2f6",
        "band": "#16324d",
        "band_ink": "#d5e1ed",
        "accent": "#0b62a8",
        "accent_deep": "#084a80",
        "accent_ink": "#0b62a8",
        "edge": "#7d8996",
        "disabled": "#6f7a86",
        "focus_fill": "#f6faff",
        "paper": "#ffffff",
        "ink": "#1d2329",
        "faint": "#56616c",
        "rule": "#dde2e7",
        "wall": "#f5f7f9",
        "floor": "#dfe4e9",
        "white": "#ffffff",
        "yellow": "#f5cf35",
        "blue": "#0b62a8",
        "green": "#21ad7f",
        "orange": "#d55e00",
        "purple": "#b0609a",
        "grey": "#56616c",
        "sky": "#56b4e9",
        "brown": "#8c5a2b",
        "pink": "#ee8fb0",
        "olive": "#8a9a1b",
        "pale": "#b4bdc6",
        "error": "#b3261e",
        "error_fill": "#fde9e7",
        "warning_fill": "#fff4d1",
        "note_fill": "#e8f1fa",
    }
)
DARK = Theme(
    {
        **LIGHT.colours,
        "window": "#14181c",
        "band": "#1b3248",
        "accent": "#2570b5",
        "accent_deep": "#1b5a94",
        "accent_ink": "#72b8f2",
        "edge": "#737f8c",
        "disabled": "#8a95a1",
        "focus_fill": "#202b36",
        "paper": "#1f2327",
        "ink": "#e9edf1",
        "faint": "#aab4be",
        "rule": "#3c444c",
        "wall": "#282d33",
        "floor": "#4a535d",
        "blue": "#4ea3e8",
        "orange": "#f08a3c",
        "purple": "#d994c2",
        "grey": "#b9c2cb",
        "pale": "#66717c",
        "error": "#ff9a91",
        "error_fill": "#52241f",
        "warning_fill": "#4a3f17",
        "note_fill": "#203649",
    }
)


def current() -> Theme:
    """Return the dark theme if the windows are dark, or else the light one."""
    background = QGuiApplication.palette().window().color()
    return DARK if background.lightness() < _MIDDLE_LIGHTNESS else LIGHT


def font(scale: float = 1, *, bold: bool = False) -> QFont:
    """Return the system's font at `scale` times its usual size."""
    scaled = QGuiApplication.font()
    scaled.setPointSizeF(scaled.pointSizeF() * scale)
    scaled.setBold(bold)
    return scaled


def print_font(pixels: int, *, bold: bool = False) -> QFont:
    """Return a font for exported pictures, whose size must not depend on the screen."""
    fixed = font(bold=bold)
    fixed.setPixelSize(pixels)
    fixed.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return fixed
