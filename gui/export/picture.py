"""A figure as a picture: on white, with title, legend and caption, whatever the window's size and theme."""

import html
import math
import re
from dataclasses import dataclass, replace

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QFont, QFontInfo, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from shiboken6 import delete

from core.base.about import NAME, VERSION
from core.base.errors import UserError
from core.frame.picture_style import PictureStyle
from gui.base import theme
from gui.figures import legend, scoreboard, text
from gui.figures.chart_layout import ChartLayout
from gui.figures.chart_view import ChartView
from gui.figures.figure import BarGrid, Chart, Figure, Scoreboard, Sheet
from gui.figures.grid.labels import mean_key, paint_labels
from gui.figures.grid.painted import paint_scene
from gui.figures.grid.scene import Camera, Scene

_MM_AN_INCH = 25.4
_METRES_AN_INCH = 0.0254
# A picture is laid out in units of a 96th of an inch, with 9-point type, and then scaled to the width that was chosen.
# Every length here is in those units, unless its name says otherwise.
_UNITS_AN_INCH = 96
_TYPE_POINTS = 9
_SMALLEST_SCALE = 7 / _TYPE_POINTS
_WIDEST_LAYOUT = 720
_NARROW_LAYOUT = 420
_COMPACT_BELOW = 600
"""A layout that is narrower than this gets thin margins and a smaller title."""
_FULL_BODY_WIDTH = 680
_GAP = 8
_MOST_PIXELS = 150_000_000
# The heights of bodies at the full width. Narrower ones are less tall, but by less than they are narrower.
_GRID_HEIGHT = 480
_PLOT_HEIGHT = 320
_SQUARE_PLOT_HEIGHT = 440
_HEIGHT_EXPONENT = 0.6
_LEAST_GRID_HEIGHT = 180
_LEAST_PLOT_HEIGHT = 90


@dataclass(frozen=True)
class _Paragraph:
    """The title or the caption. `colour` is a name in the theme."""

    text: str
    font: QFont
    colour: str

    def height(self, width: float) -> float:
        """Return its height when wrapped to this width, with the gap under it. With no text it takes no room."""
        if not self.text:
            return 0
        return text.wrapped_height(self.font, self.text, width) + _GAP

    def paint(self, painter: QPainter, width: float) -> None:
        """Write it at the painter's origin, and move the origin to just under it."""
        height = self.height(width)
        painter.setFont(self.font)
        painter.setPen(theme.LIGHT[self.colour])
        text.write_wrapped(painter, QRectF(0, 0, width, height), self.text, text.TOP_LEFT)
        painter.translate(0, height)


