"""The paragraphs, pictures and tables of an ODT."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from gui.base import theme
from gui.export.odt.elements import add, add_text, length, root
from gui.export.odt.styles import name_of
from gui.export.picture import Picture, png_bytes
from gui.export.report_parts import (
    CAPTION,
    COMMAND,
    HEADING,
    NOTE,
    POINTS_A_MM,
    TEXT_WIDTH,
    Command,
    Display,
    Paragraph,
    Part,
    Style,
)
from gui.export.report_tables import SIDE_PADDING, TOP_PADDING, Table, indent_and_text, tables_of
from gui.export.report_type import width_of
from gui.figures.figure import Sheet

_PICTURE = Style("Figure", 8)
_TALLEST_PICTURE = 170 * POINTS_A_MM
"""This leaves room on US Letter for a heading, the title and the note."""
_RULES = {"HeaderCell": "faint", "Cell": "rule"}
"""The colour of the line under each style of cell."""


class Body:
    """The `document` that holds a report's parts, with the `styles` and the `pictures` that it refers to."""

    def __init__(self, parts: Sequence[Part]) -> None:
        self.document = root("office:document-content")
        self.styles: dict[str, Style] = {}
        self.pictures: dict[str, bytes] = {}
        self._automatic_styles = add(self.document, "office:automatic-styles")
        self._variants: dict[tuple[str, ...], str] = {}
        self._table_count = 0
        self._text = add(add(self.document, "office:body"), "office:text")
        self._add_fixed_styles()
        for part in parts:
            if isinstance(part, Paragraph):
                self._add_paragraph(part)
            elif isinstance(part, Command):
                self._add_command(part)
            else:
                self._add_display(part)

    def _add_fixed_styles(self) -> None:
        self._add_style("Row", "table-row", fo_keep_together="always")
        for name, colour in _RULES.items():
            self._add_style(
                name,
                "table-cell",
                fo_border_bottom=f"0.5pt solid {theme.LIGHT[colour].name()}",
                fo_padding_left=length(SIDE_PADDING),
                fo_padding_right=length(SIDE_PADDING),
                fo_padding_top=length(TOP_PADDING),
                fo_padding_bottom=length(TOP_PADDING),
            )

    def _add_style(self, name: str, family: str, **properties: str) -> Element:
        style = add(self._automatic_styles, "style:style", style_name=name, style_family=family)
        add(style, f"style:{family}-properties", **properties)
        return style

    def _named(self, style: Style) -> str:
        self.styles[style.name] = style
        return name_of(style)

    def _variant(
        self, style: Style, *, is_kept: bool, align: str = "start", points: float = 0, indent: float = 0
    ) -> str:
        """Return the name of a style that differs from a named one in these ways."""
        keeping = "always" if is_kept else "auto"
        size = length(points or style.points)
        key = (style.name, keeping, align, size, length(indent))
        if key not in self._variants:
            name = f"P{len(self._variants) + 1}"
            variant = self._add_style(
                name, "paragraph", fo_keep_with_next=keeping, fo_text_align=align, fo_margin_left=length(indent)
            )
            variant.set("style:parent-style-name", self._named(style))
            add(variant, "style:text-properties", fo_font_size=size)
            self._variants[key] = name
        return self._variants[key]

    def _add_paragraph(self, paragraph: Paragraph) -> None:
        style_name = self._named(paragraph.style)
        if paragraph.style is HEADING:
            element = add(self._text, "text:h", text_style_name=style_name, text_outline_level="1")
        else:
            element = add(self._text, "text:p", text_style_name=style_name)
        if paragraph.style.hanging:
            add_text(element, "•")
            add(element, "text:tab")
        add_text(element, paragraph.text)

    def _add_command(self, command: Command) -> None:
        style_name = self._variant(COMMAND, is_kept=True, points=command.style.points)
        for line in command.lines:
            add_text(add(self._text, "text:p", text_style_name=style_name), line)

    def _add_display(self, display: Display) -> None:
        self._add_caption(display)
        if isinstance(display.content, Sheet):
            tables = tables_of(display.content)
            for table in tables:
                if table is not tables[0]:
                    self._add_paragraph(Paragraph(f"{display.caption} (continued)", CAPTION))
                self._add_table(table, has_note=bool(display.note) and table is tables[-1])
        else:
            self._add_picture(display, display.content)
        if display.note:
            self._add_paragraph(Paragraph(display.note, NOTE))

    def _add_caption(self, display: Display) -> None:
        """Its number is a field, so that a word processor numbers the figures afresh when one is moved."""
        caption = add(self._text, "text:p", text_style_name=self._named(CAPTION))
        add_text(caption, f"{display.kind} ")
        add(caption, "text:sequence", text_name=display.kind, style_num_format="1").text = str(display.number)
        add_text(caption, f". {display.title}")

    def _add_picture(self, display: Display, picture: Picture) -> None:
        path = f"Pictures/figure-{display.number}.png"
        self.pictures[path] = png_bytes(picture.image())
        scale = min(TEXT_WIDTH / picture.width, _TALLEST_PICTURE / picture.height)
        style_name = self._variant(_PICTURE, is_kept=bool(display.note), align="center")
        frame = add(
            add(self._text, "text:p", text_style_name=style_name),
            "draw:frame",
            draw_name=f"Figure {display.number}",
            text_anchor_type="as-char",
            svg_width=length(picture.width * scale),
            svg_height=length(picture.height * scale),
        )
        add(frame, "draw:image", xlink_href=path, xlink_type="simple", xlink_show="embed", xlink_actuate="onLoad")
        add(frame, "svg:title").text = display.title

    def _add_table(self, table: Table, *, has_note: bool) -> None:
        self._table_count += 1
        name = f"Table{self._table_count}"
        # Word keeps rows together by their paragraphs, but LibreOffice only by the table's own style.
        self._add_style(
            name,
            "table",
            style_width=length(table.width),
            table_align="left",
            style_may_break_between_rows="false" if table.is_kept_whole else "true",
            fo_keep_with_next="always" if has_note and table.is_kept_whole else "auto",
        )
        element = add(self._text, "table:table", table_name=name, table_style_name=name)
        for index, width in enumerate(table.widths):
            self._add_style(f"{name}.{index}", "table-column", style_column_width=length(width))
            add(element, "table:table-column", table_style_name=f"{name}.{index}")
        header = add(element, "table:table-header-rows")
        self._add_row(header, table, table.headers, table.header_style, is_kept=True)
        for index, cells in enumerate(table.rows):
            self._add_row(element, table, cells, table.style, is_kept=table.keeps_with_next(index))

    def _add_row(self, parent: Element, table: Table, cells: Sequence[str], style: Style, *, is_kept: bool) -> None:
        row = add(parent, "table:table-row", table_style_name="Row")
        cell_style = "HeaderCell" if style.is_bold else "Cell"
        for cell, is_numeric in zip(cells, table.is_numeric, strict=True):
            spaces, text = indent_and_text(cell)
            align = "end" if is_numeric else "start"
            style_name = self._variant(style, is_kept=is_kept, align=align, indent=width_of(spaces, style))
            element = add(row, "table:table-cell", table_style_name=cell_style, office_value_type="string")
            add_text(add(element, "text:p", text_style_name=style_name), text)
