"""The screen turned toward the patient. Its only controls are the way back and, where it can change, the period."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QSlider, QWidget

from core.frame.story import CHOICE, GAIN_HEADING, HARMS_HEADING, PARTS_HEADING, Crowd, Story
from gui.base import theme
from gui.base.folding import Lines
from gui.base.widgets import Panel, Text, button, column, row
from gui.patient import icons
from gui.patient.stage import PatientPage


class _Icons(QWidget):
    def __init__(self, crowd: Crowd) -> None:
        super().__init__()
        self.crowd = crowd
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(0, self.window().height() * 35 // 100)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for fate, square in icons.places(self.crowd, QSizeF(self.size())):
                icons.paint_icon(painter, fate, square, theme.current())


class _KeyLine(Text):
    """A sentence after its icon, so that the words are the legend."""

    def __init__(self, fate: int) -> None:
        super().__init__(colour="ink", wrap=True)
        self._fate = fate

    def setFont(self, font: QFont | str | Sequence[str]) -> None:
        super().setFont(font)
        self.setIndent(round(1.45 * self.fontMetrics().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        side = self.fontMetrics().height()
        with QPainter(self) as painter:
            icons.paint_icon(painter, self._fate, QRectF(0, (self.height() - side) / 2, side, side), theme.current())


class PatientView(PatientPage):
    def __init__(self, story: Story) -> None:
        super().__init__()
        self.story = story
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName("Years from now")
        self.slider.setRange(1, max(story.most_years, story.years))
        self.slider.setValue(story.years)
        self.slider.valueChanged.connect(self._look_ahead)
        self.back_button = button("Back", "Back to the clinician's view (Esc)", self.left.emit)
        self.options = Lines(2, colour="blue")
        self.options.say(story.options)
        self.title, self.gain, self.icons = (
            self._text("", 1.1, bold=True),
            self._text(story.gain, 1.5, bold=True),
            _Icons(story.crowd),
        )
        self.lines = [_KeyLine(fate) for fate in range(len(story.crowd))]
        people = column(self.title, (self.icons, 1), *self.lines, gap=4)
        beside = column(None, gap=8)
        for panel in (self._harms_panel(), self._gain_panel()):
            if panel:
                beside.insertWidget(0, panel)
        limits = Lines(4, colour="faint")
        limits.say(" ".join(story.limits))
        self.set_type(limits, size=0.85)
        beside.addWidget(limits)
        period = (
            row(self._text("Look ahead", 0.85, wrap=False), (self.slider, 1), gap=10) if story.look_ahead else row()
        )
        foot = row((self._text(CHOICE, 0.95), 5), (period, 2 * bool(story.look_ahead)), self.back_button, gap=16)
        self.setLayout(column(self.options, (row((people, 47), (beside, 53), gap=20), 1), foot, gap=6, margin=14))
        self.set_type(self.options, size=1.4, bold=True)
        self.set_type(*self.lines, size=1.15)
        self.set_type(self.lines[icons.SPARED], size=1.15, bold=True)
        self.set_type(self.back_button, size=0.85)
        self.setFocusProxy(self.slider if story.look_ahead else self.back_button)
        self._show()

    def _text(self, content: str, size: float, *, bold: bool = False, colour: str = "ink", wrap: bool = True) -> Text:
        text = Text(content, colour=colour, wrap=wrap)
        self.set_type(text, size=size, bold=bold)
        return text

    def _pairs(self, groups: Iterable[tuple[str, Iterable[tuple[str, str]]]]) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(0, 1)
        for heading, pairs in groups:
            grid.addWidget(self._text(heading, 0.9, colour="faint"), grid.rowCount(), 0, 1, 2)
            for name, value in pairs:
                line = grid.rowCount()
                grid.addWidget(self._text(name if len(name) <= 60 else f"{name[:60]}…", 1.05), line, 0)
                grid.addWidget(self._text(value, 1.05, bold=True, wrap=False), line, 1, Qt.AlignmentFlag.AlignRight)
        return grid

    def _panel(self, heading: str, *items: QWidget | QGridLayout) -> Panel:
        panel = Panel("wall")
        panel.setLayout(column(self._text(heading, 1.05, bold=True), *items, gap=4, margin=10))
        return panel

    def _gain_panel(self) -> Panel | None:
        story = self.story
        details = [self._text(line, 1.05) for line in story.gain_details]
        parts = [self._pairs([(PARTS_HEADING, story.parts)])] if story.parts else []
        return self._panel(GAIN_HEADING, self.gain, *details, *parts) if story.gain else None

    def _harms_panel(self) -> Panel | None:
        return self._panel(HARMS_HEADING, self._pairs(self.story.harms.items())) if self.story.harms else None

    def _look_ahead(self, years: int) -> None:
        assert self.story.look_ahead
        self.story = self.story.look_ahead(years)
        self._show()
        self.fit_type(afresh=False)

    def _show(self) -> None:
        self.title.setText(self.story.title)
        self.icons.crowd = self.story.crowd
        self.icons.setAccessibleName(". ".join(filter(None, (group.words for group in self.story.crowd))))
        self.icons.update()
        for line, group in zip(self.lines, self.story.crowd, strict=True):
            line.setText(group.words)
            line.setHidden(not group.words)
