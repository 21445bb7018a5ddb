"""Opening a trial's file, and keeping the participants that were last read."""

import hashlib
from pathlib import Path
from typing import Self

import numpy as np

from core.base.errors import InputError, UserError, blaming
from core.base.number_text import quote
from core.base.work import Progress, no_progress
from core.models.projection.trial.columns import Columns
from core.models.projection.trial.decoding import decode_trial
from core.models.projection.trial.follow_up import Caveats
from core.models.projection.trial.merging import with_merging
from core.models.projection.trial.participants import Trial
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.source import OPTIONAL, Mapping, TrialInMemory, TrialSource
from core.models.projection.trial.synthetic import synthetic_trial
from core.models.projection.trial.tracing import Tracing
from core.storage.cells.in_memory import InMemory, Source
from core.storage.cells.load import sheets_of
from core.storage.cells.sheet import Sheet, looks_like_number
from core.storage.files import is_absent, naming, read_bytes, resolved

_ROWS_SAMPLED = 100

_last_read: dict[str, Trial] = {}


class TrialFile:
    """The sheets of a trial's file, which can be read under one mapping after another."""

    def __init__(self, path: Path, sha256: str, sheets: list[Sheet]) -> None:
        self.path = path
        self.sha256 = sha256
        self.sheets = sheets

    @classmethod
    def open(cls, path: Path, progress: Progress = no_progress) -> Self:
        """Load a file's sheets, and take its checksum."""
        with naming(path.name or path):
            content = read_bytes(path)
            return cls(resolved(path), hashlib.sha256(content).hexdigest(), sheets_of(content, progress))

    def columns(self, sheet_name: str) -> Columns:
        """The columns of the named sheet, or without a name of the longest visible one that has rows of data."""
        candidates = [sheet for sheet in self.sheets if sheet.name == sheet_name or not sheet_name]
        if not candidates:
            raise UserError(f"it has no sheet {quote(sheet_name)}.")
        return Columns(max(candidates, key=_sheet_rank))

    def read(self, mapping: Mapping, *, lenient: bool = False, as_saved: bool = False) -> tuple[TrialSource, Trial]:
        """Read the participants, and return them with the source that a study keeps.

        With `lenient`, a bad column that only some runs need goes into `Trial.faults`, for those runs to refuse.
        With `as_saved`, the mapping is a study's, and rows are merged only if they were when it was saved.
        """
        with naming(self.path.name):
            columns = self.columns(mapping.sheet)
            if not as_saved:
                mapping = with_merging(columns, mapping)
            caveats = Caveats(notes=list(columns.sheet.caveats), warnings=[])
            if len(self.sheets) > 1 and not mapping.sheet:
                caveats.notes.append(_note_on_chosen(columns.sheet))
                caveats.warnings.extend(self._warnings_on_twins(columns))
            trial = decode_trial(self.path.name, columns, mapping, caveats)
            if trial.faults and not lenient:
                first_fault = next(iter(trial.faults.values()))
                raise UserError(first_fault)
        source = TrialSource(path=str(self.path), sha256=self.sha256, mapping=mapping, lacks=trial.lacks)
        return source, trial

    def _warnings_on_twins(self, columns: Columns) -> list[str]:
        """A warning if another visible sheet has the same headers, as one for another endpoint would."""
        header = columns.sheet.rows[columns.header_row]
        for sheet in self.sheets:
            if sheet is not columns.sheet and not sheet.is_hidden and header in sheet.rows[:_ROWS_SAMPLED]:
                return [
                    f"The sheet {quote(columns.sheet.name)} may be the wrong one. {quote(sheet.name)} has the same "
                    "columns, and may be another endpoint. Choose a sheet (--trial-sheet NAME)."
                ]
        return []


def _sheet_rank(sheet: Sheet) -> tuple[bool, bool, int]:
    """The sheet that ranks highest is the likeliest to hold the participants."""
    rows_of_data = 0
    for row in sheet.rows[:_ROWS_SAMPLED]:
        cells = [cell for cell in row if cell != ""]
        # A participant's row has at least an arm, a time and an outcome, unlike the lines of a cover sheet.
        if len(cells) >= 3 and any(looks_like_number(cell) for cell in cells):
            rows_of_data += 1
    return rows_of_data >= 2, not sheet.is_hidden, len(sheet.rows)


def _note_on_chosen(sheet: Sheet) -> str:
    if sheet.is_hidden:
        return f"Of its sheets, {quote(sheet.name)}, which is hidden, was read."
    return f"Of its sheets, {quote(sheet.name)} was read."


def read_trial(origin: Source, mapping: Mapping) -> TrialSource:
    """Read a file or a script's columns, and keep the participants ready for `trial_of`."""
    if isinstance(origin, InMemory):
        file = TrialFile(Path(origin.name), sha256="", sheets=[origin.sheet])
        source, trial = file.read(mapping, lenient=True)
        return TrialInMemory.holding(trial, source.mapping)
    source, trial = TrialFile.open(origin).read(mapping, lenient=True)
    remember(source, trial)
    return source


def remember(source: TrialSource | Tracing, trial: Trial) -> None:
    """Keep the participants in memory, so that changing an input does not read the file again."""
    global _last_read
    _last_read = {source.model_dump_json(): trial}


def trial_of(source: TrialSource | Tracing | None, progress: Progress = no_progress) -> Trial:
    """The participants of a source, which are read or rebuilt unless they are in memory. None is the synthetic one."""
    if source is None:
        return synthetic_trial()
    if isinstance(source, TrialInMemory):
        return source.trial
    if trial := _last_read.get(source.model_dump_json()):
        return trial
    if isinstance(source, Tracing):
        with blaming("trial"):
            trial = rebuilt(source, progress)
    else:
        trial = _read_again(source, progress)
    remember(source, trial)
    return trial


def _read_again(source: TrialSource, progress: Progress) -> Trial:
    """Read the file that a study names, unless it has gone or changed."""
    path = Path(source.path)
    if is_absent(path):
        raise InputError(
            f"the trial's file has moved or been deleted, so choose it again. It was {source.path}",
            "trial",
            remedy="trial",
        )
    with blaming("trial"):
        file = TrialFile.open(path, progress)
        if file.sha256 != source.sha256:
            raise InputError(
                f"the trial's file has changed. To use it, choose it again: {source.path}", "trial", remedy="trial"
            )
        _, trial = file.read(source.mapping, lenient=True, as_saved=True)
    return trial


def participants_in(source: TrialSource | Tracing | None) -> int:
    """The number of participants, or 0 if the file has not been read yet."""
    trial: Trial | None
    if source is None or isinstance(source, TrialInMemory):
        trial = trial_of(source)
    else:
        trial = _last_read.get(source.model_dump_json())
    if trial is None:
        return 0
    return sum(len(arm) for arm in trial.arms)


def template() -> dict[str, np.ndarray]:
    """The columns of a file to fill in, with four invented rows."""
    columns = {
        "arm": np.array(["treated", "treated", "control", "control"]),
        "age": np.array([64.5, 71, 58, 69.2]),
        "sex": np.array(["female", "male", "male", "female"]),
        "time_days": np.array([1095, 412, 1120, 730]),
        "died": np.array([0, 1, 0, 1]),
    }
    for name in OPTIONAL:
        columns[name] = np.full(4, 1 if name == "vascular_beds" else 0)
    return columns
