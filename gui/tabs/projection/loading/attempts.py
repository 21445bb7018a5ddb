"""One try at reading what the dialog holds. All of it runs on the pool."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from core.base.errors import UserError
from core.base.work import Progress
from core.models.projection.trial.guessing import guessed, with_codes
from core.models.projection.trial.participants import ARMS, Trial
from core.models.projection.trial.reading import TrialFile
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.source import Mapping, TrialSource
from core.models.projection.trial.tracing import AtRisk, Points, Tracing
from core.models.projection.trial.tracing_files import read_at_risk, read_curve
from core.storage.cells.load import pasted_sheets
from core.storage.cells.sheet import Sheet
from core.storage.files import naming
from gui.figures import figure
from gui.tabs.projection.loading import preview
from gui.tabs.projection.loading.mapping_form import Contents
from gui.tabs.projection.loading.tracing_form import PARTS


@dataclass
class Attempt:
    chart: figure.Chart = field(default_factory=lambda: preview.curves(None))
    counts: figure.Sheet | None = None
    loaded: tuple[TrialSource | Tracing, Trial] | None = None
    to_do: list[str] = field(default_factory=list)
    problem: UserError | None = None


@dataclass
class FileAttempt(Attempt):
    file: TrialFile | None = None
    mapping: Mapping = field(default_factory=Mapping)
    contents: Contents | None = None


def from_records(file: TrialFile | Path, mapping: Mapping, progress: Progress, *, guesses: bool) -> FileAttempt:
    attempt = FileAttempt(mapping=mapping)
    try:
        attempt.file = file = TrialFile.open(file, progress) if isinstance(file, Path) else file
        names = [sheet.name for sheet in file.sheets]
        with naming(file.path.name):
            columns = file.columns(mapping.sheet * (mapping.sheet in names))
        mapping = mapping.model_copy(update={"sheet": columns.sheet.name})
        attempt.mapping = mapping = (guessed if guesses else with_codes)(columns, mapping)
        attempt.contents = Contents.of(names, columns, mapping)
        attempt.to_do = attempt.contents.unchosen(mapping)
        progress(1)
        if not attempt.to_do:
            attempt.loaded = _, trial = file.read(mapping, lenient=True)
            attempt.chart, attempt.counts = preview.curves(trial), preview.counts(trial)
    except UserError as error:
        attempt.problem = error
    return attempt


def read_part(name: str, sheets: list[Sheet]) -> Points | AtRisk:
    return read_at_risk(sheets) if name == "at_risk" else read_curve(sheets)


def from_curves(texts: dict[str, str], unit: str, progress: Progress) -> Attempt:
    attempt, parts, trial = Attempt(), dict[str, Any](), None
    attempt.to_do = ["the unit of time"] * (not unit)
    attempt.to_do += [f"the {PARTS[name].lower()}" for name, text in texts.items() if not text.strip()]
    try:
        for name in (name for name, text in texts.items() if text.strip()):
            with naming(PARTS[name]):
                parts[name] = read_part(name, pasted_sheets(texts[name]))
        if not attempt.to_do:
            tracing = Tracing(**parts, time_unit=unit)
            trial = rebuilt(tracing, progress)
            attempt.loaded, attempt.counts = (tracing, trial), preview.counts(trial)
    except UserError as error:
        attempt.problem = error
    attempt.chart = preview.curves(trial, unit, {name: parts[name] for name in ARMS if name in parts})
    return attempt
