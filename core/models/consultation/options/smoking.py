"""Stopping smoking. A smoker's excess risks fade, so it changes the daily risks and has no ratio for death."""

import numpy as np

from core.base.phrases import message
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.options.option import Option, Ratios
from core.models.consultation.person import YEARS

SOURCE = (
    "Smoking: LIFE-CVD2, Eur J Prev Cardiol 2024;31:1690; Lee et al., Regul Toxicol Pharmacol 2012;64:51; "
    "Fry et al., 2013;67:13"
)
CORONARY_HALF_LIFE = 4.4
"""The years in which a smoker's excess cardiovascular risk halves, after stopping."""
OTHER_HALF_LIFE = 9.93
"""The same for lung cancer, which stands for all other deaths."""
SMOKING_AND_OTHER_DEATHS = {"male": (0.7987, -0.0682), "female": (0.7806, -0.0154)}
"""The log of a smoker's ratio for other deaths at 60, and its change in five years."""


def event_ratio(non_smoker_ratio: float) -> float:
    """r + (1 − r) × the mean share of the excess that is left over ten years, where r is a non-smoker's ratio."""
    mid_years = np.arange(YEARS) + 0.5
    excess_left = float(np.mean(2 ** (-mid_years / CORONARY_HALF_LIFE)))
    return non_smoker_ratio + (1 - non_smoker_ratio) * excess_left


def declare(inputs: ConsultationInputs, smoking_event_ratio: float) -> Option | None:
    """Stopping now and for good. There is no such option for a non-smoker."""
    if inputs.smoker != "yes":
        return None
    return Option(
        "smoking",
        message("Stop smoking"),
        message("stopping smoking"),
        inputs.stop_smoking,
        Ratios(event=smoking_event_ratio),
        source=SOURCE,
        stops_smoking=True,
    )
