"""The figures of one projection."""

import numpy as np

from core.base.arrays import Columns, Floats
from core.base.words import signed
from core.frame.results import records
from core.models.projection.caveats import ratio_text
from core.models.projection.model import USUAL_RESAMPLES
from core.models.projection.result import ProjectionResult
from core.models.projection.suitability import has_enough_at_risk
from core.models.projection.trial.participants import ARMS, EVENTS
from core.models.projection.wording import days
from gui.figures.figure import Axis, Chart, Figure, Key, Mark, Sheet
from gui.figures.scales import around
from gui.figures.shapes import named_axis, waiting

RESAMPLE = ("Add an interval", "resamples")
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
_UNSUITED = "The background does not fit this trial, so do not rely on these gains. "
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
    trial = result.trial
    return title + " (synthetic cohort)" * trial.is_synthetic + " (rebuilt trial)" * trial.is_rebuilt


def survival(result: ProjectionResult) -> Figure:
    if result.inputs.years:
        note = (
            "The numbers at risk include projected lives. The trial's own curves stop when a tenth of an arm is left."
        )
    else:
        note = "A curve is dashed where less than a tenth of its arm is left."
    return Figure("survival", titled(result, "Survival by arm"), _survival(result), "Survival", note, _offer(result))


def figures(result: ProjectionResult) -> list[Figure]:
    """Those that follow the curves."""
    horizon = result.numbers["trial-alone"]["horizon_years"][0]
    alone = f"Restricted means to {horizon:.3g} years."
    if cox := result.findings.cox:
        alone += f" Cox's hazard ratio is {ratio_text(cox)}."
    return [
        _variation(result, "resamples", "Confidence interval from resamples", "Interval"),
        _variation(result, "simulations", "Spread between simulations", "Spread"),
        Figure("lives", titled(result, "A few lives"), _lives(result), "Lives", _lives_note(result)),
        Figure("trial-alone", titled(result, "The trial alone"), _trial_alone(result), "Numbers", alone),
        Figure(
            "arms", titled(result, "Participants"), arms_sheet(result.numbers["arms"]), "Numbers", _fit_note(result)
        ),
        _spread(result),
    ]


def _offer(result: ProjectionResult) -> tuple[str, str] | None:
    is_wanted = result.inputs.years and "resamples" not in result.numbers and not result.findings.is_unsuited
    return RESAMPLE if is_wanted else None


def staircase(key: Key, years: Floats, shares: Floats) -> Mark:
    """A Kaplan-Meier curve, in per cent."""
    return Mark(key, years.repeat(2)[1:], 100 * shares.repeat(2)[:-1])


def alive_axis(marks: list[Mark]) -> Axis:
    lowest = np.nanmin(np.concatenate([mark.y.ravel() for mark in marks]))
    return Axis("Alive (%)", 0, 100) if lowest < 60 else around("Alive (%)", min(lowest, 99), 100)


def _survival(result: ProjectionResult) -> Chart:
    columns, is_projected = result.numbers["survival"], bool(result.inputs.years)
    years, part = columns["years"], "projected" if is_projected else "in_trial"
    treated, control = (100 * columns[f"{arm}_{part}"] for arm in ARMS)
    marks = [
        Mark(Key(label, colour, "band"), years, np.column_stack([control, edge]))
        for label, colour, edge in (
            ("Life gained", "green", np.maximum(treated, control)),
            ("Life lost", "purple", np.minimum(treated, control)),
        )
        if (abs(edge - control) > 0.05).any() and not result.findings.is_unsuited
    ]
    for arm, colour in COLOURS.items():
        observed = columns[f"{arm}_in_trial"]
        end = np.count_nonzero(has_enough_at_risk(columns[f"{arm}_at_risk_in_trial"])) + 1
        marks.append(staircase(Key(f"{arm.title()}, in the trial", colour, "line"), years[:end], observed[:end]))
        if is_projected:
            marks.append(
                Mark(Key(f"{arm.title()}, projected", colour, "dashed"), years, 100 * columns[f"{arm}_projected"])
            )
        elif end < len(years):  # The gain counts this stretch too, so it must be seen.
            key = Key(f"{arm.title()}, few left", colour, "dashed")
            marks.append(staircase(key, years[end - 1 :], observed[end - 1 :]))
    x = around("Years since entry", years)
    at_risk = [
        Mark(
            Key(f"{arm.title()} at risk", colour, "line"),
            years,
            np.empty(0),
            list(map(signed, columns[f"{arm}_at_risk_{part}"])),
        )
        for arm, colour in COLOURS.items()
    ]
    return Chart(x, alive_axis(marks), marks, beneath=at_risk)


