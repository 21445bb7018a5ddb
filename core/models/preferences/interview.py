"""The interview: its questions in turn, and what is shown afterwards. No wording may favour either option."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from core.base.errors import UserError
from core.base.words import DAYS_A_YEAR, count, duration, exact_duration, in_own_unit, unit_for
from core.frame.rows import Row
from core.frame.specs import Number
from core.frame.stored_rows import StoredRows
from core.models.consultation.inputs import ConsultationInputs
from core.models.consultation.plan import Plan
from core.models.gain.exact import Exact, by_chance
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.models.preferences import published
from core.models.preferences.blocks import Blocks
from core.models.preferences.responses import AGE, CERTAIN_YEARS, CHANCE_YEARS, EQUIVALENT, PRIOR_EVENT, RESPONSES, SEX

_NO_RIGHT_ANSWER = "There is no right or wrong answer."
# The published survey's chance, in per cent, at which both options have the same mean.
_BREAK_EVEN_CHANCE = 100 * CERTAIN_YEARS // CHANCE_YEARS
# A chance is stated among enough people for at least this many to gain.
_FEWEST_COUNTED = 5


@dataclass(frozen=True)
class Step:
    """One screen. It has options to choose from, or a number to type. The last screen has neither."""

    name: str
    """The key under which its answer is kept."""
    text: str
    details: tuple[str, ...] = ()
    options: Mapping[str, str] = field(default_factory=dict)
    """The words on each option, by the answer that it gives."""
    number: Number | None = None
    may_decline: bool = False


@dataclass(frozen=True)
class _Offer:
    """The two options: A is a small gain for certain, and B is a chance of a large one."""

    gain_of: str
    """What is gained: "life" or "healthy life"."""
    unit: str
    certain_gain: float
    """In `unit`, as is `large_gain`."""
    large_gain: float
    large_gain_words: str
    chance_words: str
    """Such as "5 in 100"."""


class Interview:
    """What both interviews share: a choice, a follow-up for those who take the chance, and going back."""

    def __init__(self) -> None:
        self.answers: dict[str, Any] = {}
        self.position = 0
        self._is_withdrawn = False

    @property
    def step(self) -> Step:
        """The screen to show at this point."""
        if self._is_withdrawn:
            return Step("end", "Your answers have been deleted.", ("Thank you for your time.",))
        questions = self._questions()
        return questions[self.position] if self.position < len(questions) else self._ending()

    def answer(self, value: Any) -> None:
        """Answer the current step and go on to the next. None declines to answer."""
        answers = {**self.answers, self.step.name: value}
        if answers.get("choice") == "certain":
            answers.pop("equivalent_years", None)
        self._set_answers(answers)
        self.position += 1

    def back(self) -> None:
        """Go back one step. Its answer stands until another is given in its place."""
        self.position -= 1

    def withdraw(self) -> None:
        """Delete every answer and end the interview."""
        self._set_answers({})
        self.position = 0
        self._is_withdrawn = True

    def _set_answers(self, answers: dict[str, Any]) -> None:
        self.answers = answers

    def _choice_steps(self, offer: _Offer) -> list[Step]:
        """The choice. Those who take the chance are then asked what certain gain would be as good."""
        certain = count(offer.certain_gain, offer.unit)
        chance = f"{offer.large_gain_words} more of {offer.gain_of}, with a chance of {offer.chance_words}."
        choice = Step(
            name="choice",
            text="Imagine you could have one of these. Which would you choose?",
            details=(_NO_RIGHT_ANSWER,),
            options={
                "certain": f"Option A\n{certain} more of {offer.gain_of}, for certain.",
                "chance": f"Option B\n{chance} Otherwise, no change.",
            },
        )
        if self.answers.get("choice") != "chance":
            return [choice]
        # Less than option A has just been turned down, and more than option B's prize would beat it outright.
        least = offer.certain_gain
        most = max(offer.certain_gain, offer.large_gain)
        follow_up = Step(
            name="equivalent_years",
            text=f"How many {offer.unit}s for certain would be as good as option B, for you?",
            details=(f"Option A was {certain} more, for certain.", f"You chose option B: {chance}"),
            number=replace(EQUIVALENT, unit=f"{offer.unit}s", low=least, high=most),
            may_decline=True,
        )
        return [choice, follow_up]

    def _you_chose(self) -> str:
        if self.answers["choice"] == "certain":
            return "Thank you. You chose option A, the certain gain."
        return "Thank you. You chose option B, the chance."

    def _questions(self) -> list[Step]:
        """Every step before the last, given the answers so far."""
        raise NotImplementedError

    def _ending(self) -> Step:
        raise NotImplementedError


class Survey(Interview):
    """The published questions. The response is stored at every answer."""

    def __init__(self, responses: StoredRows, blocks: Blocks, chance: int | None = None) -> None:
        """Without a `chance` from the interviewer, the blocks assign one."""
        super().__init__()
        RESPONSES.check_length(len(responses.rows) + 1)
        self._responses = responses
        # A chance that the interviewer sets does not count toward a block.
        self._blocks = None if chance else blocks
        self.chance = chance or blocks.draw()

    def _response(self, answers: dict[str, Any]) -> Row | None:
        """The row to store for these answers. There is none until the choice is made."""
        if "choice" not in answers:
            return None
        given = {**answers, "chance_percent": self.chance}
        return {column: given.get(column) for column in RESPONSES.columns}

    def _set_answers(self, answers: dict[str, Any]) -> None:
        old = self._response(self.answers)
        new = self._response(answers)
        if old != new:
            self._responses.swap(old, new)
        had_chosen = old is not None
        has_chosen = new is not None
        if self._blocks and has_chosen != had_chosen:
            self._blocks.mark(self.chance, used=has_chosen)
        self.answers = answers

    def _questions(self) -> list[Step]:
        welcome = Step(
            name="welcome",
            text="A few questions about what matters to you",
            details=(
                "They take about a minute, and they do not affect your care.",
                "Each answer is saved as you give it, on this computer only. Your name is not asked for or kept.",
                "You can go back, or stop and delete your answers, at any time.",
            ),
            options={"start": "Start"},
        )
        offer = _Offer(
            gain_of="healthy life",
            unit="year",
            certain_gain=CERTAIN_YEARS,
            large_gain=CHANCE_YEARS,
            large_gain_words=count(CHANCE_YEARS, "year"),
            chance_words=f"{self.chance} in 100",
        )
        return [
            welcome,
            *self._choice_steps(offer),
            Step("age", "How old are you?", number=AGE, may_decline=True),
            Step("sex", "What is your sex?", options=SEX.options, may_decline=True),
            Step(
                "prior_event",
                "Have you ever had a heart attack or a stroke?",
                options=PRIOR_EVENT.options,
                may_decline=True,
            ),
        ]

    def _ending(self) -> Step:
        mean_gain_days = round(self.chance / 100 * CHANCE_YEARS * DAYS_A_YEAR)
        details = (
            f"Averaged over many people, A gives {count(CERTAIN_YEARS, 'year')} and B gives "
            f"{exact_duration(mean_gain_days)}. An average is only one way to weigh them.",
            f"A published survey asked {published.RESPONDENTS} people. Offered the same chance as you:",
            *others_chose(self.chance, self.answers["age"], self.answers["sex"]),
            f"People differ. {_NO_RIGHT_ANSWER}",
        )
        return Step("end", self._you_chose(), details)


@dataclass(frozen=True)
class _Patient:
    """A patient from another tab, with their gain as chance would share it."""

    tab: str
    sex: str
    age: int
    gain: Exact


def _patient_from(inputs: GainInputs | ConsultationInputs) -> _Patient:
    # Option B is the gain as chance would share it, whichever assumption the other tab is showing.
    if isinstance(inputs, GainInputs):
        outlook = Outlook.of(inputs.model_copy(update={"assumption": "chance"}))
        return _Patient("Lifespan gain", inputs.sex, inputs.start_age, outlook.exact)
    plan = Plan(inputs)
    if not plan.chosen:
        raise UserError("Choose an option in the Consultation tab first.")
    sex, age = inputs.person
    return _Patient("Consultation", sex, age, by_chance(plan.untreated, plan.together.life))


def _offer_for(patient: _Patient) -> _Offer:
    """Two options with the same mean: the mean gain for certain, or the chance of what those who gain get."""
    mean_days = patient.gain.mean_gain_days
    large_gain_days = patient.gain.mean_gain_if_any_days
    if large_gain_days is None or mean_days < 1:
        raise UserError(f"The gain in the {patient.tab} tab is less than a day, so there is nothing to choose between.")
    unit, unit_days = unit_for(mean_days)
    return _Offer(
        gain_of="life",
        unit=unit,
        certain_gain=in_own_unit(mean_days),
        large_gain=math.ceil(large_gain_days / unit_days),
        large_gain_words=duration(large_gain_days),
        chance_words=_chance_in_words(patient.gain.share_gaining),
    )


def _chance_in_words(share: float) -> str:
    """A share as "7 in 100" or "15 in 1,000". It is never rounded up to a certainty."""
    crowds = (100, 1_000, 10_000, 100_000, 1_000_000)
    people = next(crowd for crowd in crowds if share * crowd >= _FEWEST_COUNTED)
    gaining = min(round(share * people), people - 1)
    return f"{gaining} in {people:,}"


class OwnNumbers(Interview):
    """The survey's choice, with a patient's own gain in place of its numbers. Nothing is stored."""

    def __init__(self, inputs: GainInputs | ConsultationInputs) -> None:
        """Raises UserError if these inputs give no gain to ask about."""
        super().__init__()
        self._patient = _patient_from(inputs)
        self._offer = _offer_for(self._patient)

    def _questions(self) -> list[Step]:
        welcome = Step(
            name="welcome",
            text="A question with your own numbers",
            details=(
                "No one knows how a treatment's gain is shared. Everyone may gain a little, or a few a lot.",
                "The question imagines that you could choose. Your answers are not saved.",
            ),
            options={"start": "Start"},
        )
        return [welcome, *self._choice_steps(self._offer)]

    def _ending(self) -> Step:
        patient = self._patient
        averages = f"Averaged over many people, both give the same: about {duration(patient.gain.mean_gain_days)}."
        # Despite its key, this answer is in the offer's unit.
        equivalent_gain = self.answers.get("equivalent_years")
        if equivalent_gain is not None:
            averages += f" To you, B is as good as {count(equivalent_gain, self._offer.unit)} for certain."
        details = (
            averages,
            f"A published survey also offered two options with the same average: {count(CERTAIN_YEARS, 'year')} for "
            f"certain, or a {_BREAK_EVEN_CHANCE} in 100 chance of {CHANCE_YEARS} years.",
            *others_chose(_BREAK_EVEN_CHANCE, patient.age, patient.sex),
            f"People differ. {_NO_RIGHT_ANSWER}",
        )
        return Step("end", self._you_chose(), details)


def others_chose(chance: int, age: int | None, sex: str | None) -> list[str]:
    """How the published respondents of this age band chose and, separately, those of this sex.

    With neither an age nor a sex, there is a line for each sex.
    """
    lines = []
    if age is not None:
        band = published.nearest_band(age)
        youngest, oldest = band
        people = f"People aged {youngest} to {oldest}"
        if not youngest <= age <= oldest:
            people += " (the nearest to your age)"
        lines.append(_how_group_chose(people, published.band_name(band), chance))
    is_unknown = age is None and sex is None
    if sex == "female" or is_unknown:
        lines.append(_how_group_chose("Women of all ages", "female", chance))
    if sex == "male" or is_unknown:
        lines.append(_how_group_chose("Men of all ages", "male", chance))
    return lines


def _how_group_chose(people: str, published_group: str, chance: int) -> str:
    split = published.splits()[published_group, chance]
    return f"{people}: {split.certain_percent}% chose A and {split.chance_percent}% chose B."
