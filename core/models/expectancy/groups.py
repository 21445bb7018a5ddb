"""Risk groups: their columns, and the published ones."""

from functools import cache

from core.base.number_text import quote
from core.frame.hazard_ratio import ratio
from core.frame.rows import Row, Rows, RowSet
from core.frame.specs import Needs, Number, Values, Words, limits_fault
from core.storage.resources import bundled_rows

PUBLISHED_AGES = (70, 75)
POPULATION = "Whole population"


def _new_group(groups: RowSet) -> Row:
    names = {group["group"] for group in groups}
    number = len(groups) + 1
    while f"Group {number}" in names:
        number += 1
    return {
        **dict.fromkeys(GROUPS.columns),
        "group": f"Group {number}",
        "share": 0.0,
        "treated": 0.0,
        "group_hr": 1.0,
        "treatment_hr": 1.0,
    }


def nearest_published_age(age: int) -> int:
    """Whichever of the paper's two ages is nearer."""
    return min(PUBLISHED_AGES, key=lambda published: abs(published - age))


@cache
def published_groups(sex: str, quintile: int, age: int) -> RowSet:
    """The paper's risk groups for one stratum, from the lowest risk to the highest."""
    stratum = (sex, str(quintile), str(age))
    groups = []
    for row in bundled_rows("expectancy/groups.csv"):
        if (row["sex"], row["quintile"], row["age"]) == stratum:
            groups.append({key: row[key] for key in GROUPS.columns})
    return GROUPS.check(groups) or ()


GROUPS = Rows(
    label="Risk groups",
    help="The groups that make up the population, and what treatment does in each.",
    group="Treatment",
    needs=Needs("hazard_ratio", lambda values: values["hazard_ratio"] is None, "without a single hazard ratio"),
    columns={
        "group": Words(label="Risk group", help="Its name.", longest=60),
        "share": Number(
            label="Share",
            help="Its part of the population. Shares are scaled to sum to 1.",
            noun="share",
            low=0,
            high=1e9,
        ),
        "treated": Number(label="Treated now", help="The part of it already treated.", noun="share", low=0, high=1),
        "group_hr": ratio("Group HR", "Its hazard ratio for death, against whichever group has 1."),
        "group_hr_low": ratio("Group low", "The lower limit of the group's hazard ratio. Optional.", "none"),
        "group_hr_high": ratio("Group high", "The upper limit of the group's hazard ratio. Optional.", "none"),
        "treatment_hr": ratio("Treatment HR", "The treatment's hazard ratio for death in this group."),
        "treatment_hr_low": ratio("Treatment low", "The lower limit of the treatment's ratio. Optional.", "none"),
        "treatment_hr_high": ratio("Treatment high", "The upper limit of the treatment's ratio. Optional.", "none"),
    },
    most=20,
    published=lambda values: published_groups(values["sex"], values["quintile"], nearest_published_age(values["age"])),
    new_row=_new_group,
)


def groups_in_use(values: Values) -> RowSet:
    """The user's groups, or else the published ones. A single hazard ratio makes one group of everyone."""
    if values["hazard_ratio"] is None:
        return values["groups"] or GROUPS.published(values)
    everyone = {
        **_new_group(()),
        "group": "Everyone",
        "share": 1.0,
        "treatment_hr": values["hazard_ratio"],
        "treatment_hr_low": values["hazard_ratio_low"],
        "treatment_hr_high": values["hazard_ratio_high"],
    }
    return (everyone,)


def check_groups(groups: RowSet) -> None:
    """Refuse groups that have no shares, repeat a name, or have limits that do not fit their ratios."""
    if not any(group["share"] for group in groups):
        raise GROUPS.cell_error("groups", 0, "share", "every share is zero. At least one must be above it.")
    names_in_use = {POPULATION.casefold(), "population"}
    for index, group in enumerate(groups):
        name = group["group"]
        if name.casefold() in names_in_use:
            raise GROUPS.cell_error("groups", index, "group", f"the name {quote(name)} is already in use.")
        names_in_use.add(name.casefold())
        for key in ("group_hr", "treatment_hr"):
            if fault := limits_fault(group[key], group[f"{key}_low"], group[f"{key}_high"]):
                limit, message = fault
                raise GROUPS.cell_error("groups", index, f"{key}_{limit}", message)
