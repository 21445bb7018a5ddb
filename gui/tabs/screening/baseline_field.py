"""The choice between the two baselines, which turns to the calibrated one for the user's own costs or data."""

from core.frame.specs import Choice, Values
from core.models.screening.inputs import has_own_data
from gui.base import theme
from gui.base.widgets import Text
from gui.form.fields import RadioField

_MEANINGS = {
    "population": "Sorting people by risk changes the outcome too, as in the paper.",
    "calibrated": "Only treatment changes the outcome, and sorting people by risk does not.",
}
SWITCHED = "Now calibrated, since you gave costs or data of your own."


class BaselineField(RadioField):
    """Both baselines in view, with a line on the chosen one.

    When the published data give way to the user's own, it takes the calibrated baseline and says so. It goes back if
    that edit is undone. A choice that the user then makes is kept, and so is the choice in a study.
    """

    def __init__(self, spec: Choice) -> None:
        super().__init__(spec)
        self._had_own_data = False
        self.has_switched = False
        """True while the baseline is calibrated because of the user's data, and not by their choice."""
        self.note = Text(colour="faint", wrap=True, scale=theme.SMALL)
        layout = self.layout()
        assert layout
        layout.addWidget(self.note)

    def set_value(self, value: str | None) -> None:
        super().set_value(value)
        self.has_switched = False
        self.note.setText(_MEANINGS.get(value or "", ""))

    def expect(self, values: Values) -> None:
        """Prepare for a study's values, whose data must not be taken for an edit."""
        self._had_own_data = has_own_data(values)

    def follow(self, values: Values) -> None:
        is_own = has_own_data(values)
        has_become_own = is_own and not self._had_own_data
        self._had_own_data = is_own
        if has_become_own and values["baseline"] == "population":
            self.set_value("calibrated")
            self.has_switched = True
            self.note.setText(SWITCHED)
        elif self.has_switched and not is_own:
            self.set_value("population")
