"""The commands that apply a formula to every cell in their scope: Scale, Smooth and Improve."""

from core.base.errors import InputError, UserError
from core.base.number_text import format_number
from core.base.words import count
from core.frame.specs import Choice, Needs, Number, Values
from core.mortality import edits, graduation, scaling
from core.mortality.edits import Place
from core.mortality.table import OLDEST_AGE, Mortality
from gui.tabs.mortality.adjusting.adjustment import Adjustment, Asked

_FACTOR = Number(
    label="Multiply by", help="1.05 gives 105% of the table.", unit="×", low=0, high=1e6, slider=(0.5, 2, 0.01)
)
_MEASURE = Choice(
    label="Scale the",
    help="Scaling the hazard turns q into 1 − (1 − q)^factor, which never passes 1. For small risks the two agree.",
    options={"hazard": "Hazard", "probability": "Probability"},
)
_SPAN = Number(
    label="Smooth over",
    help="Bumps and steps that repeat within this many years are flattened, and longer trends stay.",
    unit="years",
    low=2,
    high=200,
    slider=(3, 60, 1),
)
_FALL = Number(
    label="Yearly fall",
    help="The share by which each hazard falls from one calendar year to the next. A negative fall is a rise.",
    unit="%",
    shift=2,
    low=-0.1,
    high=0.2,
    slider=(0, 0.04, 0.001),
)
_YEARS = Number(
    label="Move on by",
    help="From the table's own year to the one that you want: 13 takes 2012 to 2025.",
    unit="years",
    low=0,
    high=100,
    whole=True,
)
_BASIS = Choice(
    label="Rates of",
    help="A period table has every age in one year. A cohort meets each age a year later, when its risk is lower.",
    options={"period": "That one year", "cohort": "A cohort from then on"},
)
_COHORT_AGE = Number(
    label="Cohort's age",
    help="Its age in the year moved to. Younger ages get the rates of that one year.",
    unit="years",
    low=0,
    high=OLDEST_AGE,
    whole=True,
    needs=Needs("basis", lambda values: values.get("basis") == "cohort"),
)
_USUAL_SPAN_YEARS = 15
_USUAL_COHORT_AGE = 65


class Scale(Adjustment):
    """Multiplies hazards or probabilities by one factor."""

    verb = "Scale"
    explanation = "Multiply the risks by one factor."

    def asked(self) -> Asked:
        return {"factor": (_FACTOR, 1), "measure": (_MEASURE, "hazard")}

    def applied(self, rows: Mortality, places: set[Place], values: Values) -> Mortality:
        if values["measure"] == "hazard":
            return scaling.with_scaled_hazards(rows, places, values["factor"])
        try:
            return edits.scaled(rows, sorted(places), values["factor"])
        except UserError as error:
            raise UserError(f"{error} Scale the hazard instead.") from None

    def record(self, values: Values) -> str:
        return f"{values['measure']} multiplied by {format_number(values['factor'])}"


class Smooth(Adjustment):
    """Graduates the log hazard."""

    verb = "Smooth"
    explanation = "Flatten steps and bumps, by Whittaker-Henderson graduation of the log hazard."

    def asked(self) -> Asked:
        return {"span": (_SPAN, _USUAL_SPAN_YEARS)}

    def applied(self, rows: Mortality, places: set[Place], values: Values) -> Mortality:
        return graduation.graduated(rows, places, graduation.penalty_for(values["span"]))

    def record(self, values: Values) -> str:
        span = format_number(values["span"])
        penalty = graduation.penalty_for(values["span"])
        return f"log hazard smoothed over {span} years, by Whittaker-Henderson with λ = {penalty:.4g}"


class Improve(Adjustment):
    """Lowers the hazards by a share a year, for a later year or for a cohort."""

    verb = "Improve"
    explanation = "Let the hazard fall each year, to move the table to a later year or to follow a cohort."

    def asked(self) -> Asked:
        rows = self.subject.rows
        cohort_age = min(max(_USUAL_COHORT_AGE, rows.first_age), rows.last_age)
        return {
            "fall": (_FALL, 0.01),
            "years": (_YEARS, 10),
            "basis": (_BASIS, "period"),
            "cohort_age": (_COHORT_AGE, cohort_age),
        }

    def applied(self, rows: Mortality, places: set[Place], values: Values) -> Mortality:
        cohort_age = values.get("cohort_age")
        if cohort_age is not None and cohort_age > rows.last_age:
            raise InputError(f"the table ends at age {rows.last_age}.", "cohort_age")
        return scaling.improved(rows, places, values["fall"], values["years"], cohort_age)

    def record(self, values: Values) -> str:
        direction = "raised" if values["fall"] < 0 else "lowered"
        change = f"hazard {direction} by {format_number(abs(values['fall']), shift=2)}% a year"
        years = count(values["years"], "year")
        if "cohort_age" not in values:
            return f"{change} for {years}"
        if not values["years"]:
            return f"{change} for a cohort, from age {values['cohort_age']} on"
        return f"{change} for {years}, and after that for a cohort then aged {values['cohort_age']}"

    def ages_of_interest(self, values: Values) -> list[int]:
        return [values["cohort_age"]] if "cohort_age" in values else []
