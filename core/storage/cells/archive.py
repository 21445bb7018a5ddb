"""Checking an xlsx, xlsb or ods archive against the limits, and mending what calamine would misread in it."""

import io
import re
import zipfile
from collections.abc import Iterator

from core.storage.cells import ods, xlsb, xlsx
from core.storage.cells.limits import check_unpacked_size
from core.storage.cells.markup import attribute, tags
from core.storage.cells.survey import Survey

_ODS_CONTENT = "content.xml"
_XLSX_STRINGS = "sharedstrings.xml"
_IN_SHEETS_FOLDER = re.compile(r"(?i)worksheets[/\\][^/\\]+\.(xml|bin)$")


def checked_and_mended(content: bytes, survey: Survey | None = None) -> bytes:
    """The archive as calamine should get it. Raises UserError if it is past a limit."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        mended = dict(_mended_members(archive, survey or Survey()))
        return _repacked(archive, mended) if mended else content


def _mended_members(archive: zipfile.ZipFile, survey: Survey) -> Iterator[tuple[str, bytes]]:
    """The path and the new content of each member that needs mending."""
    sheet_names = _sheet_names(archive)
    for path in archive.namelist():
        file_name = _file_name(path)
        is_sheet = file_name in sheet_names or _IN_SHEETS_FOLDER.search(path)
        if path.lower() == _ODS_CONTENT:
            member = archive.read(path)
            mended = ods.mended_content(member, survey)
        elif file_name == _XLSX_STRINGS:
            member = archive.read(path)
            mended = xlsx.mended_strings(member)
        elif is_sheet:
            member = archive.read(path)
            mended_sheet = xlsb.mended_sheet if file_name.endswith(".bin") else xlsx.mended_sheet
            mended = mended_sheet(member, sheet_names.get(file_name, file_name), survey)
        else:
            continue
        if mended != member:
            yield path, mended


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each sheet of an xlsx or xlsb workbook, by the name of its file."""
    paths = {_file_name(path): path for path in archive.namelist()}
    names = {}
    for workbook, names_in in (("workbook.xml", xlsx.sheet_names), ("workbook.bin", xlsb.sheet_names)):
        relationships = f"{workbook}.rels"
        if workbook not in paths or relationships not in paths:
            continue
        names_by_identifier = names_in(archive.read(paths[workbook]))
        for tag in tags(archive.read(paths[relationships]), b"Relationship"):
            if name := names_by_identifier.get(attribute(tag, b"Id")):
                names[_file_name(attribute(tag, b"Target"))] = name
    return names


def _file_name(path: str) -> str:
    """The last part of a path in the archive. Writers differ in their slashes and their capitals."""
    return path.replace("\\", "/").rpartition("/")[2].lower()


def _repacked(archive: zipfile.ZipFile, mended: dict[str, bytes]) -> bytes:
    """A copy of the archive with these members replaced. Each is taken out of `mended`, which frees its memory."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for name in archive.namelist():
            member = mended.pop(name) if name in mended else archive.read(name)
            copy.writestr(name, member)
    return stream.getvalue()
