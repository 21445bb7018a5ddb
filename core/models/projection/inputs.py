"""The inputs of the trial projection."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.base.errors import InputError
from core.frame.hazard_ratio import WITH_RATIO, check_limits, ratio
from core.frame.inputs import SEED, Inputs
from core.frame.specs import ADVANCED, Choice, Needs, Number, Switch, TableChoice, Values, Words
from core.models.projection.endpoint import Endpoint
from core.models.projection.trial.source import TrialChoice, TrialSource
from core.models.projection.trial.tracing import Tracing
from core.mortality.bundled import bundled_tables
from core.mortality.table import OLDEST_AGE, MortalityTable

CYCLES_A_YEAR = {"monthly": 12, "quarterly": 4, "half-yearly": 2, "yearly": 1}
BACKGROUNDS = {"table": "Life table", "reach": "REACH score"}
"""These are the two published backgrounds, which the experiment compares."""
ALL_BACKGROUNDS = {**BACKGROUNDS, "fitted": "Fitted to the trial"}
FAMILIES = {
    "exponential": "Exponential",
    "weibull": "Weibull",
    "gompertz": "Gompertz",
    "log-logistic": "Log-logistic",
    "lognormal": "Lognormal",
}
SCENARIOS = {"A": "A: background risk only", "B": "B: events raise the risk", "C": "C: treatment continues"}
COMPASS_RATIOS = {"death": (0.82, 0.71, 0.96), "primary": (0.76, 0.66, 0.86)}
"""COMPASS's hazard ratios with 95% limits: for any death, and for cardiovascular death, stroke or infarction."""

# With fewer, no resample would lie in either 2.5% tail.
_FEWEST_RESAMPLES = 40


def _is_fitted(values: Values) -> bool:
    return bool(values["years"] and values["background"] == "fitted")


def _treatment_continues(values: Values) -> bool:
    """Return True if the run projects scenario C, alone or in the experiment. Only there does treatment continue."""
    return bool(values["years"]) and (values["scenario"] == "C" or values["experiment"])


def _uses_hazard_ratio(values: Values) -> bool:
    """Separate arms need no ratio, but the experiment keeps its two backgrounds and so always does."""
    has_separate_arms = _is_fitted(values) and values["arms"] == "separate"
    return _treatment_continues(values) and (values["experiment"] or not has_separate_arms)


def _uses_compass_ratio(values: Values) -> bool:
    return _uses_hazard_ratio(values) and values["trial"] is None and values["hazard_ratio"] is None


# Sweeps over scenarios and years pass the same flags to each run, so these hide an input without refusing its flag.
_PROJECTED = Needs("years", lambda values: values["years"] > 0)
_TREATED = Needs("scenario", _treatment_continues)
_BY_RATIO = Needs("scenario", _uses_hazard_ratio)
_FITTED = Needs("background", _is_fitted)


def _lacking(name: str) -> Needs:
    """Return the condition that a trial is projected which does not give its participants' "age" or "sex"."""

    def is_lacking(values: Values) -> bool:
        trial = values["trial"]
        return bool(values["years"] and trial and name in trial.lacks)

    return Needs("trial", is_lacking)


def _ratio(label: str, help: str, needs: Needs, blank: str = "", group: str = ADVANCED) -> Number:
    return replace(ratio(label, help, blank), needs=needs, group=group)


def _event_ratio(event: str) -> Number:
    return _ratio(
        f"Risk after {event}",
        f"In B and C, the hazard ratio for those who had {event} in the trial. An assumption.",
        _PROJECTED,
    )


