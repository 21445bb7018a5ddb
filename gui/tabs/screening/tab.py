"""The tab itself, and the remedies that it offers."""

from core.models.screening.model import MODEL, ScreeningResult
from core.models.screening.parameters import COSTS, empty_row
from gui.base.widgets import Offer
from gui.figures.figure import Figure
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import Workspace
from gui.tabs.screening import audit, comparison, costs
from gui.tabs.screening.commands import add_commands, add_older_bands


class Tab(ModelTab):
    """The Screening tab, whose rows of inputs have a menu for strategies and age bands."""

    model = MODEL
    extra_numbers = (("draws", "Export every &draw…"),)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        assert self.rows_pane
        add_commands(self.rows_pane, workspace.library)

    @staticmethod
    def figures(result: ScreeningResult) -> list[Figure]:
        return [*comparison.figures(result), *costs.figures(result), *audit.figures(result)]

    def offer(self, remedy: str) -> Offer:
        draws_text, _ = comparison.DRAW
        costs_text, _ = costs.ENTER
        offers: dict[str, Offer] = {
            "calibrate": ("Calibrate the baseline", lambda: self.form.set_values({"baseline": "calibrated"})),
            "draws": (draws_text, lambda: self._run_with(draws=comparison.USUAL_DRAWS)),
            "costs": (costs_text, self._enter_costs),
            "rates": ("Add older bands…", self._add_older_bands),
            "shares": ("They are shares", lambda: self.form.set_values({"groups_hold": "shares"})),
        }
        return offers[remedy]

    def _add_older_bands(self) -> None:
        assert self.rows_pane
        add_older_bands(self.rows_pane, self._workspace.library)

    def _enter_costs(self) -> None:
        """Open the parameters at the first cost's value, after adding a row for each cost that has none."""
        pane = self.rows_pane
        assert pane
        self.open_rows("parameters")
        if pane.name != "parameters":  # A refused cell is keeping another table in view.
            return
        rows = pane.rows("parameters")
        keys = [row["parameter"] for row in rows]
        absent = [key for key in COSTS if key not in keys]
        pane.change("add rows for costs", {"parameters": (*rows, *map(empty_row, absent))})
        pane.editor.scrollToBottom()
        first_cost = next(iter(COSTS))
        row_of_first_cost = [*keys, *absent].index(first_cost)
        pane.editor.go_to((row_of_first_cost, 1))
