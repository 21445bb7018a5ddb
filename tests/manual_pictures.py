"""Takes the manual's pictures from the real window: `launch.py pictures`. The handout's needs Poppler's pdftoppm."""

import os
import random
import subprocess
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QDialog

from core.models.preferences.responses import CHANCES
from core.storage.folders import HOME_VARIABLE
from gui.app.start import open_window, take_down
from gui.base import look, theme
from gui.library.import_dialog import ImportDialog
from gui.patient.handout import pdf_bytes
from tests.benchmarks.windows import pause

ROOT = Path(__file__).resolve().parent.parent
IMAGES = ROOT / "docs" / "images"
WINDOW_SIZE = (1366, 700)
TYPED_RISKS = {42: 0.0003, 47: 0.0005, 52: 0.0008, 57: 0.0013, 62: 0.002}


def save(window, name, widget=None):
    pause(300)
    while window.workspace.pool.running:
        pause(100)
    window.say("")
    pause(400)
    (widget or window).grab().save(str(IMAGES / f"{name}.png"))


def worked_examples(window):
    for name in ("gain", "expectancy", "screening", "projection"):
        window.tabs.show_model(name)
        save(window, name)


def consultation(window):
    tab = window.tabs.show_model("consultation")
    tab.form.set_values({"country": "GBR"})
    save(window, "consultation")
    handout = pdf_bytes(tab.story(tab.form.inputs))
    subprocess.run(["pdftoppm", "-r", "80", "-png", "-singlefile", "-", IMAGES / "handout"], input=handout, check=True)
    for language, name in (("en", "patient-view"), ("pl", "patient-view-polish")):
        tab.language_choice.choose(language)
        tab.show_patient_view()
        save(window, name)
        window.stage.leave()


def made_up_responses(window):
    tab = window.tabs.show_model("preferences")
    dice = random.Random(1)
    rows = []
    for chance in CHANCES * 24:
        takes_chance = dice.random() < 0.3 + chance / 100
        person = {"age": dice.randint(30, 80), "sex": dice.choice(["male", "female"]), "prior_event": None}
        choice = "chance" if takes_chance else "certain"
        rows.append({**person, "chance_percent": chance, "choice": choice, "equivalent_years": None})
    tab.responses.store.change((), tuple(rows))
    tab.responses.refresh()
    save(window, "preferences")


def open_preview(window, command):
    window.tabs.current.pane.commands[command].trigger()
    (dialog,) = (dialog for dialog in window.findChildren(QDialog) if dialog.isVisible())
    return dialog


def tables(window):
    window.tabs.show_named("tables")
    tab = window.tabs.current
    pause(300)
    tab.pane._set_values("typing", {(age, 0): risk for age, risk in TYPED_RISKS.items()})
    tab.editor.select((min(TYPED_RISKS), 0), (max(TYPED_RISKS), 0))
    dialog = open_preview(window, "Interpolate…")
    save(window, "tables-interpolate", dialog)
    dialog.reject()
    tab.editor.undo()

    tab.pane.select_ages(45, 89, "cardiovascular")
    open_preview(window, "Smooth…").accept()
    tab.pane.select_ages(50, 56, "cardiovascular")
    save(window, "tables")

    workbook = ROOT / "tests" / "fixtures" / "tables" / "years_beside_jottings.xlsx"
    dialog = ImportDialog.of_file(window, window.workspace.pool, workbook, print)
    save(window, "import", dialog)
    dialog.reject()


def main():
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        window = open_window(opengl=True)
        look.wear(theme.LIGHT)
        window.showNormal()
        window.resize(*WINDOW_SIZE)
        for take_pictures in (worked_examples, consultation, made_up_responses, tables):
            take_pictures(window)
        take_down(window)


if __name__ == "__main__":
    main()
