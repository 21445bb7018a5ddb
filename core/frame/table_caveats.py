"""What any model's user must be told about the mortality table behind a result."""

from core.base.number_text import quote
from core.frame.results import Caveat, Gravity
from core.mortality.countries import SHARES_SOURCE, YEAR
from core.mortality.plausibility import implausibilities
from core.mortality.table import MortalityTable, Sex

MOST_OUTLIVING = 0.05


def table_caveats(table: MortalityTable, sex: Sex, outliving: float, *, by_cause: bool = False) -> list[Caveat]:
    """`outliving` is the share of people for whom the table's last row is carried on."""
    found = faults_of(table, sex, outliving)
    if by_cause and SHARES_SOURCE in table.source:
        text = "The cardiovascular share is not this country's own. It is a group's, and the gain moves with it."
        found.append(Caveat(text, "cardiovascular", Gravity.MINOR))
    if table.is_projection:
        found.append(Caveat(f"The death rates are the UN's projection for {YEAR}, not observed.", None, Gravity.MINOR))
    return found


def faults_of(table: MortalityTable, sex: Sex, outliving: float) -> list[Caveat]:
    name, rows = quote(table.title, 50), table.for_sex(sex)
    found = []
    if rows and outliving > MOST_OUTLIVING and not rows.may_carry_on:
        text = (
            f"The table ends at {rows.last_age}{'+' * rows.ends_open}, which can overstate the gain. {outliving:.0%} "
            f"of these people outlive {name}, and its last row carries on. Extend the table to older ages."
        )
        found.append(Caveat(text, remedy="extend"))
    if sex not in table.sexes:
        found.append(Caveat(f"The table is the same for men and women. {name} has both together.", None, Gravity.MINOR))
    return found + [
        Caveat(f"Check the table {name}. {caveat}", "open", Gravity.GRAVE) for caveat in implausibilities(table)[:1]
    ]
