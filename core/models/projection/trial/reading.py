"""From a file and its mapping to participants. No row is dropped without being counted."""

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.base.arrays import Floats
from core.base.errors import InputError, UserError, blaming
from core.base.number_text import quote
from core.base.words import listed
from core.base.work import Progress, no_progress
from core.models.projection.trial import checks
from core.models.projection.trial.columns import NO, WORDS, YES, Columns, plain_code
from core.models.projection.trial.follow_up import Caveats, follow_up
from core.models.projection.trial.participants import ARMS, REBUILT, Arm, Trial
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.source import (
    DATES,
    OPTIONAL,
    REQUIRED,
    TIME_UNITS,
    Mapping,
    TrialInMemory,
    TrialSource,
)
from core.models.projection.trial.synthetic import synthetic_trial
from core.models.projection.trial.tracing import Tracing
from core.mortality.table import OLDEST_AGE
from core.storage.cells.in_memory import InMemory, Source
from core.storage.cells.load import sheets_of
from core.storage.cells.sheet import Cell, Sheet, looks_like_number
from core.storage.files import is_absent, naming, read_bytes, resolved

LeftOut = dict[str, list[int]]

_last_read: dict[str, Trial] = {}


class TrialFile:
    def __init__(self, path: Path, sha256: str, sheets: list[Sheet]) -> None:
        self.path, self.sha256, self.sheets = path, sha256, sheets

    @classmethod
    def open(cls, path: Path, progress: Progress = no_progress) -> Self:
        with naming(path.name or path):
            content = read_bytes(path)
            return cls(resolved(path), hashlib.sha256(content).hexdigest(), sheets_of(content, progress))

    def columns(self, sheet_name: str) -> Columns:
        """Of the named sheet, or else of the longest visible one that has rows of data."""
        named = [sheet for sheet in self.sheets if sheet.name == sheet_name or not sheet_name]
        if not named:
            raise UserError(f"it has no sheet {quote(sheet_name)}.")
        return Columns(max(named, key=_merit))

    def read(self, mapping: Mapping, *, lenient: bool = False) -> tuple[TrialSource, Trial]:
        """With `lenient`, a bad column that only some runs need goes into `Trial.faults`, for those runs to refuse."""
        with naming(self.path.name):
            columns = self.columns(mapping.sheet)
            caveats = Caveats(list(columns.sheet.caveats), [])
            if len(self.sheets) > 1 and not mapping.sheet:
                hidden = ", which is hidden," if columns.sheet.is_hidden else ""
                caveats.notes.append(f"Of its sheets, {quote(columns.sheet.name)}{hidden} was read.")
            trial = _participants(self.path.name, columns, mapping, caveats)
            if trial.faults and not lenient:
                raise UserError(next(iter(trial.faults.values())))
        return TrialSource(path=str(self.path), sha256=self.sha256, mapping=mapping, lacks=trial.lacks), trial


def read_trial(origin: Source, mapping: Mapping) -> TrialSource:
    """Read a file or a script's columns, and keep the participants ready for `trial_of`."""
    if isinstance(origin, InMemory):
        _, trial = TrialFile(Path(origin.name), "", [origin.sheet]).read(mapping, lenient=True)
        return TrialInMemory.holding(trial, mapping)
    source, trial = TrialFile.open(origin).read(mapping, lenient=True)
    remember(source, trial)
    return source


def _merit(sheet: Sheet) -> tuple[bool, bool, int]:
    # A participant's row has at least an arm, a time and an outcome, unlike the lines of a cover sheet.
    filled = ([cell for cell in row if cell != ""] for row in sheet.rows[:100])
    has_data = sum(len(cells) >= 3 and any(map(looks_like_number, cells)) for cells in filled) >= 2
    return has_data, not sheet.is_hidden, len(sheet.rows)


def remember(source: TrialSource | Tracing, trial: Trial) -> None:
    """Keep the participants in memory, so that changing an input does not read the file again."""
    global _last_read
    _last_read = {source.model_dump_json(): trial}


def trial_of(source: TrialSource | Tracing | None, progress: Progress = no_progress) -> Trial:
    if source is None:
        return synthetic_trial()
    if isinstance(source, TrialInMemory):
        return source.trial
    if trial := _last_read.get(source.model_dump_json()):
        return trial
    if isinstance(source, Tracing):
        with blaming("trial"):
            remember(source, trial := rebuilt(source, progress))
        return trial
    if is_absent(Path(source.path)):
        raise InputError(
            f"the trial's file has moved or been deleted, so choose it again. It was {source.path}",
            "trial",
            remedy="trial",
        )
    with blaming("trial"):
        file = TrialFile.open(Path(source.path), progress)
        if file.sha256 != source.sha256:
            raise InputError(
                f"the trial's file has changed. To use it, choose it again: {source.path}", "trial", remedy="trial"
            )
        trial = file.read(source.mapping, lenient=True)[1]
    remember(source, trial)
    return trial


