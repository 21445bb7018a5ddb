"""Every figure at one column's width: its SVG as another program draws it, and its size."""

import re
import shutil
import subprocess
import sys
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage
from scipy import ndimage

from core import models
from core.base.work import map_on_threads, no_progress
from core.frame.picture_style import PictureStyle
from core.models.preferences.responses import CHANCES
from core.models.screening.inputs import ScreeningInputs
from core.mortality.bundled import country_table
from gui.export.files import pictured
from gui.export.picture import Picture
from gui.export.picture_dialog import PictureDialog, usual_style
from gui.figures.figure import Sheet
from gui.tabs import tab_class
from gui.tabs.mortality.comparison import Comparison
from tests.gui.conftest import choose_style

pytestmark = pytest.mark.usefixtures("qapp")
needs_rsvg = pytest.mark.skipif(
    sys.platform != "linux" and not shutil.which("rsvg-convert"), reason="rsvg-convert is a Linux package"
)

DPI = 150
MOST_STRAY_PIXELS = 25


def screening_inputs():
    parameters = ScreeningInputs().rows("parameters")
    costed = tuple({**row, "value": 50.0} if row["parameter"].startswith("cost.") else row for row in parameters)
    return {"parameters": costed, "draws": 40, "threshold": 20_000}


def preferences_inputs():
    person = {"age": 50, "sex": "male", "prior_event": None, "equivalent_years": None}
    answers = [{"chance_percent": chance, "choice": choice} for chance in CHANCES for choice in ("certain", "chance")]
    return {"responses": tuple({**person, **answer} for answer in answers)}


FILLING_INPUTS = {
    "screening": screening_inputs,
    "projection": lambda: {"experiment": True, "background": "fitted", "years": 2, "simulations": 2, "resamples": 100},
    "preferences": preferences_inputs,
}
"""For each model whose defaults leave a figure empty, inputs that fill them all."""


@cache
def figures_of(name):
    model = models.load(name)
    inputs = model.inputs(**FILLING_INPUTS.get(name, dict)())
    figures = tab_class(name).figures(model.run(inputs, no_progress, map_on_threads))
    return {figure.name: figure for figure in figures if not isinstance(figure.content, Sheet)}


def picture(figure, kind="png", **style):
    return Picture(figure, "A caption.", PictureStyle(kind, width_mm=85, dpi=DPI, **style))


def drawn_by_rsvg(svg, size):
    command = ["rsvg-convert", "--background-color=white", f"--width={size.width()}", f"--height={size.height()}"]
    return QImage.fromData(subprocess.run(command, input=svg, capture_output=True, check=True).stdout)


def shades_of(image):
    grey = image.convertToFormat(QImage.Format.Format_Grayscale8)
    return np.array(grey.constBits(), np.int16).reshape(grey.height(), -1)[:, : grey.width()]


def stray_pixels(first, second):
    """Count the pixels of either image whose shade is found nowhere near the same place in the other.

    Two programs smooth an edge differently, and this forgives that. It does not forgive a missing line of the grid.
    """
    shades = [shades_of(first), shades_of(second)]
    count = 0
    for own, other in (shades, shades[::-1]):
        darkest = ndimage.minimum_filter(other, size=5)
        lightest = ndimage.maximum_filter(other, size=5)
        # Where the other has an edge, a thin stroke may fairly be darker or paler. Where it is flat, it may not.
        allowance = 15 + 0.7 * (lightest - darkest)
        count += np.count_nonzero((own < darkest - allowance) | (own > lightest + allowance))
    return count


def clipped_texts(svg):
    groups = ElementTree.fromstring(svg).findall(".//{*}g[@clip-path]")
    return [text.text for group in groups for text in group.findall(".//{*}text")]


def faults_of_svgs(figures):
    faults = {}
    for figure in figures:
        png = picture(figure).content()
        svg = picture(figure, "svg").content()
        strays = stray_pixels(png, drawn_by_rsvg(svg, png.size()))
        if strays > MOST_STRAY_PIXELS:
            faults[figure.name] = f"{strays} pixels differ"
        elif clipped := clipped_texts(svg):
            faults[figure.name] = f"a clip is left on {clipped}"
    return faults


@needs_rsvg
@pytest.mark.parametrize("name", models.TITLES)
def test_another_program_draws_every_svg_of_a_model_like_its_png(name):
    figures = figures_of(name).values()
    assert [figure.name for figure in figures if figure.is_empty] == []
    assert faults_of_svgs(figures) == {}


@needs_rsvg
def test_another_program_draws_every_svg_of_the_mortality_tables_like_its_png(window):
    one_table = window.tabs.show_table("us-2013").exhibit()
    compared = Comparison([country_table("fra-2030"), country_table("jpn-2030")], "male", "all_causes").exhibit()
    figures = [*pictured(one_table), *pictured(compared)]
    assert len(figures) == 5
    assert faults_of_svgs(figures) == {}


@needs_rsvg
@pytest.mark.parametrize(
    "lost",
    [rb">\d,\d{3}</text>", rb">9,126</text>", rb'stroke="#dde2e7"'],
    ids=["the numbers at risk", "one of them", "the grid"],
)
def test_the_comparison_notices_what_an_svg_has_lost(lost):
    figure = figures_of("projection")["survival"]
    png = picture(figure).content()
    in_its_place = b"></text>" if lost.endswith(b"</text>") else b'stroke="none"'
    damaged = re.sub(lost, in_its_place, picture(figure, "svg").content())
    assert stray_pixels(png, drawn_by_rsvg(damaged, png.size())) > 5 * MOST_STRAY_PIXELS


@pytest.mark.parametrize(("name", "figure"), [("gain", "grid"), ("gain", "survival"), ("consultation", "options")])
def test_a_picture_has_the_height_that_was_chosen_unless_it_cannot_fit(name, figure):
    roomy = picture(figures_of(name)[figure], height_mm=120)
    assert (roomy.image().height(), roomy.is_taller_than_asked) == (round(120 / 25.4 * DPI), False)
    cramped = picture(figures_of(name)[figure], height_mm=30)
    assert (cramped.size_mm.height() > 30, cramped.is_taller_than_asked) == (True, True)


def test_the_dialog_sets_the_height_and_remembers_it_until_it_is_emptied(window, tab, user, settle, tmp_path):
    exhibit = tab.exhibit()
    user.path = tmp_path / "figure.png"
    window.workspace.exporter.export_figure("picture", exhibit.figures[1], exhibit)
    dialog = window.findChild(PictureDialog)
    dialog.fields["height_mm"].set_value(30)
    dialog.fields["height_mm"].edited.emit()
    assert "does not fit in less height" in dialog.size_note.text()
    choose_style(window, height_mm=127, dpi=100)
    settle(window)
    assert (QImage(str(user.path)).height(), usual_style().height_mm) == (500, 127)
    user.path = None
    window.workspace.exporter.export_figure("picture", exhibit.figures[1], exhibit)
    choose_style(window, height_mm=None)
    assert usual_style().height_mm is None


def test_the_height_flag_names_a_picture_that_needs_more(lifegain, tmp_path):
    flags = "--out o --format svg --width 85 --height 80 --no-caption"
    done = lifegain("run", "preferences", *flags.split())
    assert b'height="80mm"' in (tmp_path / "o" / "by-chance.svg").read_bytes()
    assert re.findall(r"warning: (\S+) does not fit", done.stderr) == ["by-age"]
