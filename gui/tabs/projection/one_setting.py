"""The figures of one projection."""

import math
from typing import Any

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.words import signed
from core.frame.results import records, rows_where
from core.models.projection.caveats import ratio_text
from core.models.projection.endpoint import DEATH, Endpoint
from core.models.projection.lengths import days
from core.models.projection.model import USUAL_RESAMPLES
from core.models.projection.result import ProjectionResult
from core.models.projection.suitability import has_enough_at_risk
from core.models.projection.trial.participants import ARMS, EVENTS
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import named_axis, row_positions, waiting

RESAMPLE = ("Add an interval", "resamples")
"""The text of a button, and the name of the remedy that it runs."""
COLOURS = {"treated": "blue", "control": "orange"}
_MEASURES = {
    "rmst_treated_days": "Treated (days)",
    "rmst_control_days": "Control (days)",
    "gain_days": "Gain (days)",
    "ratio": "Ratio",
    "time_lost_ratio": "Ratio of time lost",
    "treated_years": "Treated (years)",
    "control_years": "Control (years)",
    "difference_years": "Difference (years)",
}
_UNSUITED = "The background does not fit this trial, so do not rely on these gains."
_PRIVATE = "These are real people, so reports and Export all leave them out unless you ask under Advanced."
_NOUNS = {"male": "man", "female": "woman"}
# The band between the curves is drawn only if it is somewhere wider than this, in percentage points.
_NARROWEST_BAND = 0.05
# Once a curve falls below this percentage, its axis starts at 0.
_LOWEST_ZOOMED_PERCENT = 60
_GAINS_A_BIN = 10
_MOST_BINS = 40
_UNITLESS = ("skewness", "excess_kurtosis")
_STATISTICS = {
    "mean": "Mean",
    "sd": "Standard deviation",
    "spread_low": "Mean − 1.96 SD",
    "spread_high": "Mean + 1.96 SD",
    "minimum": "Minimum",
    "lower_quartile": "Lower quartile",
    "median": "Median",
    "upper_quartile": "Upper quartile",
    "maximum": "Maximum",
    "skewness": "Skewness",
    "excess_kurtosis": "Excess kurtosis",
}


def titled(result: ProjectionResult, title: str) -> str:
    """Return a figure's title, with any endpoint, and a warning if the participants are not a real trial's own."""
    if result.inputs.endpoint:
        title += f": {result.inputs.endpoint}"
    if result.trial.is_synthetic:
        title += " (synthetic cohort)"
    if result.trial.is_rebuilt:
        title += " (rebuilt trial)"
    return title


def survival(result: ProjectionResult) -> Figure:
    """Return the figure of both arms' survival curves, with their numbers at risk."""
    if result.inputs.years:
        note = (
            "The numbers at risk include projected lives. The trial's own curves stop when a tenth of an arm is left."
        )
    else:
        note = "A curve is dashed where less than a tenth of its arm is left."
        if result.findings.leads_well_followed:
            note += " The gain is counted up to the first such time."
    title = titled(result, "Survival by arm" if result.inputs.endpoint_words.is_death else "Curves by arm")
    return Figure("survival", title, _survival_chart(result), "Survival", note, _offer_to_resample(result))


def figures(result: ProjectionResult) -> list[Figure]:
    """Return the figures that come after the survival curves."""
    return [
        _resamples(result),
        _simulations(result),
        _lives(result),
        *_trial_alone(result),
        _participants(result),
        _spread(result),
    ]


def staircase(key: Key, years: Floats, shares: Floats) -> Mark:
    """Return a Kaplan-Meier curve in per cent. It stays at each share until the next time."""
    return Mark(key, years.repeat(2)[1:], 100 * shares.repeat(2)[:-1])


def alive_axis(marks: list[Mark], endpoint: Endpoint = DEATH) -> Axis:
    """Return an axis for these survival curves. It is zoomed in on them if they all stay high."""
    lowest = np.nanmin(np.concatenate([mark.y.ravel() for mark in marks]))
    label = f"{endpoint.alive.capitalize()} (%)"
    if lowest < _LOWEST_ZOOMED_PERCENT:
        return Axis(label, 0, 100)
    return around(label, min(lowest, 99), 100)


