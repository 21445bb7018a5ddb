"""Turning the screen toward the patient: one page takes the whole window, in type as large as fits."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QLayout, QStackedWidget, QWidget

from gui.base import theme
from gui.base.widgets import add_action

# Multiples of the system's size of type.
_LARGEST = 2.6
_SMALLEST = 0.65
_STEP = 0.05


class PatientPage(QWidget):
    """A page for the stage. It registers its labels with `set_type`, and they grow or shrink together."""

    left = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._type: dict[QWidget, tuple[float, bool]] = {}
        self.scale = 0.0
        """The size of the page's ordinary type, as a multiple of the system's."""
        add_action(self, "Back", self.left.emit, "Esc")
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def set_type(self, *widgets: QWidget, size: float = 1, bold: bool = False) -> None:
        """`size` is relative to the page's ordinary type."""
        self._type |= dict.fromkeys(widgets, (size, bold))

    def fits(self) -> bool:
        """True when nothing is cut off at the present size of type."""
        layout = self.layout()
        assert layout
        # Each layout, and each widget's place in one, keeps the heights that it last worked out.
        for widget in self.findChildren(QWidget):
            widget.updateGeometry()
        for nested in self.findChildren(QLayout):
            nested.invalidate()
        return layout.minimumSize().width() <= self.width() and layout.heightForWidth(self.width()) <= self.height()

    def fit_type(self, *, afresh: bool = True) -> None:
        """Unless `afresh`, the type only shrinks, so that it holds still while the words change."""
        if afresh:
            self._scale_type(max(min(self.height() / 400, self.width() / 720, _LARGEST), 1))
        while self.scale > _SMALLEST and not self.fits():
            self._scale_type(self.scale - _STEP)

    def _scale_type(self, scale: float) -> None:
        self.scale = scale
        for widget, (size, bold) in self._type.items():
            widget.setFont(theme.font(scale * size, bold=bold))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_type()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.current()["paper"])


class _Holder(QWidget):
    """Gives a page the window's size. A layout would let large type force the window to grow instead."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        for page in self.findChildren(PatientPage):
            page.setGeometry(self.rect())


class Stage(QStackedWidget):
    """The clinician's side of the window is added first."""

    def __init__(self) -> None:
        super().__init__()
        self.page: PatientPage | None = None
        self._had_focus: QWidget | None = None

    def present(self, page: PatientPage) -> None:
        """Give the page the whole window, until it signals that it has been left."""
        self.leave()
        self.page = page
        self._had_focus = QApplication.focusWidget()
        holder = _Holder()
        page.setParent(holder)
        page.left.connect(self.leave)
        self.setCurrentIndex(self.addWidget(holder))
        page.setFocus()

    def leave(self) -> None:
        """The page is destroyed, with whatever it knew of the patient."""
        if self.page and (holder := self.page.parentWidget()):
            self.page = None
            self.removeWidget(holder)
            holder.deleteLater()
            if self._had_focus and self._had_focus.isVisible():
                self._had_focus.setFocus()
