"""Reading each part of a tracing, and putting the parts together."""

from typing import Any, NamedTuple

from core.base.errors import UserError
from core.base.number_text import quote
from core.models.projection.trial.participants import ARMS
from core.models.projection.trial.traced.at_risk import both_arms_in, joined, one_arm_in
from core.models.projection.trial.traced.curves import curve_in
from core.models.projection.trial.traced.incidence import incidence_scales
from core.models.projection.trial.traced.labels import PARTS
from core.models.projection.trial.traced.layout import Layout
from core.models.projection.trial.traced.questions import Answers
from core.models.projection.trial.traced.sheets import choose_sheet
from core.models.projection.trial.tracing import AtRisk, Scale, Tracing, at_risk_in, stops_early
from core.storage.cells.sheet import Sheet


class Reading(NamedTuple):
    """One part's numbers: a `TracedCurve`, an `AtRisk` or an `ArmAtRisk`.

    `origin` names the sheet and the columns that they came from, as far as there were others.
    """

    numbers: Any
    origin: str = ""


def read_part(part: str, sheets: list[Sheet], answers: Answers) -> Reading:
    """Read one of the `PARTS`. Errors give the place and the cause, and leave naming the file to the caller."""
    sheet = choose_sheet(sheets, part, answers.sheet)
    sheet_name = f"the sheet {quote(sheet.name)}" if len(sheets) > 1 else ""
    try:
        numbers, columns = _numbers_in(Layout.of(sheet), part, answers)
    except UserError as error:
        if sheet_name and not str(error).startswith("sheet "):
            error.args = (f"sheet {quote(sheet.name)}: {error}",)
        raise
    return Reading(numbers, " in ".join(filter(None, [columns, sheet_name])))


def _numbers_in(layout: Layout, part: str, answers: Answers) -> tuple[Any, str]:
    _, arm, is_curve = PARTS[part]
    if is_curve:
        return curve_in(layout, arm, answers)
    if arm:
        return one_arm_in(layout, arm, answers)
    return both_arms_in(layout), ""


def assemble(readings: dict[str, Reading], time_unit: Any, incidence: Scale | None = None) -> Tracing:
    """The tracing that these parts make. `incidence` is the scale of a rising curve, if the user has stated it."""
    curves = {arm: readings[arm].numbers for arm in ARMS}
    at_risk = _at_risk(readings)
    tracing = Tracing(
        treated=curves["treated"].points,
        control=curves["control"].points,
        at_risk=at_risk,
        time_unit=time_unit,
        incidence=incidence_scales(curves, at_risk, incidence),
        origins={part: reading.origin for part, reading in readings.items() if reading.origin},
    )
    for index, arm in enumerate(ARMS):
        times, _ = tracing.curve(arm)
        if stops_early(float(times[-1]), at_risk_in(at_risk, index)):
            return tracing.model_copy(update={"is_carried_flat": True})
    return tracing


def _at_risk(readings: dict[str, Reading]) -> AtRisk:
    if "at_risk" in readings:
        both: AtRisk = readings["at_risk"].numbers
        return both
    treated = readings["at_risk_treated"].numbers
    control = readings["at_risk_control"].numbers
    # Two arms may well be of one size, or keep in step for a time or two.
    if treated == control and len(treated) > 3:
        raise UserError("both arms have the same numbers at risk. Give each arm its own.")
    return joined(treated, control)
