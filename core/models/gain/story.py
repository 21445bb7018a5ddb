"""The lifespan gain in a patient's words, for the patient view and the handout."""

from functools import partial

from core.base.words import count, duration, listed
from core.frame.crowd import DEATHS, hundred_people
from core.frame.story import ESTIMATES, Story
from core.frame.table_caveats import MOST_OUTLIVING
from core.models.gain import first_release_wording, record, wording
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.mortality.plausibility import implausibilities

_USUAL_LONGEST_YEARS = 40


def story(outlook: Outlook, years: int | None = None) -> Story:
    """What the patient reads, with deaths counted over these years, or else over the inputs' period."""
    inputs = outlook.inputs
    period = outlook.period(years)
    next_years = "year" if period.years == 1 else count(period.years, "year")
    gain_details = [gain_range(outlook), " ".join(sharing(outlook))]
    years_to_maximum_age = inputs.max_age - inputs.start_age
    return Story(
        options=_treatment(inputs),
        title=f"100 people like you, over the next {next_years}",
        crowd=hundred_people(period.untreated.cardiovascular_deaths, period.treated.cardiovascular_deaths, DEATHS),
        gain=mean_gain(outlook, is_example=not inputs.treatment),
        gain_details=tuple(detail for detail in gain_details if detail),
        parts=(),
        harms={},
        limits=limits(outlook),
        about=record.input_lines(inputs),
        sources=tuple(record.sources(inputs)),
        years=period.years,
        most_years=min(max(_USUAL_LONGEST_YEARS, period.years), years_to_maximum_age),
        look_ahead=partial(story, outlook),
    )


def _treatment(inputs: GainInputs) -> str:
    """What is taken, and when."""
    if inputs.treatment:
        treatment = listed([row["name"] for row in inputs.treatment])
    else:
        # A typed cut belongs to no named treatment, and must not read as a promise about a real one.
        cut = wording.cut_without_limits(inputs)
        treatment = f"An example treatment that cuts deaths from heart disease and stroke by {cut}"
    timing = wording.timing(inputs, before_age="age ")
    return f"{treatment} {timing}".strip()


def mean_gain(outlook: Outlook, *, is_example: bool = False) -> str:
    """The sentence that gives the mean gain. An example treatment only "would" add it."""
    exact = outlook.exact
    if not exact.share_gaining or not exact.mean_gain_days:
        return "Treatment is not expected to add any life."
    if is_example:
        return f"It would add {wording.mean_gain(outlook)} of life on average."
    return f"Treatment adds {wording.mean_gain(outlook)} of life on average."


def gain_range(outlook: Outlook) -> str:
    """The sentence on how uncertain the mean gain is. It is empty if no one gains and there are no limits."""
    plausible_gain = wording.gain_range(outlook)
    if " to " in plausible_gain:
        return f"The true average could be anything from {plausible_gain}."
    if plausible_gain:
        return f"The true average could be {plausible_gain}."
    if outlook.exact.share_gaining:
        return "The true average could be higher or lower."
    return ""


def sharing(outlook: Outlook) -> tuple[str, ...]:
    """The sentences on who gains: under the chosen assumption, then the opposite. Empty if no one gains."""
    exact = outlook.exact
    if exact.mean_gain_if_any_days is None:
        return ()
    who = f"{wording.who_gains(exact.share_gaining)} {duration(exact.mean_gain_if_any_days)} on average"
    half = f"Half of those who gain get {wording.middle_half(exact)}."
    if outlook.inputs.assumption == "even":
        return "No one knows who gains.", f"If the gain is spread out, {who}. {half}", "Or a few may get most of it."
    return "No one knows who gains.", f"If chance decides, {who}. {half}", "Or the gain may be spread more evenly."


def limits(outlook: Outlook) -> tuple[str, ...]:
    """The sentences on what is uncertain or left out."""
    inputs = outlook.inputs
    lines = [
        ESTIMATES,
        "Only deaths are counted, so scores such as QRISK give much higher numbers.",
        "Side effects are not counted.",
        *first_release_wording.limits_for_patient(inputs),
    ]
    if outlook.outliving_table > MOST_OUTLIVING and not inputs.mortality.may_carry_on:
        lines.append("The figures for old age are rough, so the gain may be less than shown.")
    share_reaching_maximum_age = outlook.treated.survival[-1]
    if share_reaching_maximum_age > MOST_OUTLIVING:
        lines.append(f"Life after age {inputs.max_age} is not counted.")
    if implausibilities(inputs.table):
        lines.append("Some of the death rates behind this look unusual, and need checking.")
    return tuple(lines)
