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
from core.models.gain.exact import by_chance
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.models.preferences import published
from core.models.preferences.blocks import Blocks
from core.models.preferences.responses import AGE, CERTAIN_YEARS, CHANCE_YEARS, EQUIVALENT, PRIOR_EVENT, RESPONSES, SEX

_NO_RIGHT_ANSWER = "There is no right or wrong answer."
_EVEN_CHANCE = 100 * CERTAIN_YEARS // CHANCE_YEARS


@dataclass(frozen=True)
class Step:
    """One screen. It has options to choose from, or a number to type, or (the last) neither."""

    name: str
    text: str
    details: tuple[str, ...] = ()
    options: Mapping[str, str] = field(default_factory=dict)
    number: Number | None = None
    may_decline: bool = False


class Interview:
    """What both modes share: a choice, a follow-up for those who take the chance, and going back."""

    def __init__(self) -> None:
        self.answers: dict[str, Any] = {}
        self.position = 0
        self._is_withdrawn = False

    @property
    def step(self) -> Step:
        if self._is_withdrawn:
            return Step("end", "Your answers have been deleted.", ("Thank you for your time.",))
        questions = self._questions()
        return questions[self.position] if self.position < len(questions) else self._ending()

    def answer(self, value: Any) -> None:
        """None declines."""
        answers = {**self.answers, self.step.name: value}
        if answers.get("choice") == "certain":
            answers.pop("equivalent_years", None)
        self._become(answers)
        self.position += 1

    def back(self) -> None:
        """An answer stands until another is given in its place."""
        self.position -= 1

    def withdraw(self) -> None:
        self._become({})
        self.position, self._is_withdrawn = 0, True

    def _become(self, answers: dict[str, Any]) -> None:
        self.answers = answers

    def _choice(self, life: str, noun: str, sure: float, most: float, large: str, odds: str) -> list[Step]:
        """`sure` and `most` are the two gains in the unit `noun`. `large` is the second in words."""
        certain = count(sure, noun)
        chance = f"{large} more of {life}, with a chance of {odds}."
        options = {
            "certain": f"Option A\n{certain} more of {life}, for certain.",
            "chance": f"Option B\n{chance} Otherwise, no change.",
        }
        # Less than option A has just been turned down, and more than option B's prize would beat it outright.
        matching = Step(
            "equivalent_years",
            f"How many {noun}s for certain would be as good as option B, for you?",
            (f"Option A was {certain} more, for certain.", f"You chose option B: {chance}"),
            number=replace(EQUIVALENT, unit=f"{noun}s", low=sure, high=max(sure, most)),
            may_decline=True,
        )
        question = "Imagine you could have one of these. Which would you choose?"
        first = Step("choice", question, (_NO_RIGHT_ANSWER,), options)
        return [first, matching] if self.answers.get("choice") == "chance" else [first]

    def _you_chose(self) -> str:
        option = "A, the certain gain" if self.answers["choice"] == "certain" else "B, the chance"
        return f"Thank you. You chose option {option}."

    def _questions(self) -> list[Step]:
        raise NotImplementedError

    def _ending(self) -> Step:
        raise NotImplementedError


