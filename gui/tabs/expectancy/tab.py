"""The tab itself, and the remedies that it offers."""

from core.models.expectancy.model import MODEL, ExpectancyResult
from core.mortality.bundled import bundled_tables
from gui.base.widgets import Offer
from gui.figures.figure import Figure
from gui.frame.model_tab import ModelTab
from gui.tabs.expectancy import charts, sheets


class Tab(ModelTab):
    """The Life expectancy tab."""

    model = MODEL

    @staticmethod
    def figures(result: ExpectancyResult) -> list[Figure]:
        return [*charts.figures(result), *sheets.figures(result)]

    def offer(self, remedy: str) -> Offer:
        if remedy == "any_age":
            return "Use the UK's table for 2012", lambda: self.form.set_values({"table": bundled_tables()["uk-2012"]})
        if remedy == "law":
            return "Use the table itself", lambda: self.form.set_values({"law": "table"})
        return super().offer(remedy)