class Picture:
    """A figure laid out for export. From the top it has the title, the legend, the body and the caption.

    `width` and `height` are those of the layout, before it is scaled to `size_mm`.
    """

    def __init__(self, figure: Figure, caption: str, style: PictureStyle, camera: Camera | None = None) -> None:
        assert not isinstance(figure.content, Sheet)
        self._figure = figure
        self._style = style
        self._camera = camera or Camera()
        self.width = _layout_width(style.width_mm)
        is_compact = self.width < _COMPACT_BELOW
        self._margin = 6 if is_compact else 20
        self._inner_width = self.width - 2 * self._margin
        self._content = figure.content
        self._keys = list(figure.content.legend)
        if isinstance(figure.content, BarGrid):
            # On the screen the mean has a note, which in a narrow picture would cover the people.
            self._keys.append(mean_key(figure.content.mean_label))

        title_text = figure.title if style.has_title else ""
        caption_text = f"{figure.note}\n{caption}".strip() if style.has_caption else ""
        self._title = _Paragraph(title_text, theme.print_font(14 if is_compact else 17, bold=True), "ink")
        self._caption = _Paragraph(caption_text, theme.print_font(11 if is_compact else 10), "faint")
        self._font = theme.print_font(12)

        _, self._legend_height = legend.lay_out(self._keys, self._font, self._inner_width)
        text_height = self._title.height(self._inner_width) + self._caption.height(self._inner_width)
        around_body = 2 * self._margin + text_height + self._legend_height + _GAP
        least_height, body_height = _body_heights(self._content, self._inner_width, self._font)
        self.is_taller_than_asked = False
        """Whether the height that was chosen is too little, so that the picture has the least that it needs instead."""
        if style.height_mm is not None:
            room = style.height_mm / style.width_mm * self.width - around_body
            self.is_taller_than_asked = room < least_height
            body_height = max(room, least_height)
        self._body = QRectF(0, 0, self._inner_width, body_height)
        self.height = around_body + body_height

    @property
    def size_mm(self) -> QSizeF:
        """The size of the saved picture."""
        return QSizeF(self._style.width_mm, self._style.width_mm * self.height / self.width)

    @property
    def type_points(self) -> float:
        """The size of the type in the legend and on the axes, in the saved picture."""
        return _TYPE_POINTS * self._style.width_mm / _MM_AN_INCH * _UNITS_AN_INCH / self.width

    def _paint(self, device: QPaintDevice, scale: float) -> None:
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            self.paint(painter)

    def paint(self, painter: QPainter) -> None:
        """Draw it at the painter's origin, `width` by `height`, as part of a page. It changes the painter's state."""
        painter.fillRect(QRectF(0, 0, self.width, self.height), theme.LIGHT["paper"])
        painter.translate(self._margin, self._margin)
        self._title.paint(painter, self._inner_width)
        painter.setFont(self._font)
        legend.paint_legend(painter, self._keys, self._inner_width, theme.LIGHT)
        painter.translate(0, self._legend_height + _GAP)
        self._paint_body(painter)
        painter.translate(0, self._body.height() + _GAP)
        self._caption.paint(painter, self._inner_width)

    def _paint_body(self, painter: QPainter) -> None:
        if isinstance(self._content, BarGrid):
            _paint_grid(painter, self._content, self._body, self._camera)
        elif isinstance(self._content, Scoreboard):
            scoreboard.paint_scoreboard(painter, self._content, self._body, theme.LIGHT)
        else:
            _paint_chart(painter, self._content, self._body)

    def image(self, dpi: float = 0) -> QImage:
        """Draw the picture in pixels, at this resolution or else at its style's. Too large an image is refused."""
        dpi = dpi or self._style.dpi
        size = (self.size_mm / _MM_AN_INCH * dpi).toSize()
        if size.width() * size.height() > _MOST_PIXELS:
            raise UserError(
                f"that is {size.width():,} by {size.height():,} pixels. Lower the resolution, or use SVG or PDF."
            )
        image = QImage(size, QImage.Format.Format_RGB32)
        image.fill(theme.LIGHT["paper"])
        self._paint(image, size.width() / self.width)
        dots_a_metre = round(dpi / _METRES_AN_INCH)
        image.setDotsPerMeterX(dots_a_metre)
        image.setDotsPerMeterY(dots_a_metre)
        return image

    def content(self) -> QImage | bytes:
        """Return what the picture's file holds. A PNG is left as an image, for a worker to compress."""
        if self._style.format == "png":
            return self.image()
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        if self._style.format == "svg":
            self._write_svg(buffer)
            return _with_real_font_names(bytes(buffer.data().data()), self._font)
        self._write_pdf(buffer)
        return bytes(buffer.data().data())

    def _write_svg(self, buffer: QBuffer) -> None:
        from PySide6.QtSvg import QSvgGenerator

        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        svg.setOutputDevice(buffer)
        # The size must be in whole dots, and at 254 to the inch a dot is a tenth of a millimetre.
        svg.setResolution(254)
        svg.setSize(QSize((self.size_mm * 10).toSize()))
        svg.setViewBox(QRectF(0, 0, self.width, self.height))
        svg.setTitle(self._figure.title)
        svg.setDescription(f"{NAME} {VERSION}")
        self._paint(svg, 1)

    def _write_pdf(self, buffer: QBuffer) -> None:
        pdf = QPdfWriter(buffer)
        pdf.setPageSize(QPageSize(self.size_mm, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
        pdf.setPageMargins(QMarginsF())
        pdf.setTitle(self._figure.title)
        pdf.setCreator(f"{NAME} {VERSION}")
        self._paint(pdf, pdf.width() / self.width)


def png_bytes(image: QImage) -> bytes:
    """Return the image as a PNG file. It is safe on any thread."""
    buffer = QBuffer()
    if not image.save(buffer, "PNG"):  # type: ignore[call-overload]
        raise MemoryError
    return bytes(buffer.data().data())


def _layout_width(width_mm: float) -> int:
    """Return the width at which to lay out a picture that will be saved at `width_mm`.

    A wide picture is the widest layout, enlarged. A narrow one is laid out wider than it is and then shrunk, but never
    so far that its type is under 7 points.
    """
    true_width = width_mm / _MM_AN_INCH * _UNITS_AN_INCH
    wanted = max(true_width, _NARROW_LAYOUT)
    widest_legible = true_width / _SMALLEST_SCALE
    return round(min(wanted, widest_legible, _WIDEST_LAYOUT))


def _with_real_font_names(svg: bytes, font: QFont) -> bytes:
    """Qt may name a font by an alias, such as "Sans Serif", for which other programs take a serif font."""
    families = f'font-family="{html.escape(QFontInfo(font).family())}, sans-serif"'.encode()
    return re.sub(rb'font-family="[^"<>]*"', lambda _: families, svg)


def _body_heights(content: Chart | BarGrid | Scoreboard, width: float, font: QFont) -> tuple[float, float]:
    """Return the least height in which the content is legible at this width, and the height that suits it."""
    narrowing = (width / _FULL_BODY_WIDTH) ** _HEIGHT_EXPONENT
    if isinstance(content, BarGrid):
        return _LEAST_GRID_HEIGHT, round(_GRID_HEIGHT * narrowing)
    if isinstance(content, Scoreboard):
        height = math.ceil(scoreboard.full_height(content, width, font))
        return height, height + _GAP * len(content.names) / 2
    layout = ChartLayout(content, QSizeF(width, width), font)
    if layout.row_layout:
        least = layout.row_layout.least_height
        usual = layout.row_layout.usual_height
    else:
        least = _LEAST_PLOT_HEIGHT
        usual = (_SQUARE_PLOT_HEIGHT if content.is_square else _PLOT_HEIGHT) * narrowing
    return math.ceil(layout.margins_height + least), math.ceil(layout.margins_height + usual)


def _paint_grid(painter: QPainter, grid: BarGrid, body: QRectF, camera: Camera) -> None:
    # The picture keeps the angle of view, but not the zoom, which would cut off the axis.
    unzoomed = replace(camera, zoom=1, pan=(0, 0))
    line_height = text.line_height(painter.font())
    scene = Scene(grid, grid.axis, unzoomed, body, theme.LIGHT, line_height)
    paint_scene(painter, scene)
    paint_labels(painter, scene, has_mean_note=False)


def _paint_chart(painter: QPainter, chart: Chart, body: QRectF) -> None:
    view = ChartView(print_font=painter.font())
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.resize(body.size().toSize())
    view.show()
    view.show_content(chart)
    view.print_on(painter)
    view.close()
    delete(view)  # At once: a batch run has no event loop, and would leave it to Python's exit.
