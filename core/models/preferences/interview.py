"""An interview's questions in turn, and the published survey. No wording may favour either option."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from core.base.words import DAYS_A_YEAR, count, exact_duration
from core.frame.rows import Row
from core.frame.specs import Number
from core.frame.stored_rows import StoredRows
from core.models.preferences import published
from core.models.preferences.blocks import Blocks
from core.models.preferences.responses import AGE, CERTAIN_YEARS, CHANCE_YEARS, EQUIVALENT, PRIOR_EVENT, RESPONSES, SEX

NO_RIGHT_ANSWER = "There is no right or wrong answer."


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
class Offer:
    """The two options: A is a small change for certain, and B is a chance of a large one."""

    change_of: str
    """What changes, such as "life" or "healthy life"."""
    unit: str
    certain_size: float
    """In `unit`, as is `large_size`. Neither is negative."""
    large_size: float
    chance: str
    """Option B, up to its "Otherwise, no change"."""
    is_loss: bool = False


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

    def _choice_steps(self, offer: Offer) -> list[Step]:
        """The choice. Those who take the chance are then asked what certain gain would be as good."""
        certain = f"{count(offer.certain_size, offer.unit)} {'less' if offer.is_loss else 'more'}"
        opening = "Imagine you had to have one of these." if offer.is_loss else "Imagine you could have one of these."
        choice = Step(
            name="choice",
            text=f"{opening} Which would you choose?",
            details=(NO_RIGHT_ANSWER,),
            options={
                "certain": f"Option A\n{certain} of {offer.change_of}, for certain.",
                "chance": f"Option B\n{offer.chance} Otherwise, no change.",
            },
        )
        if self.answers.get("choice") != "chance":
            return [choice]
        if offer.is_loss:
            # A loss as large as option A has just been turned down.
            text = f"Losing how many {offer.unit}s for certain would be as bad as option B, for you?"
            number = replace(EQUIVALENT, unit=f"{offer.unit}s", low=0, high=offer.certain_size)
        else:
            # Less than option A has just been turned down, and more than option B's prize would beat it outright.
            text = f"How many {offer.unit}s for certain would be as good as option B, for you?"
            most = max(offer.certain_size, offer.large_size)
            number = replace(EQUIVALENT, unit=f"{offer.unit}s", low=offer.certain_size, high=most)
        details = (f"Option A was {certain}, for certain.", f"You chose option B: {offer.chance}")
        return [choice, Step("equivalent_years", text, details, number=number, may_decline=True)]

    def _you_chose(self, *, is_loss: bool = False) -> str:
        if self.answers["choice"] == "certain":
            return f"Thank you. You chose option A, the certain {'loss' if is_loss else 'gain'}."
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
        offer = Offer(
            change_of="healthy life",
            unit="year",
            certain_size=CERTAIN_YEARS,
            large_size=CHANCE_YEARS,
            chance=f"{count(CHANCE_YEARS, 'year')} more of healthy life, with a chance of {self.chance} in 100.",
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
            f"People differ. {NO_RIGHT_ANSWER}",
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
