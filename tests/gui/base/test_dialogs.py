import pytest
from PySide6.QtCore import QEvent, QSettings, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from gui.base import dialogs

REAL_CHOSEN = dialogs._chosen


@pytest.mark.parametrize("ending", ["accept", "reject"])
def test_qt_keeps_no_name_of_a_folder_that_was_visited(qapp, monkeypatch, tmp_path, ending):
    monkeypatch.setattr(dialogs, "_chosen", REAL_CHOSEN)
    monkeypatch.setattr(dialogs, "_last_folder", "")
    QSettings.setPath(QSettings.Format.NativeFormat, QSettings.Scope.UserScope, str(tmp_path / "config"))
    folder = tmp_path / "JaneRoe"
    folder.mkdir()
    parent = QWidget()

    def answer():
        dialog = parent.findChild(QFileDialog)
        dialog.setDirectory(str(folder))
        dialog.selectFile("handout.pdf")
        getattr(dialog, ending)()

    real_exec = QFileDialog.exec

    def exec_answered(dialog):
        dialog.setOption(QFileDialog.Option.DontUseNativeDialog)
        QTimer.singleShot(0, answer)
        return real_exec(dialog)

    monkeypatch.setattr(QFileDialog, "exec", exec_answered)
    path = dialogs.path_to_save(parent, "Save", "handout.pdf")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    assert path == (folder / "handout.pdf" if ending == "accept" else None)
    kept = QSettings(QSettings.Scope.UserScope, "QtProject")
    assert kept.contains("FileDialog/lastVisited")
    assert "JaneRoe" not in str([kept.value(key) for key in kept.allKeys()])
