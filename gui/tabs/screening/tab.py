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
        offers: dict[str, Offer] = {
            "calibrate": ("Calibrate the baseline", lambda: self.form.set_values({"baseline": "calibrated"})),
            "draws": (comparison.DRAW[0], lambda: self._run_with(draws=comparison.USUAL_DRAWS)),
            "costs": (costs.ENTER[0], self._enter_costs),
            "rates": ("Add older bands…", self._add_older_bands),
            "shares": ("They are shares", lambda: self.form.set_values({"groups_hold": "shares"})),
        }
        return offers[remedy]

    def _add_older_bands(self) -> None:
        assert self.rows_pane
        add_older_bands(self.rows_pane, self._workspace.library)

    def _enter_costs(self) -> None:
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
        pane.editor.go_to(([*keys, *absent].index(next(iter(COSTS))), 1))
