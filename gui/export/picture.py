"""A figure as a picture: on white, with title, legend and caption, whatever the window's size and theme."""

from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter

from gui.base import theme
from gui.figures import legend
from gui.figures.chart_view import ChartView
from gui.figures.figure import BarGrid, Chart, Figure, Scoreboard
from gui.figures.grid.labels import paint_labels
from gui.figures.grid.painted import paint_scene
from gui.figures.grid.scene import Camera, Scene
from gui.figures.scoreboard import paint_scoreboard

# Lengths are in 96ths of an inch, so a picture is 7.5 inches wide.
_WIDTH, _MARGIN, _GAP = 720, 20, 8
_INNER = _WIDTH - 2 * _MARGIN
_WRAPPED = Qt.AlignmentFlag.AlignLeft | Qt.TextFlag.TextWordWrap


def draw_picture(figure: Figure, caption: str, dpi: int, camera: Camera | None = None) -> QImage:
    title, content, caption = figure.title, figure.content, f"{figure.note}\n{caption}".strip()
    assert isinstance(content, Chart | BarGrid | Scoreboard)
    scale, colours = dpi / 96, theme.LIGHT
    title_font, font, caption_font = (
        theme.print_font(17, bold=True),
        theme.print_font(12),
        theme.print_font(10),
    )
    title_height, caption_height = _height(title, title_font), _height(caption, caption_font)
    legend_height = legend.lay_out(content.legend, font, _INNER)[1]
    body = QRectF(
        0,
        0,
        _INNER,
        460
        if isinstance(content, BarGrid)
        else 40 + 62 * len(content.names)
        if isinstance(content, Scoreboard)
        else max(360, min(40 * len(content.y.names), 26 * len(content.y.names) + 140) + 60),
    )
    height = 2 * _MARGIN + title_height + legend_height + body.height() + caption_height + 3 * _GAP

    image = QImage(round(_WIDTH * scale), round(height * scale), QImage.Format.Format_RGB32)
    image.fill(colours["paper"])
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        painter.translate(_MARGIN, _MARGIN)
        painter.setFont(title_font)
        painter.setPen(colours["ink"])
        painter.drawText(QRectF(0, 0, _INNER, title_height + _GAP), _WRAPPED, title)
        painter.translate(0, title_height + _GAP)
        painter.setFont(font)
        legend.paint_legend(painter, content.legend, _INNER, colours)
        painter.translate(0, legend_height + _GAP)
        if isinstance(content, BarGrid):
            _paint_grid(painter, content, body, camera or Camera())
        elif isinstance(content, Scoreboard):
            paint_scoreboard(painter, content, body, colours)
        else:
            _paint_chart(painter, content, body, scale)
        painter.translate(0, body.height() + _GAP)
        painter.setFont(caption_font)
        painter.setPen(colours["faint"])
        painter.drawText(QRectF(0, 0, _INNER, caption_height + _MARGIN), _WRAPPED, caption)
    image.setDotsPerMeterX(round(dpi / 0.0254))
    image.setDotsPerMeterY(round(dpi / 0.0254))
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    if not image.save(buffer, "PNG"):  # type: ignore[call-overload]
        raise MemoryError
    return bytes(buffer.data().data())


def _height(text: str, font: QFont) -> float:
    return QFontMetricsF(font).boundingRect(QRectF(0, 0, _INNER, 0), _WRAPPED, text).height()


def _paint_grid(painter: QPainter, grid: BarGrid, body: QRectF, camera: Camera) -> None:
    # The picture keeps the angle of view, but not the zoom, which would cut off the axis.
    whole = Camera(camera.azimuth, camera.elevation)
    scene = Scene(grid, grid.axis, whole, body, theme.LIGHT, QFontMetricsF(painter.font()).height())
    paint_scene(painter, scene)
    paint_labels(painter, scene)


def _paint_chart(painter: QPainter, chart: Chart, body: QRectF, scale: float) -> None:
    view = ChartView(print_font=painter.font(), print_scale=scale)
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
    view.deleteLater()
