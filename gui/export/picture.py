"""A figure as a picture: on white, with title, legend and caption, whatever the window's size and theme."""

import textwrap
from dataclasses import dataclass, replace

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from shiboken6 import delete

from core.base.about import NAME, VERSION
from core.base.errors import UserError
from core.frame.picture_style import PictureStyle
from gui.base import theme
from gui.figures import legend
from gui.figures.chart_view import ChartView
from gui.figures.figure import BarGrid, Chart, Figure, Scoreboard, Sheet
from gui.figures.grid.labels import paint_labels
from gui.figures.grid.painted import paint_scene
from gui.figures.grid.scene import Camera, Scene
from gui.figures.scoreboard import paint_scoreboard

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
"""A layout that is narrower than this gets thin margins, a smaller title and wrapped names."""
_FULL_BODY_WIDTH = 680
_GAP = 8
_MOST_PIXELS = 150_000_000
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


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
        box = QRectF(0, 0, width, 0)
        return QFontMetricsF(self.font).boundingRect(box, _WRAPPED, self.text).height() + _GAP

    def paint(self, painter: QPainter, width: float) -> None:
        """Write it at the painter's origin, and move the origin to just under it."""
        height = self.height(width)
        painter.setFont(self.font)
        painter.setPen(theme.LIGHT[self.colour])
        painter.drawText(QRectF(0, 0, width, 2 * height), _WRAPPED, self.text)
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
        self._content = _with_names_wrapped(figure.content, self._inner_width) if is_compact else figure.content

        title_text = figure.title if style.has_title else ""
        caption_text = f"{figure.note}\n{caption}".strip() if style.has_caption else ""
        self._title = _Paragraph(title_text, theme.print_font(14 if is_compact else 17, bold=True), "ink")
        self._caption = _Paragraph(caption_text, theme.print_font(11 if is_compact else 10), "faint")
        self._font = theme.print_font(12)

        _, self._legend_height = legend.lay_out(self._content.legend, self._font, self._inner_width)
        self._body = QRectF(0, 0, self._inner_width, _body_height(self._content, self._inner_width))
        text_height = self._title.height(self._inner_width) + self._caption.height(self._inner_width)
        self.height = 2 * self._margin + text_height + self._legend_height + _GAP + self._body.height()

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
        legend.paint_legend(painter, self._content.legend, self._inner_width, theme.LIGHT)
        painter.translate(0, self._legend_height + _GAP)
        self._paint_body(painter)
        painter.translate(0, self._body.height() + _GAP)
        self._caption.paint(painter, self._inner_width)

    def _paint_body(self, painter: QPainter) -> None:
        if isinstance(self._content, BarGrid):
            _paint_grid(painter, self._content, self._body, self._camera)
        elif isinstance(self._content, Scoreboard):
            paint_scoreboard(painter, self._content, self._body, theme.LIGHT)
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
        else:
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


def _body_height(content: Chart | BarGrid | Scoreboard, width: float) -> int:
    """Return the height that suits the content at this width."""
    share_of_full = width / _FULL_BODY_WIDTH
    if isinstance(content, BarGrid):
        return round(460 * share_of_full**0.8)
    if isinstance(content, Scoreboard):
        # Its text wraps, so a narrower one is taller.
        for_headings = 40 / share_of_full**1.3
        for_rows = 52 * len(content.names) / share_of_full**0.5
        for_remarks = 20 * sum(1 for remark in content.remarks if remark) / share_of_full
        return round(for_headings + for_rows + for_remarks)
    names = content.y.names
    lines_a_name = max((name.count("\n") + 1 for name in names), default=0)
    usual = 360 * share_of_full**0.6
    for_marks = min(40 * len(names), 26 * len(names) + 140) + 60
    for_names = 15 * len(names) * lines_a_name + 60
    return round(max(usual, for_marks, for_names))


def _with_names_wrapped(content: Chart | BarGrid | Scoreboard, width: float) -> Chart | BarGrid | Scoreboard:
    """Wrap the names on a chart's axis. In a narrow picture, long ones would leave no room for their marks."""
    if not isinstance(content, Chart):
        return content
    letters_a_line = int(width / 19)
    names = (textwrap.fill(name, letters_a_line, max_lines=3, placeholder="…") for name in content.y.names)
    return replace(content, y=replace(content.y, names=tuple(names)))


def _paint_grid(painter: QPainter, grid: BarGrid, body: QRectF, camera: Camera) -> None:
    # The picture keeps the angle of view, but not the zoom, which would cut off the axis.
    unzoomed = replace(camera, zoom=1, pan=(0, 0))
    line_height = QFontMetricsF(painter.font()).height()
    scene = Scene(grid, grid.axis, unzoomed, body, theme.LIGHT, line_height)
    paint_scene(painter, scene)
    paint_labels(painter, scene)


def _paint_chart(painter: QPainter, chart: Chart, body: QRectF) -> None:
    view = ChartView(print_font=painter.font())
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.resize(body.size().toSize())
    view.show_content(chart)
    view.show()
    view.plotItem.layout.activate()
    painter.save()
    painter.setBrush(Qt.BrushStyle.NoBrush)
    view.render(painter, body, body.toRect())
    painter.restore()
    view.close()
    delete(view)  # At once: a batch run has no event loop, and would leave it to Python's exit.
