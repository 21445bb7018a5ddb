"""What Help > About says."""

from core import models
from core.about import INTENDED_USE, NAME, PURPOSE, VERSION
from core.folders import data_folder
from gui.opengl_probe import Renderer


def about_text(renderer: Renderer) -> str:
    drawing = (
        f"The 3D grid is drawn with OpenGL ({renderer.detail})."
        if renderer.opengl
        else f"The 3D grid is painted without OpenGL, because {renderer.detail}."
    )
    sources = [f"{title}: {models.load(name).source}." for name, title in models.TITLES.items()]
    return "\n\n".join(
        [
            f"{NAME} {VERSION}\n{PURPOSE}",
            INTENDED_USE,
            *sources,
            drawing,
            f"Your data is kept in {data_folder()}",
        ]
    )
