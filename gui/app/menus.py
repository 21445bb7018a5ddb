"""The menu bar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from core.base.about import NAME
from gui.app.about import show_about
from gui.app.open_study import OpenStudy
from gui.app.tab_set import TabSet
from gui.base.widgets import add_action
from gui.editor.editor import COMMANDS
from gui.export.exhibit import Exhibit
from gui.frame.workspace import NEW_PATIENT_KEY, Workspace
from gui.library.importing import import_clipboard, import_file

_Keys = QKeySequence.StandardKey


def add_menus(
    window: QMainWindow, tabs: TabSet, study: OpenStudy, workspace: Workspace, show_manual: Callable[..., None]
) -> None:
    bar = window.menuBar()
    _add_file(window, tabs, study, workspace, bar.addMenu("&File"))
    _add_edit(tabs, bar.addMenu("&Edit"))
    view = bar.addMenu("&View")
    for index in range(tabs.count()):
        add_action(view, tabs.tabText(index), partial(tabs.setCurrentIndex, index), f"Ctrl+{index + 1}")
    view.addSeparator()
    add_action(view, "&Run the calculation", lambda: tabs.current.run(), "F5")
    helping = bar.addMenu("&Help")
    add_action(helping, "&Manual for this tab", show_manual, "F1")
    add_action(helping, "&Guide for clinicians", partial(show_manual, "clinicians"))
    add_action(helping, f"&About {NAME}", lambda: show_about(window, workspace.renderer))


def _add_file(window: QMainWindow, tabs: TabSet, study: OpenStudy, workspace: Workspace, menu: QMenu) -> None:
    library = workspace.library
    # The window has it too, so that its key works while the menus are out of the patient's sight.
    window.addAction(add_action(menu, "New pa&tient", workspace.new_patient, NEW_PATIENT_KEY))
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

    def hand_over(to: Callable[[Exhibit], None]) -> None:
        if exhibit := tabs.current.exhibit():
            to(exhibit)

    exporter = workspace.exporter
    add_action(menu, "&Report…", partial(hand_over, exporter.save_report), "Ctrl+R")
    add_action(menu, "&Print the report…", partial(hand_over, exporter.print_report), "Ctrl+Shift+P")
    add_action(menu, "&Workbook…", partial(hand_over, exporter.save_workbook))
    # Text boxes on X11 take Ctrl+E for themselves.
    add_action(menu, "&Export all…", partial(hand_over, exporter.export_all), "Ctrl+Shift+E")
    before_quit = menu.addSeparator()
    add_action(menu, "&Quit", window.close, "Ctrl+Q")
    tab_actions: list[QAction] = []

    def refresh() -> None:
        recent.clear()
        for path in study.recent():
            add_action(recent, str(path).replace("&", "&&"), partial(study.open, path))
        recent.setEnabled(not recent.isEmpty())
        while tab_actions:
            menu.removeAction(tab_actions.pop())
        tab_actions.extend(tabs.current.export_actions)
        menu.insertActions(before_quit, tab_actions)

    menu.aboutToShow.connect(refresh)
    tabs.currentChanged.connect(refresh)  # Otherwise the last tab's keys would stay alive in the menu.


def _add_edit(tabs: TabSet, menu: QMenu) -> None:
    def use_editor(method: str) -> None:
        if editor := tabs.current.editor:
            getattr(editor, method)()

    actions = {
        method: add_action(menu, text, partial(use_editor, method), keys) for method, (text, keys) in COMMANDS.items()
    }
    menu.insertSeparator(actions["copy"])

    def describe() -> None:
        editor = tabs.current.editor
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
