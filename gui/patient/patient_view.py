"""The screen turned toward the patient. Its only controls are the period and the way back."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QSlider, QWidget

from core.base.words import count
from core.models.gain import patient_words as words
from core.models.gain.outlook import Outlook
from core.models.gain.period import Fates
from gui.base import theme
from gui.base.widgets import Panel, Text, button, column, row
from gui.patient import icons
from gui.patient.stage import PatientPage

_USUAL_LONGEST_YEARS = 40


class _Icons(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.people = Fates(100, 0, 0)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(0, self.window().height() * 3 // 10)

    def paintEvent(self, event: QPaintEvent) -> None:
        places = icons.places(self.people, QSizeF(self.size()))
        side = places[0][1].width()
        stamps = {fate: icons.stamp(fate, side, self.devicePixelRatioF(), theme.current()) for fate in icons.ORDER}
        with QPainter(self) as painter:
            for fate, square in places:
                painter.drawPixmap(square.topLeft(), stamps[fate])


class _KeyLine(Text):
    """A sentence after its icon, so that the words are the legend."""

    def __init__(self, fate: int) -> None:
        super().__init__(colour="ink", wrap=True)
        self._fate = fate

    def setFont(self, font: QFont | str | Sequence[str]) -> None:
        super().setFont(font)
        self.setIndent(round(1.15 * self.fontMetrics().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        side = self.fontMetrics().height() * 0.85
        with QPainter(self) as painter:
            icons.paint_icon(painter, self._fate, QRectF(0, (self.height() - side) / 2, side, side), theme.current())


class GroupView:
    def __init__(self) -> None:
        self.heading, self.icons = Text(colour="ink", wrap=True), _Icons()
        self.lines = {fate: _KeyLine(fate) for fate in icons.ORDER}

    def show_group(self, group: words.Group) -> None:
        self.heading.setText(group.heading)
        self.icons.people = group.people
        self.icons.setAccessibleName(f"{group.heading}: {'. '.join(group.lines)}")
        self.icons.update()
        for fate, line in self.lines.items():
            line.setText(group.lines[fate])


class PatientView(PatientPage):
    def __init__(self, outlook: Outlook) -> None:
        super().__init__()
        self._outlook = outlook
        inputs, said = outlook.inputs, words.patient_words(outlook)
        self.years = inputs.period
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName("Years from now")
        self.slider.setRange(1, min(max(_USUAL_LONGEST_YEARS, self.years), inputs.max_age - inputs.start_age))
        self.slider.setValue(self.years)
        self.slider.valueChanged.connect(self._look_ahead)
        self._period = Text(colour="ink")
        self.back_button = button("Back", "Back to the clinician's view (Esc)", self.left.emit)

        def text(content: str = "") -> Text:
            return Text(content, colour="ink", wrap=True)

        self.title, self.difference, self.choice = text(), text(), text(words.CHOICE)
        self.groups = GroupView(), GroupView()
        self.gain, self.sharing = text(said.gain), [text(line) for line in (said.gain_range, *said.sharing) if line]
        self.limits = [text(line) for line in said.limits]
        headings = text(words.GAIN_HEADING), text(words.LIMITS_HEADING)
        lifetime = Panel("wall")
        lifetime.setLayout(
            column(headings[0], self.gain, *self.sharing, None, headings[1], *self.limits, None, gap=7, margin=14)
        )
        arrays = QGridLayout()
        arrays.setHorizontalSpacing(22)
        arrays.setVerticalSpacing(3)
        for side, group in enumerate(self.groups):
            for line, part in enumerate([group.heading, group.icons, *group.lines.values()]):
                arrays.addWidget(part, line, side)
            arrays.setColumnStretch(side, 1)
        arrays.setRowStretch(1, 1)
        look_ahead = Text("Look ahead", colour="ink")
        self.setLayout(
            column(
                row((column(self.title, (arrays, 1), self.difference), 64), (lifetime, 36), gap=22),
                self.choice,
                row(look_ahead, (self.slider, 2), (self._period, 3), self.back_button, gap=12),
                margin=16,
            )
        )
        self.set_type(self.title, size=1.35, bold=True)
        self.set_type(self.gain, size=1.25, bold=True)
        self.set_type(self.difference, *(group.heading for group in self.groups), bold=True)
        self.set_type(self.choice, *(line for group in self.groups for line in group.lines.values()))
        self.set_type(*headings, size=0.9, bold=True)
        self.set_type(*self.sharing, size=0.95)
        self.set_type(*self.limits, look_ahead, self._period, self.back_button, size=0.85)
        self.setFocusProxy(self.slider)
        self._show(said)

    def _look_ahead(self, years: int) -> None:
        self.years = years
        self._show(words.patient_words(self._outlook, years))
        self.fit_type(afresh=False)

    def _show(self, said: words.PatientWords) -> None:
        self.title.setText(said.title)
        self.difference.setText(said.difference)
        years = self.slider.value()
        self._period.setText(f"{count(years, 'year')}, to age {self._outlook.inputs.start_age + years}")
        for view, group in zip(self.groups, said.groups, strict=True):
            view.show_group(group)