class Survey(Interview):
    """The published questions. The response is stored at every answer."""

    def __init__(self, responses: StoredRows, blocks: Blocks, chance: int | None = None) -> None:
        """Without a `chance` from the interviewer, the blocks assign one."""
        super().__init__()
        RESPONSES.check_length(len(responses.rows) + 1)
        self._responses, self._blocks = responses, None if chance else blocks
        self.chance = chance or blocks.draw()

    def _row(self, answers: dict[str, Any]) -> Row | None:
        given = {**answers, "chance_percent": self.chance}
        return {key: given.get(key) for key in RESPONSES.columns} if "choice" in answers else None

    def _become(self, answers: dict[str, Any]) -> None:
        old, new = self._row(self.answers), self._row(answers)
        if old != new:
            self._responses.swap(old, new)
        if self._blocks and (old is None) != (new is None):
            self._blocks.mark(self.chance, used=new is not None)
        self.answers = answers

    def _questions(self) -> list[Step]:
        welcome = Step(
            "welcome",
            "A few questions about what matters to you",
            (
                "They take about a minute, and they do not affect your care.",
                "Each answer is saved as you give it, on this computer only. Your name is not asked for or kept.",
                "You can go back, or stop and delete your answers, at any time.",
            ),
            {"start": "Start"},
        )
        large, odds = count(CHANCE_YEARS, "year"), f"{self.chance} in 100"
        return [
            welcome,
            *self._choice("healthy life", "year", CERTAIN_YEARS, CHANCE_YEARS, large, odds),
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
        mean = exact_duration(round(self.chance / 100 * CHANCE_YEARS * DAYS_A_YEAR))
        return Step(
            "end",
            self._you_chose(),
            (
                f"Averaged over many people, A gives {count(CERTAIN_YEARS, 'year')} and B gives {mean}. "
                "An average is only one way to weigh them.",
                f"A published survey asked {published.RESPONDENTS} people. Offered the same chance as you:",
                *others_chose(self.chance, self.answers["age"], self.answers["sex"]),
                f"People differ. {_NO_RIGHT_ANSWER}",
            ),
        )


class OwnNumbers(Interview):
    """The same question with a person's own gain. Nothing is stored."""

    def __init__(self, inputs: GainInputs | ConsultationInputs) -> None:
        super().__init__()
        # Option B is the gain as chance would share it, whichever assumption the other tab is showing.
        if isinstance(inputs, GainInputs):
            exact = Outlook.of(inputs.model_copy(update={"assumption": "chance"})).exact
            tab, self._sex, self._age = "Lifespan gain", inputs.sex, inputs.start_age
        else:
            if not (plan := Plan(inputs)).chosen:
                raise UserError("Choose an option in the Consultation tab first.")
            exact, tab, (self._sex, self._age) = (
                by_chance(plan.untreated, plan.together.life),
                "Consultation",
                inputs.person,
            )
        if exact.mean_gain_if_any_days is None or exact.mean_gain_days < 1:
            raise UserError(f"The gain in the {tab} tab is less than a day, so there is nothing to choose between.")
        self._mean = exact.mean_gain_days
        people = next(size for size in (100, 1_000, 10_000, 100_000, 10**6) if exact.share_gaining * size >= 5)
        self._odds = f"{min(round(exact.share_gaining * people), people - 1)} in {people:,}"
        self._large = exact.mean_gain_if_any_days

    def _questions(self) -> list[Step]:
        welcome = Step(
            "welcome",
            "A question with your own numbers",
            (
                "No one knows how a treatment's gain is shared. Everyone may gain a little, or a few a lot.",
                "The question imagines that you could choose. Your answers are not saved.",
            ),
            {"start": "Start"},
        )
        noun, size = unit_for(self._mean)
        sure, most = in_own_unit(self._mean), math.ceil(self._large / size)
        return [welcome, *self._choice("life", noun, sure, most, duration(self._large), self._odds)]

    def _ending(self) -> Step:
        matching = self.answers.get("equivalent_years")
        worth = (
            f"To you, B is as good as {count(matching, unit_for(self._mean)[0])} for certain."
            if matching is not None
            else ""
        )
        details = (
            f"Averaged over many people, both give the same: about {duration(self._mean)}. {worth}".strip(),
            f"A published survey also offered two options with the same average: {count(CERTAIN_YEARS, 'year')} for "
            f"certain, or a {_EVEN_CHANCE} in 100 chance of {CHANCE_YEARS} years.",
            *others_chose(_EVEN_CHANCE, self._age, self._sex),
            f"People differ. {_NO_RIGHT_ANSWER}",
        )
        return Step("end", self._you_chose(), details)


def others_chose(chance: int, age: int | None, sex: str | None) -> list[str]:
    """How the published respondents of this age band chose and, separately, those of this sex."""
    groups = {}
    if age is not None:
        first, last = band = published.nearest_band(age)
        nearest = "" if first <= age <= last else " (the nearest to your age)"
        groups[published.band_name(band)] = f"People aged {first} to {last}{nearest}"
    if sex or not groups:
        groups |= {
            key: f"{name} of all ages" for key, name in (("female", "Women"), ("male", "Men")) if sex in (key, None)
        }
    splits = {name: published.splits()[group, chance] for group, name in groups.items()}
    return [
        f"{name}: {split.certain_percent}% chose A and {split.chance_percent}% chose B."
        for name, split in splits.items()
    ]
