"""Every question that stops the user, in one place."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QPushButton, QWidget

from core.base.about import NAME
from core.storage.files import is_file, is_folder

CANCEL = "Cancel"
SPREADSHEETS = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods)"

_KINDS = {".odt": "Word or LibreOffice", ".xlsx": "Excel"}
_last_folder = ""


def ask(parent: QWidget, text: str, choices: Sequence[str], icon: QMessageBox.Icon = QMessageBox.Icon.Question) -> str:
    """Return the chosen button's text. Escape chooses the last, and so does Enter unless the first saves."""
    box = QMessageBox(icon, NAME, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.ActionRole) for choice in choices]
    box.setDefaultButton(buttons[0 if choices[0].startswith("Save") else -1])
    box.setEscapeButton(buttons[-1])
    box.exec()
    chosen = next((choice for choice, b in zip(choices, buttons, strict=True) if b is box.clickedButton()), None)
    box.deleteLater()
    return chosen or choices[-1]


def warn(parent: QWidget, text: str) -> None:
    ask(parent, text, ["OK"], QMessageBox.Icon.Warning)


def tell(parent: QWidget, text: str) -> None:
    ask(parent, text, ["OK"], QMessageBox.Icon.NoIcon)


def path_to_save(parent: QWidget, title: str, name: str, *others: str) -> Path | None:
    """Ask where to save, suggesting `name`. The path ends in its suffix, or in one of the `others` if that is typed."""
    suffixes = list(dict.fromkeys([Path(name).suffix, *others]))
    kinds = {f"{_KINDS.get(suffix, suffix[1:].upper())} files (*{suffix})": suffix for suffix in suffixes}
    dialog = _file_dialog(parent, title, ";;".join(kinds))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffixes[0])
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(kinds[kind]))
    dialog.selectFile(name)
    path = _chosen(dialog)
    suffix = kinds.get(dialog.selectedNameFilter(), suffixes[0])
    if path and path.suffix.lower() not in suffixes:  # Qt takes the ".2" of "figure v1.2" for a suffix.
        path = path.with_name(path.name + suffix)
        if is_file(path) and ask(parent, f"{path.name} already exists. Replace it?", ["Replace", CANCEL]) == CANCEL:
            return None
    return path


def path_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    dialog = _file_dialog(parent, title, f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def folder(parent: QWidget, title: str) -> Path | None:
    dialog = _file_dialog(parent, title, "")
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return _chosen(dialog)


def _file_dialog(parent: QWidget, title: str, kinds: str) -> QFileDialog:
    places = QStandardPaths.StandardLocation
    usual = map(QStandardPaths.writableLocation, (places.DocumentsLocation, places.HomeLocation, places.TempLocation))
    start = next((folder for folder in (_last_folder, *usual) if folder and is_folder(Path(folder))), "")
    return QFileDialog(parent, title, start, kinds)


def _chosen(dialog: QFileDialog) -> Path | None:
    global _last_folder
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        _last_folder = str(path if is_folder(path) else path.parent)
    return path


def closing_buttons(dialog: QDialog, verb: str) -> tuple[QDialogButtonBox, QPushButton]:
    """A dialog's two buttons, and the one that Enter presses."""
    buttons = QDialogButtonBox()  # With a parent it would come first in the order of Tab, and take the focus.
    accept = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
    buttons.addButton(CANCEL, QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
    accept.setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons, accept