def points_to_draw(at_risk: Floats) -> int:
    """Return how many points of an observed curve to draw: up to and including the first with too few at risk."""
    return int(np.count_nonzero(has_enough_at_risk(at_risk))) + 1


def arms_sheet(columns: Columns, endpoint: Endpoint = DEATH) -> Sheet:
    """Return a sheet that describes each arm. An event has a column only if the trial records it."""
    texts = {
        "": [arm.title() for arm in ARMS],
        "Participants": [signed(participants) for participants in columns["participants"]],
        f"{endpoint.event.capitalize()}s": [signed(deaths) for deaths in columns["deaths"]],
        "Mean age": [signed(age, 1) for age in columns["mean_age"]],
        "Women": ["–" if math.isnan(share) else f"{share:.0%}" for share in columns["share_women"]],
        "Mean follow-up": [f"{years:.2f} years" for years in columns["mean_follow_up_years"]],
    }
    for event, label in EVENTS.items():
        if np.isfinite(columns[event]).all():
            texts[label] = [signed(people) for people in columns[event]]
    return Sheet.of_columns(texts)


def _offer_to_resample(result: ProjectionResult) -> tuple[str, str] | None:
    is_wanted = result.inputs.years and "resamples" not in result.numbers and not result.findings.is_unsuited
    return RESAMPLE if is_wanted else None


def _with_warning_if_unsuited(result: ProjectionResult, note: str) -> str:
    return f"{_UNSUITED} {note}" if result.findings.is_unsuited else note


def _survival_chart(result: ProjectionResult) -> Chart:
    columns = result.numbers["survival"]
    years = columns["years"]
    is_projected = bool(result.inputs.years)
    suffix = "projected" if is_projected else "in_trial"
    endpoint = result.inputs.endpoint_words

    marks = []
    if not result.findings.is_unsuited:
        counted = years <= _last_year_counted(result)
        treated_percent, control_percent = (100 * columns[f"{arm}_{suffix}"][counted] for arm in ARMS)
        marks += _bands_between(years[counted], treated_percent, control_percent, endpoint)
    at_risk_rows = []
    for arm, colour in COLOURS.items():
        marks += _arm_curves(columns, arm, is_projected=is_projected)
        labels = [signed(at_risk) for at_risk in columns[f"{arm}_at_risk_{suffix}"]]
        at_risk_rows.append(Mark(Key(arm.title(), colour, "line"), years, np.empty(0), labels))
    x_axis = around("Years since entry", years)
    return Chart(x_axis, alive_axis(marks, endpoint), marks, beneath=at_risk_rows, beneath_heading="Number at risk")


def _last_year_counted(result: ProjectionResult) -> float:
    """Return the horizon of the headline's gain."""
    own_result = result.findings.own_result
    if result.inputs.years or own_result is None:
        return math.inf
    return float(own_result["horizon_years"][0])


def _bands_between(years: Floats, treated_percent: Floats, control_percent: Floats, endpoint: Endpoint) -> list[Mark]:
    """Shade where the treated curve is above the control curve, and where it is below."""
    noun = "Life" if endpoint.is_death else "Event-free time"
    edges = {
        Key(f"{noun} gained", "green", "band"): np.maximum(treated_percent, control_percent),
        Key(f"{noun} lost", "purple", "band"): np.minimum(treated_percent, control_percent),
    }
    bands = []
    for key, edge in edges.items():
        if (abs(edge - control_percent) > _NARROWEST_BAND).any():
            bands.append(Mark(key, years, np.column_stack([control_percent, edge])))
    return bands


def _arm_curves(columns: Columns, arm: str, *, is_projected: bool) -> list[Mark]:
    """Return an arm's observed curve, and a dashed one for its projection or for the stretch where few are left."""
    years = columns["years"]
    observed = columns[f"{arm}_in_trial"]
    colour = COLOURS[arm]
    end = points_to_draw(columns[f"{arm}_at_risk_in_trial"])
    marks = [staircase(Key(f"{arm.title()}, in the trial", colour, "line"), years[:end], observed[:end])]
    if is_projected:
        key = Key(f"{arm.title()}, projected", colour, "dashed")
        marks.append(Mark(key, years, 100 * columns[f"{arm}_projected"]))
    elif end < len(years):  # The gain can count this stretch too, so it must be seen.
        key = Key(f"{arm.title()}, few left", colour, "dashed")
        marks.append(staircase(key, years[end - 1 :], observed[end - 1 :]))
    return marks


