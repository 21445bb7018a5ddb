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
    """What all tabs share, and the functions through which a tab reaches the window."""

    pool: JobPool
    exporter: Exporter
    renderer: Renderer
    library: SharedLibrary
    stage: Stage
    new_patient: Callable[[], None]
    patients_plan: Callable[[], Inputs | None]
    """Returns the consultation's inputs if it has a patient, or else Lifespan gain's. None means bad inputs."""
    show_model: Callable[[str], object]
    """Brings the tab of the named model into view."""
    saved_study: Callable[[], str]
    """Returns the file name of the open study, or an empty text if there is none."""


class Page(QWidget):
    """The base of every tab. It has what the window asks of one."""

    question: str
    """The question that the tab answers, in one line."""
    export_actions: Sequence[QAction] = ()
    """The tab's own entries in the File menu."""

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
        """Return what is in view, for export. If it cannot be exported, tell the user why and return None."""
        raise NotImplementedError

    def export_card(self, card: Card, kind: str) -> None:
        """Export the figure that a card shows, in the way that `kind` names."""
        exhibit = self.exhibit()
        if not exhibit:
            return
        shown = card.figure
        figure = next(figure for figure in exhibit.figures if figure.name == shown.name and figure.title == shown.title)
        self._workspace.exporter.export_figure(kind, figure, exhibit)
