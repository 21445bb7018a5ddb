"""The page, its footer and the named styles of an ODT."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from PySide6.QtGui import QPageSize

from gui.base import theme
from gui.export.odt.elements import add, add_text, length, root
from gui.export.paper import page_size
from gui.export.report_parts import FOOTER, MARGIN_MM, POINTS_A_MM, TEXT_WIDTH, Style
from gui.export.report_type import family_of

_FOOTER_GAP = 10


def name_of(style: Style) -> str:
    """Return the name by which the XML refers to a style. It can have no space."""
    return style.name.replace(" ", "_20_")


def styles_file(styles: Iterable[Style], footer: str) -> Element:
    document = root("office:document-styles")
    named = add(document, "office:styles")
    for style in (*styles, FOOTER):
        _add_style(named, style)
    _add_page_layout(add(document, "office:automatic-styles"))
    masters = add(document, "office:master-styles")
    page = add(masters, "style:master-page", style_name="Standard", style_page_layout_name="Page")
    _add_footer(page, footer)
    return document


def _add_style(parent: Element, style: Style) -> None:
    element = add(
        parent, "style:style", style_name=name_of(style), style_display_name=style.name, style_family="paragraph"
    )
    add(
        element,
        "style:paragraph-properties",
        fo_margin_top=length(style.above),
        fo_margin_bottom=length(style.below),
        fo_margin_left=length(style.hanging),
        fo_text_indent=length(-style.hanging),
        fo_keep_with_next="always" if style.keeps_with_next else "auto",
        fo_orphans="2",
        fo_widows="2",
    )
    # Another computer may lack this one's typefaces, but each has Courier New or a double of the same width.
    family = "Courier New" if style.is_fixed_width else family_of(style)
    add(
        element,
        "style:text-properties",
        fo_font_family=f"'{family}'",
        style_font_family_generic="modern" if style.is_fixed_width else "swiss",
        fo_font_size=length(style.points),
        fo_font_weight="bold" if style.is_bold else "normal",
        fo_color=theme.LIGHT[style.colour].name(),
    )


def _add_page_layout(parent: Element) -> None:
    paper = page_size().size(QPageSize.Unit.Millimeter) * POINTS_A_MM
    side_margin = length((paper.width() - TEXT_WIDTH) / 2)
    layout = add(parent, "style:page-layout", style_name="Page")
    add(
        layout,
        "style:page-layout-properties",
        fo_page_width=length(paper.width()),
        fo_page_height=length(paper.height()),
        fo_margin_top=length(MARGIN_MM * POINTS_A_MM),
        fo_margin_bottom=length(MARGIN_MM * POINTS_A_MM),
        fo_margin_left=side_margin,
        fo_margin_right=side_margin,
    )
    add(add(layout, "style:footer-style"), "style:header-footer-properties", fo_margin_top=length(_FOOTER_GAP))


def _add_footer(page: Element, footer: str) -> None:
    paragraph = add(add(page, "style:footer"), "text:p", text_style_name=name_of(FOOTER))
    add_text(paragraph, f"{footer}. Page ")
    add(paragraph, "text:page-number", text_select_page="current").tail = " of "
    add(paragraph, "text:page-count")