def participants_in(source: TrialSource | Tracing | None) -> int:
    """How many there are, or 0 if the file has not been read yet."""
    if source is None or isinstance(source, TrialInMemory):
        return sum(map(len, trial_of(source).arms))
    trial = _last_read.get(source.model_dump_json())
    return sum(map(len, trial.arms)) if trial else 0


def _participants(name: str, columns: Columns, mapping: Mapping, caveats: Caveats) -> Trial:
    at = _locate(columns, mapping)
    left_out: LeftOut = {}
    rows = _kept_rows(columns, mapping, left_out)
    rows, is_treated = _arms(columns, at["arm"], rows, mapping, left_out)
    checks.one_row_each(columns, mapping, rows, is_treated, caveats)
    years, died = follow_up(columns, at, rows, mapping, caveats)
    terms, faults = _covariates(columns, at, rows, mapping)
    lacks = tuple(name for name in ("age", "sex") if name not in terms)
    age, is_male = terms.pop("age", np.full(len(rows), np.nan)), terms.pop("sex", np.zeros(len(rows))) == 1

    everyone = Arm(rows + 1, age, is_male, years, died, terms)
    treated, control = (everyone.among(np.flatnonzero(own)) for own in (is_treated, ~is_treated))
    time = next(name for name in (*TIME_UNITS, "end") if name in at)
    for label, arm in zip(ARMS, (treated, control), strict=True):
        if not len(arm):
            raise UserError(
                f"the {label} arm is empty: no row that was kept has its code under "
                f"{quote(columns.headers[at['arm']])}."
            )
        if not arm.years.any():
            raise UserError(
                f"the {label} arm has no follow-up: every time under {quote(columns.headers[at[time]])} is 0."
            )
    if not died.any():
        header = quote(columns.headers[at["died" if "died" in at else "death_date"]])
        raise UserError(f"there are no deaths under {header}. Check which code means dead (--map dead=…).")
    if time in TIME_UNITS and not mapping.is_unit_confirmed:
        checks.unit(control, time, columns.headers[at[time]], caveats)
    # Records that were rebuilt and saved say so in a column, and keep that label when they are loaded again.
    cohort = columns.first_of(["cohort"])
    is_rebuilt = cohort is not None and REBUILT in columns.codes(cohort, rows[:1])[0]
    name = f"{name}, a {REBUILT}" if is_rebuilt else name
    notes, warnings = map(tuple, caveats)
    return Trial(name, False, (treated, control), left_out, notes, warnings, lacks, faults, is_rebuilt)


def _covariates(
    columns: Columns, at: dict[str, int], rows: NDArray[np.intp], mapping: Mapping
) -> tuple[dict[str, Floats], dict[str, str]]:
    """Age, sex, events and REACH terms: those that can be read, and what is wrong with each of the others."""
    why = "is not a known code for sex. Say which codes mean male and female (--map male=… --map female=…)."
    flag = partial(columns.decoded, meanings=dict.fromkeys(YES, 1) | dict.fromkeys(NO, 0), why="is not 0 or 1.")
    readers: dict[str, Callable[[int, NDArray[np.intp]], Floats]] = {
        "age": partial(columns.numbers, highest=OLDEST_AGE, what="an age in years"),
        "sex": partial(columns.decoded, meanings=_meanings(mapping, "male", "female"), why=why),
        **dict.fromkeys(OPTIONAL, flag),
        "vascular_beds": partial(columns.decoded, meanings={"1": 1, "2": 2, "3": 3}, why="is not 1, 2 or 3."),
    }
    values, faults = {}, {}
    for name in (name for name in readers if name in at):
        try:
            values[name] = readers[name](at[name], rows)
        except UserError as error:
            faults[name] = str(error)
    return values, faults


