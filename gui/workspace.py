"""What the window gives to every tab."""

from dataclasses import dataclass

from gui.export.exporter import Exporter
from gui.jobs import JobPool
from gui.opengl_probe import Renderer


@dataclass(frozen=True)
class Workspace:
    pool: JobPool
    exporter: Exporter
    renderer: Renderer
