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
    """The responses to tabulate, and how to group them by age."""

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
        """The values for JSON, with the number of responses in place of the responses themselves."""
        return super().plain() | {"responses": len(self.responses or ())}


@dataclass(frozen=True, repr=False)
class PreferencesResult(HasNumbers):
    """The responses counted overall, by sex and by age, beside the published survey."""

    inputs: PreferencesInputs
    answer: Answer
    caveats: tuple[Caveat, ...]
    numbers: Mapping[str, Columns]

    def to_json(self) -> dict[str, Any]:
        lists = {name.replace("-", "_"): records(columns) for name, columns in self.numbers.items()}
        return {"respondents": len(self.inputs.responses or ()), **lists}


def run(inputs: PreferencesInputs, progress: Progress = no_progress, map_chunks: Mapper = map) -> PreferencesResult:
    """Tabulate the responses. It is quick, so it reports no progress and uses no other threads."""
    rows = inputs.responses or ()
    group_by_age = numbers.quartiles if inputs.age_groups == "quartiles" else numbers.published_bands
    counted = {
        "by-chance": numbers.by_chance(rows),
        "by-sex": numbers.by_group(numbers.sexes(rows)),
        "by-age": numbers.by_group(group_by_age(rows)),
    }
    return PreferencesResult(inputs, _answer(rows), _caveats(rows), counted)


def _answer(rows: RowSet) -> Answer:
    lowest = min(CHANCES)
    highest = max(CHANCES)
    return Answer(
        lead=_lead(rows),
        detail=f"The choice: {count(CERTAIN_YEARS, 'more healthy year')} for certain, "
        f"or a chance of {CHANCE_YEARS} more. "
        f"In the published survey, {_published_shares(lowest)} took a {lowest}% chance; "
        f"{_published_shares(highest)} took a {highest}% chance.",
        small_print=f"The published figures (Finegold et al., {published.RESPONDENTS} people) are rounded and lack "
        "counts, so they have no intervals.",
    )


def _lead(rows: RowSet) -> str:
    if not rows:
        return "No one has answered yet. This is the published survey."
    chose_chance = sum(row["choice"] == "chance" for row in rows)
    chose_certain = len(rows) - chose_chance
    respondents = count(len(rows), "respondent")
    return f"Of {respondents}, {chose_certain:,} chose the certain year and {chose_chance:,} the chance."


def _published_shares(chance: int) -> str:
    """The shares of women and of men who took this chance in the published survey, in words."""
    women = published.splits()["female", chance].chance_percent
    men = published.splits()["male", chance].chance_percent
    return f"{women}% of women and {men}% of men"


def _caveats(rows: RowSet) -> tuple[Caveat, ...]:
    """Warnings about responses whose matching years do not fit their choice."""
    unused = 0
    out_of_range = 0
    for row in rows:
        years = row["equivalent_years"]
        if years is None:
            continue
        if row["choice"] == "certain":
            unused += 1
        elif not CERTAIN_YEARS <= years <= CHANCE_YEARS:
            out_of_range += 1

    caveats = []
    if unused:
        text = f"Matching years are not used in {count(unused, 'response')} whose choice is the certain year."
        caveats.append(Caveat(text))
    if out_of_range:
        text = (
            f"In {count(out_of_range, 'response')} the matching years are not from {CERTAIN_YEARS} to {CHANCE_YEARS}, "
            "which is at odds with the choice. They still count in the medians."
        )
        caveats.append(Caveat(text))
    return tuple(caveats)


def _read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """Without `--responses`, those that are stored on this computer are used."""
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
    main_numbers=("by-chance",),
)
