"""The report's account of how a projection was made."""

from core.base.words import listed
from core.models.projection.endpoint import DEATH, Endpoint
from core.models.projection.inputs import FAMILIES
from core.models.projection.trial.participants import Trial
from core.models.projection.trial.source import TrialSource

METHOD = (
    "Each arm's survivors are carried past their follow-up by a two-state microsimulation, at a background "
    "hazard times the scenario's ratios. The gain is the difference between the arms' restricted mean "
    "survival, the area under their Kaplan-Meier curves to the horizon. Its confidence interval comes from "
    "resampling the participants."
)
_REBUILT = (
    "The records were rebuilt from traced curves and the numbers at risk, by the method of Guyot et al., "
    "BMC Med Res Methodol 2012;12:9."
)
_FITTED = (
    f"The fitted background is ours, and not the source's. Five families ({listed(list(FAMILIES.values()))}) are "
    "fitted to the control arm by maximum likelihood. Unless one is named, that with the lowest AIC is used. No one is "
    "projected to do better than the life table, and each resample is fitted again."
)
_SEPARATE = (
    "The treated arm is fitted too, with parameters of its own and no hazard ratio. Both arms share one family, and "
    "its AIC is the sum of theirs. When treatment ends, the treated return to the control arm's hazard."
)
_INTERVAL_CENSORED = "In fitting, each rebuilt {event} is interval-censored between two traced points."
_ENDPOINT = (
    "The endpoint is {name}. Survival here means time without its event, and a death means that event. The life table "
    "counts only true deaths."
)


def particulars(
    source: object, trial: Trial, *, is_fitted: bool, has_separate_arms: bool = False, endpoint: Endpoint = DEATH
) -> list[str]:
    """Return the paragraphs that follow `METHOD` for this run. `source` is the input that the trial came from."""
    paragraphs = []
    if not endpoint.is_death:
        paragraphs.append(_ENDPOINT.format(name=endpoint.name))
    if isinstance(source, TrialSource):
        mapping = "; ".join(source.mapping.in_words())
        if mapping:
            paragraphs.append(f"The file was read with {mapping}.")
    if trial.is_rebuilt:
        paragraphs.append(_REBUILT)
    if is_fitted:
        paragraphs.append(_FITTED)
    if has_separate_arms:
        paragraphs.append(_SEPARATE)
    if is_fitted and trial.is_rebuilt:
        paragraphs.append(_INTERVAL_CENSORED.format(event=endpoint.event))
    return paragraphs
