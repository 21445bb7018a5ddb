"""The zip file that an ODT is."""

import io
import zipfile
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from core.base.about import NAME, VERSION
from gui.export.odt.body import Body
from gui.export.odt.elements import add, root, xml_of
from gui.export.odt.styles import styles_file
from gui.export.report_parts import Report

_MEDIA_TYPE = "application/vnd.oasis.opendocument.text"


def odt_of(report: Report) -> bytes:
    """Return the report as an ODT file. Call it on the GUI thread, since it draws."""
    body = Body(report.parts)
    members = {
        "content.xml": xml_of(body.document),
        "styles.xml": xml_of(styles_file(body.styles.values(), report.footer)),
        "meta.xml": xml_of(_properties(report.title)),
        **body.pictures,
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as package:
        # The standard wants this first, and not compressed.
        package.writestr("mimetype", _MEDIA_TYPE, zipfile.ZIP_STORED)
        for name, content in members.items():
            package.writestr(name, content)
        package.writestr("META-INF/manifest.xml", xml_of(_manifest(members)))
    return stream.getvalue()


def _properties(title: str) -> Element:
    document = root("office:document-meta")
    properties = add(document, "office:meta")
    add(properties, "dc:title").text = f"{NAME}: {title}"
    add(properties, "meta:generator").text = f"{NAME}/{VERSION}"
    return document


def _manifest(names: Iterable[str]) -> Element:
    manifest = root("manifest:manifest")
    add(manifest, "manifest:file-entry", manifest_full_path="/", manifest_media_type=_MEDIA_TYPE)
    for name in names:
        media_type = "image/png" if name.endswith(".png") else "text/xml"
        add(manifest, "manifest:file-entry", manifest_full_path=name, manifest_media_type=media_type)
    return manifest
