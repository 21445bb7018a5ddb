"""What a report says first, how it falls on pages, and whether its command can be pasted."""

import json
import re
from dataclasses import replace

import pytest

from core import models
from core.storage.csv_export import stream_csv
from gui.export.exhibit import Exhibit
from gui.export.report import report_bytes
from gui.export.report_pages import height_of, pages_of
from gui.export.report_parts import TEXT_WIDTH, Display, Paragraph
from gui.export.report_tables import tables_of
from gui.export.report_text import report_of
from gui.figures.figure import Figure, Sheet
from tests.core.cli.real_shells import INSTALLED, words_received
from tests.gui.export.exhibits import attribute, odt_paragraphs, odt_xml, pdf_pages, run

pytestmark = pytest.mark.usefixtures("qapp")

WORDY = (
    "consultation --sex female --age 58 --smoker yes --stop-smoking --country 'United Kingdom' --systolic 165"
    " --pressure-drugs 2 --statin atorvastatin-20 --ten-year-risk 0.2 --score-name '<b>fifty, & $own</b> 10%'"
)
MARKUP = "<b>a & b</b>  \U0001f600"


def with_sheet(sheet):
    return Exhibit(title="A title", figures=[Figure("a", MARKUP, sheet)], numbers={}, caption="", answer=[MARKUP])


def long_and_wide():
    headers = [f"Column {column}" for column in range(18)]
    return Sheet(headers, [[f"row-{row}", *(f"{row}.{column:07}" for column in range(1, 18))] for row in range(70)])


@pytest.fixture
def with_costs(tmp_path):
    spec = models.load("screening").inputs.specs()["parameters"]
    rows = [{**row, "value": 100.0} if row["value"] is None else row for row in spec.published({})]
    with (tmp_path / "costs.csv").open("wb") as stream:
        stream_csv(stream, spec.as_columns(rows))
    return run(f"screening --parameters '{tmp_path / 'costs.csv'}'")[1]


def test_screening_has_its_icers_on_the_first_page_and_only_vectors(with_costs):
    pdf = report_bytes(with_costs, ".pdf")
    assert b"/Subtype /Image" not in pdf
    first, *others = pdf_pages(pdf)
    assert "Table 1. Incremental cost-effectiveness ratios" in first
    assert "QALYs gained, against no screening" in first + others[0]


@pytest.mark.parametrize("name", models.TITLES)
def test_results_lead_and_every_figure_is_numbered(name):
    result, exhibit = run(name)
    assert set(exhibit.main_numbers) <= {figure.name for figure in exhibit.figures}
    parts = report_of(exhibit).parts
    texts = [part.text for part in parts if isinstance(part, Paragraph)]
    order = [result.answer.lead, *exhibit.caveats, "Main results", "Inputs", "Method and sources", "To reproduce it"]
    assert [text for text in texts if text in order] == order
    displays = [part for part in parts if isinstance(part, Display)]
    assert {figure.title for figure in exhibit.figures if not figure.is_empty} <= {each.title for each in displays}
    for kind in ("Figure", "Table"):
        numbers = [each.number for each in displays if each.kind == kind]
        assert numbers == list(range(1, len(numbers) + 1))


@pytest.mark.parametrize("height", [400, 660, 710])
def test_no_page_overflows_or_parts_a_title_from_what_it_names(with_costs, height):
    pages = pages_of(report_of(with_costs), height)
    assert max(map(height_of, pages)) <= height + 1e-6
    assert [page for page in pages if page[-1].keeps_with_next] == []


def test_a_long_and_wide_table_loses_no_cell_and_repeats_its_headers():
    sheet = long_and_wide()
    assert max(table.width for table in tables_of(sheet)) <= TEXT_WIDTH + 1e-6
    pages = pdf_pages(report_bytes(with_sheet(sheet), ".pdf"))
    assert {cell for row in sheet.rows for cell in row} <= set(" ".join(pages).split())
    assert [page for page in pages[1:] if "(continued)" not in page or "Column" not in page] == []


def test_the_tables_of_an_odt_fit_its_page():
    odt = report_bytes(with_sheet(long_and_wide()), ".odt")

    def points(element, name):
        return float(attribute(element, name).removesuffix("pt"))

    page = odt_xml(odt, "styles.xml").find(".//{*}page-layout-properties")
    room = points(page, "page-width") - points(page, "margin-left") - points(page, "margin-right")
    content = odt_xml(odt)
    styles = {attribute(style, "name"): style[0] for style in content.iterfind(".//{*}style")}
    widths = []
    for table in content.iterfind(".//{*}table"):
        names = [attribute(column, "style-name") for column in table.iterfind("{*}table-column")]
        widths.append(sum(points(styles[name], "column-width") for name in names))
    assert (round(room / 72 * 25.4), len(widths) > 1) == (165, True)
    assert 0.8 * room < max(widths) < room + 0.1


def test_a_users_text_stays_text():
    exhibit = with_sheet(Sheet(["Name", "Note"], [[f"{MARKUP}!", "bell\a"]]))
    paragraphs = odt_paragraphs(report_bytes(exhibit, ".odt"))
    assert {MARKUP, f"Table 1. {MARKUP}", f"{MARKUP}!", "bell\ufffd"} <= set(paragraphs)
    assert pdf_pages(report_bytes(exhibit, ".pdf"))[0].count("<b>a & b</b>") == 3


@pytest.mark.parametrize("suffix", [".odt", ".pdf"])
@pytest.mark.parametrize("shell", INSTALLED)
def test_the_command_copied_from_a_report_gives_the_same_result(shell, suffix, command, tmp_path):
    result, exhibit = run(WORDY)
    report = report_bytes(replace(exhibit, figures=[]), suffix)
    text = "\n".join(pdf_pages(report) if suffix == ".pdf" else odt_paragraphs(report))
    copied = re.search(rf"In {shell.name}:\n((?:.* [\\^`]\n)+.*)", text)[1]
    (words,) = words_received(shell, copied, tmp_path)
    again = json.loads(command(*words)[1])
    assert again["inputs"] == json.loads(json.dumps(result.inputs.plain()))
    assert again["together"] == json.loads(json.dumps(result.to_json()["together"]))


def test_a_name_that_is_wider_than_the_page_stays_on_its_line():
    flag = f"--trial {'long-name' * 20}.csv"
    exhibit = replace(with_sheet(Sheet([], [])), how_to_repeat=[f"lifegain run projection {flag}"])
    assert pdf_pages(report_bytes(exhibit, ".pdf"))[0].splitlines().count(flag) == 3
