"""A figure as a picture: on white, with title, legend and caption, whatever the window's size and theme."""

import textwrap
from dataclasses import replace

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

# A picture is laid out in 96ths of an inch with 9-point type. A wider one is that enlarged. A narrow one is laid out
# afresh, and shrunk until its type is 7 points.
_WIDEST, _NARROW, _LEAST_SCALE = 720, 420, 7 / 9
_GAP = 8
_MOST_PIXELS = 150_000_000
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


class Picture:
    def __init__(self, figure: Figure, caption: str, style: PictureStyle, camera: Camera | None = None) -> None:
        assert not isinstance(figure.content, Sheet)
        self._figure, self._style, self._camera = figure, style, camera or Camera()
        true_width = style.width_mm / 25.4 * 96
        self.width = round(min(true_width / _LEAST_SCALE, max(true_width, _NARROW), _WIDEST))
        is_narrow = self.width < 600
        self._margin = 6 if is_narrow else 20
        self._inner = self.width - 2 * self._margin
        self._content = _with_names_wrapped(figure.content, self._inner) if is_narrow else figure.content
        self._font = theme.print_font(12)
        self._title = figure.title * style.has_title, theme.print_font(14 if is_narrow else 17, bold=True)
        self._caption = (
            f"{figure.note}\n{caption}".strip() * style.has_caption,
            theme.print_font(11 if is_narrow else 10),
        )
        self._legend_height = legend.lay_out(self._content.legend, self._font, self._inner)[1]
        self._body = QRectF(0, 0, self._inner, self._body_height())
        words = self._height(*self._title) + self._height(*self._caption)
        self.height = 2 * self._margin + words + self._legend_height + _GAP + self._body.height()

    @property
    def size_mm(self) -> QSizeF:
        return QSizeF(self._style.width_mm, self._style.width_mm * self.height / self.width)

    @property
    def type_points(self) -> float:
        return 9 * self._style.width_mm / 25.4 * 96 / self.width

    def _height(self, text: str, font: QFont) -> float:
        box = QRectF(0, 0, self._inner, 0)
        return QFontMetricsF(font).boundingRect(box, _WRAPPED, text).height() + _GAP if text else 0

    def _body_height(self) -> int:
        content, share = self._content, self._inner / 680
        if isinstance(content, BarGrid):
            return round(460 * share**0.8)
        if isinstance(content, Scoreboard):
            return round(40 / share**1.3 + 62 * len(content.names) / share**0.5)
        names = content.y.names
        lines = len(names) * max((name.count("\n") + 1 for name in names), default=0)
        return round(max(360 * share**0.6, min(40 * len(names), 26 * len(names) + 140) + 60, 15 * lines + 60))

    def _paint(self, device: QPaintDevice, scale: float) -> None:
        content, colours = self._content, theme.LIGHT
        with QPainter(device) as painter:
            painter.scale(scale, scale)
            painter.fillRect(QRectF(0, 0, self.width, self.height), colours["paper"])
            painter.translate(self._margin, self._margin)
            self._write(painter, *self._title, "ink")
            painter.setFont(self._font)
            legend.paint_legend(painter, content.legend, self._inner, colours)
            painter.translate(0, self._legend_height + _GAP)
            if isinstance(content, BarGrid):
                _paint_grid(painter, content, self._body, self._camera)
            elif isinstance(content, Scoreboard):
                paint_scoreboard(painter, content, self._body, colours)
            else:
                _paint_chart(painter, content, self._body)
            painter.translate(0, self._body.height() + _GAP)
            self._write(painter, *self._caption, "faint")

    def _write(self, painter: QPainter, text: str, font: QFont, colour: str) -> None:
        height = self._height(text, font)
        painter.setFont(font)
        painter.setPen(theme.LIGHT[colour])
        painter.drawText(QRectF(0, 0, self._inner, 2 * height), _WRAPPED, text)
        painter.translate(0, height)

    def image(self, dpi: float = 0) -> QImage:
        dpi = dpi or self._style.dpi
        size = (self.size_mm / 25.4 * dpi).toSize()
        if size.width() * size.height() > _MOST_PIXELS:
            raise UserError(
                f"that is {size.width():,} by {size.height():,} pixels. Lower the resolution, or use SVG or PDF."
            )
        image = QImage(size, QImage.Format.Format_RGB32)
        image.fill(theme.LIGHT["paper"])
        self._paint(image, size.width() / self.width)
        image.setDotsPerMeterX(round(dpi / 0.0254))
        image.setDotsPerMeterY(round(dpi / 0.0254))
        return image

    def content(self) -> QImage | bytes:
        """What its file holds. A PNG is left as an image, for a worker to compress."""
        if self._style.format == "png":
            return self.image()
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        if self._style.format == "svg":
            from PySide6.QtSvg import QSvgGenerator

            svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
            svg.setOutputDevice(buffer)
            svg.setResolution(254)
            svg.setSize(QSize((self.size_mm * 10).toSize()))
            svg.setViewBox(QRectF(0, 0, self.width, self.height))
            svg.setTitle(self._figure.title)
            svg.setDescription(f"{NAME} {VERSION}")
            self._paint(svg, 1)
        else:
            pdf = QPdfWriter(buffer)
            pdf.setPageSize(
                QPageSize(self.size_mm, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch)
            )
            pdf.setPageMargins(QMarginsF())
            pdf.setTitle(self._figure.title)
            pdf.setCreator(f"{NAME} {VERSION}")
            self._paint(pdf, pdf.width() / self.width)
        return bytes(buffer.data().data())


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    if not image.save(buffer, "PNG"):  # type: ignore[call-overload]
        raise MemoryError
    return bytes(buffer.data().data())


def _with_names_wrapped(content: Chart | BarGrid | Scoreboard, width: float) -> Chart | BarGrid | Scoreboard:
    """In a narrow picture, long names would leave no room for their marks."""
    if not isinstance(content, Chart):
        return content
    names = (textwrap.fill(name, int(width / 19), max_lines=3, placeholder="…") for name in content.y.names)
    return replace(content, y=replace(content.y, names=tuple(names)))


def _paint_grid(painter: QPainter, grid: BarGrid, body: QRectF, camera: Camera) -> None:
    # The picture keeps the angle of view, but not the zoom, which would cut off the axis.
    whole = replace(camera, zoom=1, pan=(0, 0))
    scene = Scene(grid, grid.axis, whole, body, theme.LIGHT, QFontMetricsF(painter.font()).height())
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
