"""Running the consultation."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from core.base.arrays import Columns
from core.base.work import Mapper, Progress, no_progress
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers
from core.frame.specs import Values
from core.models.consultation import story, wording
from core.models.consultation.alerts import alert_keys
from core.models.consultation.effects import Effect
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.numbers import numbers_of
from core.models.consultation.plan import Plan
from core.models.gain.flags import named_treatments
from core.models.gain.lives import Life

_REPORTED = (
    "event_ratio",
    "ten_year_risk",
    "mean_gain_days",
    "mean_gain_low_days",
    "mean_gain_high_days",
    "share_gaining",
    "event_free_gain_days",
    "share_losing",
)


@dataclass(frozen=True, repr=False)
class ConsultationResult(HasNumbers):
    """One person's plan, in words and in numbers."""

    plan: Plan
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    @property
    def inputs(self) -> ConsultationInputs:
        return self.plan.inputs

    def to_json(self) -> dict[str, Any]:
        plan = self.plan
        options = {
            option.key: {"name": option.name, "chosen": option.chosen, **_reported(plan.alone[option.key])}
            for option in plan.options
        }
        return {
            "score": plan.score_name,
            "ten_year_risk": plan.ten_year_risk,
            "risk": plan.risk,
            "mean_age_years": _mean_age_years(plan.untreated),
            "event_free_age_years": _mean_age_years(plan.untreated_event_free),
            "assumed": self.inputs.assumed,
            "alerts": alert_keys(self.inputs),
            "options": options,
            "together": _reported(plan.together),
        }


def _reported(effect: Effect) -> dict[str, Any]:
    return {name: getattr(effect, name) for name in _REPORTED}


def _mean_age_years(life: Life | None) -> float | None:
    return life.mean_age_years if life else None


def run(inputs: ConsultationInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> ConsultationResult:
    """Work out every option for this person, and the chosen ones together."""
    plan = Plan(inputs)
    return ConsultationResult(plan, wording.answer(plan), wording.caveats(plan), numbers_of(plan, progress, map_chunks))


def _read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """A country takes the place of a study's table, score and region."""
    given: dict[str, Any] = {}
    if "country" in arguments:
        given = {name: None for name in ("table", "score", "region") if name not in arguments}
    if "treatment" in arguments:
        given["treatment"] = named_treatments(arguments.treatment)
    return given


MODEL = Model(
    name="consultation",
    source="SCORE2, SCORE2-OP, SCORE2-Diabetes and SCORE2 Asia-Pacific (Eur Heart J 2021;42:2439, 2021;42:2455, "
    "2023;44:2544 and 2025), PREVENT (Circulation 2024;149:430) and SMART-REACH (J Am Heart Assoc 2018;7:e009217), "
    "joined to the lifespan-gain model",
    method="The ten-year risk is that of the country's score, or a typed one. Without existing disease, the person's "
    "SCORE2 against the average person's multiplies the table's cardiovascular deaths, fading by age 100, and smoking "
    "and diabetes raise other deaths too. Events are those deaths scaled to meet the ten-year risk. With existing "
    "disease, both risks are SMART-REACH's, and no life gained is given. Each option multiplies events and "
    "cardiovascular deaths by ratios from trials (CTT, Lancet 2010;376:1670 and 2012;380:581; BPLTTC, Lancet "
    "2021;397:1625), for life. Each gain is the area between two survival curves.",
    inputs=ConsultationInputs,
    run=run,
    is_slow=lambda inputs: False,
    read_flags=_read_flags,
    story=lambda result: story.story(result.plan),
    is_translated=True,
    main_numbers=("options", "survival", "grid"),
)
