"""Trials and settings that the tests of the projection share."""

import numpy as np
import pytest
from hypothesis import strategies as st

from core.models.projection.inputs import ProjectionInputs
from core.models.projection.trial.participants import Arm
from core.models.projection.trial.reading import TrialFile
from core.models.projection.trial.source import Mapping
from core.mortality.bundled import bundled_tables
from tests.conftest import ROOT, SAMPLES
from tests.core.models.projection import naive

MADE_UP = TrialFile.open(ROOT / "tests" / "fixtures" / "trial-made-up.csv").read(Mapping())[0]
FITTING = ROOT / "tests" / "fixtures" / "fitting"
PBC = [f"--map={pair}" for pair in ("arm=trt", "treated=1", "control=2", "time_days=time", "died=status", "dead=2")]
needs_pbc = pytest.mark.skipif(SAMPLES is None, reason="the PBC trial's file is not here")


def source_of(name):
    """Return the source of one of the invented trials that test fitting."""
    return TrialFile.open(FITTING / f"{name}.csv").read(Mapping())[0]


def late_effect(**values):
    """Return inputs that project the trial whose effect comes late, with the fitted background."""
    people = {"trial": source_of("late-effect"), "everyone_age": 60, "everyone_sex": "mixed"}
    return ProjectionInputs(**{**people, "background": "fitted", "horizon": 3, "years": 4, **values})


@st.composite
def any_setting(draw):
    """Draw inputs from across the settings that change the hazards."""
    return ProjectionInputs(
        years=draw(st.integers(1, 45)),
        table=draw(st.sampled_from(list(bundled_tables().values()))),
        cycle=draw(st.sampled_from(list(naive.LENGTHS))),
        age_correction=draw(st.sampled_from(["on", "off"])),
        background=draw(st.sampled_from(["table", "reach"])),
        scenario=draw(st.sampled_from("ABC")),
        treatment_years=draw(st.none() | st.floats(0, 20)),
        compliance=draw(st.floats(0, 1.2)),
        background_ratio=draw(st.floats(0.2, 3)),
        stroke_ratio=draw(st.floats(0.5, 3)),
    )


def arm_of(years, died):
    """Return an arm of men of 60 who were followed for these times."""
    size = len(years)
    return Arm(np.arange(size), np.full(size, 60.0), np.ones(size, bool), years, died, {}).among(np.arange(size))
