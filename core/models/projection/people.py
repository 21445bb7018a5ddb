"""The participants as one run needs them: with an age and a sex if they are projected, and no bad column in use."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from core.base.errors import InputError
from core.base.words import listed
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.trial.participants import EVENTS, Arm, Trial
from core.models.projection.trial.reach import TERMS


def completed(inputs: ProjectionInputs, trial: Trial) -> Trial:
    """Return the trial with the inputs' age and sex for everyone, wherever it lacks its own.

    Raise InputError if the projection needs a column that is still missing, or that could not be read.
    """
    is_given = {"age": inputs.everyone_age is not None, "sex": inputs.everyone_sex != "unknown"}
    assumed = {name for name in trial.lacks if is_given[name]}
    missing = tuple(name for name in trial.lacks if not is_given[name])
    if inputs.years:
        _check_age_and_sex(trial, missing)
        _check_risk_columns(inputs, trial)
    if not assumed:
        return trial
    treated, control = (_filled(inputs, arm, assumed) for arm in trial.arms)
    return replace(trial, arms=(treated, control), lacks=missing)


def _check_age_and_sex(trial: Trial, missing: tuple[str, ...]) -> None:
    for name in missing:
        if name in trial.faults:
            raise InputError(
                f"{trial.name}: {trial.faults[name]} A projection needs that column, or one {name} for everyone.",
                "trial",
                f"everyone_{name}",
            )
    if missing:
        pronoun = "them" if len(missing) > 1 else "it"
        fields = [f"everyone_{name}" for name in missing]
        raise InputError(
            f"a projection needs the participants' {listed(missing)}, which this trial does not give. Enter "
            f"{pronoun} for everyone, or project for 0 years to see the trial alone.",
            *fields,
        )


def _check_risk_columns(inputs: ProjectionInputs, trial: Trial) -> None:
    """Refuse an unreadable column of events or of a REACH term, but only if this run would use it."""
    used: list[str] = []
    if inputs.scenario != "A" or inputs.experiment:
        used.extend(EVENTS)
    if inputs.background == "reach" or inputs.experiment:
        used.extend(TERMS)
    for name in used:
        if name in trial.faults:
            raise InputError(
                f"{trial.name}: {trial.faults[name]} Correct it, or switch the column off (--map {name}=).", "trial"
            )


def _filled(inputs: ProjectionInputs, arm: Arm, assumed: set[str]) -> Arm:
    if "age" in assumed:
        arm = replace(arm, age=np.full(len(arm), inputs.everyone_age))
    if "sex" in assumed:
        arm = replace(arm, is_male=_assumed_is_male(arm, inputs.everyone_sex))
    return arm


def _assumed_is_male(arm: Arm, everyone_sex: str) -> NDArray[np.bool_]:
    if everyone_sex != "mixed":
        return np.full(len(arm), everyone_sex == "male")
    # Men and women alternate among the survivors, and separately among the dead. That leaves both arms with the same
    # mixture, at every length of follow-up.
    place_in_group = np.where(arm.died, arm.died.cumsum(), (~arm.died).cumsum())
    is_male: NDArray[np.bool_] = place_in_group % 2 == 1
    return is_male
