"""The tab itself, and the remedies that it offers."""

from core.frame.specs import Spec
from core.models.projection.model import MODEL, ProjectionResult
from core.models.projection.trial.source import TrialChoice
from core.models.projection.wording import suggested_ratio
from gui.base.widgets import Offer
from gui.figures.figure import Figure
from gui.form.fields import Field
from gui.frame.model_tab import ModelTab
from gui.tabs.projection import experiment, one_setting
from gui.tabs.projection.trial_field import TrialField


class Tab(ModelTab):
    model = MODEL

    @staticmethod
    def figures(result: ProjectionResult) -> list[Figure]:
        return [*one_setting.figures(result), *experiment.figures(result)]

    def own_field(self, spec: Spec) -> Field | None:
        return TrialField(spec, self._workspace) if isinstance(spec, TrialChoice) else None

    def offer(self, remedy: str) -> Offer:
        field = self.form.fields["trial"]
        assert isinstance(field, TrialField)
        offers: dict[str, Offer] = {
            "trial": ("Find the file…", field.choose_file),
            "background": ("Match the background", self._match_background),
            "resamples": (one_setting.RESAMPLE[0], lambda: self._run_with(resamples=one_setting.USUAL_RESAMPLES)),
            "experiment": (experiment.RUN[0], lambda: self._run_with(experiment=True)),
        }
        return offers.get(remedy) or super().offer(remedy)

    def _match_background(self) -> None:
        result = self.calculation.result
        assert isinstance(result, ProjectionResult)
        self._run_with(background_ratio=suggested_ratio(result.inputs, result.summary["observed_over_expected"] or 1))