def _resamples(result: ProjectionResult) -> Figure:
    title = titled(result, "Confidence interval from resamples")
    if "resamples" not in result.numbers:
        return Figure(
            "resamples", title, waiting(_why_no_gains(result)), "Confidence interval", offer=_offer_to_resample(result)
        )
    limits = (result.summary["gain_low_days"], result.summary["gain_high_days"])
    chart = _histogram(result.numbers["resamples"]["gain_days"], "Resamples", limits, "95% confidence interval")
    note = "Each resample draws the participants afresh, so this reflects the size of the trial."
    return Figure("resamples", title, chart, "Confidence interval", _with_warning_if_unsuited(result, note))


def _simulations(result: ProjectionResult) -> Figure:
    title = titled(result, "Spread between simulations")
    if "simulations" not in result.numbers:
        return Figure("simulations", title, waiting(_why_no_gains(result)), "Simulation noise")
    spread = rows_where(result.numbers["spread"], measure="gain_days")
    limits = (spread["spread_low"].item(), spread["spread_high"].item())
    chart = _histogram(result.numbers["simulations"]["gain_days"], "Simulations", limits, "Mean ± 1.96 SD")
    note = "This is only the chance in the projection itself. It is not a confidence interval."
    return Figure("simulations", title, chart, "Simulation noise", _with_warning_if_unsuited(result, note))


def _why_no_gains(result: ProjectionResult) -> str:
    """Return what is written across an empty histogram."""
    if not result.inputs.years:
        return "Nothing is projected. The trial's own interval is under Numbers."
    if result.findings.is_unsuited:
        return "The background does not fit this trial, so there is no gain to put an interval on."
    return f"This resamples the participants {USUAL_RESAMPLES:,} times, and projects each resample once."


