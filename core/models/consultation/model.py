"""Running the consultation."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.arrays import Columns
from core.base.work import Mapper, Progress, no_progress
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers, from_records
from core.frame.specs import Values
from core.models.consultation import story, wording
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.plan import Effect, Plan
from core.models.gain import fast
from core.models.gain import numbers as gain_numbers
from core.models.gain.flags import named_treatments

_GRID_SAMPLE = fast.Sample(patients=10_000, seed=1, assumption="chance")
_REPORTED = (
    "event_ratio",
    "ten_year_risk",
    "mean_gain_days",
    "mean_gain_low_days",
    "mean_gain_high_days",
    "share_gaining",
)


def _reported(effect: Effect) -> dict[str, Any]:
    return {name: getattr(effect, name) for name in _REPORTED}


@dataclass(frozen=True, repr=False)
class ConsultationResult(HasNumbers):
    plan: Plan
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    @property
    def inputs(self) -> ConsultationInputs:
        return self.plan.inputs

    def to_json(self) -> dict[str, Any]:
        plan = self.plan
        return {
            "score": plan.score_name,
            "ten_year_risk": plan.ten_year_risk,
            "risk": plan.risk,
            "mean_age_years": plan.untreated.mean_age_years,
            "assumed": self.inputs.assumed,
            "options": {
                option.key: {"name": option.name, "chosen": option.chosen, **_reported(plan.alone[option.key])}
                for option in plan.options
            },
            "together": _reported(plan.together),
        }


def run(inputs: ConsultationInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ConsultationResult:
    plan = Plan(inputs)
    cohort = fast.simulate(_GRID_SAMPLE, plan.untreated, plan.together.life, progress, map_chunks)
    found = {
        "options": _options(plan),
        "survival": gain_numbers.alive_from(
            inputs.person[1], {"untreated": plan.untreated, "treated": plan.together.life}
        ),
        "grid": gain_numbers.grid(cohort),
    }
    harms = [
        {
            "option": option.key,
            "harm": harm.name,
            "more_per_1000": float(harm.more_per_1000),
            "years": float(harm.years),
        }
        for option in plan.options
        for harm in option.harms
    ]
    return ConsultationResult(plan, wording.answer(plan), wording.caveats(plan), found | {"harms": from_records(harms)})


def _options(plan: Plan) -> Columns:
    rows = [(option.key, option.name, option.chosen, plan.alone[option.key]) for option in plan.options]
    return from_records(
        [
            {
                "option": key,
                "name": name,
                "chosen": int(chosen),
                **{name: np.nan if value is None else float(value) for name, value in _reported(effect).items()},
                "events_avoided_per_1000": np.nan if plan.ten_year_risk is None else 1000 * plan.avoided(effect),
                "cardiovascular_deaths_avoided_per_1000": 1000 * (plan.ten_year_deaths - effect.ten_year_deaths),
            }
            for key, name, chosen, effect in [*rows, ("together", "Chosen together", bool(plan.chosen), plan.together)]
        ]
    )


def _read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """A country takes the place of a study's table and region."""
    given: dict[str, Any] = {
        name: None for name in ("table", "region") if "country" in arguments and name not in arguments
    }
    if "treatment" in arguments:
        given["treatment"] = named_treatments(arguments.treatment)
    return given


MODEL = Model(
    name="consultation",
    source="SCORE2, SCORE2-OP and SCORE2-Diabetes (Eur Heart J 2021;42:2439, 2021;42:2455 and 2023;44:2544), "
    "joined to the lifespan-gain model",
    method="The ten-year risk is SCORE2's, or a typed score. The person's score against the average person's "
    "multiplies the table's cardiovascular deaths, fading by age 100, and smoking raises other deaths too. "
    "Each option multiplies events and cardiovascular deaths by ratios from trials (CTT, Lancet 2010;376:1670 "
    "and 2012;380:581; BPLTTC, Lancet 2021;397:1625), for life. The life gained is the area between the "
    "survival curves.",
    inputs=ConsultationInputs,
    run=run,
    is_slow=lambda inputs: False,
    read_flags=_read_flags,
    story=lambda result: story.story(result.plan),
)
