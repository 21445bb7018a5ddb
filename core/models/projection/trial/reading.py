"""From a file and its mapping to participants. No row is dropped without being counted."""

import hashlib
from collections import Counter
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.base.errors import InputError, UserError, blaming
from core.base.number_text import quote
from core.base.words import listed
from core.base.work import Progress, no_progress
from core.models.projection.trial.columns import Columns, plain_code
from core.models.projection.trial.participants import ARMS, Arm, Trial
from core.models.projection.trial.source import OPTIONAL, REQUIRED, TIME_UNITS, Mapping, TrialSource
from core.models.projection.trial.synthetic import synthetic_trial
from core.mortality.table import OLDEST_AGE
from core.storage.cells.load import sheets_of
from core.storage.cells.sheet import Cell, Sheet, looks_like_number
from core.storage.files import naming, read_bytes

_YES, _NO = ("1", "yes", "y", "true"), ("0", "no", "n", "false")
WORDS = {
    "treated": ("treated", "treatment", "active", "intervention"),
    "control": ("control", "placebo"),
    "male": ("male", "m", "man"),
    "female": ("female", "f", "woman"),
    "dead": (*_YES, "dead", "died"),
}
"""Codes that need no mapping. No number is among those for arm and sex, since a number could mean either."""
_ALIVE = (*_NO, "alive", "censored")

LeftOut = dict[str, list[int]]

_last_read: dict[str, Trial] = {}


class TrialFile:
    def __init__(self, path: Path, sha256: str, sheets: list[Sheet]) -> None:
        self.path, self.sha256, self.sheets = path, sha256, sheets

    @classmethod
    def open(cls, path: Path, progress: Progress = no_progress) -> Self:
        with naming(path.name or path):
            content = read_bytes(path)
            return cls(path.resolve(), hashlib.sha256(content).hexdigest(), sheets_of(content, progress))

    def columns(self, sheet_name: str) -> Columns:
        """Of the named sheet, or else of the longest visible one that has rows of data."""
        named = [sheet for sheet in self.sheets if sheet.name == sheet_name or not sheet_name]
        if not named:
            raise UserError(f"it has no sheet {quote(sheet_name)}.")
        return Columns(max(named, key=_merit))

    def read(self, mapping: Mapping) -> tuple[TrialSource, Trial]:
        source = TrialSource(path=str(self.path), sha256=self.sha256, mapping=mapping)
        with naming(self.path.name):
            columns = self.columns(mapping.sheet)
            notes = list(columns.sheet.doubts)
            if len(self.sheets) > 1 and not mapping.sheet:
                hidden = ", which is hidden," if columns.sheet.is_hidden else ""
                notes.append(f"Of its sheets, {quote(columns.sheet.name)}{hidden} was read.")
            return source, _participants(self.path.name, columns, mapping, notes)


def _merit(sheet: Sheet) -> tuple[bool, bool, int]:
    # A participant's row has at least an arm, a time and an outcome, unlike the lines of a cover sheet.
    filled = ([cell for cell in row if cell != ""] for row in sheet.rows[:100])
    has_data = sum(len(cells) >= 3 and any(map(looks_like_number, cells)) for cells in filled) >= 2
    return has_data, not sheet.is_hidden, len(sheet.rows)


def remember(source: TrialSource, trial: Trial) -> None:
    """Keep the participants in memory, so that changing an input does not read the file again."""
    global _last_read
    _last_read = {source.model_dump_json(): trial}


def trial_of(source: TrialSource | None, progress: Progress = no_progress) -> Trial:
    if source is None:
        return synthetic_trial()
    if trial := _last_read.get(source.model_dump_json()):
        return trial
    if not Path(source.path).exists():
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
        trial = file.read(source.mapping)[1]
    remember(source, trial)
    return trial


def participants_in(source: TrialSource | None) -> int:
    """How many there are, or 0 if the file has not been read yet."""
    trial = _last_read.get(source.model_dump_json()) if source else synthetic_trial()
    return sum(map(len, trial.arms)) if trial else 0


