"""Reading mortality tables: a workbook beside its cells, a long text file beside a shorter one, and refusals."""

import os
import subprocess
import sys
import tempfile
import tracemalloc
from contextlib import suppress
from functools import partial
from pathlib import Path

from python_calamine import CalamineWorkbook

from core.base.errors import UserError
from core.mortality.reading.options import ReadOptions
from core.mortality.reading.reader import TableFile
from core.storage.folders import HOME_VARIABLE
from tests.benchmarks.timing import ROOT, Target, medians, seconds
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


def table_command(path, status):
    """Seconds for the whole command, which must end with this status."""
    environment = {**os.environ, HOME_VARIABLE: str(path.parent / "home")}
    command = [sys.executable, ROOT / "main.py", "table", path]

    def run():
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == status and (not status or "limit" in done.stderr), done.stderr

    return seconds(run)


def refusals(folder):
    small = folder / "small.csv"
    small.write_text(lines("age,qx", [f"{age},{q(age)}" for age in AGES]), encoding="utf-8")
    oversized = {
        "two million columns": ",".join(f"c{number}" for number in range(2_000_000)) + "\n1,0.1\n",
        "seven million rows": "age,qx\n" + "1,0.1\n" * 7_000_000,
    }
    for name, text in oversized.items():
        large = folder / "large.csv"
        large.write_bytes(text.encode())
        read, refused = medians(partial(table_command, small, 0), partial(table_command, large, 2), repeats=3)
        detail = f"{refused:.2f} s against {read:.2f} s"
        yield Target(f"refusing {name}, times reading a small file", refused / read, 6, False, detail)
        yield Target(f"refusing {name}, megabytes allocated", megabytes_to_refuse(large), 500, False, "at the peak")


def megabytes_to_refuse(path):
    tracemalloc.start()
    with suppress(UserError):
        TableFile.open(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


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

        yield from refusals(folder)