def _lives(result: ProjectionResult) -> Chart:
    columns = result.numbers["lives"]
    y, followed, end = -np.arange(len(columns["arm"]), dtype=float), columns["follow_up_years"], columns["end_years"]
    names = []
    for person in records(columns):
        events = "".join(f", {EVENTS[event].lower()}" for event in person["events"].split())
        who = {"male": "man", "female": "woman"}.get(person["sex"], "person")
        age = "" if person["age"] is None else f" of {int(person['age'])}"
        names.append(f"{person['arm'].title()}: {who}{age}{events}")
    had_event, died = columns["events"] != "", columns["died"] == 1
    marks = [
        Mark(Key("In the trial", "blue", "strips"), np.column_stack([0 * followed, followed]), y, thickness=0.4),
        Mark(Key("Projected", "pale", "strips"), np.column_stack([followed, end]), y, thickness=0.4),
        Mark(Key("Event in the trial", "orange", "pins"), followed[had_event] / 2, y[had_event]),
        Mark(Key("Death", "ink", "dots"), end[died], y[died]),
        Mark(Key("Alive at the end", "ink", "rings"), end[~died], y[~died]),
    ]
    drawn = [mark for mark in marks if len(mark.y) and (result.inputs.years or mark.key.label != "Projected")]
    return Chart(around("Years since entry", 0, end, room=0.02), named_axis("Participant", names), drawn)


def _lives_note(result: ProjectionResult) -> str:
    first = " Their fates are from the first simulation." * bool(result.inputs.years)
    return f"Chosen to show each kind of event, so not typical. Events have no dates, and are drawn midway.{first}"


def _variation(result: ProjectionResult, name: str, title: str, card: str) -> Figure:
    title, summary, years = titled(result, title), result.summary, result.inputs.years
    offer = _offer(result) if name == "resamples" else None
    if name not in result.numbers:
        if not years:
            why = "Nothing is projected. The trial's own interval is under Numbers."
        elif result.findings.is_unsuited:
            why = "The background does not fit this trial, so there is no gain to put an interval on."
        else:
            why = f"This resamples the participants {USUAL_RESAMPLES:,} times, and projects each resample once."
        return Figure(name, title, waiting(why), card, offer=offer)
    gains = result.numbers[name]["gain_days"]
    if name == "resamples":
        label, limits = "95% confidence interval", [summary["gain_low_days"], summary["gain_high_days"]]
        note = "Each resample draws the participants afresh, so this reflects the size of the trial."
    else:
        label, limits = "Mean ± 1.96 SD", [result.numbers["spread"][f"spread_{end}"][2] for end in ("low", "high")]
        note = "This is only the chance in the projection itself. It is not a confidence interval."
    note = _UNSUITED * result.findings.is_unsuited + note
    counts, edges = np.histogram(gains, min(max(len(gains) // 10, 1), 40))
    y = around(name.title(), 0, counts, room=0.05)
    marks = [Mark(Key(name.title(), "green", "bars"), edges, counts)]
    if len(gains) > 1:
        key = Key(f"{label}: {days(limits[0])} to {days(limits[1])} days", "ink", "dashed")
        marks.append(Mark(key, np.repeat(np.array(limits, dtype=float), 3), np.array([0, y.high, np.nan] * 2)))
    return Figure(name, title, Chart(around("Days gained", *(mark.x for mark in marks)), y, marks), card, note, offer)


def _spread(result: ProjectionResult) -> Figure:
    title = titled(result, "Restricted means over the simulations")
    if "spread" not in result.numbers:
        return Figure(
            "spread", title, Sheet([], []), "Numbers", "Nothing is projected. Choose The trial alone from this list."
        )
    columns = result.numbers["spread"]
    lines = [
        [
            label,
            *(
                signed(value, 1 if name.endswith("days") and key not in _UNITLESS else 3)
                for name, value in zip(columns["measure"], columns[key], strict=True)
            ),
        ]
        for key, label in _STATISTICS.items()
    ]
    note = (
        f"{_UNSUITED * result.findings.is_unsuited}To {result.summary['horizon_years']:.3g} years. "
        "Mean ± 1.96 SD is the spread between simulations, not a confidence interval."
    )
    return Figure(
        "spread", title, Sheet(["", *(_MEASURES[name] for name in columns["measure"])], lines), "Numbers", note
    )


def _trial_alone(result: ProjectionResult) -> Sheet:
    columns = result.numbers["trial-alone"]
    lines = [
        [_MEASURES[name], signed(value, 3), f"{signed(low, 3)} to {signed(high, 3)}", "" if np.isnan(p) else f"{p:.3g}"]
        for name, value, low, high, p in zip(
            *(columns[key] for key in ("measure", "estimate", "low", "high", "p")), strict=True
        )
    ]
    return Sheet(["", "Estimate", "95% confidence interval", "p"], lines)


def arms_sheet(columns: Columns) -> Sheet:
    texts = {
        "": map(str.title, ARMS),
        "Participants": map(signed, columns["participants"]),
        "Deaths": map(signed, columns["deaths"]),
        "Mean age": (signed(age, 1) for age in columns["mean_age"]),
        "Women": (f"{share:.0%}" if share == share else "–" for share in columns["share_women"]),
        "Mean follow-up": (f"{years:.2f} years" for years in columns["mean_follow_up_years"]),
        **{label: map(signed, columns[event]) for event, label in EVENTS.items() if np.isfinite(columns[event]).all()},
    }
    return Sheet.of_columns(texts)


def _fit_note(result: ProjectionResult) -> str:
    fit = result.summary["observed_over_expected"]
    source = "the life table" if result.inputs.background == "fitted" else "the background"
    return (
        ""
        if fit is None
        else f"The control arm had {fit:.2f} times the deaths that {source} predicts during follow-up."
    )
