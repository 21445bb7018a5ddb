"""Reading a digitiser's points, and the numbers at risk as a paper prints them, where there is nothing to ask."""

from core.models.projection.trial.traced.assembling import read_part
from core.models.projection.trial.traced.questions import Answers
from core.models.projection.trial.tracing import AtRisk, Points
from core.storage.cells.sheet import Sheet


def read_curve(sheets: list[Sheet], arm: str = "treated") -> Points:
    """The points of one traced curve. Errors give the place and the cause, and leave naming the file to the caller."""
    points: Points = read_part(arm, sheets, Answers()).numbers.points
    return points


def read_at_risk(sheets: list[Sheet]) -> AtRisk:
    """Both arms' numbers at risk."""
    at_risk: AtRisk = read_part("at_risk", sheets, Answers()).numbers
    return at_risk
