"""Reading mortality tables: a workbook beside loading its cells, and a long text file beside a shorter one."""

import sys
import tempfile
from pathlib import Path

from python_calamine import CalamineWorkbook

from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from tests.benchmarks.timing import Target, medians, seconds
from tests.conftest import SAMPLES
from tests.core.mortality.made_up import AGES, ex, lines, lx, m, q, write_xlsx


def invented_workbook(path):
    """The shape of the ONS workbook: a sheet for each of 42 periods, with the sexes side by side."""

    def half(age, sex):
        alive, risk = lx(age, sex), q(age, sex)
        return [age, round(m(age, sex), 6), round(risk, 6), round(alive, 1), round(alive * risk, 1), ex(age, sex)]

    header = ["age", "mx", "qx", "lx", "dx", "ex"]
    body = [["Males", *[""] * 6, "Females"], [*header, "", *header]]
    body += [[*half(age, "male"), "", *half(age, "female")] for age in AGES]
    periods = [f"{year}-{year + 2}" for year in range(2021, 1979, -1)]
    write_xlsx(path, {period: [[f"Life tables, Nowhere, {period}"], *body] for period in periods})
    return path


def invented_text():
    """The shape of the HMD file: 90 years, one beneath another, in columns set apart by spaces."""
    rows = [
        f"{age:12}{m(age):13.5f}{q(age):9.5f}  0.50{lx(age):8.0f}{lx(age) * q(age):8.0f}"
        f"{lx(age + 1):8.0f}{lx(age) * ex(age):9.0f}{ex(age):7.2f}"
        for age in range(111)
    ]
    header = "  Year          Age         mx       qx    ax      lx      dx      Lx       Tx     ex"
    years = [f"  {year}{row}" for year in range(1933, 2023) for row in rows]
    return lines("Nowhere, Life tables (period 1x1), Males", "", header, years)


def ten_times(text):
    """The same rows for ten countries, since ten times the years would reach back to before records began."""
    title, blank, header, *rows = text.splitlines()
    countries = [f"{letter * 3}{row}" for letter in "ABCDEFGHIJ" for row in rows if row.strip()]
    return lines(title, blank, f"Country{header}", countries)


def forget():
    """Empty the reader's caches, so that every round meets its file for the first time."""
    for name, module in list(sys.modules.items()):
        if name.startswith(("core.mortality", "core.storage.cells")):
            for member in vars(module).values():
                if hasattr(member, "cache_clear"):
                    member.cache_clear()


def reading(path, *select):
    forget()
    return seconds(lambda: TableFile.open(path).read(ReadOptions(select=select)))


def load_cells(path):
    book = CalamineWorkbook.from_path(path)
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def targets():
    origin = "published" if SAMPLES else "invented"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        book = SAMPLES / "ons-uk-1980-2023.xlsx" if SAMPLES else invented_workbook(folder / "book.xlsx")
        bare, read = medians(lambda: seconds(lambda: load_cells(book)), lambda: reading(book), repeats=15)
        detail = f"{read * 1000:.0f} ms against {bare * 1000:.0f} ms, {origin} file"
        yield Target("reading a workbook, times loading its cells", read / bare, 3, False, detail)

        text = (SAMPLES / "hmd-usa-mltper_1x1.txt").read_text(encoding="utf-8") if SAMPLES else invented_text()
        short, long = folder / "short.txt", folder / "long.txt"
        short.write_text(text, encoding="utf-8")
        long.write_text(ten_times(text), encoding="utf-8")
        once, tenfold = medians(lambda: reading(short), lambda: reading(long, "AAA"))
        detail = f"{tenfold:.2f} s against {once:.2f} s, {origin} file"
        yield Target("reading ten times the text, times as long", tenfold / once, 12, False, detail)
