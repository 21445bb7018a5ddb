"""Help > About."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QLayout, QWidget

from core import models
from core.base.about import INTENDED_USE, NAME, PURPOSE, VERSION
from core.models.gain import measurements
from core.storage.folders import data_folder
from gui.base import theme
from gui.base.display import Renderer
from gui.base.widgets import Text, column, row


def how_drawn(renderer: Renderer) -> str:
    """Return a sentence that says whether the 3D grid uses OpenGL, with the driver's name or the reason why not."""
    if renderer.opengl:
        return f"The 3D grid is drawn with OpenGL ({renderer.detail})."
    return f"The 3D grid is painted without OpenGL, because {renderer.detail}."


def show_about(window: QWidget, renderer: Renderer) -> None:
    """Open the dialog that gives the version, the intended use, the models' sources and the data folder."""
    paragraphs = [
        Text(INTENDED_USE, wrap=True),
        Text(_sources(), wrap=True, scale=theme.SMALL),
        Text(f"{how_drawn(renderer)}\nYour data is kept in {data_folder()}", wrap=True),
        Text("It uses Qt and PySide6 under the GNU LGPL 3. The licence texts are in its licences folder.", wrap=True),
    ]
    for paragraph in paragraphs:
        paragraph.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        paragraph.setFixedWidth(46 * window.fontMetrics().height())

    dialog = QDialog(window)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
    buttons.accepted.connect(dialog.accept)
    layout = column(_heading(window), *paragraphs, buttons, gap=12, margin=16)
    layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
    dialog.setLayout(layout)
    dialog.setWindowTitle(f"About {NAME}")
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def _sources() -> str:
    """Return a line for each model, with its published source."""
    sources = {title: models.load(name).source for name, title in models.TITLES.items()}
    sources["Risk from measurements"] = measurements.SOURCE
    return "\n".join(f"{title}: {source}." for title, source in sources.items())


def _heading(window: QWidget) -> QLayout:
    icon = QLabel()
    icon.setPixmap(window.windowIcon().pixmap(48))
    name_and_purpose = column(Text(f"{NAME} {VERSION}", scale=1.4, bold=True), Text(PURPOSE), gap=0)
    return row(icon, (name_and_purpose, 1), gap=12)
