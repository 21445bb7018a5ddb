"""The tab itself, and the remedies that it offers."""

from dataclasses import replace

from core.frame.specs import Spec
from core.models.projection.caveats import suggested_ratio
from core.models.projection.model import MODEL, USUAL_RESAMPLES, run_with_interval
from core.models.projection.result import ProjectionResult
from core.models.projection.trial.source import TrialChoice
from gui.base.widgets import Offer
from gui.export.exhibit import Exhibit
from gui.figures.cards.card import Card
from gui.figures.figure import Figure
from gui.form.fields import Field, WordsField
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import Workspace
from gui.tabs.projection import experiment, families, one_setting
from gui.tabs.projection.loading.trial_field import TrialField


class Tab(ModelTab):
    """Trial projection. Unlike the command line, it resamples a loaded trial without being asked."""

    model = replace(MODEL, run=run_with_interval)
    question = "How much life would a trial's treatment add if its participants were followed beyond the trial's end?"
    main_views = ("Survival", "Choice of curve", "Confidence interval", "Numbers")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        endpoint_field = self.form.fields["endpoint"]
        assert isinstance(endpoint_field, WordsField)
        endpoint_field.box.setPlaceholderText("death, unless you name another")
        self._trial_field.edited.connect(self._withdraw_participants)
        self._trial_field.edited.connect(self._go_to_what_trial_lacks)

    @staticmethod
    def figures(result: ProjectionResult) -> list[Figure]:
        return [
            one_setting.survival(result),
            families.curves(result),
            *one_setting.figures(result),
            families.sheet(result),
            families.parameters(result),
            *experiment.figures(result),
        ]

    def own_field(self, spec: Spec) -> Field | None:
        return TrialField(spec, self._workspace) if isinstance(spec, TrialChoice) else None

    def added_unasked(self, result: ProjectionResult) -> dict[str, int]:
        if "resamples" in result.numbers and not result.inputs.resamples:
            return {"resamples": USUAL_RESAMPLES}
        return {}

    def exhibit(self) -> Exhibit | None:
        """Return what is in view, without any real participants that the user has not asked to export."""
        whole = super().exhibit()
        return whole.without_private_figures() if whole else None

    def export_card(self, card: Card, kind: str) -> None:
        """Export the figure that a card shows. To export a private figure from its own card is to ask for it."""
        if not card.figure.is_private:
            super().export_card(card, kind)
        elif whole := super().exhibit():
            figure = next(figure for figure in whole.figures if figure.name == card.figure.name)
            self._workspace.exporter.export_figure(kind, figure, whole)

    def _withdraw_participants(self) -> None:
        """Asking to export one trial's participants is not asking for the next one's."""
        if self.form.values["export_participants"]:
            self.form.set_values({"export_participants": False})

    @property
    def _trial_field(self) -> TrialField:
        field = self.form.fields["trial"]
        assert isinstance(field, TrialField)
        return field

    def offer(self, remedy: str) -> Offer:
        fit_text, _ = families.FIT
        resample_text, _ = one_setting.RESAMPLE
        experiment_text, _ = experiment.RUN
        offers: dict[str, Offer] = {
            "trial": ("Find the file…", self._trial_field.choose_file),
            "background": (fit_text, lambda: self._run_with(background="fitted", background_ratio=1.0)),
            "arms": ("Fit separate arms", lambda: self._run_with(arms="separate")),
            "background_ratio": ("Match the background", self._match_background),
            "resamples": (resample_text, lambda: self._run_with(resamples=USUAL_RESAMPLES)),
            "experiment": (experiment_text, lambda: self._run_with(experiment=True)),
        }
        return offers.get(remedy) or super().offer(remedy)

    def _match_background(self) -> None:
        result = self.calculation.result
        assert isinstance(result, ProjectionResult)
        observed_over_expected = result.summary["observed_over_expected"] or 1
        self._run_with(background_ratio=suggested_ratio(result.inputs, observed_over_expected))

    def _go_to_what_trial_lacks(self) -> None:
        """Go to the field for everyone's age or sex. Each is shown only if the new trial does not give it."""
        for name in ("everyone_age", "everyone_sex"):
            if not self.form.fields[name].isHidden():
                self.form.go_to(name)
                return
