"""The numbers behind each figure, and the paper's table of all strata."""

import numpy as np

from core.base.arrays import Columns, Floats
from core.frame.rows import RowSet, column
from core.models.expectancy import baseline
from core.models.expectancy.groups import POPULATION, groups_in_use, published_groups
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.laws import Gompertz, Law
from core.models.expectancy.separation import Separation, separate_many, with_limits

QUINTILES = range(1, 6)
_PUBLISHED_GROUPS = 3


def _columns_with_limits(name: str, solutions: Floats) -> dict[str, Floats]:
    """The estimate and its limits, from the three solutions along the first axis."""
    estimate, low, high = with_limits(solutions)
    return {f"{name}_years": estimate, f"{name}_low_years": low, f"{name}_high_years": high}


def _outcomes(separation: Separation) -> dict[str, Floats]:
    """Each outcome has a row for each age, and a column for each group and the whole population."""
    return {
        **_columns_with_limits("untreated", separation.untreated),
        **_columns_with_limits("treated", separation.treated),
        **_columns_with_limits("gain", separation.gain),
    }


def _names(inputs: ExpectancyInputs) -> np.ndarray:
    return np.append(column(inputs.risk_groups, "group", str), POPULATION)


def by_group(inputs: ExpectancyInputs, separation: Separation) -> Columns:
    """Life expectancies at the reporting age, with a row for each group and then one for the whole population."""
    outcomes = {name: values[0] for name, values in _outcomes(separation).items()}
    return {"group": _names(inputs), **outcomes}


def by_age(inputs: ExpectancyInputs, separation: Separation, ages: np.ndarray) -> Columns:
    """Life expectancies at every age, for one group after another and then for the whole population."""
    names = _names(inputs)
    outcomes = {name: values.T.ravel() for name, values in _outcomes(separation).items()}
    return {"group": names.repeat(len(ages)), "age": np.tile(ages, len(names)), **outcomes}


def population(law: Law, separation: Separation, ages: np.ndarray) -> Columns:
    """The population's own life expectancy by age, beside that of its groups when they are pooled again."""
    return {
        "age": ages,
        "population_years": law.expectancy(ages, 0),
        **_columns_with_limits("as_prescribed", separation.as_prescribed),
        **_columns_with_limits("none_treated", separation.untreated[..., -1]),
        **_columns_with_limits("all_treated", separation.treated[..., -1]),
    }


def fit(inputs: ExpectancyInputs, law: Law) -> Columns:
    """The observed and the fitted hazard by age. `x` is the corrected age at which the fit places each."""
    rows = inputs.mortality
    if rows is None:
        ages = np.arange(inputs.fit_from, inputs.fit_to + 1)
        x = ages.astype(float)
        observed = np.full(len(ages), np.nan)
    else:
        ages = rows.ages
        x = ages + inputs.age_correction
        observed = baseline.observed_hazards(inputs, rows)
        observed = np.where(np.isinf(observed), np.nan, observed)
    fitted = np.full(len(ages), np.nan)
    in_fit = np.zeros(len(ages), bool)
    if inputs.law != "table":
        fitted = np.exp(np.minimum(law.log_hazard(x), 600))
        if rows is not None:
            first, last = inputs.fitted_ages
            in_fit = (ages >= first) & (ages <= last)
    return {"age": ages, "x": x, "observed_hazard": observed, "fitted_hazard": fitted, "in_fit": in_fit.astype(int)}


def fit_expectancy(inputs: ExpectancyInputs, law: Law, ages: np.ndarray) -> Columns:
    """Life expectancy by age under the baseline law, beside the table's own."""
    return {
        "age": ages,
        "fitted_years": law.expectancy(ages, 0),
        "table_years": baseline.table_expectancy(inputs, law, ages),
    }


def quintiles(inputs: ExpectancyInputs) -> Columns:
    """The leading gain in each published quintile. With a mortality table there are none, and no rows."""
    gains = np.empty((3, 0))
    if inputs.table is None:
        laws = [baseline.strata()[inputs.sex, quintile, inputs.age].law for quintile in QUINTILES]
        groups = [groups_in_use(dict(inputs, quintile=quintile)) for quintile in QUINTILES]
        separations = separate_many(laws, groups, inputs.age, inputs.reporting_age)
        gains = np.column_stack([separation.gain[:, 0, inputs.leader] for separation in separations])
    columns = _columns_with_limits("gain", gains)
    row_count = len(columns["gain_years"])
    mean = columns["gain_years"].sum() / len(QUINTILES)
    return {"quintile": np.arange(1, row_count + 1), **columns, "mean_gain_years": np.full(row_count, mean)}


