"""Choosing how a figure is saved, with a preview. The choices are remembered."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QDialog, QLabel, QSizePolicy, QWidget

from core.base.errors import UserError
from core.frame.picture_style import DPI, FORMAT, USUAL_WIDTH_MM, WIDTH, PictureStyle
from core.frame.specs import Choice, Spec, Switch
from gui.base import dialogs
from gui.base.settings import settings
from gui.base.widgets import Text, column, row
from gui.export.picture import Picture
from gui.form.fields import Field, ListField, NumberField, line_up
from gui.form.switch_field import SwitchField

_WIDTHS = {"85": "One column", "175": "Two columns", f"{USUAL_WIDTH_MM}": "A page", "254": "A slide", "": "Millimetres"}
_SPECS: dict[str, Spec] = {
    "format": FORMAT,
    "width_mm": WIDTH,
    "dpi": DPI,
    "has_title": Switch(label="Include the title", help="A journal sets the title itself."),
    "has_caption": Switch(label="Include the caption", help="The answer, its caveats and the inputs."),
}


def usual_style() -> PictureStyle:
    stored, chosen = settings(), asdict(PictureStyle())
    for name, spec in _SPECS.items():
        if (text := stored.value(f"picture/{name}")) is not None:
            with suppress(UserError):
                chosen[name] = str(text).lower() == "true" if isinstance(spec, Switch) else spec.check(str(text))
    return PictureStyle(**chosen)


class PictureDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        picture: Callable[[PictureStyle], Picture],
        save: Callable[[PictureStyle], None],
        verb: str = "Save…",
    ) -> None:
        """Opens at once."""
        super().__init__(parent.window())
        self._picture, self._save = picture, save
        self._style: PictureStyle | None = None
        self.setWindowTitle("Save as a picture")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fields: dict[str, Field] = {
            "format": ListField(FORMAT),
            **{name: NumberField(spec) for name, spec in (("width_mm", WIDTH), ("dpi", DPI))},
            **{name: SwitchField(spec) for name, spec in _SPECS.items() if isinstance(spec, Switch)},
        }
        self.fits = ListField(
            Choice(label="To fit", help="The usual widths of a journal and a slide.", options=_WIDTHS)
        )
        self.fits.edited.connect(self._fit)
        for name, value in asdict(usual_style()).items():
            self.fields[name].set_value(value)
            self.fields[name].edited.connect(self._refresh)
        line_up(self.fields.values())
        self.preview, self.size_note = QLabel(alignment=Qt.AlignmentFlag.AlignCenter), Text(colour="faint", wrap=True)
        self.preview.setAccessibleName("Preview")
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        buttons, self.accept_button = dialogs.closing_buttons(self, verb)
        first, *rest = self.fields.values()
        choices = QWidget()
        choices.setLayout(column(first, self.fits, *rest, self.size_note, None, buttons))
        choices.setFixedWidth(16 * self.fontMetrics().height())
        self.setLayout(row(choices, (self.preview, 1), gap=14, margin=12))
        self.resize((parent.window().size() * 0.9).boundedTo(QSize(56, 34) * self.fontMetrics().height()))
        self.open()

    def _fit(self) -> None:
        if width := self.fits.value():
            self.fields["width_mm"].set_value(float(width))
            self._refresh()
        else:
            self.fields["width_mm"].take_focus()

    def _refresh(self) -> None:
        chosen = {}
        self.fields["dpi"].setEnabled(self.fields["format"].value() == "png")
        for name, field in self.fields.items():
            try:
                chosen[name] = field.value()
                field.mark("")
            except UserError as error:
                field.mark(str(error))
        self._style = PictureStyle(**chosen) if len(chosen) == len(self.fields) else None
        self.accept_button.setEnabled(self._style is not None)
        if self._style:
            self.fits.set_value(width if (width := f"{self._style.width_mm:g}") in _WIDTHS else "")
            picture, ratio = self._picture(self._style), self.devicePixelRatioF()
            size = picture.size_mm
            self.size_note.setText(
                f"{size.width():.0f} by {size.height():.0f} mm, with {picture.type_points:.0f}-point type."
            )
            dots_a_mm = min(self.preview.width() / size.width(), self.preview.height() / size.height())
            pixmap = QPixmap.fromImage(picture.image(max(25.4 * dots_a_mm * ratio, 10)))
            pixmap.setDevicePixelRatio(ratio)
            self.preview.setPixmap(pixmap)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def accept(self) -> None:
        self._refresh()
        if style := self._style:
            for name, value in asdict(style).items():
                settings().setValue(f"picture/{name}", value)
            super().accept()
            self._save(style)
