"""The screen turned toward the patient. Its controls are the way back, and the period or the language."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QLayout, QSlider, QWidget

from core.base.phrases import ENGLISH
from core.frame.story import BACK, GAIN_HEADING, HARMS_HEADING, Story, translation_notice
from gui.base.folding import Lines
from gui.base.widgets import AlertPanel, Panel, Text, button, column, row
from gui.patient import icons
from gui.patient.crowd_view import CrowdView, KeyLine
from gui.patient.language_chooser import LanguageButton, LanguageChoice
from gui.patient.stage import PatientPage

_SWITCH_KEY = "F2"
_LONGEST_NAME = 60
"""A clinic's own names can be of any length, and are cut here in a table."""
_LEAST_SCALE_IN_TWO_COLUMNS = 0.88


class PatientView(PatientPage):
    """Any alert comes first. Then the 100 people stand beside the gains and harms, with the cautions beneath."""

    switch_wanted = Signal()
    """The clinician wants to see a translated page in English, or the translation again."""

    def __init__(self, story: Story, choice: LanguageChoice | None = None, *, in_english: bool = False) -> None:
        """Without a `choice` the page is in English, and offers no other language."""
        super().__init__()
        self.story = story
        self._choice = choice
        language = choice.language if choice and not in_english else ENGLISH
        self._language = language
        self._build_controls()
        self.options = Lines(2, colour="blue")
        self.options.say(language.say(story.options))
        self.set_type(self.options, size=1.4, bold=True)
        self.alerts = AlertPanel()
        self.set_type(self.alerts.label, size=1.05, bold=True)

        self._beside = column(gap=6)
        for panel in self._panels():
            self._beside.addWidget(panel)
        self._middle = row(self._people(), self._beside, gap=14)
        page = column(self.options, self.alerts, (self._middle, 1), *self._cautions(), self._foot(), gap=5, margin=12)
        self.setLayout(page)
        self.alerts.say(self._together(story.alerts))
        self.setFocusProxy(self.slider if story.look_ahead else self.back_button)
        self._show_people()

    def fit_type(self, *, afresh: bool = True) -> None:
        """The gains stand above the harms, unless the page is so full that side by side allows larger type."""
        if not afresh:
            super().fit_type(afresh=False)
            return
        self._arrange(side_by_side=False)
        if self.scale < _LEAST_SCALE_IN_TWO_COLUMNS and self._beside.count() > 1:
            scale_in_two_columns = self.scale if self.fits() else 0
            self._arrange(side_by_side=True)
            if self.scale <= scale_in_two_columns:
                self._arrange(side_by_side=False)

    def _arrange(self, *, side_by_side: bool) -> None:
        direction = QBoxLayout.Direction.LeftToRight if side_by_side else QBoxLayout.Direction.TopToBottom
        self._beside.setDirection(direction)
        for place in range(self._beside.count()):
            self._beside.setStretch(place, 1 if side_by_side else 0)
        people_percent = 24 if side_by_side else 42
        self._middle.setStretch(0, people_percent)
        self._middle.setStretch(1, 100 - people_percent if self._beside.count() else 0)
        super().fit_type()

    # The parts of the page

    def _build_controls(self) -> None:
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(5)
        self.slider.setAccessibleName("Years from now")
        self.slider.setRange(1, max(self.story.most_years, self.story.years))
        self.slider.setValue(self.story.years)
        self.slider.valueChanged.connect(self._look_ahead)
        self.back_button = button(self._language.say(BACK), "Back to the clinician's view (Esc)", self.left.emit)

    def _people(self) -> QLayout:
        story = self.story
        self.title = self._text(story.title, 1.1, bold=True)
        self.lines: list[KeyLine] = []
        if story.crowd is None:
            sentences = [self._text(sentence, 1.4, bold=True) for sentence in story.in_place_of_crowd]
            return column(self.title, *sentences, None, gap=10)
        self.icons = CrowdView(story.crowd, story.has_extra_cases)
        for fate in icons.fates(story.has_extra_cases):
            self.lines.append(KeyLine(fate))
            self.set_type(self.lines[-1], size=1.1, bold=fate in (icons.SPARED, icons.EXTRA))
        if self._beside.count():
            return column(self.title, (self.icons, 1), *self.lines, gap=3)
        for line in self.lines:
            self.set_type(line, size=1.5)
        key = column(None, *self.lines, None, gap=12)
        return column(self.title, (row((self.icons, 1), (key, 1)), 1), gap=3)

    def _panels(self) -> list[Panel]:
        story = self.story
        self.gain = self._text(story.gain, 1.3, bold=True)
        gains: list[QWidget | QLayout] = []
        if story.event_free:
            gains.append(self._text(story.event_free, 1.3, bold=True))
        if story.gain:
            gains.append(self.gain)
        if story.gain_details:
            gains.append(self._text(self._together(story.gain_details)))
        if story.parts:
            gains.append(self._table([story.part_rows]))
        if story.smoking:
            gains.append(self._text(story.smoking, 1.1, bold=True, colour="blue"))
        if story.smoking_note:
            gains.append(self._text(story.smoking_note))
        harms: list[QWidget | QLayout] = []
        if story.harms:
            harms.append(self._table([[(heading,), *lines] for heading, lines in story.harms.items()]))
        if story.harm_notes:
            harms.append(self._text(self._together(story.harm_notes)))
        contents = {GAIN_HEADING: gains, HARMS_HEADING: harms}
        return [self._panel(heading, items) for heading, items in contents.items() if items]

    def _panel(self, heading: str, items: Sequence[QWidget | QLayout]) -> Panel:
        panel = Panel("wall")
        panel.setLayout(column(self._text(heading, 1.05, bold=True), *items, None, gap=3, margin=8))
        return panel

    def _table(self, groups: Sequence[Sequence[Sequence[str]]]) -> QGridLayout:
        """Each group is a row of headings and then rows of a name and its values."""
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        grid.setHorizontalSpacing(14)
        grid.setColumnStretch(0, 3)
        for headings, *lines in groups:
            top = grid.rowCount()
            span = -1 if len(headings) == 1 else 1
            for place, heading in enumerate(headings):
                label = self._text(heading, 0.9, colour="faint")
                label.setAlignment(Qt.AlignmentFlag.AlignBottom)
                grid.addWidget(label, top, place, 1, span)
            for line, (name, *values) in enumerate(lines, start=top + 1):
                grid.addWidget(self._text(_shortened(self._language.say(name))), line, 0)
                for place, value in enumerate(values, start=1):
                    grid.addWidget(self._text(value, bold=True, wrap=False), line, place)
                    grid.setColumnStretch(place, place)
        return grid

    def _cautions(self) -> list[QWidget]:
        """Those about this person stand out. The limits for everyone follow in the same size."""
        limits = self._text(self._together(self.story.limits))
        if not self.story.cautions:
            return [limits]
        panel = Panel("warning_fill")
        panel.setLayout(column(self._text(self._together(self.story.cautions))))
        panel.setContentsMargins(8, 3, 8, 3)
        return [panel, limits]

    def _foot(self) -> QLayout:
        words = column(gap=0)
        if self.story.choice:
            words.addWidget(self._text(self.story.choice, bold=True))
        if notice := translation_notice(self._language):
            words.addWidget(self._text(notice, 0.85, colour="faint"))
        foot = row((words, 5) if words.count() else None, gap=8)
        if self.story.look_ahead:
            foot.addLayout(row(self._text("Look ahead", 0.85, wrap=False), (self.slider, 1), gap=10), 2)
        for control in (*self._language_buttons(), self.back_button):
            self.set_type(control, size=0.85)
            foot.addWidget(control, alignment=Qt.AlignmentFlag.AlignBottom)
        return foot

    def _language_buttons(self) -> list[QWidget]:
        if self._choice is None:
            return []
        self.language_button = LanguageButton(self._choice)
        if self._choice.language is ENGLISH:
            return [self.language_button]
        text = "Translation" if self._language is ENGLISH else "English"
        hint = "Switch between English and the patient's language"
        self.switch_button = button(f"{text} ({_SWITCH_KEY})", hint, self.switch_wanted.emit, _SWITCH_KEY)
        return [self.switch_button, self.language_button]

    def _text(
        self, content: str, size: float = 1, *, bold: bool = False, colour: str = "ink", wrap: bool = True
    ) -> Text:
        text = Text(self._language.say(content), colour=colour, wrap=wrap)
        self.set_type(text, size=size, bold=bold)
        return text

    def _together(self, sentences: Sequence[str]) -> str:
        return " ".join(map(self._language.say, sentences))

    # The period

    def _look_ahead(self, years: int) -> None:
        assert self.story.look_ahead
        self.story = self.story.look_ahead(years)
        self._show_people()
        self.fit_type(afresh=False)

    def _show_people(self) -> None:
        crowd = self.story.crowd
        self.title.setText(self._language.say(self.story.title))
        if crowd is None:
            return
        sentences = [self._language.say(group.words) for group in crowd]
        self.icons.crowd = crowd
        self.icons.setAccessibleName(". ".join(filter(None, sentences)))
        self.icons.update()
        for line, sentence in zip(self.lines, sentences, strict=True):
            line.setText(sentence)
            line.setHidden(not sentence)


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…"
