"""What the window gives to every tab, and asks of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.frame.inputs import Inputs
from gui.base.display import Renderer
from gui.base.jobs import JobPool
from gui.editor.editor import CellEditor
from gui.export.exporter import Exporter
from gui.library.shared_library import SharedLibrary
from gui.patient.stage import Stage

NEW_PATIENT_KEY = "F9"


@dataclass(frozen=True)
class Workspace:
    pool: JobPool
    exporter: Exporter
    renderer: Renderer
    library: SharedLibrary
    stage: Stage
    new_patient: Callable[[], None]
    patients_plan: Callable[[], Inputs | None]
    """The consultation's inputs if it has a plan, or else Lifespan gain's, or None if one of those is bad."""


class Page(QWidget):
    """What the window asks of every tab."""

    export_actions: Sequence[QAction] = ()
    """Its own entries in the File menu."""

    @property
    def editor(self) -> CellEditor | None:
        """The editor in view, for the Edit menu."""
        return None

    def commit(self) -> bool:
        """Take in whatever is being typed. False means that a cell was refused, and is still open."""
        return self.editor is None or self.editor.commit()

    def run(self) -> None:
        """Start any work that waits for the Run button."""

    def export_all(self) -> None:
        raise NotImplementedError
