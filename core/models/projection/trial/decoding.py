"""From a sheet's columns and their mapping to a trial's participants."""

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import UserError
from core.base.number_text import quote
from core.models.projection.trial.checks import check_one_row_each, check_unit
from core.models.projection.trial.columns import NO, YES, Columns
from core.models.projection.trial.follow_up import Caveats, follow_up
from core.models.projection.trial.merging import merge_rows, with_filters_filled
from core.models.projection.trial.participants import ARMS, REBUILT, Arm, Trial
from core.models.projection.trial.selecting import LeftOut, code_meanings, kept_rows, locate_columns, rows_in_arms
from core.models.projection.trial.source import OPTIONAL, TIME_UNITS, Mapping
from core.mortality.table import OLDEST_AGE

_FLAG_MEANINGS = dict.fromkeys(YES, 1) | dict.fromkeys(NO, 0)


def decode_trial(name: str, columns: Columns, mapping: Mapping, caveats: Caveats) -> Trial:
    """The trial that a sheet holds. `caveats` has those that are known so far, and is added to."""
    column_of = locate_columns(columns, mapping)
    left_out: LeftOut = {}
    conflicts: dict[str, str] = {}
    if mapping.merges_rows:
        columns = with_filters_filled(columns, mapping)
    rows = kept_rows(columns, mapping, left_out)
    if mapping.merges_rows:
        columns, rows, conflicts, notes = merge_rows(columns, column_of, rows, mapping)
        column_of = {key: column for key, column in column_of.items() if key not in conflicts}
        caveats.notes.extend(notes)
    rows, is_treated = rows_in_arms(columns, column_of["arm"], rows, mapping, left_out)
    check_one_row_each(columns, mapping, rows, is_treated, caveats)
    years, died = follow_up(columns, column_of, rows, mapping, caveats)
    terms, faults = _covariates(columns, column_of, rows, mapping)
    lacks = tuple(covariate for covariate in ("age", "sex") if covariate not in terms)
    age = terms.pop("age", np.full(len(rows), np.nan))
    is_male = terms.pop("sex", np.zeros(len(rows))) == 1

    everyone = Arm(row=rows + 1, age=age, is_male=is_male, years=years, died=died, terms=terms)
    treated = everyone.among(np.flatnonzero(is_treated))
    control = everyone.among(np.flatnonzero(~is_treated))
    header_of = {key: columns.headers[column] for key, column in column_of.items()}
    _check_arms((treated, control), header_of, mapping, caveats)

    is_rebuilt = _is_marked_rebuilt(columns, rows)
    return Trial(
        name=f"{name}, a {REBUILT}" if is_rebuilt else name,
        is_synthetic=False,
        arms=(treated, control),
        left_out=left_out,
        notes=tuple(caveats.notes),
        caveats=tuple(caveats.warnings),
        lacks=lacks,
        faults=conflicts | faults,
        is_rebuilt=is_rebuilt,
    )


def _check_arms(arms: tuple[Arm, Arm], header_of: dict[str, str], mapping: Mapping, caveats: Caveats) -> None:
    """Refuse arms that cannot be compared, and query an implausible unit of follow-up."""
    time = next(name for name in (*TIME_UNITS, "end") if name in header_of)
    for label, arm in zip(ARMS, arms, strict=True):
        if len(arm) == 0:
            raise UserError(
                f"the {label} arm is empty: no row that was kept has its code under {quote(header_of['arm'])}."
            )
        if not arm.years.any():
            raise UserError(f"the {label} arm has no follow-up: every time under {quote(header_of[time])} is 0.")
    treated, control = arms
    if not treated.deaths and not control.deaths:
        header = header_of["died"] if "died" in header_of else header_of["death_date"]
        raise UserError(f"there are no deaths under {quote(header)}. Check which code means dead (--map dead=…).")
    if time in TIME_UNITS and not mapping.is_unit_confirmed:
        check_unit(control, time, header_of[time], caveats)


def _is_marked_rebuilt(columns: Columns, rows: NDArray[np.intp]) -> bool:
    """Records that were rebuilt and saved say so in a column, and keep that label when they are loaded again."""
    column = columns.first_of(["cohort"])
    if column is None:
        return False
    (first_label,) = columns.codes(column, rows[:1])
    return REBUILT in first_label


def _covariates(
    columns: Columns, column_of: dict[str, int], rows: NDArray[np.intp], mapping: Mapping
) -> tuple[dict[str, Floats], dict[str, str]]:
    """Age, sex, events and REACH terms: those that can be read, and what is wrong with each of the others."""
    sexes = code_meanings(mapping, "male", "female")

    def read(name: str, column: int) -> Floats:
        if name == "age":
            return columns.numbers(column, rows, OLDEST_AGE, "an age in years")
        if name == "sex":
            why = "is not a known code for sex. Say which codes mean male and female (--map male=… --map female=…)."
            return columns.decoded(column, rows, sexes, why)
        if name == "vascular_beds":
            return columns.decoded(column, rows, {"1": 1, "2": 2, "3": 3}, "is not 1, 2 or 3.")
        return columns.decoded(column, rows, _FLAG_MEANINGS, "is not 0 or 1.")

    values = {}
    faults = {}
    for name in ("age", "sex", *OPTIONAL):
        if name in column_of:
            try:
                values[name] = read(name, column_of[name])
            except UserError as error:
                faults[name] = str(error)
    return values, faults
