"""The open study: New, Open, Save and Recent, and keeping unsaved work safe."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from core import models
from core.base.about import NAME
from core.base.errors import UserError
from core.mortality.table import MortalityTable
from core.storage.files import read_if_possible, resolved
from core.studies.recovery import Abandoned, RecoveryFile, find_abandoned
from core.studies.study import SUFFIX, Study, read_study, with_defaults, without_patient, write_study
from gui.app.tab_set import TabSet
from gui.base import dialogs
from gui.base.settings import settings
from gui.base.widgets import Notice
from gui.library.shared_library import SharedLibrary
from gui.tabs import tab_class

_MOST_RECENT = 8
_REST_MS = 400


class OpenStudy(QObject):
    said = Signal(str)
    failed = Signal(str)

    def __init__(self, window: QWidget, tabs: TabSet, library: SharedLibrary) -> None:
        super().__init__(window)
        self._window, self._tabs, self._library = window, tabs, library
        # Writing the recovery file takes longer than a live update, so it waits for a slider to rest.
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self.follow)
        tabs.inputs_changed.connect(lambda is_sliding: self._rest.start() if is_sliding else self.follow())
        self.recovery_notice = Notice("note_fill")
        self.path: Path | None = None
        self._saved: Study = {}
        self._on_disk: bytes | None = None
        self._recovery = RecoveryFile()
        self._kept_safe: tuple[Study, Path | None] | None = None
        """What the recovery file holds."""
        self._loading = False
        self._told = ""

    @property
    def has_work(self) -> bool:
        """Whether closing would lose something. A patient's inputs do not count.

        Nor does the choice of a table alone, until there is a study: the table itself is safe in the library, and
        the choice is remembered.
        """
        for name, values in without_patient(self._values()).items():
            inputs = models.load(name).inputs
            saved = {**inputs.defaults(), **self._saved.get(name, {})}
            if any(
                value != saved[field] and (self.path or not inputs.specs()[field].is_remembered)
                for field, value in values.items()
            ):
                return True
        return False

    def follow(self) -> None:
        """Call after any input changes."""
        if self._loading:
            return
        work = without_patient(self._values()) if self.has_work else None
        self._window.setWindowTitle(f"{self.path.stem.replace('[*]', '')}[*] – {NAME}" if self.path else f"{NAME}[*]")
        self._window.setWindowModified(work is not None)
        to_keep = None if work is None else (work, self.path)
        if to_keep != self._kept_safe:
            try:
                if to_keep:
                    self._recovery.write(*to_keep)
                else:
                    self._recovery.discard()
                self._kept_safe, self._told = to_keep, ""
            except UserError as error:
                if str(error) != self._told:  # Once is enough, or each keystroke would bring the notice back.
                    self._told = str(error)
                    self.failed.emit(f"Unsaved work would not survive a crash, so save it elsewhere. {error}")

    def new(self) -> None:
        if self.may_leave():
            self._load({}, None)

    def open(self, path: Path | None = None) -> None:
        if path := path or dialogs.path_to_open(self._window, "Open a study", f"{NAME} studies (*{SUFFIX})"):
            try:
                read_study(path)
                # Read again afterwards, since the work that is saved first may go to this very file.
                if self.may_leave():
                    self._load(read_study(path), resolved(path))
            except UserError as error:
                dialogs.warn(self._window, f"Could not open {error}\n\nThe file has not been changed.")

    def save(self, *, ask: bool = False) -> bool:
        if not self._tabs.commit() or not self._is_readable():
            return False
        path = self.path
        if path and not ask and read_if_possible(path) not in (None, self._on_disk):
            question = f"{path.name} has been changed by something else since it was opened here."
            choice = dialogs.ask(self._window, question, ["Save as…", "Replace it", dialogs.CANCEL])
            if choice == dialogs.CANCEL:
                return False
            ask = choice == "Save as…"
        if ask or path is None:
            path = dialogs.path_to_save(self._window, "Save the study", path.name if path else f"study{SUFFIX}")
        if path is None:
            return False
        try:
            write_study(path, self._values(whole=True))
        except UserError as error:
            dialogs.warn(self._window, f"{error}\n\nYour work is still here, and any earlier file is unchanged.")
            return False
        self._now_matches(self._values(whole=True), resolved(path))
        self.said.emit(f"Saved {path}")
        return True

    def may_leave(self) -> bool:
        """Ask about unsaved work, if there is any."""
        self._tabs.commit()
        if not self.has_work:
            return True
        question = f"Save the changes to {self.path.name}?" if self.path else "Save these settings as a study?"
        choice = dialogs.ask(self._window, question, ["Save", "Don't save", dialogs.CANCEL])
        return self.save() if choice == "Save" else choice != dialogs.CANCEL

    def part_from_patient(self) -> None:
        """Stop working on a study that holds a patient, lest the next patient be saved over them."""
        for name, values in self._saved.items():
            inputs = models.load(name).inputs
            patient = {key: value for key, value in values.items() if inputs.specs()[key].personal}
            no_one = (inputs.defaults(), {**inputs.defaults(), **self._usual()[name]}, inputs.without_a_patient())
            if not any(patient.items() <= example.items() for example in no_one):
                self._now_matches(without_patient(self._saved), None)
                return

    def close(self) -> None:
        self._loading = True
        self._recovery.discard()

    def offer_recovery(self) -> None:
        notice = self.recovery_notice
        notice.hide()
        if abandoned := find_abandoned():
            where = f"in {abandoned.study_path.name}" if abandoned.study_path else "that was not yet in a study"
            notice.say(
                f"{NAME} did not close properly. Work {where} was kept, without any patient's inputs.",
                [("Restore it", partial(self._restore, abandoned)), ("Discard it", partial(self._discard, abandoned))],
            )

    def _restore(self, abandoned: Abandoned) -> None:
        if not self.may_leave():
            return
        path = abandoned.study_path
        try:
            saved = with_defaults({**self._usual(), **(read_study(path) if path else {})})
        except UserError:  # The study has moved or been damaged, but the kept work stands by itself.
            saved, path = with_defaults(self._usual()), None
        restored = {name: {**values, **abandoned.study.get(name, {})} for name, values in saved.items()}
        self._set(self._adopted(restored, path.stem if path else "recovered work"))
        self._now_matches(saved, path)
        if self._kept_safe is not None or not self.has_work:
            self._discard(abandoned)
        else:
            self.recovery_notice.hide()

    def _discard(self, abandoned: Abandoned) -> None:
        abandoned.file.discard()
        self.offer_recovery()

    def recent(self) -> list[Path]:
        stored = settings().value("recent_studies", [])
        return [Path(text) for text in (stored if isinstance(stored, list) else [stored]) if isinstance(text, str)]

    def _values(self, *, whole: bool = False) -> Study:
        """With no study open, a tab that has not been opened holds no work, and importing it would slow the launch."""
        built = {name: dict(tab.form.values) for name, tab in self._tabs.built.items()}
        return {**self._usual(), **built} if whole or self.path else built

    def _usual(self) -> Study:
        return {name: tab_class(name).starting_values(self._library) for name in models.TITLES}

    def _is_readable(self) -> bool:
        for name, tab in self._tabs.built.items():
            if tab.form.unreadable:
                self._tabs.show_model(name)
                dialogs.warn(self._window, "Correct the input that is marked in red, and then save.")
                return False
        return True

    def _load(self, study: Study, path: Path | None) -> None:
        self._set(self._adopted(with_defaults({**self._usual(), **study}), path.stem if path else ""))
        self._now_matches(self._values(whole=True), path)

    def _adopted(self, study: Study, origin: str) -> Study:
        def adopted(value: Any) -> Any:
            return self._library.adopt(value, origin) if isinstance(value, MortalityTable) else value

        return {name: {field: adopted(value) for field, value in values.items()} for name, values in study.items()}

    def _set(self, study: Study) -> None:
        self._loading, usual = True, with_defaults(self._usual())
        try:
            for name, values in study.items():
                if name in self._tabs.built or values != usual[name]:
                    self._tabs.model_tab(name).set_values(values)
        finally:
            self._loading = False

    def _now_matches(self, study: Study, path: Path | None) -> None:
        self._saved, self.path, self._on_disk = study, path, read_if_possible(path) if path else None
        if path:
            paths = dict.fromkeys([path, *self.recent()])
            settings().setValue("recent_studies", [str(path) for path in paths][:_MOST_RECENT])
        self.follow()
