"""Invented workbooks in each format, from sheets that are dicts of values by row and column."""

import io
import zipfile
from itertools import groupby
from struct import pack
from xml.sax.saxutils import escape

from core.storage.cells.compound_file import holding
from core.storage.cells.sheet import column_letters

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cells_of(rows, top=0, left=0):
    return {(top + row, left + column): value for row, line in enumerate(rows) for column, value in enumerate(line)}


def by_row(cells):
    """Each row's number, with the column and the value of each of its cells."""
    for row, places in groupby(sorted(cells), key=lambda place: place[0]):
        yield row, [(column, cells[row, column]) for _, column in places]


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in members.items():
            archive.writestr(path, content)
    return stream.getvalue()


def office_archive(suffix, workbook, sheets):
    paths = [f"worksheets/sheet{number}.{suffix}" for number in range(len(sheets))]
    links = "".join(
        f'<Relationship Id="r{number}" Type="{LINKS}/worksheet" Target="{path}"/>' for number, path in enumerate(paths)
    )
    root = f'<Relationship Id="r" Type="{LINKS}/officeDocument" Target="xl/workbook.{suffix}"/>'
    members = {
        "_rels/.rels": f"<Relationships>{root}</Relationships>",
        f"xl/workbook.{suffix}": workbook,
        f"xl/_rels/workbook.{suffix}.rels": f"<Relationships>{links}</Relationships>",
    }
    return zipped(members | {f"xl/{path}": sheet for path, sheet in zip(paths, sheets, strict=True)})


def xlsx(sheets, rewritten=str):
    """`rewritten` changes each sheet's XML, which declares no extent."""

    def cell(row, column, value):
        address = f"{column_letters(column)}{row + 1}"
        if isinstance(value, str):
            return f'<c r="{address}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f'<c r="{address}" t="n"><v>{value!r}</v></c>'

    def sheet(cells):
        rows = [f'<row r="{row + 1}">{"".join(cell(row, *one) for one in line)}</row>' for row, line in by_row(cells)]
        return rewritten(f'<worksheet xmlns="{MAIN}"><sheetData>{"".join(rows)}</sheetData></worksheet>')

    listed = "".join(f'<sheet name="{escape(name)}" sheetId="1" r:id="r{n}"/>' for n, name in enumerate(sheets))
    workbook = f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}"><sheets>{listed}</sheets></workbook>'
    return office_archive("xml", workbook, [sheet(cells) for cells in sheets.values()])


def xlsb(sheets):
    def number(value):
        return bytes([value]) if value < 128 else bytes([value % 128 + 128]) + number(value // 128)

    def record(kind, body=b""):
        return number(kind) + number(len(body)) + body

    def text(value):
        return pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        if isinstance(value, str):
            return record(6, pack("<II", column, 0) + text(value))
        return record(5, pack("<IId", column, 0, value))

    def sheet(cells):
        records = [record(129), record(148, bytes(16)), record(145)]
        for row, line in by_row(cells):
            records += [record(0, pack("<I13x", row)), *(cell(*one) for one in line)]
        return b"".join([*records, record(146), record(130)])

    listed = [record(156, pack("<II", 0, n) + text(f"r{n}") + text(name)) for n, name in enumerate(sheets)]
    workbook = b"".join([record(131), record(143), *listed, record(144), record(132)])
    return office_archive("bin", workbook, [sheet(cells) for cells in sheets.values()])


def xls_record(kind, body=b""):
    return pack("<HH", kind, len(body)) + body


def xls(sheets, first_records=b""):
    """Text is written as a formula's result, and every sheet declares the largest extent."""

    def begin(part):
        return xls_record(0x0809, pack("<HH12x", 0x0600, part))

    def cell(row, column, value):
        place = pack("<3H", row, column, 0)
        if not isinstance(value, str):
            return xls_record(0x0203, place + pack("<d", value))
        formula = xls_record(0x0006, place + pack("<6xH6xHBH", 0xFFFF, 3, 0x1E, 1))
        return formula + xls_record(0x0207, pack("<HB", len(value), 1) + value.encode("utf-16-le"))

    def sheet(cells):
        extent = xls_record(0x0200, pack("<IIHH2x", 0, 65536, 0, 256))
        records = [cell(*place, cells[place]) for place in sorted(cells)]
        return b"".join([begin(0x10), extent, *records, xls_record(0x000A)])

    def first_part(starts):
        listed = [
            xls_record(0x0085, pack("<IHBB", start, 0, len(name), 1) + name.encode("utf-16-le"))
            for name, start in zip(sheets, starts, strict=True)
        ]
        return b"".join([begin(0x05), first_records, *listed, xls_record(0x000A)])

    parts = [sheet(cells) for cells in sheets.values()]
    first_length = len(first_part([0] * len(parts)))
    starts = [first_length + sum(map(len, parts[:index])) for index in range(len(parts))]
    return holding("Workbook", first_part(starts) + b"".join(parts))


def ods_cell(value=None, repeats=1):
    start = f'<table:table-cell table:number-columns-repeated="{repeats}"'
    if value is None:
        return f"{start}/>" if repeats else ""
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value!r}"'
    return f"{start} office:value-type={kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>' if repeats else ""


def ods(sheets, last_rows=""):
    """Blanks are repeated to the sheet's edge, as LibreOffice writes them. `last_rows` is XML to follow the cells."""

    def sheet(name, cells):
        rows = []
        next_row = 0
        for row, line in by_row(cells):
            written = []
            next_column = 0
            for column, value in line:
                written += [ods_cell(repeats=column - next_column), ods_cell(value)]
                next_column = column + 1
            written.append(ods_cell(repeats=16384 - next_column))
            rows += [ods_row(ods_cell(repeats=16384), row - next_row), ods_row("".join(written))]
            next_row = row + 1
        rows.append(last_rows or ods_row(ods_cell(repeats=16384), 1048576 - next_row))
        return f'<table:table table:name="{escape(name)}">{"".join(rows)}</table:table>'

    tables = "".join(sheet(name, cells) for name, cells in sheets.items())
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f"<office:document-content>{body}</office:document-content>",
    }
    return zipped(members)