class ProjectionInputs(Inputs):
    """What to project, and how. With no `trial`, the synthetic cohort is used."""

    trial: Annotated[
        TrialSource | Tracing | None,
        TrialChoice(label="Participants", help="A file with one row a participant.", group="Trial"),
    ] = None
    endpoint: Annotated[
        str,
        Words(
            label="Endpoint",
            help="What the trial counts, if that is not death: progression-free survival, say, or stroke. It names "
            "the result in every headline, figure and report, and changes no number.",
            group="Trial",
            needs=Needs("trial", lambda values: values["trial"] is not None, "to a loaded or rebuilt trial"),
            longest=50,
            optional=True,
        ),
    ] = ""
    everyone_age: Annotated[
        float | None,
        Number(
            label="Everyone's age",
            help="For a trial that gives no ages: one age at entry for all, such as the published mean.",
            group="Trial",
            needs=_lacking("age"),
            unit="years",
            low=0,
            high=OLDEST_AGE,
            blank="unknown",
        ),
    ] = None
    everyone_sex: Annotated[
        Literal["unknown", "male", "female", "mixed"],
        Choice(
            label="Everyone's sex",
            help="For a trial that does not give it. Mixed is half men and half women.",
            group="Trial",
            needs=_lacking("sex"),
            options={"unknown": "Unknown", "male": "Men", "female": "Women", "mixed": "Half of each"},
        ),
    ] = "unknown"
    years: Annotated[
        int,
        Number(
            label="Project for",
            help="Years added after each survivor's follow-up. 0 analyses the trial alone.",
            group="Projection",
            unit="years",
            low=0,
            high=100,
            whole=True,
            slider=(0, 40, 1),
        ),
    ] = 15
    horizon: Annotated[
        float | None,
        Number(
            label="Horizon",
            help="The restricted mean counts life up to this long after entry. It drives the size of the gain. "
            "Left empty, a projection takes the longest possible, and the trial alone leads with the last time when a "
            "tenth of each arm is at risk.",
            group="Projection",
            unit="years",
            low=0.01,
            high=250,
            blank="automatic",
        ),
    ] = None
    scenario: Annotated[
        Literal["A", "B", "C"],
        Choice(
            label="Scenario",
            help="After the trial, A: background risk only. B: events in the trial raise it. C: as "
            "B, and treatment continues.",
            group="Projection",
            needs=_PROJECTED,
            options=SCENARIOS,
        ),
    ] = "C"
    compass_ratio: Annotated[
        Literal["death", "primary"],
        Choice(
            label="Effect on",
            help="COMPASS's hazard ratio for death from any cause, or for CVD death, stroke or "
            "infarction, which the paper's supplement lists.",
            group="Treatment",
            needs=Needs("trial", _uses_compass_ratio),
            options={"death": "Any death (0.82)", "primary": "CVD death, stroke or MI (0.76)"},
        ),
    ] = "death"
    hazard_ratio: Annotated[
        float | None,
        _ratio(
            "Hazard ratio", "The treatment's effect on death after the trial.", _BY_RATIO, "the trial's", "Treatment"
        ),
    ] = None
    hazard_ratio_low: Annotated[
        float | None,
        _ratio("Lower limit", "Give limits only for a ratio from other evidence.", WITH_RATIO, "none", "Treatment"),
    ] = None
    hazard_ratio_high: Annotated[
        float | None,
        _ratio("Upper limit", "With limits, each resample draws its own ratio.", WITH_RATIO, "none", "Treatment"),
    ] = None
    background: Annotated[
        Literal["table", "reach", "fitted"],
        Choice(
            label="Background",
            help="The life table alone; the REACH score for cardiovascular death plus the table's other deaths; "
            "or a curve fitted to the control arm, for people who are much sicker than the population.",
            group="Mortality",
            needs=_PROJECTED,
            options=ALL_BACKGROUNDS,
        ),
    ] = "table"
    family: Annotated[
        Literal["best", "exponential", "weibull", "gompertz", "log-logistic", "lognormal"],
        Choice(
            label="Family",
            help="The shape of the fitted curve. The best fit is the one with the lowest AIC.",
            group="Mortality",
            needs=_FITTED,
            options={"best": "Best fit", **FAMILIES},
        ),
    ] = "best"
    arms: Annotated[
        Literal["proportional", "separate"],
        Choice(
            label="Arms",
            help="Proportional: the treated follow the control arm's fitted curve, times one hazard ratio. Separate: "
            "each arm has its own curve of the same family, which suits an effect that comes late or fades.",
            group="Mortality",
            needs=_FITTED,
            options={"proportional": "One hazard ratio", "separate": "Fitted separately"},
        ),
    ] = "proportional"
    table: Annotated[
        MortalityTable, TableChoice(label="Table", help="The mortality table.", group="Mortality", needs=_PROJECTED)
    ] = Field(default_factory=lambda: bundled_tables()["us-2013"])
    background_ratio: Annotated[
        float,
        _ratio("Background ratio", "Multiplies both arms' background hazard, or a fitted one's floor.", _PROJECTED),
    ] = 1.0
    treatment_years: Annotated[
        float | None,
        Number(
            label="Effect lasts",
            help="In C, the effect ends after this many projected years.",
            needs=_TREATED,
            unit="years",
            low=0,
            high=100,
            blank="throughout",
        ),
    ] = None
    compliance: Annotated[
        float,
        Number(
            label="Compliance",
            help="Relative to the trial's. The ratio becomes 1 − compliance × (1 − ratio).",
            needs=_BY_RATIO,
            unit="×",
            low=0,
            high=2,
        ),
    ] = 1.0
    cycle: Annotated[
        Literal["monthly", "quarterly", "half-yearly", "yearly"],
        Choice(
            label="Cycle",
            help="The length of each step.",
            needs=_PROJECTED,
            options={name: name.capitalize() for name in CYCLES_A_YEAR},
        ),
    ] = "monthly"
    age_correction: Annotated[
        Literal["on", "off"],
        Choice(
            label="Age correction",
            help="On: age is read and a death placed at mid-cycle. Off: age is read at the start, "
            "and a death placed at the end.",
            needs=_PROJECTED,
            options={"on": "On", "off": "Off"},
        ),
    ] = "on"
    mi_ratio: Annotated[float, _event_ratio("infarction")] = 1.5
    stroke_ratio: Annotated[float, _event_ratio("stroke")] = 1.5
    bleed_ratio: Annotated[float, _event_ratio("bleeding")] = 1.5
    other_share: Annotated[
        float,
        Number(
            label="Other deaths",
            help="With REACH, the part of an all-cause table's hazard that is not cardiovascular.",
            needs=Needs("background", lambda values: values["background"] == "reach" or values["experiment"]),
            unit="%",
            low=0,
            high=1,
            shift=2,
        ),
    ] = 0.7
    simulations: Annotated[
        int,
        Number(
            label="Simulations",
            help="How often the projection is repeated.",
            needs=_PROJECTED,
            low=1,
            high=10_000,
            whole=True,
        ),
    ] = 200
    resamples: Annotated[
        int,
        Number(
            label="Resamples",
            help="Resampling the participants gives a confidence interval. 1,000 is usual. 0 is none, "
            "except that the window then takes 1,000 for a loaded trial.",
            needs=_PROJECTED,
            low=0,
            high=100_000,
            whole=True,
        ),
    ] = 0
    seed: Annotated[int, replace(SEED, needs=_PROJECTED)] = 1
    experiment: Annotated[
        bool,
        Switch(
            label="Run all 48 settings",
            help="Both backgrounds, four cycles and both corrections, in all three scenarios.",
        ),
    ] = False
    interactions: Annotated[
        bool,
        Switch(
            label="ANOVA with interactions",
            help="Add the interactions to the experiment's analysis of variance.",
            needs=Needs("experiment", lambda values: values["experiment"], "to the experiment"),
        ),
    ] = False

    export_participants: Annotated[
        bool,
        Switch(
            label="Export real participants",
            help="Put the figure of a few lives, with real participants' ages, sexes and times of death, in reports, "
            "and in the window's workbook and Export all.",
            needs=Needs("trial", lambda values: isinstance(values["trial"], TrialSource)),
        ),
    ] = False

    @property
    def has_separate_arms(self) -> bool:
        """True when the run projects each arm from a fitted curve of its own."""
        return bool(self.years) and self.background == "fitted" and self.arms == "separate"

    @property
    def endpoint_words(self) -> Endpoint:
        """These are the words for what the trial counts."""
        return Endpoint(self.endpoint)

    @model_validator(mode="after")
    def _check_separate_arms(self) -> Self:
        if self.years and self.arms == "separate" and self.background != "fitted":
            raise InputError("separate arms need the fitted background.", "arms", "background")
        if self.has_separate_arms and not self.experiment:
            if self.hazard_ratio is not None:
                raise InputError("separate arms use no hazard ratio, since each has its curve.", "hazard_ratio", "arms")
            if self.compliance != 1:
                raise InputError("compliance scales a hazard ratio, and separate arms use none.", "compliance", "arms")
        return self

    @model_validator(mode="after")
    def _check_pairs(self) -> Self:
        check_limits(self.hazard_ratio, self.hazard_ratio_low, self.hazard_ratio_high)
        if self.experiment and not self.years:
            raise InputError("the experiment needs at least one year to project.", "experiment", "years")
        if self.experiment and self.simulations < 2:
            raise InputError("the experiment needs at least two simulations.", "simulations", "experiment")
        if 0 < self.resamples < _FEWEST_RESAMPLES:
            message = f"a 95% interval needs at least {_FEWEST_RESAMPLES} resamples. Enter 0 for none."
            raise InputError(message, "resamples")
        return self