def _locate(columns: Columns, mapping: Mapping) -> dict[str, int]:
    dates = [name for name in DATES if mapping.columns.get(name)]
    times = [name for name in TIME_UNITS if mapping.columns.get(name)]
    if dates and times:
        raise UserError("follow-up is given both as a time and as dates. Name one or the other.")
    if dates and not {"start", "end"} <= set(dates):
        raise UserError("follow-up by dates needs the first and the last (--map start=HEADER --map end=HEADER).")
    needed = ["arm"] if "death_date" in dates else ["arm", "died"]
    at, named = {}, {columns.find(header) for header in mapping.columns.values() if header}
    for name in (*REQUIRED, *(dates or times or TIME_UNITS), *OPTIONAL):
        header = mapping.columns.get(name, name)
        if header and (column := columns.find(header)) is not None:
            # A standard header gives way to the user, who may be comparing the sexes, or those on aspirin.
            if name in needed or name in mapping.columns or column not in named:
                at[name] = column
        elif name in needed or (header and name in mapping.columns):
            hint = "" if name in mapping.columns else f" (--map {name}=HEADER names one)"
            raise columns.missing(f"{quote(header or name)}{hint}")
    found = [name for name in TIME_UNITS if name in at]
    if not found and not dates:
        raise columns.missing(
            "time_days, time_months or time_years (--map time_days=HEADER names one, and --map start=HEADER "
            "--map end=HEADER two dates)"
        )
    if len(found) > 1:
        raise UserError(f"it has both {listed(found)}. Say which to use (--map {found[0]}=HEADER).")
    for name, column in at.items():
        if (other := next(other for other in at if at[other] == column)) != name:
            raise UserError(f"the column {quote(columns.headers[column])} cannot be both {other} and {name}.")
    return at


def _kept_rows(columns: Columns, mapping: Mapping, left_out: LeftOut) -> NDArray[np.intp]:
    every, header = columns.sheet.rows, columns.sheet.rows[columns.header]
    blank: list[Cell] = [""] * len(header)
    for reason, unwanted in (("blank", blank), ("a repeat of the header", header)):
        if found := [row + 1 for row in columns.body.tolist() if every[row] == unwanted]:
            left_out[reason] = found
    rows = np.array(
        [row for row in columns.body.tolist() if every[row] != blank and every[row] != header], dtype=np.intp
    )
    if not columns.sheet.name and len(header) > 1 and header[-1] == "":
        for row in (row for row in rows.tolist() if every[row][-1] != ""):
            raise UserError(f"row {row + 1} has more cells than the header. Does a number have a comma in it?")
    for name, text in mapping.where.items():
        if (column := columns.find(name)) is None:
            raise UserError(f"it has no column {quote(name)} to keep rows by (--where).")
        matches = np.array(columns.codes(column, rows), dtype=object) == plain_code(text)
        if not matches.any():
            raise UserError(f"no row has {quote(text)} under {quote(name)} (--where).")
        if not matches.all():
            left_out[f"{quote(name)} is not {quote(text)}"] = (rows[~matches] + 1).tolist()
        rows = rows[matches]
    return rows


def _meanings(mapping: Mapping, first: str, second: str) -> dict[str, float]:
    """1 for the first's codes, and 0 for the second's."""
    ones, zeros = (set(map(plain_code, mapping.codes.get(name) or WORDS[name])) - {""} for name in (first, second))
    if shared := ones & zeros:
        raise UserError(f"the code {quote(min(shared))} cannot mean both {first} and {second}.")
    return dict.fromkeys(ones, 1) | dict.fromkeys(zeros, 0)


def _arms(
    columns: Columns, column: int, rows: NDArray[np.intp], mapping: Mapping, left_out: LeftOut
) -> tuple[NDArray[np.intp], NDArray[np.bool_]]:
    """Other codes are spare arms only if the user has named both arms. Otherwise they may be slips."""
    meanings = _meanings(mapping, *ARMS)
    known, spares_allowed = set(meanings), all(map(mapping.codes.get, ARMS))
    for row, code in zip(rows.tolist(), columns.codes(column, rows), strict=True):
        if code not in known and (not code or spares_allowed):
            left_out.setdefault(f"the arm is {quote(code)}" if code else "no arm", []).append(row + 1)
            meanings[code] = -1
    why = "is not a known code for an arm. Say which codes mean treated and control (--map treated=… --map control=…)."
    arms = columns.decoded(column, rows, meanings, why)
    return rows[arms >= 0], arms[arms >= 0] == 1


def template() -> dict[str, np.ndarray]:
    """A file to fill in, with four invented rows."""
    return {
        "arm": np.array(["treated", "treated", "control", "control"]),
        "age": np.array([64.5, 71, 58, 69.2]),
        "sex": np.array(["female", "male", "male", "female"]),
        "time_days": np.array([1095, 412, 1120, 730]),
        "died": np.array([0, 1, 0, 1]),
        **{name: np.full(4, int(name == "vascular_beds")) for name in OPTIONAL},
    }