def _histogram(gains: Floats, label: str, limits: tuple[float | None, float | None], limits_label: str) -> Chart:
    """Return a histogram of gains in days, with an upright dashed line at each of the two limits."""
    bins = min(max(len(gains) // _GAINS_A_BIN, 1), _MOST_BINS)
    counts, edges = np.histogram(gains, bins)
    y_axis = around(label, 0, counts, room=0.05)
    marks = [Mark(Key(label, "green", "bars"), edges, counts)]
    if len(gains) > 1:
        low, high = limits
        key = Key(f"{limits_label}: {days(low)} to {days(high)} days", "ink", "dashed")
        # One mark draws both lines, since a NaN lifts the pen.
        x = np.array([low, low, low, high, high, high], dtype=float)
        y = np.array([0, y_axis.high, np.nan, 0, y_axis.high, np.nan])
        marks.append(Mark(key, x, y))
    x_axis = around("Days gained", *(mark.x for mark in marks))
    return Chart(x_axis, y_axis, marks)


def _lives(result: ProjectionResult) -> Figure:
    note = "Chosen to show each kind of event, so not typical. Events have no dates, and are drawn midway."
    if result.inputs.years:
        note += " Their fates are from the first simulation."
    is_real = not (result.trial.is_synthetic or result.trial.is_rebuilt)
    is_private = is_real and not result.inputs.export_participants
    if is_private:
        note = f"{_PRIVATE} {note}"
    return Figure(
        "lives", titled(result, "A few lives"), _lives_chart(result), "Example lives", note, is_private=is_private
    )


def _lives_chart(result: ProjectionResult) -> Chart:
    columns = result.numbers["lives"]
    names = [_description(person) for person in records(columns)]
    y = row_positions(len(names))
    follow_up_years = columns["follow_up_years"]
    end_years = columns["end_years"]
    had_event = columns["events"] != ""
    died = columns["died"] == 1
    endpoint = result.inputs.endpoint_words

    in_trial = np.column_stack([np.zeros(len(names)), follow_up_years])
    marks = [Mark(Key("In the trial", "blue", "strips"), in_trial, y, thickness=0.4)]
    if result.inputs.years:
        projected = np.column_stack([follow_up_years, end_years])
        marks.append(Mark(Key("Projected", "pale", "strips"), projected, y, thickness=0.4))
    marks += [
        Mark(Key("Event in the trial", "orange", "pins", "diamond"), follow_up_years[had_event] / 2, y[had_event]),
        Mark(Key("Death" if endpoint.is_death else "Endpoint reached", "ink", "dots"), end_years[died], y[died]),
        Mark(Key(f"{endpoint.alive.capitalize()} at the end", "ink", "rings"), end_years[~died], y[~died]),
    ]
    # An empty mark would still have an entry in the legend.
    marks = [mark for mark in marks if len(mark.y)]
    y_axis = named_axis("Participant", names, [arm.title() for arm in columns["arm"]])
    return Chart(around("Years since entry", 0, end_years, room=0.02), y_axis, marks)


def _description(person: dict[str, Any]) -> str:
    """Return a label such as "Woman of 71, stroke"."""
    who = _NOUNS.get(person["sex"], "person")
    if person["age"] is not None:
        who += f" of {int(person['age'])}"
    events = [EVENTS[event].lower() for event in person["events"].split()]
    return ", ".join([who.capitalize(), *events])


def _trial_alone(result: ProjectionResult) -> list[Figure]:
    """Return the trial's own analysis to each of its two horizons, starting with the one that the words tell."""
    whole = _estimates(result, "trial-alone", "The trial alone", "")
    well_followed = _estimates(
        result, "well-followed", "The trial while well followed", "A tenth of each arm is at risk until then."
    )
    return [well_followed, whole] if result.findings.leads_well_followed else [whole, well_followed]


def _estimates(result: ProjectionResult, name: str, title: str, remark: str) -> Figure:
    if name not in result.numbers:
        return Figure(name, titled(result, title), Sheet([], []), "Numbers", "Too few people were followed at all.")
    columns = result.numbers[name]
    rows = []
    for index, measure in enumerate(columns["measure"]):
        estimate = signed(columns["estimate"][index], 3)
        low = signed(columns["low"][index], 3)
        high = signed(columns["high"][index], 3)
        p = columns["p"][index]
        rows.append([_MEASURES[measure], estimate, f"{low} to {high}", "" if np.isnan(p) else f"{p:.3g}"])
    sheet = Sheet(["", "Estimate", "95% confidence interval", "p"], rows)

    note = f"Restricted means to {columns['horizon_years'][0]:.3g} years. {remark}".strip()
    if result.findings.cox:
        note += f" Cox's hazard ratio is {ratio_text(result.findings.cox)}."
    return Figure(name, titled(result, title), sheet, "Numbers", note)


def _participants(result: ProjectionResult) -> Figure:
    observed_over_expected = result.summary["observed_over_expected"]
    endpoint = result.inputs.endpoint_words
    note = ""
    if observed_over_expected is not None:
        source = "the life table" if result.inputs.background == "fitted" else "the background"
        note = (
            f"The control arm's {endpoint.event}s were {observed_over_expected:.2f} times the deaths that {source} "
            "predicts during follow-up."
        )
    return Figure("arms", titled(result, "Participants"), arms_sheet(result.numbers["arms"], endpoint), "Numbers", note)


def _spread(result: ProjectionResult) -> Figure:
    title = titled(result, "Restricted means over the simulations")
    if "spread" not in result.numbers:
        note = "Nothing is projected. Choose The trial alone from this list."
        return Figure("spread", title, Sheet([], []), "Numbers", note)

    columns = result.numbers["spread"]
    headers = ["", *(_MEASURES[measure] for measure in columns["measure"])]
    rows = []
    for statistic, label in _STATISTICS.items():
        row = [label]
        for measure, value in zip(columns["measure"], columns[statistic], strict=True):
            is_in_days = measure.endswith("days") and statistic not in _UNITLESS
            row.append(signed(value, places=1 if is_in_days else 3))
        rows.append(row)
    note = (
        f"To {result.summary['horizon_years']:.3g} years. "
        "Mean ± 1.96 SD is the spread between simulations, not a confidence interval."
    )
    return Figure("spread", title, Sheet(headers, rows), "Numbers", _with_warning_if_unsuited(result, note))
