"""The field for the clinic's country, which is set once."""

from core.models.consultation.specs import CountryChoice
from core.mortality.countries import Country
from gui.base.folding import Lines
from gui.base.settings import settings
from gui.base.widgets import row, tool_button
from gui.form.fields import Field
from gui.library.country_dialog import CountryDialog


class CountryField(Field):
    def __init__(self, spec: CountryChoice) -> None:
        super().__init__(spec)
        self._code = ""
        self.name = Lines(bold=True)
        self.change_button = tool_button("Change…", "Choose the country", lambda: CountryDialog(self, self.choose))
        self.change_button.setAutoRaise(False)
        self._lay_out(self.change_button, row(self.label, (self.name, 1), self.change_button, gap=6))

    def value(self) -> str:
        return self._code

    def set_value(self, value: str) -> None:
        self._code = value
        self.name.say(self._spec.describe(value))

    def choose(self, country: Country) -> None:
        settings().setValue("country", country.iso3)
        self.set_value(country.iso3)
        self.edited.emit()
