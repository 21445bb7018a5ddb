"""One function for each model, and two for mortality tables."""

from typing import Any

from core.base.arrays import Columns
from core.mortality.life_table import life_table_columns
from core.mortality.table import MortalityTable
from core.scripting.result import Result
from core.scripting.running import read_table, run


def gain(**keywords: Any) -> Result:
    """The life gained by lowering the risk of cardiovascular death, and how it is shared out.

    The keywords are the flags of ``lifegain run gain``. These are the usual ones.

    Parameters
    ----------
    sex : {"male", "female"}
    start_age : int
        Everyone is alive at this age.
    reduction : float
        The share of cardiovascular risk that treatment removes, such as 0.25.
    risk : float
        The multiple of the table's risk of cardiovascular death. 1 is average for the age and sex.
    table : str, path, columns or MortalityTable
        A country, a table in the library, or anything that `mortality_table` reads. It needs a cardiovascular column.
    patients, seed : int
        How many people to simulate, and the seed of their random numbers.

    Returns
    -------
    Result

    Examples
    --------
    >>> result = lifegain.gain(sex="male", start_age=50, reduction=0.3)
    >>> round(result.to_json()["exact"]["mean_gain_days"])
    213
    """
    return run("gain", keywords)


def consultation(**keywords: Any) -> Result:
    """One person's ten-year risk, and what each option would give them.

    The keywords are the flags of ``lifegain run consultation``. These are the usual ones.

    Parameters
    ----------
    sex : {"male", "female"}
    age : int
    smoker, diabetes : bool
    systolic : float
        In mmHg. If it is left out, the average person's is assumed.
    cholesterol, hdl : float
        In mmol/L. If they are left out, the average person's are assumed.
    disease : str or list of str
        Any of "coronary", "stroke" and "peripheral". If it is left out, the person has none.
    country : str
        It chooses the death rates, the score and its region.
    taking_statin, statin : str
        The dose that is taken now, and the one that is proposed, such as "atorvastatin-20".
    taking_pressure_drugs, pressure_drugs : int
        The blood pressure tablets that are taken now, and how many to add. A negative number stops that many.
    ezetimibe, stop_statin, stop_smoking : bool

    Returns
    -------
    Result

    Examples
    --------
    >>> result = lifegain.consultation(sex="female", age=62, systolic=150, statin="atorvastatin-20")
    >>> result.to_json()["inputs"]["statin"]
    'atorvastatin-20'
    """
    return run("consultation", keywords)


def expectancy(**keywords: Any) -> Result:
    """The years of life that a hazard ratio stands for, by risk group.

    The keywords are the flags of ``lifegain run expectancy``. These are the usual ones.

    Parameters
    ----------
    sex : {"male", "female"}
    age : int
    hazard_ratio, hazard_ratio_low, hazard_ratio_high : float
        A treatment's effect on death from any cause, with its limits. It replaces the risk groups.
    groups : path or columns
        The risk groups that make up the population, in place of the published ones.
    table : str, path, columns or MortalityTable
        A mortality table, in place of the published strata.
    law : {"gompertz", "weibull", "table"}
        The law of mortality fitted to the table, or the table as it is.

    Returns
    -------
    Result

    Examples
    --------
    >>> result = lifegain.expectancy(table="France", law="table", age=65, hazard_ratio=0.8)
    >>> result.to_json()["inputs"]["table"]
    'fra-2030'
    """
    return run("expectancy", keywords)


def screening(**keywords: Any) -> Result:
    """The events, life-years, QALYs and costs of screening strategies, from a cohort Markov model.

    The keywords are the flags of ``lifegain run screening``. These are the usual ones.

    Parameters
    ----------
    years : int
        The number of yearly cycles.
    discount : float
        The yearly rate, such as 0.035.
    cost_discount : float
        The yearly rate for costs, if it differs.
    threshold : float
        The willingness to pay for a QALY. With costs, it gives each strategy's ``net_benefit``.
    currency : str
        The name or sign of the costs' currency.
    baseline : {"population", "calibrated"}
        What each strategy is compared with.
    draws, seed : int
        The number of draws in the probabilistic sensitivity analysis, and their seed.
    rates, population, risk_groups, parameters : path or columns
        Your own data, in place of the published.

    Returns
    -------
    Result

    Examples
    --------
    >>> result = lifegain.screening(years=20, discount=0.035, baseline="calibrated")
    >>> result.to_json()["inputs"]["years"]
    20
    """
    return run("screening", keywords)


