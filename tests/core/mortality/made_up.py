"""An invented life table, for writing small files in publishers' layouts."""

import math
import zipfile
from functools import cache
from xml.sax.saxutils import escape

from core.storage.cells.sheet import column_letters

AGES = range(101)
FIVES = [0, 1, *range(5, 90, 5)]


def m(age, sex="male", year=2020):
    level = (1 if sex == "male" else 0.62) * 0.98 ** (year - 2020)
    return level * (0.0002 + 0.004 * (age == 0) + 0.000028 * math.exp(0.096 * age))


def q(age, sex="male", year=2020):
    return 1 - math.exp(-m(age, sex, year))


@cache
def lx(age, sex="male"):
    return 100_000 * math.exp(-sum(m(younger, sex) for younger in range(age)))


def ex(age, sex="male"):
    return sum(lx(older, sex) for older in range(age, 115)) / lx(age, sex) - 0.5


def band_end(start):
    return {0: 1, 1: 5}.get(start, start + 5)


def nq(start, sex="male"):
    return 1 - lx(band_end(start), sex) / lx(start, sex)


def nm(start, sex="male"):
    return -math.log(1 - nq(start, sex)) / (band_end(start) - start)


def band(start):
    return "<1" if start == 0 else f"{start}-{band_end(start) - 1}"


def lines(*parts):
    """Text from lines, and lists of lines."""
    return "".join(f"{line}\n" for part in parts for line in ([part] if isinstance(part, str) else part))


def write_xlsx(path, sheets, hidden=()):
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def cell(row, column, value):
        place = f"{column_letters(column)}{row}"
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        return f'<c r="{place}"><v>{value!r}</v></c>'

    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as book:
        states = {name: "hidden" if name in hidden else "visible" for name in sheets}
        listed = "".join(
            f'<sheet name="{name}" sheetId="{n}" state="{states[name]}" r:id="r{n}"/>'
            for n, name in enumerate(sheets, 1)
        )
        book.writestr(
            "xl/workbook.xml", f'<workbook xmlns="{main}" xmlns:r="{links}"><sheets>{listed}</sheets></workbook>'
        )
        targets = "".join(
            f'<Relationship Id="r{n}" Type="{links}/worksheet" Target="worksheets/sheet{n}.xml"/>'
            for n in range(1, len(sheets) + 1)
        )
        book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{targets}</Relationships>")
        root = f'<Relationship Id="r1" Type="{links}/officeDocument" Target="xl/workbook.xml"/>'
        book.writestr("_rels/.rels", f"<Relationships>{root}</Relationships>")
        for n, rows in enumerate(sheets.values(), 1):
            data = "".join(
                f'<row r="{r}">{"".join(cell(r, c, value) for c, value in enumerate(row))}</row>'
                for r, row in enumerate(rows, 1)
            )
            extent = f'<dimension ref="A1:{column_letters(max(map(len, rows), default=1) - 1)}{len(rows)}"/>'
            book.writestr(
                f"xl/worksheets/sheet{n}.xml",
                f'<worksheet xmlns="{main}">{extent}<sheetData>{data}</sheetData></worksheet>',
            )
