"""The open study: New, Open, Save and Recent, and keeping unsaved work safe."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core import models
from core.base.about import NAME
from core.base.errors import UserError
from core.base.number_text import quote
from core.frame.specs import Values
from core.mortality.table import MortalityTable
from core.storage.files import read_if_possible, resolved
from core.storage.saved import NewerFile
from core.studies.recovery import Abandoned, RecoveryFile, find_abandoned
from core.studies.study import SUFFIX, Study, read_study, with_defaults, without_patient, write_study
from gui.app.remembered_studies import RememberedStudies
from gui.app.tab_set import TabSet
from gui.base import dialogs
from gui.base.widgets import Notice
from gui.frame.patient_tab import PatientTab
from gui.library.shared_library import SharedLibrary
from gui.tabs import tab_class

_SLIDER_REST_MS = 400


class OpenStudy(QObject):
    """The inputs of all the tabs, taken as one document that may have a file."""

    said = Signal(str)
    """Carries a message for the status bar."""
    failed = Signal(str)
    """Carries an error that must stay in view until it is dismissed."""

    def __init__(self, window: QWidget, tabs: TabSet, library: SharedLibrary) -> None:
        super().__init__(window)
        self._window = window
        self._tabs = tabs
        self._library = library
        self.recovery_notice = Notice("note_fill")
        self.reopening_notice = Notice("note_fill")
        self.path: Path | None = None
        """The study's file, or None if it has none yet."""
        self._storable_path: Path | None = None
        """The same, but None if the file holds a patient, whose name may be in its path."""
        self._remembered = RememberedStudies()
        self._saved: Study = {}
        """The values as they were last opened or saved."""
        self._bytes_on_disk: bytes | None = None
        """The file as it was then, to tell whether something else has changed it since."""
        self._recovery = RecoveryFile()
        self._in_recovery_file: tuple[Study, Path | None] | None = None
        self._last_recovery_error = ""
        self._is_paused = False
        """True while a study is loading, and after closing. Changes of inputs are not followed then."""
        self._slider_timer = QTimer(self, singleShot=True, interval=_SLIDER_REST_MS)
        self._slider_timer.timeout.connect(self.follow)
        tabs.inputs_changed.connect(self._inputs_changed)

    def _inputs_changed(self, is_sliding: bool) -> None:
        # Writing the recovery file takes longer than a live update, so it waits for a slider to rest.
        if is_sliding:
            self._slider_timer.start()
        else:
            self.follow()

    @property
    def has_work(self) -> bool:
        """True when closing would lose something. A patient's inputs do not count.

        Nor does the choice of a table alone, until there is a study: the table itself is safe in the library, and
        the choice is remembered.
        """
        study = without_patient(self._values())
        return any(self._has_changes(name, values) for name, values in study.items())

    def _has_changes(self, model_name: str, values: Values) -> bool:
        inputs = models.load(model_name).inputs
        saved = {**self._start_of(model_name), **self._saved.get(model_name, {})}
        for field, value in values.items():
            if value == saved[field]:
                continue
            if self.path or not inputs.specs()[field].is_remembered:
                return True
        return False

    def follow(self) -> None:
        """Bring the window's title and the recovery file up to date. Call it after any input changes."""
        if self._is_paused:
            return
        self._forget_tables_of_studies()
        work = without_patient(self._values()) if self.has_work else None
        self._window.setWindowTitle(self._title())
        self._window.setWindowModified(work is not None)
        self._update_recovery_file(work)

    def _forget_tables_of_studies(self) -> None:
        """Stop remembering a tab's table once it is part of a study, or the tab would reopen with half of that.

        The table of a tab that is used with patients is the clinic's own, like its country, and stays.
        """
        for name, tab in self._tabs.built.items():
            if self._library.usual(name) and not isinstance(tab, PatientTab) and self._is_more_than_a_table(name):
                self._library.make_usual(name, "")

    def _is_more_than_a_table(self, model_name: str) -> bool:
        """True when the tab uses an input that the next launch would not bring back, other than a patient's."""
        inputs = models.load(model_name).inputs
        starting = self._start_of(model_name)
        for field, value in inputs.applying(self._tabs.built[model_name].form.values).items():
            spec = inputs.specs()[field]
            if value != starting[field] and not spec.personal and not spec.is_remembered:
                return True
        return False

    def _title(self) -> str:
        """Return the window's title. Qt shows "[*]" as a star while there is unsaved work, and otherwise hides it."""
        if not self.path:
            return f"{NAME}[*]"
        study_name = self.path.stem.replace("[*]", "")
        return f"{study_name}[*] – {NAME}"

    def _update_recovery_file(self, work: Study | None) -> None:
        wanted = None if work is None else (work, self._storable_path)
        if wanted == self._in_recovery_file:
            return
        try:
            if work is None:
                self._recovery.discard()
            else:
                self._recovery.write(work, self._storable_path)
        except UserError as error:
            # Once is enough, or each keystroke would bring the notice back.
            if str(error) != self._last_recovery_error:
                self._last_recovery_error = str(error)
                self.failed.emit(f"Unsaved work would not survive a crash, so save it elsewhere. {error}")
            return
        self._in_recovery_file = wanted
        self._last_recovery_error = ""

    def new(self) -> None:
        """Put every tab back to its starting values, after asking about unsaved work."""
        if self.may_leave():
            self._load({}, None)

    def open(self, path: Path | None = None) -> None:
        """Open a study, after asking about unsaved work. With no path, ask which."""
        path = path or dialogs.path_to_open(self._window, "Open a study", f"{NAME} studies (*{SUFFIX})")
        if not path:
            return
        try:
            read_study(path)
            # Read again afterwards, since the work that is saved first may go to this very file.
            if self.may_leave():
                self._load(read_study(path), resolved(path))
        except UserError as error:
            dialogs.warn(self._window, f"Could not open {error}\n\nThe file has not been changed.")

    def save(self, *, ask: bool = False) -> bool:
        """Save the study, and return whether it was saved. With `ask`, ask where even if it has a file."""
        if not self._tabs.commit() or not self._check_inputs_are_readable():
            return False
        path = self._path_to_save(ask)
        if path is None:
            return False
        try:
            write_study(path, self._values(whole=True))
        except UserError as error:
            dialogs.warn(self._window, f"{error}\n\nYour work is still here, and any earlier file is unchanged.")
            return False
        self._mark_saved(self._values(whole=True), resolved(path))
        self.said.emit(f"Saved {path}")
        return True

    def _path_to_save(self, ask: bool) -> Path | None:
        """Return where to save, asking the user if need be. None means that they cancelled."""
        path = self.path
        if path and not ask:
            if read_if_possible(path) in (None, self._bytes_on_disk):
                return path
            question = f"{path.name} has been changed by something else since it was opened here."
            choice = dialogs.ask(self._window, question, ["Save as…", "Replace it", dialogs.CANCEL])
            if choice == dialogs.CANCEL:
                return None
            if choice == "Replace it":
                return path
        suggested_name = path.name if path else f"study{SUFFIX}"
        return dialogs.path_to_save(self._window, "Save the study", suggested_name)

    def may_leave(self) -> bool:
        """Ask about unsaved work, if there is any. Return False if the user cancels, or if saving it fails."""
        self._tabs.commit()
        if not self.has_work:
            return True
        question = f"Save the changes to {self.path.name}?" if self.path else "Save these settings as a study?"
        choice = dialogs.ask(self._window, question, ["Save", "Don't save", dialogs.CANCEL])
        if choice == "Save":
            return self.save()
        return choice != dialogs.CANCEL

    def part_from_patient(self) -> None:
        """Let go of the study's file if it holds a patient, so that the next patient is not saved over them."""
        if self._has_patient(self._saved):
            self._mark_saved(without_patient(self._saved), None)

    @property
    def name_for_exports(self) -> str:
        """The name of the study's file. It is empty if the study holds a patient, after whom it may be named."""
        path = self._storable_path
        return path.name if path else ""

    def _has_patient(self, study: Study) -> bool:
        return any(self._holds_patient(name, values) for name, values in study.items())

    def _holds_patient(self, model_name: str, values: Values) -> bool:
        """True when the personal values are none of those that the tab shows before a patient is entered."""
        inputs = models.load(model_name).inputs
        personal = {field: value for field, value in values.items() if inputs.specs()[field].personal}
        untouched_forms = (inputs.defaults(), self._start_of(model_name), inputs.without_a_patient())
        return not any(personal.items() <= untouched.items() for untouched in untouched_forms)

    def close(self) -> None:
        """Delete the recovery file, and write no more, since the window is closing properly."""
        self._is_paused = True
        self._recovery.discard()

    def offer_recovery(self) -> None:
        """Offer to restore the work of a window that crashed or, if there is none, to reopen the last study."""
        self.recovery_notice.hide()
        abandoned = find_abandoned(on_newer=self._tell_of_newer_work)
        if not abandoned:
            self._offer_last_study()
            return
        where = f"in {abandoned.study_path.name}" if abandoned.study_path else "that was not yet saved"
        self.recovery_notice.say(
            f"{NAME} did not close properly. Work {where} was kept, without any patient's inputs.",
            [("Restore it", partial(self._restore, abandoned)), ("Discard it", partial(self._discard, abandoned))],
        )

    def _tell_of_newer_work(self, refusal: NewerFile) -> None:
        self.recovery_notice.say(
            f"Unsaved work was found and is kept, but {refusal}", [("Dismiss", self.recovery_notice.hide)]
        )

    def _restore(self, abandoned: Abandoned) -> None:
        if not self.may_leave():
            return
        path = abandoned.study_path
        try:
            saved = self._completed(read_study(path) if path else {})
        except UserError:  # The study has moved or been damaged, but the kept work stands by itself.
            saved = self._completed({})
            path = None
        restored = {name: {**values, **abandoned.study.get(name, {})} for name, values in saved.items()}
        origin = self._origin(saved, path) if path else "recovered work"
        self._show_in_tabs(self._with_tables_adopted(restored, origin))
        self._mark_saved(saved, path)
        # The abandoned file is the only copy until this window's own recovery file has been written.
        if self._in_recovery_file is not None or not self.has_work:
            self._discard(abandoned)
        else:
            self.recovery_notice.hide()

    def _discard(self, abandoned: Abandoned) -> None:
        abandoned.file.discard()
        self.offer_recovery()

    def _offer_last_study(self) -> None:
        path = self._remembered.last()
        if path and not self.path:
            self.reopening_notice.say(
                f"Your last study, {quote(path.stem)}, is not open.",
                [("Reopen it", partial(self.open, path)), ("Dismiss", self._dismiss_last_study)],
            )

    def _dismiss_last_study(self) -> None:
        self.reopening_notice.hide()
        self._remembered.forget_last()

    def recent(self) -> list[Path]:
        """Return the studies that were last opened or saved, with the newest first."""
        return self._remembered.recent()

    def _values(self, *, whole: bool = False) -> Study:
        """Return the inputs of each tab.

        Unless `whole` is set or the study has a file, the tabs that have not been built are left out. They hold no
        work, and importing them would slow the launch.
        """
        built = {name: dict(tab.form.values) for name, tab in self._tabs.built.items()}
        if whole or self.path:
            return {**self._starting_values(), **built}
        return built

    def _starting_values(self) -> Study:
        return {name: tab_class(name).starting_values(self._library) for name in models.TITLES}

    def _start_of(self, model_name: str) -> Values:
        """Return every input of one model as its tab starts, which may differ from the command line's defaults."""
        defaults = models.load(model_name).inputs.defaults()
        return {**defaults, **tab_class(model_name).starting_values(self._library)}

    def _completed(self, study: Study) -> Study:
        """Return the study with starting values for the models that it lacks, and defaults for the fields."""
        return with_defaults({**self._starting_values(), **study})

    def _check_inputs_are_readable(self) -> bool:
        """Return whether every input can be read. If one cannot, show its tab and tell the user."""
        for name, tab in self._tabs.built.items():
            if tab.form.unreadable:
                self._tabs.show_model(name)
                dialogs.warn(self._window, "Correct the input that is marked in red, and then save.")
                return False
        return True

    def _load(self, study: Study, path: Path | None) -> None:
        origin = self._origin(study, path) if path else ""
        self._show_in_tabs(self._with_tables_adopted(self._completed(study), origin))
        self._mark_saved(self._values(whole=True), path)

    def _origin(self, study: Study, path: Path) -> str:
        """Return what the library may call the study in a table's name. A patient's file may be named after them."""
        return "a study" if self._has_patient(study) else path.stem

    def _with_tables_adopted(self, study: Study, origin: str) -> Study:
        """Take the study's mortality tables into the library, and return it with the library's in their place."""
        adopted = {name: dict(values) for name, values in study.items()}
        for values in adopted.values():
            for field, value in values.items():
                if isinstance(value, MortalityTable):
                    values[field] = self._library.adopt(value, origin)
        return adopted

    def _show_in_tabs(self, study: Study) -> None:
        """Set each tab's inputs. A tab is built for this only if it would start with other values."""
        starting = self._completed({})
        self._is_paused = True
        try:
            for name, values in study.items():
                if name in self._tabs.built or values != starting[name]:
                    self._tabs.model_tab(name).set_values(values)
        finally:
            self._is_paused = False

    def _mark_saved(self, study: Study, path: Path | None) -> None:
        """Take these as the saved values, against which changes are counted, and this as the study's file."""
        self._saved = study
        self.path = path
        self._storable_path = None
        self._bytes_on_disk = None
        self.reopening_notice.hide()
        if path:
            self._bytes_on_disk = read_if_possible(path)
            holds_patient = self._has_patient(study)
            self._storable_path = None if holds_patient else path
            self._remembered.add(path, holds_patient=holds_patient)
        else:
            self._remembered.forget_last()
        self.follow()
