"""The input that models of one person share: whose rows of a mortality table to use."""

from core.base.errors import InputError
from core.base.number_text import quote
from core.frame.specs import Choice
from core.mortality.table import SEXES, Mortality, MortalityTable, Sex

SEX = Choice(
    label="Sex",
    help="Whose risks of death to use.",
    group="Person",
    personal=True,
    options={"male": "Male", "female": "Female"},
)


def rows_for(table: MortalityTable, sex: Sex) -> Mortality:
    if (rows := table.for_sex(sex)) is None:
        raise InputError(f"the table {quote(table.name)} has no rows for {SEXES[sex].lower()}.", "sex", "table")
    return rows
