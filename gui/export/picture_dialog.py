"""Choosing how a figure is saved, with a preview. The choices are remembered."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPixmap, QResizeEvent
from PySide6.QtWidgets import QDialog, QLabel, QSizePolicy, QWidget

from core.base.errors import UserError
from core.frame.picture_style import DPI, FORMAT, HEIGHT, USUAL_WIDTH_MM, WIDTH, PictureStyle
from core.frame.specs import Choice, Spec, Switch
from gui.base import dialogs
from gui.base.settings import settings
from gui.base.widgets import Text, column, row
from gui.export.picture import Picture
from gui.form.fields import Field, ListField, NumberField, line_up
from gui.form.switch_field import SwitchField

_WIDTHS = {"85": "One column", "175": "Two columns", f"{USUAL_WIDTH_MM}": "A page", "254": "A slide", "": "Millimetres"}
"""The usual widths in millimetres, with what each fits. The empty one stands for any other width."""
_FITS = Choice(label="To fit", help="The usual widths of a journal and a slide.", options=_WIDTHS)
_HAS_TITLE = Switch(label="Include the title", help="A journal sets the title itself.")
_HAS_CAPTION = Switch(label="Include the caption", help="The answer, its caveats and the inputs.")
_SPECS: dict[str, Spec] = {
    "format": FORMAT,
    "width_mm": WIDTH,
    "height_mm": HEIGHT,
    "dpi": DPI,
    "has_title": _HAS_TITLE,
    "has_caption": _HAS_CAPTION,
}
_LEAST_PREVIEW_DPI = 10


def usual_style() -> PictureStyle:
    """Return the style that was last chosen. A choice that is absent or unreadable takes its default."""
    stored = settings()
    chosen = asdict(PictureStyle())
    for name, spec in _SPECS.items():
        value = stored.value(f"picture/{name}")
        if value is None:
            continue
        if isinstance(spec, Switch):
            chosen[name] = str(value).lower() == "true"
        else:
            with suppress(UserError):
                chosen[name] = spec.check(str(value))
    return PictureStyle(**chosen)


class PictureDialog(QDialog):
    """Asks for a picture's style, and opens as soon as it is made.

    `picture` makes the preview for a style, and `save` is called with the style that is accepted.
    """

    def __init__(
        self,
        parent: QWidget,
        picture: Callable[[PictureStyle], Picture],
        save: Callable[[PictureStyle], None],
        verb: str = "Save…",
    ) -> None:
        super().__init__(parent.window())
        self._picture = picture
        self._save = save
        self._style: PictureStyle | None = None
        """The style in the fields, or None while any of them is wrong."""
        self.setWindowTitle("Save as a picture")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        self.fields: dict[str, Field] = {
            "format": ListField(FORMAT),
            "width_mm": NumberField(WIDTH),
            "height_mm": NumberField(HEIGHT),
            "dpi": NumberField(DPI),
            "has_title": SwitchField(_HAS_TITLE),
            "has_caption": SwitchField(_HAS_CAPTION),
        }
        self.fits = ListField(_FITS)
        self.fits.edited.connect(self._take_usual_width)
        for name, value in asdict(usual_style()).items():
            self.fields[name].set_value(value)
            self.fields[name].edited.connect(self._refresh)
        line_up(self.fields.values())

        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setAccessibleName("Preview")
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.size_note = Text(colour="faint", wrap=True)
        buttons, self.accept_button = dialogs.closing_buttons(self, verb)

        line_height = self.fontMetrics().height()
        format_field, *other_fields = self.fields.values()
        choices = QWidget()
        choices.setLayout(column(format_field, self.fits, *other_fields, self.size_note, None, buttons))
        choices.setFixedWidth(16 * line_height)
        self.setLayout(row(choices, (self.preview, 1), gap=14, margin=12))
        largest = QSize(56, 34) * line_height
        self.resize((parent.window().size() * 0.9).boundedTo(largest))
        self.open()

    def _take_usual_width(self) -> None:
        if width_mm := self.fits.value():
            self.fields["width_mm"].set_value(float(width_mm))
            self._refresh()
        else:
            self.fields["width_mm"].take_focus()

    def _refresh(self) -> None:
        self.fields["dpi"].setEnabled(self.fields["format"].value() == "png")
        self._style = self._read_style()
        self.accept_button.setEnabled(self._style is not None)
        if self._style:
            width_mm = f"{self._style.width_mm:g}"
            self.fits.set_value(width_mm if width_mm in _WIDTHS else "")
            self._show_preview(self._picture(self._style))

    def _read_style(self) -> PictureStyle | None:
        """Return the style in the fields. If any are wrong, mark them and return None."""
        chosen = {}
        for name, field in self.fields.items():
            try:
                chosen[name] = field.value()
                field.mark("")
            except UserError as error:
                field.mark(str(error))
        if len(chosen) < len(self.fields):
            return None
        return PictureStyle(**chosen)

    def _show_preview(self, picture: Picture) -> None:
        size_mm = picture.size_mm
        size_note = f"{size_mm.width():.0f} by {size_mm.height():.0f} mm, with {picture.type_points:.0f}-point type."
        if picture.is_taller_than_asked:
            size_note += " The figure does not fit in less height. Leaving out the title or caption saves some."
        self.size_note.setText(size_note)
        pixel_ratio = self.devicePixelRatioF()
        dots_a_mm = min(self.preview.width() / size_mm.width(), self.preview.height() / size_mm.height())
        dpi = max(25.4 * dots_a_mm * pixel_ratio, _LEAST_PREVIEW_DPI)
        pixmap = QPixmap.fromImage(picture.image(dpi))
        pixmap.setDevicePixelRatio(pixel_ratio)
        self.preview.setPixmap(pixmap)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def accept(self) -> None:
        """Remember the style, close, and save. The dialog stays open while a field is wrong."""
        self._refresh()
        style = self._style
        if not style:
            return
        for name, value in asdict(style).items():
            settings().setValue(f"picture/{name}", "" if value is None else value)
        super().accept()
        self._save(style)
