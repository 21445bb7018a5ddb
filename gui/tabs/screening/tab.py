"""The tab itself, and the remedies that it offers."""

from dataclasses import replace

from core.frame.results import Answer, Result
from core.frame.specs import Choice, Spec, Values
from core.models.screening.model import MODEL, ScreeningResult
from core.models.screening.parameters import COSTS, empty_row
from gui.base.widgets import Offer, button
from gui.figures.figure import Figure
from gui.form.fields import Field
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import Workspace
from gui.tabs.screening import audit, comparison, costs
from gui.tabs.screening.baseline_field import BaselineField
from gui.tabs.screening.commands import add_commands, add_older_bands

_WHO_IS_TREATED = (
    "People are screened once for risk of cardiovascular disease (CVD). "
    "Those at medium risk get lifestyle help, and at high risk medication too."
)


class Tab(ModelTab):
    """The Screening tab, whose rows of inputs have a menu for strategies and age bands."""

    model = MODEL
    question = "Which way of screening a population for heart and stroke risk gains most health, and at what cost?"
    main_views = ("Health gained", "Value for money", "Cost against gain", "Numbers")
    extra_numbers = (("draws", "Export every &draw…"),)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        assert self.rows_pane
        add_commands(self.rows_pane, workspace.library, self.form)
        self.form.add_note(_WHO_IS_TREATED)
        hint = "Make a strategy from another, by an age range and an uptake"
        self.add_strategy_button = button("Add a strategy…", hint, self.rows_pane.commands["Add a strategy…"].trigger)
        self.form.add_after("parameters", self.add_strategy_button)

    def own_field(self, spec: Spec) -> Field | None:
        if spec is not self.model.inputs.specs()["baseline"]:
            return None
        assert isinstance(spec, Choice)
        self._baseline = BaselineField(spec)
        return self._baseline

    def set_values(self, values: Values) -> None:
        self._baseline.expect({**self.form.values, **values})
        super().set_values(values)

    def as_shown(self, result: Result) -> Answer:
        """The line of detail says that the baseline has switched, since the form may have scrolled past its note."""
        answer = result.answer
        is_switched = self._baseline.has_switched and dict(result.inputs)["baseline"] == "calibrated"
        if not is_switched or answer.remedy:
            return answer
        return replace(answer, detail=f"Now calibrated. {answer.detail}")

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
