"""Dressing the application in the light or the dark theme."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files

from PySide6.QtCore import QDir, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

from gui.base import theme
from gui.base.settings import settings
from gui.base.style_sheet import STYLE_SHEET

CHOICES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}
"""What the user can choose, with its text in the menu."""

_SETTING = "window/colours"
_Role = QPalette.ColorRole
_PALETTE_ROLES = {
    "window": (_Role.Window,),
    "paper": (_Role.Base, _Role.Button, _Role.ToolTipBase),
    "wall": (_Role.AlternateBase, _Role.Light),
    "rule": (_Role.Midlight,),
    "edge": (_Role.Mid, _Role.Dark, _Role.Shadow),
    "ink": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "disabled": (_Role.PlaceholderText,),
    "accent": (_Role.Highlight, _Role.Accent),
    "accent_ink": (_Role.Link, _Role.LinkVisited),
    "white": (_Role.HighlightedText, _Role.BrightText),
}


def start(application: QApplication) -> None:
    """Wear the chosen theme, and follow the system's changes from now on."""
    application.setStyle("Fusion")
    QDir.setSearchPaths("icons", [str(files("resources") / "icons")])
    hints = application.styleHints()
    hints.colorSchemeChanged.connect(_wear_chosen)
    hints.accessibility().contrastPreferenceChanged.connect(_wear_chosen)
    _wear_chosen()


def chosen() -> str:
    """Return the user's choice, as a key of `CHOICES`."""
    stored = str(settings().value(_SETTING, ""))
    return stored if stored in CHOICES else "system"


def choose(choice: str) -> None:
    """Remember a key of `CHOICES`, and wear it."""
    settings().setValue(_SETTING, choice)
    _wear_chosen()


def wear(colours: theme.Theme) -> None:
    """Give every widget these colours."""
    QApplication.setPalette(_palette(colours))
    _application().setStyleSheet(STYLE_SHEET.substitute(colours.colours))


@contextmanager
def style_sheet_held_back() -> Iterator[None]:
    """Build many widgets, and style them once at the end. Qt otherwise restyles each as it is nested."""
    style_sheet = _application().styleSheet()
    _application().setStyleSheet("")
    try:
        yield
    finally:
        _application().setStyleSheet(style_sheet)


def _wear_chosen() -> None:
    choice = chosen()
    if choice != "system":
        wear(theme.DARK if choice == "dark" else theme.LIGHT)
        return
    QApplication.setPalette(QPalette())  # An empty palette brings back the system's own.
    hints = QApplication.styleHints()  # PySide takes what this returns for deleted, unless it is held by a name.
    if hints.accessibility().contrastPreference() == Qt.ContrastPreference.HighContrast:
        _application().setStyleSheet("")  # Someone who needs the system's colours in order to see keeps them.
    else:
        wear(theme.current())


def _palette(colours: theme.Theme) -> QPalette:
    palette = QPalette()
    for name, roles in _PALETTE_ROLES.items():
        for role in roles:
            palette.setColor(role, colours[name])
    for role in _PALETTE_ROLES["ink"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, colours["disabled"])
    return palette


def _application() -> QApplication:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    return application
