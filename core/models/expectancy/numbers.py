"""The numbers behind each figure, and the paper's table of all strata."""

import numpy as np

from core.base.arrays import Columns, Floats
from core.frame.rows import column
from core.models.expectancy import baseline
from core.models.expectancy.groups import POPULATION, groups_in_use, published_groups
from core.models.expectancy.inputs import ExpectancyInputs
from core.models.expectancy.laws import Gompertz, Law
from core.models.expectancy.separation import Separation, separate_many, with_limits

QUINTILES = range(1, 6)
_PUBLISHED_GROUPS = 3


def _limited(name: str, values: Floats) -> dict[str, Floats]:
    return dict(zip((f"{name}_years", f"{name}_low_years", f"{name}_high_years"), with_limits(values), strict=True))


def _outcomes(parts: Separation) -> dict[str, Floats]:
    return {
        **_limited("untreated", parts.untreated),
        **_limited("treated", parts.treated),
        **_limited("gain", parts.gain),
    }


def _names(inputs: ExpectancyInputs) -> np.ndarray:
    return np.append(column(inputs.risk_groups, "group", str), POPULATION)


def by_group(inputs: ExpectancyInputs, parts: Separation) -> Columns:
    """A row a group at the first of the ages, and then the whole population."""
    return {"group": _names(inputs), **{name: values[0] for name, values in _outcomes(parts).items()}}


def by_age(inputs: ExpectancyInputs, parts: Separation, ages: np.ndarray) -> Columns:
    names = _names(inputs)
    outcomes = {name: values.T.ravel() for name, values in _outcomes(parts).items()}
    return {"group": names.repeat(len(ages)), "age": np.tile(ages, len(names)), **outcomes}


def population(law: Law, parts: Separation, ages: np.ndarray) -> Columns:
    return {
        "age": ages,
        "population_years": law.expectancy(ages, 0),
        **_limited("as_prescribed", parts.as_prescribed),
        **_limited("none_treated", parts.untreated[..., -1]),
        **_limited("all_treated", parts.treated[..., -1]),
    }


def fit(inputs: ExpectancyInputs, law: Law) -> Columns:
    """Hazards by age. `x` is the corrected age at which the fit places each."""
    rows = inputs.mortality
    if rows is None:
        ages = np.arange(inputs.fit_from, inputs.fit_to + 1)
        x, observed = ages.astype(float), np.full(len(ages), np.nan)
    else:
        ages, observed = rows.ages, baseline.observed(inputs, rows)
        x, observed = ages + inputs.age_correction, np.where(np.isinf(observed), np.nan, observed)
    is_fitted, (first, last) = inputs.law != "table", inputs.fitted_ages
    return {
        "age": ages,
        "x": x,
        "observed_hazard": observed,
        "fitted_hazard": np.exp(np.minimum(law.log_hazard(x), 600)) if is_fitted else x * np.nan,
        "in_fit": ((ages >= first) & (ages <= last) & is_fitted & (rows is not None)).astype(int),
    }


def fit_expectancy(inputs: ExpectancyInputs, law: Law, ages: np.ndarray) -> Columns:
    return {
        "age": ages,
        "fitted_years": law.expectancy(ages, 0),
        "table_years": baseline.table_expectancy(inputs, law, ages),
    }


def quintiles(inputs: ExpectancyInputs) -> Columns:
    """The leading gain in each published quintile. With a mortality table there are none, and no rows."""
    gains = []
    if inputs.table is None:
        laws = [baseline.strata()[inputs.sex, quintile, inputs.age].law for quintile in QUINTILES]
        groups = [groups_in_use({**dict(inputs), "quintile": quintile}) for quintile in QUINTILES]
        gains = [
            parts.gain[:, 0, inputs.leader] for parts in separate_many(laws, groups, inputs.age, inputs.reporting_age)
        ]
    limited = _limited("gain", np.reshape(gains, (-1, 3)).T)
    mean = np.full(len(gains), limited["gain_years"].sum() / len(QUINTILES))
    return {"quintile": np.arange(1, len(gains) + 1), **limited, "mean_gain_years": mean}


def effective_age(inputs: ExpectancyInputs, law: Law, parts: Separation) -> Columns:
    """A row for treatment in each group, then one for each group's own ratio, against a ratio of 1."""
    groups, age = inputs.risk_groups, inputs.reporting_age
    ratios = np.array(
        [
            np.append(column(groups, f"treatment_hr{end}"), column(groups, f"group_hr{end}"))
            for end in ("", "_low", "_high")
        ]
    )
    own = np.log(np.nan_to_num(ratios[:, len(groups) :], nan=1)) + parts.log_scale
    own_change = (law.expectancy(age, own) - law.expectancy(age, parts.log_scale)) + 0 * ratios[:, len(groups) :]
    return {
        "group": np.tile(column(groups, "group", str), 2),
        "effect_of": np.repeat(["treatment", "group"], len(groups)),
        **dict(zip(("hazard_ratio", "hazard_ratio_low", "hazard_ratio_high"), ratios, strict=True)),
        **_limited("effective_age_change", law.effective_age_change(age, np.log(ratios))),
        **_limited("expectancy_change", np.hstack([parts.gain[:, 0, :-1], own_change])),
    }


def all_strata() -> Columns:
    """The paper's Tables 2 and A.4, worked out from its inputs. Groups are numbered from the lowest risk."""
    strata = baseline.strata()
    sexes, quintiles, ages = map(np.array, zip(*strata, strict=True))
    laws = [stratum.law for stratum in strata.values()]
    groups = [published_groups(*key) for key in strata]
    # Men of 75 have no lowest risk group. An empty one stands in for it, and its results are left out.
    lacks_first = np.array([len(own) < _PUBLISHED_GROUPS for own in groups])
    groups = [({**own[0], "share": 0}, *own) if lacks else own for own, lacks in zip(groups, lacks_first, strict=True)]
    solved = separate_many(laws, groups, ages, ages)
    untreated, treated = np.array([(parts.untreated, parts.treated) for parts in solved])[..., 0, :].transpose(
        1, 2, 3, 0
    )
    untreated[:, 0, lacks_first] = treated[:, 0, lacks_first] = np.nan
    gains = with_limits(treated - untreated)
    lines = Gompertz(*np.array([(law.intercept, law.slope) for law in laws]).T)
    in_table = np.array([stratum.table_expectancy for stratum in strata.values()])
    return {
        "sex": sexes,
        "quintile": quintiles,
        "age": ages,
        "a0": np.array([parts.log_scale for parts in solved]) + lines.intercept,
        "fitted_expectancy": lines.expectancy(ages, 0),
        **{f"untreated_{number}": years for number, years in enumerate(untreated[0, :-1], 1)},
        **{f"treated_{number}": years for number, years in enumerate(treated[0, :-1], 1)},
        **{
            f"gain_{name}{end}": gain[index]
            for index, name in enumerate(["1", "2", "3", "all"])
            for end, gain in zip(("", "_low", "_high"), gains, strict=True)
        },
        "all_treated_minus_table": treated[0, -1] - in_table,
        "table_minus_none_treated": in_table - untreated[0, -1],
    }
