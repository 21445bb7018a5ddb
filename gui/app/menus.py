"""The menu bar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from core.base.about import NAME
from gui.app.about import show_about
from gui.app.open_study import OpenStudy
from gui.app.tab_set import TabSet
from gui.base import look
from gui.base.widgets import add_action
from gui.editor.editor import COMMANDS
from gui.export.exhibit import Exhibit
from gui.export.exporter import Exporter
from gui.frame.workspace import NEW_PATIENT_KEY, Workspace
from gui.library.importing import import_clipboard, import_file

_Keys = QKeySequence.StandardKey


def add_menus(
    window: QMainWindow, tabs: TabSet, study: OpenStudy, workspace: Workspace, show_manual: Callable[..., None]
) -> None:
    """Fill the window's menu bar. `show_manual` takes the name of a page, or nothing for that of the tab in view."""
    bar = window.menuBar()
    _fill_file_menu(bar.addMenu("&File"), window, tabs, study, workspace)
    _fill_edit_menu(bar.addMenu("&Edit"), tabs)
    _fill_view_menu(bar.addMenu("&View"), tabs)
    _fill_help_menu(bar.addMenu("&Help"), window, workspace, show_manual)


def _fill_file_menu(menu: QMenu, window: QMainWindow, tabs: TabSet, study: OpenStudy, workspace: Workspace) -> None:
    new_patient = add_action(menu, "New pa&tient", workspace.new_patient, NEW_PATIENT_KEY)
    # The window has it too, so that its key works while the menus are out of the patient's sight.
    window.addAction(new_patient)
    menu.addSeparator()
    add_action(menu, "&New study", study.new, _Keys.New)
    add_action(menu, "&Open study…", study.open, _Keys.Open)
    recent_menu = menu.addMenu("Recent st&udies")
    add_action(menu, "&Save study", study.save, _Keys.Save)
    add_action(menu, "Save study &as…", partial(study.save, ask=True), "Ctrl+Shift+S")
    menu.addSeparator()
    library = workspace.library
    add_action(menu, "&Import a mortality table…", partial(import_file, window, library), "Ctrl+I")
    add_action(menu, "Import a table from the &clipboard…", partial(import_clipboard, window, library))
    menu.addSeparator()
    _add_exports(menu, tabs, workspace.exporter)
    before_quit = menu.addSeparator()
    add_action(menu, "&Quit", window.close, "Ctrl+Q")
    tab_actions: list[QAction] = []

    def refresh() -> None:
        """List the recent studies, and put the current tab's own exports in place of the last tab's."""
        _list_recent_studies(recent_menu, study)
        while tab_actions:
            menu.removeAction(tab_actions.pop())
        tab_actions.extend(tabs.current.export_actions)
        menu.insertActions(before_quit, tab_actions)

    menu.aboutToShow.connect(refresh)
    tabs.currentChanged.connect(refresh)  # Otherwise the last tab's keys would stay alive in the menu.


def _add_exports(menu: QMenu, tabs: TabSet, exporter: Exporter) -> None:
    def export_with(export: Callable[[Exhibit], None]) -> None:
        if exhibit := tabs.current.exhibit():
            export(exhibit)

    add_action(menu, "&Report…", partial(export_with, exporter.save_report), "Ctrl+R")
    add_action(menu, "&Print the report…", partial(export_with, exporter.print_report), "Ctrl+Shift+P")
    add_action(menu, "&Workbook…", partial(export_with, exporter.save_workbook))
    # Text boxes on X11 take Ctrl+E for themselves.
    add_action(menu, "&Export all…", partial(export_with, exporter.export_all), "Ctrl+Shift+E")


def _list_recent_studies(menu: QMenu, study: OpenStudy) -> None:
    menu.clear()
    for path in study.recent():
        text = str(path).replace("&", "&&")  # A lone ampersand would mark a shortcut key.
        add_action(menu, text, partial(study.open, path))
    menu.setEnabled(not menu.isEmpty())


def _fill_edit_menu(menu: QMenu, tabs: TabSet) -> None:
    def call_editor(method: str) -> None:
        if editor := tabs.current.editor:
            getattr(editor, method)()

    actions: dict[str, QAction] = {}
    for method, (text, keys) in COMMANDS.items():
        actions[method] = add_action(menu, text, partial(call_editor, method), keys)
    menu.insertSeparator(actions["copy"])

    def name_step(method: str, step: str) -> None:
        """Make Undo or Redo say which step it would take. With no step, it is disabled."""
        text, _keys = COMMANDS[method]
        actions[method].setText(f"{text} {step}".strip())
        actions[method].setEnabled(bool(step))

    def show_what_is_possible() -> None:
        editor = tabs.current.editor
        for action in actions.values():
            action.setEnabled(editor is not None)
        history = editor.history if editor else None
        name_step("undo", history.undoText() if history else "")
        name_step("redo", history.redoText() if history else "")

    def enable_all() -> None:
        """The shortcuts must work while the menu is closed, whatever has changed since it was open."""
        for action in actions.values():
            action.setEnabled(True)

    menu.aboutToShow.connect(show_what_is_possible)
    menu.aboutToHide.connect(enable_all)


def _fill_view_menu(menu: QMenu, tabs: TabSet) -> None:
    for index in range(tabs.count()):
        add_action(menu, tabs.tabText(index), partial(tabs.setCurrentIndex, index), f"Ctrl+{index + 1}")
    menu.addSeparator()
    add_action(menu, "&Run the calculation", lambda: tabs.current.run(), "F5")
    menu.addSeparator()
    _fill_colours_menu(menu.addMenu("&Colours"))


def _fill_colours_menu(menu: QMenu) -> None:
    one_of = QActionGroup(menu)
    for choice, text in look.CHOICES.items():
        action = add_action(menu, text, partial(look.choose, choice))
        action.setCheckable(True)
        action.setChecked(choice == look.chosen())
        one_of.addAction(action)


def _fill_help_menu(menu: QMenu, window: QMainWindow, workspace: Workspace, show_manual: Callable[..., None]) -> None:
    add_action(menu, "&Manual for this tab", show_manual, "F1")
    add_action(menu, "&Guide for clinicians", partial(show_manual, "clinicians"))
    add_action(menu, f"&About {NAME}", lambda: show_about(window, workspace.renderer))
