"""Tabulating the survey's responses."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from core.base.arrays import Columns
from core.base.errors import UserError
from core.base.words import count
from core.base.work import Mapper, Progress, no_progress
from core.frame.inputs import Inputs
from core.frame.model import Model
from core.frame.results import Answer, Caveat, HasNumbers, records
from core.frame.rows import RowSet
from core.frame.specs import Choice, Values
from core.models.preferences import numbers, published
from core.models.preferences.responses import CERTAIN_YEARS, CHANCE_YEARS, CHANCES, RESPONSES, stored_responses


class PreferencesInputs(Inputs):
    responses: Annotated[RowSet | None, RESPONSES] = None
    age_groups: Annotated[
        Literal["published", "quartiles"],
        Choice(
            label="Age groups",
            help="The published survey's age bands, or the quartiles of these respondents.",
            group="Results",
            options={"published": "Published bands", "quartiles": "Quartiles"},
        ),
    ] = "published"

    def plain(self) -> dict[str, Any]:
        """The responses are counted, not repeated."""
        return super().plain() | {"responses": len(self.responses or ())}


@dataclass(frozen=True, repr=False)
class PreferencesResult(HasNumbers):
    inputs: PreferencesInputs
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        lists = {name.replace("-", "_"): records(table) for name, table in self.numbers.items()}
        return {"respondents": len(self.inputs.responses or ()), **lists}


def run(inputs: PreferencesInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> PreferencesResult:
    rows = inputs.responses or ()
    ages = numbers.quartiles if inputs.age_groups == "quartiles" else numbers.published_bands
    found = {
        "by-chance": numbers.by_chance(rows),
        "by-sex": numbers.by_group(numbers.sexes(rows)),
        "by-age": numbers.by_group(ages(rows)),
    }
    return PreferencesResult(inputs, _answer(rows), _caveats(rows), found)


def _answer(rows: RowSet) -> Answer:
    took = sum(row["choice"] == "chance" for row in rows)
    least, most = (
        " and ".join(
            f"{published.splits()[sex, chance].chance_percent}% of {people}"
            for sex, people in (("female", "women"), ("male", "men"))
        )
        for chance in (CHANCES[0], CHANCES[-1])
    )
    return Answer(
        f"Of {count(len(rows), 'respondent')}, {len(rows) - took:,} chose the certain year and {took:,} the chance."
        if rows
        else "No one has answered yet. This is the published survey.",
        f"The choice: {count(CERTAIN_YEARS, 'more healthy year')} for certain, or a chance of {CHANCE_YEARS}. "
        f"In the published survey, {least} took a {CHANCES[0]}% chance; {most} took a {CHANCES[-1]}% chance.",
        f"The published figures (Finegold et al., {published.RESPONDENTS} people) are rounded and lack counts, "
        "so they have no intervals.",
    )


def _caveats(rows: RowSet) -> tuple[Caveat, ...]:
    matched = [(row["choice"], row["equivalent_years"]) for row in rows if row["equivalent_years"] is not None]
    stray = sum(choice == "certain" for choice, _ in matched)
    odd = sum(choice == "chance" and not CERTAIN_YEARS <= years <= CHANCE_YEARS for choice, years in matched)
    texts = {
        f"Matching years are not used in {count(stray, 'response')} whose choice is the certain year.": stray,
        f"In {count(odd, 'response')} the matching years are not from {CERTAIN_YEARS} to {CHANCE_YEARS}, which is at "
        "odds with the choice. They still count in the medians.": odd,
    }
    return tuple(Caveat(text) for text, number in texts.items() if number)


def _read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    if "responses" in arguments:
        return {}
    stored = stored_responses()
    if stored.trouble:
        raise UserError(stored.trouble)
    return {"responses": stored.rows}


MODEL = Model(
    name="preferences",
    source="Finegold et al., Open Heart 2016;3:e000343, Appendices 2 and 3",
    method="Each respondent chooses between one more healthy year for certain and a chance of ten. The share who take "
    "the chance is given for each chance offered, with Wilson's 95% interval, beside the published survey's.",
    inputs=PreferencesInputs,
    run=run,
    is_slow=lambda inputs: False,
    read_flags=_read_flags,
)
