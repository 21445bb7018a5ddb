"""Which of a workbook's sheets has one part of a tracing."""

from core.base.errors import UserError
from core.base.number_text import quote
from core.models.projection.trial.traced.labels import PARTS, labels_for, names_numbers_at_risk
from core.models.projection.trial.traced.layout import count_numbers
from core.models.projection.trial.traced.questions import Question, quoted_list
from core.storage.cells.sheet import Sheet, plain_header

_ROWS_SAMPLED = 100


def choose_sheet(sheets: list[Sheet], part: str, wanted: str) -> Sheet:
    """The sheet that is `wanted`, or the only one with numbers, or the only one whose name fits the part.

    Neither a sheet's size nor whether it can be read decides, since the other may be another endpoint.
    """
    if wanted:
        return _named_sheet(sheets, wanted)
    with_numbers = [sheet for sheet in sheets if _has_numbers(sheet)]
    visible = [sheet for sheet in with_numbers if not sheet.is_hidden]
    candidates = visible or with_numbers or sheets[:1]
    if len(candidates) == 1:
        return candidates[0]
    names = [sheet.name for sheet in candidates]
    fitting = _fitting_names(names, part)
    if len(fitting) == 1:
        return candidates[names.index(fitting[0])]
    raise Question(
        f"which sheet has {PARTS[part].description}? It has {quoted_list(names)}. Choose one "
        f"(--curve-sheet {part}=NAME).",
        "sheet",
        {name: name for name in names},
    )


def _named_sheet(sheets: list[Sheet], wanted: str) -> Sheet:
    exact = [sheet for sheet in sheets if sheet.name == wanted]
    similar = [sheet for sheet in sheets if sheet.name and plain_header(sheet.name) == plain_header(wanted)]
    if len(found := exact or similar) == 1:
        return found[0]
    if not sheets[0].name:
        raise UserError(f"it is not a workbook, so it has no sheet {quote(wanted)}.")
    raise UserError(f"it has no sheet {quote(wanted)}. It has {quoted_list([sheet.name for sheet in sheets])}.")


def _has_numbers(sheet: Sheet) -> bool:
    return any(count_numbers(row) > 1 for row in sheet.rows[:_ROWS_SAMPLED])


def _fitting_names(names: list[str], part: str) -> list[str]:
    _, arm, is_curve = PARTS[part]
    at_risk = [name for name in names if names_numbers_at_risk(name)]
    if is_curve:
        return labels_for(arm, [name for name in names if name not in at_risk])
    if arm:
        return labels_for(arm, at_risk or names)
    return at_risk
