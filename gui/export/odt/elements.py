"""Building OpenDocument's XML."""

import re
from xml.etree.ElementTree import Element, SubElement, tostring

VERSION = "1.2"
_OASIS = "urn:oasis:names:tc:opendocument:xmlns"
_NAMESPACES = {
    "office": f"{_OASIS}:office:1.0",
    "style": f"{_OASIS}:style:1.0",
    "text": f"{_OASIS}:text:1.0",
    "table": f"{_OASIS}:table:1.0",
    "draw": f"{_OASIS}:drawing:1.0",
    "meta": f"{_OASIS}:meta:1.0",
    "manifest": f"{_OASIS}:manifest:1.0",
    "fo": f"{_OASIS}:xsl-fo-compatible:1.0",
    "svg": f"{_OASIS}:svg-compatible:1.0",
    "xlink": "http://www.w3.org/1999/xlink",
    "dc": "http://purl.org/dc/elements/1.1/",
}
_NOT_ALLOWED_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A reader drops these unless each is written as an element.
_WHITE_SPACE = re.compile(r"(\n|^ +| {2,})")


def root(tag: str) -> Element:
    """Return the outermost element of one of the package's files."""
    prefix, _, _ = tag.partition(":")
    namespaces = {f"xmlns:{name}": address for name, address in _NAMESPACES.items()}
    return Element(tag, {**namespaces, f"{prefix}:version": VERSION})


def add(parent: Element, tag: str, **attributes: str) -> Element:
    """Add an element and return it. An attribute such as `fo:font-size` is given as `fo_font_size`."""
    spelled = {name.replace("_", ":", 1).replace("_", "-"): value for name, value in attributes.items()}
    return SubElement(parent, tag, spelled)


def add_text(paragraph: Element, text: str) -> None:
    """Add text to the end of a paragraph, with its indent and its line breaks."""
    for piece in _WHITE_SPACE.split(text):
        if piece == "\n":
            add(paragraph, "text:line-break")
        elif piece and not piece.strip(" "):
            add(paragraph, "text:s", text_c=str(len(piece)))
        elif len(paragraph):
            paragraph[-1].tail = (paragraph[-1].tail or "") + piece
        else:
            paragraph.text = (paragraph.text or "") + piece


def length(points: float) -> str:
    return f"{points:.2f}pt"


def xml_of(element: Element) -> bytes:
    text = _NOT_ALLOWED_IN_XML.sub("\ufffd", tostring(element, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}'.encode()
