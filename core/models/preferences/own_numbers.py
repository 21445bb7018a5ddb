"""The survey's choice, with a patient's own gain or loss in place of its numbers."""

import math
from dataclasses import dataclass

from core.base.errors import UserError
from core.base.words import count, duration, in_own_unit, unit_for
from core.models.consultation.effects import until_either_ends
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.plan import Plan
from core.models.gain.exact import Exact, by_chance
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.models.preferences.interview import NO_RIGHT_ANSWER, Interview, Offer, Step, others_chose
from core.models.preferences.responses import CERTAIN_YEARS, CHANCE_YEARS

# The published survey's chance, in per cent, at which both options have the same mean.
_BREAK_EVEN_CHANCE = 100 * CERTAIN_YEARS // CHANCE_YEARS
# A chance is stated among enough people for at least this many to gain.
_FEWEST_COUNTED = 5


@dataclass(frozen=True)
class _Patient:
    """A patient from another tab, with their gain and their loss as chance would share them."""

    tab: str
    sex: str
    age: int
    gain: Exact
    loss: Exact | None = None
    """Its numbers are positive. A mixed plan can have both a gain and a loss."""
    change_of: str = "life"

    @property
    def mean_days(self) -> float:
        """The mean gain less the mean loss."""
        return self.gain.mean_gain_days - (self.loss.mean_gain_days if self.loss else 0)


def _patient_from(inputs: GainInputs | ConsultationInputs) -> _Patient:
    # Option B is the gain as chance would share it, whichever assumption the other tab is showing.
    if isinstance(inputs, GainInputs):
        outlook = Outlook.of(inputs.model_copy(update={"assumption": "chance"}))
        return _Patient("Lifespan gain", inputs.sex, inputs.start_age, outlook.exact)
    plan = Plan(inputs)
    if not plan.chosen:
        raise UserError("Choose an option in the Consultation tab first.")
    curves = plan.curves
    if curves is None:
        raise UserError(
            "The Consultation tab can estimate no gain in time for this person, so there is none to ask about."
        )
    both = until_either_ends(curves.untreated, curves.treated)
    return _Patient(
        "Consultation",
        *inputs.person,
        gain=by_chance(both, curves.treated),
        loss=by_chance(both, curves.untreated),
        change_of="time without a heart attack or stroke" if curves.is_event_free else "life",
    )


def _offer_for(patient: _Patient) -> Offer:
    """Two options with the same mean: that mean for certain, or the chance of what those who gain or lose get."""
    size_days = abs(patient.mean_days)
    is_loss = patient.mean_days < 0
    if size_days < 1:
        what = "loss" if is_loss else "gain"
        raise UserError(
            f"The {what} in the {patient.tab} tab is less than a day, so there is nothing to choose between."
        )
    # The larger side comes first. The other is left out if it moves the mean by less than a day.
    sides = [(patient.gain, "more"), (patient.loss, "less")]
    if is_loss:
        sides.reverse()
    chances = [(side, direction) for side, direction in sides if side and side.mean_gain_days >= 1]
    sentences = [_chance_of(side, direction, patient.change_of) for side, direction in chances]
    unit, unit_days = unit_for(size_days)
    larger_side, _ = chances[0]
    return Offer(
        change_of=patient.change_of,
        unit=unit,
        certain_size=in_own_unit(size_days),
        large_size=math.ceil((larger_side.mean_gain_if_any_days or 0) / unit_days),
        chance=" Or ".join(sentences),
        is_loss=is_loss,
    )


def _chance_of(side: Exact, direction: str, change_of: str) -> str:
    time = duration(side.mean_gain_if_any_days or 0)
    return f"{time} {direction} of {change_of}, with a chance of {_chance_in_words(side.share_gaining)}."


def _chance_in_words(share: float) -> str:
    """A share as "7 in 100" or "15 in 1,000". It is never rounded up to a certainty."""
    crowds = (100, 1_000, 10_000, 100_000, 1_000_000)
    people = next(crowd for crowd in crowds if share * crowd >= _FEWEST_COUNTED)
    gaining = min(round(share * people), people - 1)
    return f"{gaining} in {people:,}"


class OwnNumbers(Interview):
    """One choice, and what others chose. Nothing is stored."""

    def __init__(self, inputs: GainInputs | ConsultationInputs) -> None:
        """Raises UserError if these inputs give no gain or loss to ask about."""
        super().__init__()
        self._patient = _patient_from(inputs)
        self._offer = _offer_for(self._patient)

    def _questions(self) -> list[Step]:
        if self._offer.is_loss:
            sharing = "This change costs time, and no one knows how the loss is shared. Everyone may lose a little"
        else:
            sharing = "No one knows how a treatment's gain is shared. Everyone may gain a little"
        welcome = Step(
            name="welcome",
            text="A question with your own numbers",
            details=(
                f"{sharing}, or a few a lot.",
                "The question imagines that you could choose. Your answers are not saved.",
            ),
            options={"start": "Start"},
        )
        return [welcome, *self._choice_steps(self._offer)]

    def _ending(self) -> Step:
        # The published survey asked only about gains, so its answers say nothing of a loss.
        is_loss = self._offer.is_loss
        survey = [] if is_loss else self._survey()
        details = (self._averages(), *survey, f"People differ. {NO_RIGHT_ANSWER}")
        return Step("end", self._you_chose(is_loss=is_loss), details)

    def _averages(self) -> str:
        is_loss = self._offer.is_loss
        mean = duration(abs(self._patient.mean_days))
        averages = f"Averaged over many people, both {'cost' if is_loss else 'give'} the same: about {mean}."
        # Despite its key, this answer is in the offer's unit.
        equivalent = self.answers.get("equivalent_years")
        if equivalent is None:
            return averages
        comparison = "as bad as losing" if is_loss else "as good as"
        return f"{averages} To you, B is {comparison} {count(equivalent, self._offer.unit)} for certain."

    def _survey(self) -> list[str]:
        return [
            f"A published survey also offered two options with the same average: {count(CERTAIN_YEARS, 'year')} for "
            f"certain, or a {_BREAK_EVEN_CHANCE} in 100 chance of {CHANCE_YEARS} years.",
            *others_chose(_BREAK_EVEN_CHANCE, self._patient.age, self._patient.sex),
        ]
