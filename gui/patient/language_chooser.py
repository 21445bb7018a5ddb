"""The language of the patient's pages: the clinic's usual one, this patient's, and the button that chooses them."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QPushButton

from core.base.phrases import ENGLISH, Language
from core.frame.languages import language_called, language_codes
from gui.base.settings import settings
from gui.base.widgets import add_action, pop_up, sentence, tooltip

_SETTING = "patients_language"
_PADDING_PX = 14


class LanguageChoice(QObject):
    """The usual language is remembered. One that is chosen for a patient is never stored."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.code = self.usual_code

    @property
    def usual_code(self) -> str:
        """The language in which each new patient starts."""
        code = str(settings().value(_SETTING, ""))
        return code if code in language_codes() else ENGLISH.code

    @property
    def language(self) -> Language:
        return language_called(self.code)

    def choose(self, code: str) -> None:
        """Use this language for the present patient."""
        if code != self.code:
            self.code = code
            self.changed.emit()

    def make_usual(self) -> None:
        """Start each new patient in the present language."""
        settings().setValue(_SETTING, self.code)

    def forget_patient(self) -> None:
        """Go back to the usual language."""
        self.choose(self.usual_code)


class LanguageButton(QPushButton):
    """Shows the language, and opens a menu of them all. Each is named in itself, so that a patient can point."""

    def __init__(self, choice: LanguageChoice, *, is_short: bool = False) -> None:
        """A short one shows only the language's code."""
        super().__init__(autoDefault=True)
        self._choice = choice
        self._is_short = is_short
        self.languages = QMenu(self)
        self.setAccessibleName("The patient's language")
        self.setToolTip(tooltip("The language of the patient view and the handout"))
        if is_short:
            self.setFixedWidth(self.fontMetrics().horizontalAdvance("MM ▾") + _PADDING_PX)
        self.clicked.connect(self._offer)
        choice.changed.connect(self._show_language)
        self._show_language()

    def _show_language(self) -> None:
        name = self._choice.code.upper() if self._is_short else _name_of(self._choice.code)
        self.setText(f"{name} ▾")

    def _offer(self) -> None:
        """The menu is filled only now, since naming a language means loading it."""
        choice = self._choice
        self.languages.clear()
        for code in language_codes():
            action = add_action(self.languages, _name_of(code), partial(choice.choose, code))
            action.setCheckable(True)
            action.setChecked(code == choice.code)
        if choice.code != choice.usual_code:
            self.languages.addSeparator()
            add_action(self.languages, f"Start every patient in {_name_of(choice.code)}", choice.make_usual)
        pop_up(self.languages, self)


def _name_of(code: str) -> str:
    return sentence(language_called(code).name)
