"""What any model's user must be told about the mortality table behind a result."""

from core.base.number_text import quote
from core.frame.results import Caveat, Gravity
from core.mortality.countries import SHARES_SOURCE, YEAR
from core.mortality.plausibility import implausibilities
from core.mortality.table import MortalityTable, Sex

MOST_OUTLIVING = 0.05
"""The largest share of people who may outlive a table without a caveat."""


def table_caveats(table: MortalityTable, sex: Sex, outliving: float, *, by_cause: bool = False) -> list[Caveat]:
    """Every caveat about the table: its faults, and then how a country's bundled table was made.

    `outliving` is the share of people who live past the table's last age, and for whom its last row is carried on.
    `by_cause` says that the model uses the table's split into cardiovascular and other deaths.
    """
    caveats = faults_of(table, sex, outliving)
    if by_cause and SHARES_SOURCE in table.source:
        text = "The cardiovascular share is not this country's own. It is a group's, and the gain moves with it."
        caveats.append(Caveat(text, remedy="cardiovascular", gravity=Gravity.MINOR))
    if table.is_projection:
        text = f"The death rates are the UN's projection for {YEAR}, not observed."
        caveats.append(Caveat(text, gravity=Gravity.MINOR))
    return caveats


def faults_of(table: MortalityTable, sex: Sex, outliving: float) -> list[Caveat]:
    """Caveats for a table that ends too soon, has no rows of this sex's own, or has implausible values."""
    name = quote(table.title, 50)
    rows = table.for_sex(sex)
    caveats = []
    if rows and outliving > MOST_OUTLIVING and not rows.may_carry_on:
        last_age = f"{rows.last_age}+" if rows.ends_open else f"{rows.last_age}"
        text = (
            f"The table ends at {last_age}, which can overstate the gain. {outliving:.0%} of these people outlive "
            f"{name}, and its last row carries on. Extend the table to older ages."
        )
        caveats.append(Caveat(text, remedy="extend"))
    if sex not in table.sexes:
        text = f"The table is the same for men and women. {name} has both together."
        caveats.append(Caveat(text, gravity=Gravity.MINOR))
    if implausible := implausibilities(table):
        text = f"Check the table {name}. {implausible[0]}"
        caveats.append(Caveat(text, remedy="open", gravity=Gravity.GRAVE))
    return caveats