def _participants(name: str, columns: Columns, mapping: Mapping, notes: list[str]) -> Trial:
    at = _locate(columns, mapping)
    left_out: LeftOut = {}
    rows = _kept_rows(columns, mapping, left_out)
    rows, is_treated = _arms(columns, at["arm"], rows, mapping, left_out)
    time = next(name for name in TIME_UNITS if name in at)
    years = columns.numbers(at[time], rows, OLDEST_AGE * TIME_UNITS[time], f"a time in {time[5:]}") / TIME_UNITS[time]
    age = columns.numbers(at["age"], rows, OLDEST_AGE, "an age in years")
    why = "is not a known code for sex. Say which codes mean male and female (--map male=… --map female=…)."
    is_male = columns.decoded(at["sex"], rows, _meanings(mapping, "male", "female"), why) == 1
    died = _deaths(columns, at["died"], rows, mapping, notes)
    if (identity := columns.find("id")) is not None:
        repeats = [code for code, count in Counter(columns.codes(identity, rows)).items() if code and count > 1]
        notes += [f"The id {quote(code)} has several rows, and each counts as a participant." for code in repeats[:1]]
    terms = {}
    for term in (name for name in OPTIONAL if name in at):
        if term == "vascular_beds":
            terms[term] = columns.decoded(at[term], rows, {"1": 1, "2": 2, "3": 3}, "is not 1, 2 or 3.")
        else:
            terms[term] = columns.decoded(
                at[term], rows, dict.fromkeys(_YES, 1) | dict.fromkeys(_NO, 0), "is not 0 or 1."
            )

    arms = []
    for label, own in zip(ARMS, (is_treated, ~is_treated), strict=True):
        arm = Arm(rows + 1, age, is_male, years, died, terms).among(np.flatnonzero(own))
        if not len(arm):
            raise UserError(
                f"the {label} arm is empty: no row that was kept has its code under "
                f"{quote(columns.headers[at['arm']])}."
            )
        if not arm.deaths:
            raise UserError(
                f"the {label} arm has no deaths under {quote(columns.headers[at['died']])}, so its "
                "death rate is unknown."
            )
        if not arm.years.any():
            raise UserError(
                f"the {label} arm has no follow-up: every time under {quote(columns.headers[at[time]])} is 0."
            )
        arms.append(arm)
    return Trial(name, False, (arms[0], arms[1]), left_out, tuple(notes))


def _locate(columns: Columns, mapping: Mapping) -> dict[str, int]:
    def missing(what: str, hint: str = "") -> UserError:
        return UserError(
            f"it has no column {what}{hint}. Its columns are: {', '.join(filter(None, columns.headers[:40]))}."
        )

    at = {}
    times = [name for name in TIME_UNITS if mapping.columns.get(name)] or TIME_UNITS
    for name in (*REQUIRED, *times, *OPTIONAL):
        header = mapping.columns.get(name, name)
        if header and (column := columns.find(header)) is not None:
            at[name] = column
        elif name in REQUIRED or (header and name in mapping.columns):
            raise missing(quote(header or name), "" if name in mapping.columns else f" (--map {name}=HEADER names one)")
    found = [name for name in TIME_UNITS if name in at]
    if not found:
        raise missing("time_days, time_months or time_years", " (--map time_days=HEADER names one)")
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


def _deaths(
    columns: Columns, column: int, rows: NDArray[np.intp], mapping: Mapping, notes: list[str]
) -> NDArray[np.bool_]:
    dead = set(map(plain_code, mapping.codes.get("dead") or WORDS["dead"]))
    alive = set(_ALIVE)
    why = "does not say whether the participant died."
    if mapping.codes.get("dead"):
        others = Counter(code for code in columns.codes(column, rows) if code and code not in dead)
        alive = set(others)
        if len(others) > 1:
            codes = listed([f"{quote(code)} ({count:,})" for code, count in sorted(others.items())[:8]])
            notes.append(f"Under {quote(columns.headers[column])}, {codes} count as alive at the end of follow-up.")
    else:
        why += " Say which code means dead (--map dead=…)."
    return columns.decoded(column, rows, dict.fromkeys(alive, 0) | dict.fromkeys(dead - {""}, 1), why) == 1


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
