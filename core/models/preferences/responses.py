"""The survey's responses: what one holds, and where they are kept."""

from core.frame.rows import Rows
from core.frame.specs import YES_OR_NO, Choice, Number
from core.frame.stored_rows import StoredRows

CHANCES = (2, 5, 10, 20, 50)
"""The chances that a respondent may be offered, in per cent."""
CERTAIN_YEARS = 1
"""The gain from option A, which is certain."""
CHANCE_YEARS = 10
"""The gain from option B, if its chance comes up."""

EQUIVALENT = Number(
    label="Matching years",
    help="For those who chose the chance: the certain gain that would be as good.",
    low=0,
    high=100,
    unit="years",
    blank="not given",
)
AGE = Number(label="Age", help="In whole years.", low=0, high=120, whole=True, unit="years", blank="not given")
SEX = Choice(
    label="Sex",
    help="Female, male, or empty.",
    options={"female": "Female", "male": "Male"},
    also={"f": "female", "woman": "female", "m": "male", "man": "male"},
    blank="Not given",
)
PRIOR_EVENT = Choice(
    label="Heart attack or stroke",
    help="Whether they have had one: yes, no, or empty.",
    options=YES_OR_NO,
    also={"y": "yes", "true": "yes", "1": "yes", "n": "no", "false": "no", "0": "no"},
    blank="Not given",
)

RESPONSES: Rows = Rows(
    label="Responses",
    help="The survey's responses, in place of those stored on this computer.",
    group="Results",
    in_study=False,
    columns={
        "chance_percent": Number(
            label="Chance offered (%)",
            help="The chance of ten more years.",
            low=min(CHANCES),
            high=max(CHANCES),
            only=CHANCES,
            whole=True,
            unit="%",
        ),
        "choice": Choice(label="Choice", help="Certain or chance.", options={"certain": "Certain", "chance": "Chance"}),
        "equivalent_years": EQUIVALENT,
        "age": AGE,
        "sex": SEX,
        "prior_event": PRIOR_EVENT,
    },
    least=0,
    most=20_000,
    published=lambda _: (),
    new_row=lambda _: dict.fromkeys(RESPONSES.columns),  # Any default would invent an answer.
)


def stored_responses() -> StoredRows:
    """The responses that are stored on this computer."""
    return StoredRows("responses", RESPONSES)
