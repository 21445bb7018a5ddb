"""One try at reading what the dialog holds. All of it runs on the pool."""

from dataclasses import dataclass, field
from pathlib import Path

from core.base.errors import UserError
from core.base.work import Progress
from core.models.projection.trial.guessing import guess_codes, guess_mapping
from core.models.projection.trial.participants import ARMS, Trial
from core.models.projection.trial.reading import TrialFile
from core.models.projection.trial.rebuilding import rebuilt
from core.models.projection.trial.source import Mapping, TrialSource
from core.models.projection.trial.traced import assembling, labels
from core.models.projection.trial.traced.assembling import Reading
from core.models.projection.trial.traced.questions import Answers
from core.models.projection.trial.tracing import AtRisk, Points, Scale, Tracing, is_incidence
from core.models.projection.trial.tracing_files import read_at_risk, read_curve
from core.storage.cells.load import load_sheets, pasted_sheets
from core.storage.cells.sheet import Sheet
from core.storage.files import naming
from gui.figures import figure
from gui.tabs.projection.loading import preview
from gui.tabs.projection.loading.contents import Contents
from gui.tabs.projection.loading.tracing_form import TITLES, Particulars


@dataclass
class Attempt:
    """What the dialog shows after one try: the trial if it could be read, or else what stands in the way."""

    chart: figure.Chart = field(default_factory=lambda: preview.curves(None))
    counts: figure.Sheet | None = None
    loaded: tuple[TrialSource | Tracing, Trial] | None = None
    to_do: list[str] = field(default_factory=list)
    """What the user must still give or choose."""
    problem: UserError | None = None


@dataclass
class FileAttempt(Attempt):
    """A try at a file of records. It keeps the file, so that another mapping need not open it again."""

    file: TrialFile | None = None
    mapping: Mapping = field(default_factory=Mapping)
    contents: Contents | None = None


def from_records(file: TrialFile | Path, mapping: Mapping, progress: Progress, *, guesses: bool) -> FileAttempt:
    """Read a file as far as its mapping allows. With `guesses`, columns are guessed as well as codes."""
    attempt = FileAttempt(mapping=mapping)
    try:
        if isinstance(file, Path):
            file = TrialFile.open(file, progress)
        attempt.file = file
        sheet_names = [sheet.name for sheet in file.sheets]
        with naming(file.path.name):
            columns = file.columns(mapping.sheet if mapping.sheet in sheet_names else "")
        mapping = mapping.model_copy(update={"sheet": columns.sheet.name})
        mapping = guess_mapping(columns, mapping) if guesses else guess_codes(columns, mapping)
        attempt.mapping = mapping
        attempt.contents = Contents.of(sheet_names, columns, mapping)
        attempt.to_do = attempt.contents.unchosen(mapping)
        progress(1)
        if not attempt.to_do:
            source, trial = file.read(mapping, lenient=True)
            attempt.loaded = (source, trial)
            attempt.chart = preview.curves(trial)
            attempt.counts = preview.counts(trial)
    except UserError as error:
        attempt.problem = error
    return attempt


def read_part(name: str, sheets: list[Sheet]) -> Points | AtRisk:
    """Read one of the `PARTS` of a tracing: a curve, or the numbers at risk."""
    return read_at_risk(sheets) if name == "at_risk" else read_curve(sheets, name)


@dataclass
class CurvesAttempt(Attempt):
    """A try at a tracing."""

    part: str = ""
    """The part that the problem is in, if it is in only one."""
    has_incidence: bool = False


def from_curves(
    texts: dict[str, str], unit: str, progress: Progress, particulars: Particulars | None = None
) -> CurvesAttempt:
    """Read the text of each part of a tracing, and rebuild the trial if none is missing."""
    particulars = particulars or Particulars()
    attempt = CurvesAttempt()
    if not unit:
        attempt.to_do.append("the unit of time")
    attempt.to_do += [labels.PARTS[name].description for name, text in texts.items() if not text.strip()]
    readings: dict[str, Reading] = {}
    scales: dict[str, Scale] = {}
    trial = None
    try:
        for name, text in texts.items():
            if text.strip():
                attempt.part = name
                readings[name] = _read_text(name, text, particulars)
        attempt.part = ""
        if not attempt.to_do:
            tracing = assembling.assemble(readings, unit, particulars.incidence)
            scales = tracing.incidence
            trial = rebuilt(tracing, progress)
            attempt.counts = preview.counts(trial)
            attempt.loaded = (tracing, trial)
    except UserError as error:
        attempt.problem = error
    traced = {name: readings[name].numbers.points for name in ARMS if name in readings}
    rising = [name for name, points in traced.items() if is_incidence(points)]
    attempt.has_incidence = bool(rising)
    # Incidence cannot be drawn as survival until its scale is known.
    drawn = {name: points for name, points in traced.items() if name in scales or name not in rising}
    attempt.chart = preview.curves(trial, unit, drawn, scales)
    return attempt


def _read_text(name: str, text: str, particulars: Particulars) -> Reading:
    with naming(TITLES[name]):
        reading = assembling.read_part(name, pasted_sheets(text), particulars.answers.get(name, Answers()))
    return reading._replace(origin=reading.origin or particulars.origins.get(name, ""))


def from_part_file(name: str, path: Path, answers: Answers, progress: Progress) -> Reading | UserError:
    """Read one part of a tracing from its file, or return what stands in the way."""
    try:
        with naming(f"In {path.name}"):
            return assembling.read_part(name, load_sheets(path, progress), answers)
    except UserError as error:
        return error
