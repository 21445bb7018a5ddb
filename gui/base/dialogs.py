"""Every question that stops the user, in one place."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QDir, QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QPushButton, QWidget

from core.base.about import NAME
from core.storage.files import is_file, is_folder
from gui.base.widgets import main_action

CANCEL = "Cancel"
SPREADSHEETS = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsb *.xls *.ods)"

_FILE_KIND_NAMES = {".odt": "Word or LibreOffice", ".xlsx": "Excel"}
"""Any other kind of file is named by its suffix, in capitals."""

_last_folder = ""


def ask(parent: QWidget, text: str, choices: Sequence[str], icon: QMessageBox.Icon = QMessageBox.Icon.Question) -> str:
    """Show a button for each choice, and return the text of the one that is chosen.

    Escape chooses the last. So does Enter, unless the first starts with "Save", in which case Enter chooses that.
    """
    box = QMessageBox(icon, NAME, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.ActionRole) for choice in choices]
    first_saves = choices[0].startswith("Save")
    box.setDefaultButton(buttons[0] if first_saves else buttons[-1])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    for choice, button in zip(choices, buttons, strict=True):
        if button is clicked:
            return choice
    return choices[-1]


def warn(parent: QWidget, text: str) -> None:
    ask(parent, text, ["OK"], QMessageBox.Icon.Warning)


def tell(parent: QWidget, text: str) -> None:
    ask(parent, text, ["OK"], QMessageBox.Icon.NoIcon)


def path_to_save(parent: QWidget, title: str, name: str, *others: str) -> Path | None:
    """Ask where to save, suggesting `name`. Return None if the user cancels.

    The path ends in the suffix of `name`, or in one of the `others` if the user types or selects that.
    """
    suffixes = list(dict.fromkeys([Path(name).suffix, *others]))
    suffix_of_filter = {_name_filter(suffix): suffix for suffix in suffixes}
    dialog = _file_dialog(parent, title, ";;".join(suffix_of_filter))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffixes[0])
    dialog.filterSelected.connect(lambda name_filter: dialog.setDefaultSuffix(suffix_of_filter[name_filter]))
    dialog.selectFile(name)
    path = _chosen(dialog)
    if path is None or path.suffix.lower() in suffixes:
        return path

    # Qt takes the ".2" of "figure v1.2" for a suffix, and so has added none.
    suffix = suffix_of_filter.get(dialog.selectedNameFilter(), suffixes[0])
    path = path.with_name(path.name + suffix)
    if is_file(path):
        choice = ask(parent, f"{path.name} already exists. Replace it?", ["Replace", CANCEL])
        if choice == CANCEL:
            return None
    return path


def _name_filter(suffix: str) -> str:
    """The entry for a suffix in a file dialog's list of kinds, such as "PNG files (*.png)"."""
    kind = _FILE_KIND_NAMES.get(suffix, suffix[1:].upper())
    return f"{kind} files (*{suffix})"


def path_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    """Ask for an existing file, or return None if the user cancels. `kinds` is a Qt name filter."""
    dialog = _file_dialog(parent, title, f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def folder(parent: QWidget, title: str) -> Path | None:
    """Ask for a folder, or return None if the user cancels."""
    dialog = _file_dialog(parent, title, "")
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    dialog.setOption(QFileDialog.Option.ShowDirsOnly)
    return _chosen(dialog)


def _file_dialog(parent: QWidget, title: str, name_filters: str) -> QFileDialog:
    return QFileDialog(parent, title, _starting_folder(), name_filters)


def _starting_folder() -> str:
    """The folder that was last used, or else the first of the usual ones that can be reached."""
    places = QStandardPaths.StandardLocation
    usual_places = (places.DocumentsLocation, places.HomeLocation, places.TempLocation)
    usual_folders = [QStandardPaths.writableLocation(place) for place in usual_places]
    for candidate in (_last_folder, *usual_folders):
        if candidate and is_folder(Path(candidate)):
            return candidate
    return ""


def _chosen(dialog: QFileDialog) -> Path | None:
    """Run the dialog and return the chosen path, if any. The next dialog starts in the same folder."""
    global _last_folder
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    _forget_folders(dialog)
    dialog.deleteLater()
    if path:
        _last_folder = str(path if is_folder(path) else path.parent)
    return path


def _forget_folders(dialog: QFileDialog) -> None:
    """Leave the dialog with no trace of where it has been, since a folder may be named after a patient.

    As it is destroyed, Qt writes its folder and its history to QtProject.conf, or on Windows to the registry.
    """
    dialog.setDirectory(QDir.rootPath())
    dialog.setHistory([])


def closing_buttons(dialog: QDialog, verb: str) -> tuple[QDialogButtonBox, QPushButton]:
    """Return a box with the buttons `verb` and Cancel, and the first of them, which Enter presses."""
    buttons = QDialogButtonBox()  # With a parent it would come first in the order of Tab, and take the focus.
    accept = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
    cancel = buttons.addButton(CANCEL, QDialogButtonBox.ButtonRole.RejectRole)
    cancel.setAutoDefault(False)
    main_action(accept).setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons, accept
