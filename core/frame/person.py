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


def check_split_from(table: MortalityTable, sex: Sex, age: int, age_field: str) -> None:
    """For a model that treats cardiovascular deaths from this age on."""
    rows, name = rows_for(table, sex), quote(table.name)
    if not rows.is_split:
        text = f"the table {name} has all causes of death together. This model needs a cardiovascular column."
        raise InputError(text, "table", remedy="cardiovascular")
    if age < rows.first_age:
        text = f"the table {name} begins at age {rows.first_age}: start at that age or later."
        raise InputError(text, age_field, "table")
