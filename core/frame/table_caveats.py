"""What any model's user must be told about the mortality table behind a result."""

from core.base.number_text import quote
from core.frame.results import Caveat, Gravity
from core.mortality.plausibility import doubts
from core.mortality.table import MortalityTable, Sex

MOST_OUTLIVING = 0.05


def table_caveats(table: MortalityTable, sex: Sex, outliving: float) -> list[Caveat]:
    """`outliving` is the share of people for whom the table's last row is carried on."""
    name, rows = quote(table.name), table.for_sex(sex)
    found = []
    if rows and outliving > MOST_OUTLIVING:
        text = (
            f"The table ends at {rows.last_age}, which can overstate the gain. {outliving:.0%} of these people outlive "
            f"{name}, and its last row carries on. Extend the table to older ages."
        )
        found.append(Caveat(text, remedy="extend"))
    if sex not in table.sexes:
        found.append(Caveat(f"The table is the same for men and women. {name} has both together.", None, Gravity.MINOR))
    return found + [Caveat(f"Check the table {name}. {doubt}", "open", Gravity.GRAVE) for doubt in doubts(table)[:1]]
