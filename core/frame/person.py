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
    """The table's rows for this sex, or else those for both sexes. Raises InputError if it has neither."""
    rows = table.for_sex(sex)
    if rows is None:
        raise InputError(f"the table {quote(table.name)} has no rows for {SEXES[sex].lower()}.", "sex", "table")
    return rows


def check_split_from(table: MortalityTable, sex: Sex, age: int, age_field: str) -> None:
    """Raise InputError unless the table gives cardiovascular deaths apart from others, from this age on.

    `age_field` names the input to blame if the table begins too late.
    """
    rows = rows_for(table, sex)
    name = quote(table.name)
    if not rows.is_split:
        message = f"the table {name} has all causes of death together. This model needs a cardiovascular column."
        raise InputError(message, "table", remedy="cardiovascular")
    if age < rows.first_age:
        message = f"the table {name} begins at age {rows.first_age}: start at that age or later."
        raise InputError(message, age_field, "table")
