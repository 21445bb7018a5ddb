"""The menu bar."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from core.base.about import NAME
from gui.about import show_about
from gui.editor.editor import COMMANDS
from gui.tables.importing import import_clipboard, import_file
from gui.widgets import add_action
from gui.workspace import NEW_PATIENT_KEY

if TYPE_CHECKING:
    from gui.window import MainWindow

_RESOLUTIONS = (150, 300, 600)
_Keys = QKeySequence.StandardKey


def add_menus(window: MainWindow) -> None:
    bar = window.menuBar()
    _add_file(window, bar.addMenu("&File"))
    _add_edit(window, bar.addMenu("&Edit"))
    view = bar.addMenu("&View")
    for index in range(window.tabs.count()):
        add_action(view, window.tabs.tabText(index), partial(window.tabs.setCurrentIndex, index), f"Ctrl+{index + 1}")
    view.addSeparator()
    add_action(view, "&Run the calculation", lambda: window.tab.run(), "F5")
    helping = bar.addMenu("&Help")
    add_action(helping, "&Manual for this tab", window.show_manual, "F1")
    add_action(helping, "&Guide for clinicians", partial(window.show_manual, "clinicians"))
    add_action(helping, f"&About {NAME}", lambda: show_about(window, window.workspace.renderer))


def _add_file(window: MainWindow, menu: QMenu) -> None:
    study, library = window.study, window.workspace.library
    # The window has it too, so that its key works while the menus are out of the patient's sight.
    window.addAction(add_action(menu, "New pa&tient", window.new_patient, NEW_PATIENT_KEY))
    menu.addSeparator()
    add_action(menu, "&New study", study.new, _Keys.New)
    add_action(menu, "&Open study…", study.open, _Keys.Open)
    recent = menu.addMenu("Recent st&udies")
    add_action(menu, "&Save study", study.save, _Keys.Save)
    add_action(menu, "Save study &as…", partial(study.save, ask=True), "Ctrl+Shift+S")
    menu.addSeparator()
    add_action(menu, "&Import a mortality table…", partial(import_file, window, library), "Ctrl+I")
    add_action(menu, "Import a table from the &clipboard…", partial(import_clipboard, window, library))
    menu.addSeparator()
    # Text boxes on X11 take Ctrl+E for themselves.
    add_action(menu, "&Export all…", lambda: window.tab.export_all(), "Ctrl+Shift+E")
    resolutions = menu.addMenu("Picture &resolution")
    exporter, group = window.workspace.exporter, QActionGroup(window)
    for dpi in _RESOLUTIONS:
        action = group.addAction(add_action(resolutions, f"{dpi} dpi", partial(setattr, exporter, "dpi", dpi)))
        action.setCheckable(True)
        action.setChecked(dpi == exporter.dpi)
    menu.addSeparator()
    add_action(menu, "&Quit", window.close, "Ctrl+Q")
    tab_actions: list[QAction] = []

    def refresh() -> None:
        recent.clear()
        for path in study.recent():
            add_action(recent, str(path).replace("&", "&&"), partial(study.open, path))
        recent.setEnabled(not recent.isEmpty())
        while tab_actions:
            menu.removeAction(tab_actions.pop())
        tab_actions.extend(window.tab.export_actions)
        menu.insertActions(resolutions.menuAction(), tab_actions)

    menu.aboutToShow.connect(refresh)


def _add_edit(window: MainWindow, menu: QMenu) -> None:
    def use_editor(method: str) -> None:
        if editor := window.tab.editor:
            getattr(editor, method)()

    actions = {
        method: add_action(menu, text, partial(use_editor, method), keys) for method, (text, keys) in COMMANDS.items()
    }
    menu.insertSeparator(actions["copy"])

    def describe() -> None:
        editor = window.tab.editor
        history = editor.history if editor else None
        for action in actions.values():
            action.setEnabled(editor is not None)
        for method, step in (("undo", history and history.undoText()), ("redo", history and history.redoText())):
            actions[method].setText(f"{COMMANDS[method][0]} {step or ''}".strip())
            actions[method].setEnabled(bool(step))

    def enable() -> None:
        """Their shortcuts must work while the menu is closed, whatever has changed since it was open."""
        for action in actions.values():
            action.setEnabled(True)

    menu.aboutToShow.connect(describe)
    menu.aboutToHide.connect(enable)
