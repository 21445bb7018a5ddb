"""The preview can answer each of the reader's questions."""

import pytest

from gui.library.import_dialog import ImportDialog
from tests.conftest import ROOT
from tests.gui.conftest import pick

OPENS_ON = "tables"
FILES = ROOT / "tests" / "fixtures" / "tables"


@pytest.mark.parametrize(
    ("name", "steps", "risk"),
    [
        (
            "central_place_mort_rate.csv",
            [("3 tables", "choice", "Northland"), ("or death rates", "values", "Death rates (m)")],
            0.026035087,
        ),
        ("label_names_one_sex.csv", [("2 tables", "choice", "AA_83")], 0.02184),
        ("total_row_as_header.csv", [("2 tables", "choice", "000-999 · 1999")], 0.038779),
    ],
)
def test_the_lists_answer_the_questions(qtbot, window, name, steps, risk):
    kept = []
    dialog = ImportDialog.of_file(window, window.workspace.library.pool, FILES / name, kept.append)
    for question, option, answer in steps:
        qtbot.waitUntil(lambda question=question: question in dialog.problem.label.text())
        assert "--" not in dialog.problem.label.text()
        pick({"choice": dialog.choice, **dialog.lists}[option], answer)
    qtbot.waitUntil(dialog.accept_button.isEnabled)
    assert "Place or group" in dialog.account.toPlainText()
    dialog.accept()
    assert kept[0].sexes["male"].risks_at(70) == pytest.approx(risk, rel=1e-3)
