"""Sharing a report's strips among pages, and painting those on paper or in a PDF."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPainter

from gui.export.report_parts import FOOTER, MARGIN_MM, TEXT_WIDTH, Report
from gui.export.report_strips import Strip, strips_of
from gui.export.report_type import draw_line, line_height, width_of, wrapped

_SIDE_MARGIN_MM = 22.5
"""On A4 this leaves just the text's width. On other paper the whole page is scaled to suit."""
_FOOTER_ROOM = 20
_ROOM_FOR_PAGE_NUMBER = 80
_SMALLEST_SHARE = 0.8
"""How far a picture is shrunk to save a page. Its type is then still about 7 points."""

Page = list[Strip]


def paint_pages(report: Report, device: QPagedPaintDevice) -> bool:
    """Paint the report on a printer or a PDF. Return False if the device could not be painted on."""
    margins = QMarginsF(_SIDE_MARGIN_MM, MARGIN_MM, _SIDE_MARGIN_MM, MARGIN_MM)
    device.setPageMargins(margins, QPageLayout.Unit.Millimeter)
    painter = QPainter()
    if not painter.begin(device):
        return False
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
    scale = device.width() / TEXT_WIDTH
    height = device.height() / scale
    painter.scale(scale, scale)
    pages = pages_of(report, height - _FOOTER_ROOM)
    for number, page in enumerate(pages, 1):
        if number > 1:
            device.newPage()
        for top, strip in zip(_tops(page), page, strict=True):
            painter.save()
            painter.translate(0, top)
            strip.paint(painter)
            painter.restore()
        _paint_footer(painter, report.footer, f"Page {number} of {len(pages)}", height - line_height(FOOTER))
    return painter.end()


def pages_of(report: Report, height: float) -> list[Page]:
    """Return the strips of each page. Those that belong together are parted only if no page could hold them."""
    pages: list[Page] = [[]]
    for group in _groups([strip for part in report.parts for strip in strips_of(part)]):
        if fitted := _fitted(pages[-1], group, height, _SMALLEST_SHARE):
            pages[-1] += fitted
        elif fitted := _fitted([], [*group[0].carried_over, *group], height, smallest_share=0):
            pages.append(fitted)
        else:
            _run_on(pages, group, height)
    return pages


def height_of(page: Sequence[Strip]) -> float:
    return _tops(page)[-1] + page[-1].height


def _groups(strips: Sequence[Strip]) -> Iterator[list[Strip]]:
    """Yield each run of strips that should be on one page."""
    group = []
    for strip in strips:
        group.append(strip)
        if not strip.keeps_with_next:
            yield group
            group = []
    if group:
        yield group


def _fitted(page: Page, group: list[Strip], height: float, smallest_share: float) -> list[Strip]:
    """Return the group as it fits at the end of the page, with its picture shrunk if need be, or else nothing."""
    excess = height_of([*page, *group]) - height
    if excess <= 0:
        return group
    for index, strip in enumerate(group):
        share = 1 - excess / strip.height
        if strip.can_shrink and share > smallest_share:
            return [*group[:index], _shrunk(strip, share), *group[index + 1 :]]
    return []


def _run_on(pages: list[Page], group: list[Strip], height: float) -> None:
    """Add a group that is taller than a page. It starts a new one, so that its heading stays with it."""
    if pages[-1]:
        pages.append(list(group[0].carried_over))
    for strip in group:
        if height_of([*pages[-1], strip]) > height:
            pages.append(list(strip.carried_over))
        pages[-1].append(strip)


def _shrunk(strip: Strip, share: float) -> Strip:
    def paint(painter: QPainter) -> None:
        painter.translate(TEXT_WIDTH * (1 - share) / 2, 0)
        painter.scale(share, share)
        strip.paint(painter)

    return replace(strip, height=strip.height * share, paint=paint)


def _tops(page: Sequence[Strip]) -> list[float]:
    """Return how far down the page each strip starts. Between two, the larger of their margins is left."""
    tops = [0.0]
    for earlier, strip in pairwise(page):
        tops.append(tops[-1] + earlier.height + max(earlier.below, strip.above))
    return tops


def _paint_footer(painter: QPainter, title: str, page_number: str, top: float) -> None:
    first_line, *rest = wrapped(title, FOOTER, TEXT_WIDTH - _ROOM_FOR_PAGE_NUMBER)
    draw_line(painter, 0, top, f"{first_line}…" if rest else first_line, FOOTER)
    draw_line(painter, TEXT_WIDTH - width_of(page_number, FOOTER), top, page_number, FOOTER)
