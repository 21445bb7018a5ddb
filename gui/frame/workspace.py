"""What the window gives to every tab, and asks of it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.frame.inputs import Inputs
from gui.base.display import Renderer
from gui.base.jobs import JobPool
from gui.editor.editor import CellEditor
from gui.export.exhibit import Exhibit
from gui.export.exporter import Exporter
from gui.figures.cards.card import Card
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
    """The consultation's inputs if it has a patient, or else Lifespan gain's, or None if one of those is bad."""
    show_model: Callable[[str], object]
    saved_study: Callable[[], str]
    """The file name of the open study, if there is one."""


class Page(QWidget):
    """What the window asks of every tab."""

    export_actions: Sequence[QAction] = ()
    """Its own entries in the File menu."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace

    @property
    def editor(self) -> CellEditor | None:
        """The editor in view, for the Edit menu."""
        return None

    def commit(self) -> bool:
        """Take in whatever is being typed. False means that a cell was refused, and is still open."""
        return self.editor is None or self.editor.commit()

    def run(self) -> None:
        """Start any work that waits for the Run button."""

    def exhibit(self) -> Exhibit | None:
        """What is in view, to be exported. None if it cannot be, and the user has been told why."""
        raise NotImplementedError

    def export_card(self, card: Card, kind: str) -> None:
        if exhibit := self.exhibit():
            figure = next(
                figure
                for figure in exhibit.figures
                if (figure.name, figure.title) == (card.figure.name, card.figure.title)
            )
            self._workspace.exporter.export_figure(kind, figure, exhibit)