def effective_age(inputs: ExpectancyInputs, law: Law, separation: Separation) -> Columns:
    """What each hazard ratio does to effective age and to life expectancy, against a ratio of 1.

    There is a row for the treatment in each group, and then one for each group's own ratio.
    """
    groups = inputs.risk_groups
    age = inputs.reporting_age
    group_ratios = _ratios_with_limits(groups, "group_hr")
    ratios = np.hstack([_ratios_with_limits(groups, "treatment_hr"), group_ratios])

    log_ratios = np.log(np.nan_to_num(group_ratios, nan=1)) + separation.log_scale
    group_changes = law.expectancy(age, log_ratios) - law.expectancy(age, separation.log_scale)
    group_changes = np.where(np.isnan(group_ratios), np.nan, group_changes)
    treatment_changes = separation.gain[:, 0, :-1]
    return {
        "group": np.tile(column(groups, "group", str), 2),
        "effect_of": np.repeat(["treatment", "group"], len(groups)),
        "hazard_ratio": ratios[0],
        "hazard_ratio_low": ratios[1],
        "hazard_ratio_high": ratios[2],
        **_columns_with_limits("effective_age_change", law.effective_age_change(age, np.log(ratios))),
        **_columns_with_limits("expectancy_change", np.hstack([treatment_changes, group_changes])),
    }


def _ratios_with_limits(groups: RowSet, key: str) -> Floats:
    """Three rows: the groups' ratios, their lower limits and their upper limits. A limit not given is NaN."""
    return np.array([column(groups, key), column(groups, f"{key}_low"), column(groups, f"{key}_high")])


def all_strata() -> Columns:
    """The paper's Tables 2 and A.4, worked out from its inputs. Groups are numbered from the lowest risk."""
    strata = baseline.strata()
    sexes, stratum_quintiles, ages = (np.array(values) for values in zip(*strata, strict=True))
    laws = [stratum.law for stratum in strata.values()]
    groups = [published_groups(*key) for key in strata]
    # Men of 75 have no lowest risk group. An empty one stands in for it, and its results are left out.
    lacks_lowest = np.array([len(stratum_groups) < _PUBLISHED_GROUPS for stratum_groups in groups])
    for index in np.flatnonzero(lacks_lowest).tolist():
        stand_in = {**groups[index][0], "share": 0}
        groups[index] = (stand_in, *groups[index])
    separations = separate_many(laws, groups, ages, ages)
    # The axes are solution, group and stratum.
    untreated = np.stack([separation.untreated[:, 0] for separation in separations], axis=-1)
    treated = np.stack([separation.treated[:, 0] for separation in separations], axis=-1)
    untreated[:, 0, lacks_lowest] = np.nan
    treated[:, 0, lacks_lowest] = np.nan

    stacked_laws = Gompertz(*np.array([(law.intercept, law.slope) for law in laws]).T)
    log_scales = np.array([separation.log_scale for separation in separations])
    columns = {
        "sex": sexes,
        "quintile": stratum_quintiles,
        "age": ages,
        "a0": log_scales + stacked_laws.intercept,
        "fitted_expectancy": stacked_laws.expectancy(ages, 0),
    }
    for index in range(_PUBLISHED_GROUPS):
        columns[f"untreated_{index + 1}"] = untreated[0, index]
    for index in range(_PUBLISHED_GROUPS):
        columns[f"treated_{index + 1}"] = treated[0, index]
    gain, gain_low, gain_high = with_limits(treated - untreated)
    for index, name in enumerate(["1", "2", "3", "all"]):
        columns[f"gain_{name}"] = gain[index]
        columns[f"gain_{name}_low"] = gain_low[index]
        columns[f"gain_{name}_high"] = gain_high[index]
    table_years = np.array([stratum.table_expectancy for stratum in strata.values()])
    columns["all_treated_minus_table"] = treated[0, -1] - table_years
    columns["table_minus_none_treated"] = table_years - untreated[0, -1]
    return columns
