"""The participants as one run needs them: with an age and a sex if they are projected, and no bad column in use."""

from dataclasses import replace

import numpy as np

from core.base.errors import InputError
from core.base.words import listed
from core.models.projection.inputs import ProjectionInputs
from core.models.projection.trial.participants import EVENTS, Arm, Trial
from core.models.projection.trial.reach import TERMS


def completed(inputs: ProjectionInputs, trial: Trial) -> Trial:
    given = {"age": inputs.everyone_age is not None, "sex": inputs.everyone_sex != "unknown"}
    absent = tuple(name for name in trial.lacks if not given[name])
    if inputs.years:
        _check_columns(inputs, trial, absent)
    if absent == trial.lacks:
        return trial
    treated, control = (_filled(inputs, arm, set(trial.lacks) - set(absent)) for arm in trial.arms)
    return replace(trial, arms=(treated, control), lacks=absent)


def _check_columns(inputs: ProjectionInputs, trial: Trial, absent: tuple[str, ...]) -> None:
    if fault := next((name for name in absent if name in trial.faults), None):
        raise InputError(
            f"{trial.name}: {trial.faults[fault]} A projection needs that column, or one {fault} for everyone.",
            "trial",
            f"everyone_{fault}",
        )
    if absent:
        raise InputError(
            f"a projection needs the participants' {listed(absent)}, which this trial does not give. Enter "
            f"{'them' if len(absent) > 1 else 'it'} for everyone, or project for 0 years to see the trial alone.",
            *(f"everyone_{name}" for name in absent),
        )
    used = [
        *(EVENTS if inputs.scenario != "A" or inputs.experiment else ()),
        *(TERMS if inputs.background == "reach" or inputs.experiment else ()),
    ]
    if fault := next((name for name in used if name in trial.faults), None):
        raise InputError(
            f"{trial.name}: {trial.faults[fault]} Correct it, or switch the column off (--map {fault}=).", "trial"
        )


def _filled(inputs: ProjectionInputs, arm: Arm, names: set[str]) -> Arm:
    if "age" in names:
        arm = replace(arm, age=np.full(len(arm), inputs.everyone_age))
    if "sex" in names:
        # Taking turns among the survivors leaves both arms with the same mixture, at every length of follow-up.
        turns = np.where(arm.died, arm.died.cumsum(), (~arm.died).cumsum()) % 2 == 1
        arm = replace(
            arm, is_male=turns if inputs.everyone_sex == "mixed" else np.full(len(arm), inputs.everyone_sex == "male")
        )
    return arm
