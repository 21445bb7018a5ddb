"""The Life expectancy tab."""

from core.expectancy.model import MODEL, ExpectancyResult
from gui.figures.figure import Figure
from gui.model_tab import ModelTab
from gui.tabs.expectancy import charts, sheets


class Tab(ModelTab):
    model = MODEL

    @staticmethod
    def figures(result: ExpectancyResult) -> list[Figure]:
        return [*charts.figures(result), *sheets.figures(result)]