def projection(**keywords: Any) -> Result:
    """The life gained in a trial, and after its end.

    The keywords are the flags of ``lifegain run projection``. These are the usual ones.

    Parameters
    ----------
    trial : path or columns
        One row a participant, with arm, age, sex, died, and time_days, time_months or time_years.
    map : dict
        Your header for a column, or your code for treated, control, dead, male or female.
    where : dict
        Keep only the rows that have these values.
    curve_treated, curve_control, at_risk : path or columns
        Traced curves and the numbers at risk, in place of `trial`. They need `time_unit`.
    at_risk_treated, at_risk_control : path or columns
        Each arm's numbers at risk, in place of `at_risk`.
    years : int
        Years added after each survivor's follow-up. 0 analyses the trial alone.
    background : {"table", "reach", "fitted"}
        Where the hazard of death after the trial comes from.
    arms : {"proportional", "separate"}
        With the fitted background: one hazard ratio, or a curve for each arm.
    endpoint : str
        What the trial counts, if that is not death. It changes only the words.
    resamples, seed : int
        The number of resamples for a confidence interval, and the seed of the random numbers.

    Returns
    -------
    Result

    Examples
    --------
    >>> trial = {"arm": ["treated", "control"] * 3, "time_years": [3, 1, 4, 2, 4, 4], "died": [1, 1, 0, 1, 0, 0]}
    >>> round(lifegain.projection(trial=trial, years=0).to_json()["gain_days"])
    487
    """
    return run("projection", keywords)


def preferences(**keywords: Any) -> Result:
    """How many people prefer a certain small gain to the chance of a large one.

    The keywords are the flags of ``lifegain run preferences``.

    Parameters
    ----------
    responses : path or columns
        The survey's responses, in place of those stored on this computer.
    age_groups : {"published", "quartiles"}

    Returns
    -------
    Result

    Examples
    --------
    >>> lifegain.preferences(age_groups="quartiles").to_json()["inputs"]["age_groups"]
    'quartiles'
    """
    return run("preferences", keywords)


def mortality_table(table: Any, **keywords: Any) -> MortalityTable:
    """A mortality table, which any model takes as its `table`.

    The other keywords are the flags of ``lifegain table``. These are the usual ones.

    Parameters
    ----------
    table : str, path or columns
        A table in the library, a country, a publisher's file, or columns such as age and qx.
    sex : {"male", "female", "both"}
        The sex to keep, or the sex of a table that names none.
    select : str or list of str
        Part of a label, which chooses among several tables in one file.
    values : {"probability", "yearly-probability", "rate", "survivors"}
        What the numbers are, if their headers do not say.
    per : int
        Their unit, such as 1000.
    cardiovascular : str, path, columns or MortalityTable
        Cardiovascular death rates, or a table whose cardiovascular share is to be borrowed.

    Returns
    -------
    MortalityTable
        Its `as_columns()` gives the yearly probabilities of death, and its `note` says how it was read.

    Examples
    --------
    >>> list(lifegain.mortality_table("Japan", sex="female").as_columns())[:3]
    ['sex', 'age', 'all_causes']
    """
    return read_table({"table": table, **keywords})


def life_table(table: Any, **keywords: Any) -> Columns:
    """The full life table, with a radix of 100,000 and a constant hazard within each year.

    It takes the arguments of `mortality_table`. These are the usual ones.

    Parameters
    ----------
    table : str, path, columns or MortalityTable
        A table in the library, a country, a publisher's file, or columns such as age and qx.
    sex : {"male", "female", "both"}
        The sex to keep, or the sex of a table that names none.

    Returns
    -------
    dict of numpy arrays
        The columns sex, age, qx, mx, lx, dx, Lx, Tx and ex, which `pandas.DataFrame` accepts.

    Examples
    --------
    >>> columns = lifegain.life_table("Japan", sex="female")
    >>> int(columns["lx"][0])
    100000
    """
    return life_table_columns(read_table({"table": table, **keywords}, "life_table"))
