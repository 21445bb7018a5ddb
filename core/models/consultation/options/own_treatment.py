"""The treatments that a clinic has added itself. Only their ratios for cardiovascular death are known."""

from core.base.phrases import all_of
from core.models.consultation import patient_words as words
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.options.option import Caution, Option, Ratios
from core.models.gain import treatments


def declare(inputs: ConsultationInputs, smoking_event_ratio: float) -> Option | None:
    """All those that are ticked, as one option."""
    rows = inputs.treatment
    if not rows:
        return None
    name = all_of([row["name"] for row in rows])
    ratios = Ratios(
        death=1 - treatments.reduction(rows, "hazard_ratio"),
        death_weak=1 - treatments.reduction(rows, "high"),
        death_strong=1 - treatments.reduction(rows, "low"),
    )
    caution = Caution(
        "Your own treatment's effect on events is unknown. It counts as none.", words.EVENTS_UNKNOWN.format(option=name)
    )
    return Option(
        "treatment",
        name,
        name,
        chosen=True,
        ratios=ratios,
        has_unknown_harms=True,
        source=" ".join(f"{row['name']}. {treatments.evidence(row)}" for row in rows).removesuffix("."),
        cautions=(caution,),
        has_unknown_event_ratio=True,
    )
