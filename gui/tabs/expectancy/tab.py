"""The tab itself, and the remedies that it offers."""

from functools import partial

from core.frame.specs import Number, Spec, Values
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.model import MODEL, ExpectancyResult
from gui.base.widgets import Offer
from gui.figures.figure import Figure
from gui.form.fields import Field
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import Workspace
from gui.library.shared_library import SharedLibrary
from gui.library.table_field import TableField
from gui.tabs.expectancy import charts, sheets
from gui.tabs.expectancy.deprivation_field import DeprivationField

_TABLE_AS_IT_IS = {"law": "table"}


class Tab(ModelTab):
    """The Life expectancy tab. Unlike the command line, it uses a table as it is unless a law is asked for."""

    model = MODEL
    question = "How much longer can older people expect to live with a treatment, such as a statin, than without it?"
    main_views = ("By risk group", "By age", "Numbers")

    @staticmethod
    def figures(result: ExpectancyResult) -> list[Figure]:
        return [*charts.figures(result), *sheets.figures(result)]

    @classmethod
    def starting_values(cls, library: SharedLibrary) -> Values:
        return {**_TABLE_AS_IT_IS, **super().starting_values(library)}

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.form.changed.connect(self._hide_deprivation_with_a_table)
        self._hide_deprivation_with_a_table()

    def own_field(self, spec: Spec) -> Field | None:
        if isinstance(spec, Number) and spec is ExpectancyInputs.specs()["quintile"]:
            return DeprivationField(spec)
        return None

    def _hide_deprivation_with_a_table(self) -> None:
        self.form.withhold(["quintile"] if self.form.values["table"] else [])

    def set_values(self, values: Values) -> None:
        """A study that has the default law and no table to fit it to has not asked for a law."""
        has_default_law = values.get("law") == ExpectancyInputs.defaults()["law"]
        if has_default_law and values.get("table") is None:
            values = {**values, **_TABLE_AS_IT_IS}
        super().set_values(values)

    def offer(self, remedy: str) -> Offer:
        if remedy == "any_age":
            table_field = self.form.fields["table"]
            assert isinstance(table_field, TableField)
            return "Use the UK's table for 2012", partial(table_field.choose, "uk-2012")
        if remedy == "law":
            return "Use the table itself", partial(self.form.set_values, _TABLE_AS_IT_IS)
        if remedy == "hazard_ratio":
            return "Type a hazard ratio", partial(self.form.go_to, "hazard_ratio")
        return super().offer(remedy)
