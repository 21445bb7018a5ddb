"""The result in sentences for a clinician, and the caveats that go with it."""

from core.base.words import RoundedRange, count, duration, duration_range, rounded_range
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import MOST_OUTLIVING, table_caveats
from core.models.gain import first_release_wording
from core.models.gain.exact import Exact
from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook

_DEATHS_ONLY = "Only deaths count: heart attacks and strokes that people survive, and side effects, are left out."
_UNTESTED = "Who gains rests on an assumption that no trial can test."
_ASSUMPTIONS = {"chance": "If chance decides", "even": "If the gain is shared evenly"}

_ADULT_AGE = 18
_NEARLY_EVERYONE = 0.995
# Counting at least five keeps rounding from moving the chance by more than a tenth.
_FEWEST_COUNTED = 5
# A typed multiple as large as this may be a ten-year risk in per cent.
_QUERIED_RISK = 5


def answer(outlook: Outlook) -> Answer:
    """The headline with the mean gain, a line on who gains, and the small print."""
    inputs = outlook.inputs
    exact = outlook.exact
    people = _people(inputs)
    plausible_gain = gain_range(outlook)
    limits = f" (plausibly {plausible_gain})" if plausible_gain else ""
    small_print = " ".join([_DEATHS_ONLY, *first_release_wording.small_print(inputs)])
    if exact.mean_gain_if_any_days is None:
        return Answer(
            lead=f"{people} gain no life{limits}.",
            detail="With these inputs the treatment puts off no deaths.",
            small_print=small_print,
        )
    return Answer(
        lead=f"{people} gain {mean_gain(outlook)} of life on average{limits}.",
        detail=f"{_ASSUMPTIONS[inputs.assumption]}, {who_gains(exact.share_gaining)} "
        f"{duration(exact.mean_gain_if_any_days)} on average. The middle half of those gain {middle_half(exact)}.",
        small_print=f"{_UNTESTED} {small_print}",
    )


def _people(inputs: GainInputs) -> str:
    """The headline's subject: "Men aged 50 at this risk"."""
    if inputs.start_age >= _ADULT_AGE:
        noun = "Men" if inputs.sex == "male" else "Women"
    else:
        noun = "Boys" if inputs.sex == "male" else "Girls"
    people = f"{noun} aged {inputs.start_age} at this risk"
    when = timing(inputs)
    return f"{people}, treated {when}," if when else people


def timing(inputs: GainInputs, before_age: str = "") -> str:
    """When treatment is taken: "from 60 until 75". It is empty for treatment from now and for life."""
    treat_from, treat_until = inputs.treated_ages
    phrases = []
    if treat_from > inputs.start_age:
        phrases.append(f"from {before_age}{treat_from}")
    if treat_until < inputs.max_age:
        phrases.append(f"until {before_age}{treat_until}")
    return " ".join(phrases)


def middle_half(exact: Exact) -> str:
    """The interquartile range of the gain among those who gain: "3 to 12 years"."""
    return duration_range(exact.quantile_if_any(0.25), exact.quantile_if_any(0.75))


def gain_range(outlook: Outlook) -> str:
    """The mean gain's limits in words, or nothing if it has none."""
    if outlook.limits_days is None:
        return ""
    if finer := _finer_range(outlook):
        return f"{finer.low:g} to {count(finer.high, finer.unit)}"
    return range_in_words(*outlook.limits_days)


def mean_gain(outlook: Outlook) -> str:
    """The mean gain in words, with a decimal if it would otherwise read as one of its own limits."""
    if finer := _finer_range(outlook):
        return count(finer.mean, finer.unit)
    return duration(outlook.exact.mean_gain_days)


def _finer_range(outlook: Outlook) -> RoundedRange | None:
    """The mean and its limits, if the usual rounding would make the mean equal just one of them."""
    if outlook.limits_days is None:
        return None
    low_days, high_days = outlook.limits_days
    mean_days = outlook.exact.mean_gain_days
    if low_days <= 0 or len({duration(low_days), duration(mean_days), duration(high_days)}) != 2:
        return None
    return rounded_range(low_days, mean_days, high_days)


def range_in_words(low: float, high: float) -> str:
    """Two limits of a gain in days, as "3 to 6 months" or "a loss of 5 weeks to a gain of 5 months".

    They are rounded as the mean is, so that it never seems to lie outside them. Two zeros give nothing.
    """
    if low == high == 0:
        return ""
    low_words = duration(abs(low)) if low else "no gain"
    high_words = duration(abs(high)) if high else "no gain"
    if low < 0:
        if high == 0:
            return f"a loss of {low_words} to no gain"
        return f"a loss of {low_words} to a gain of {high_words}"
    if low_words == high_words:
        # "Less than a day" takes no "about".
        return high_words if high < 1 else f"about {high_words}"
    low_number, _, low_unit = low_words.partition(" ")
    is_same_unit = low >= 1 and low_unit.rstrip("s") in high_words
    if is_same_unit:
        return f"{low_number} to {high_words}"
    return f"{low_words} to {high_words}"


def multiple(inputs: GainInputs) -> str:
    """The risk multiple as used: "1.8×". One that comes from measurements is rounded."""
    if not inputs.is_measured:
        return f"{inputs.risk:g}×"
    figures = 2 if inputs.risk_used < 10 else 3
    return f"{inputs.risk_used:.{figures}g}×"


def cut(inputs: GainInputs) -> str:
    """The reduction as used, with any limits: "19% (15% to 24%)"."""
    reduction = cut_without_limits(inputs)
    if inputs.reduction_limits is None:
        return reduction
    low, high = inputs.reduction_limits
    limits = f"{_per_cent(low, inputs)} to {_per_cent(high, inputs)}"
    if low < 0:
        return f"{reduction} ({limits}; below 0 means harm)"
    return f"{reduction} ({limits})"


def cut_without_limits(inputs: GainInputs) -> str:
    """The reduction as used: "19%"."""
    return _per_cent(inputs.reduction_used, inputs)


def _per_cent(reduction: float, inputs: GainInputs) -> str:
    """A typed reduction keeps its decimals. Named treatments' is whole, unless it is close to none or to all."""
    is_whole = bool(inputs.treatment) and 0.01 <= abs(reduction) <= 0.99
    per_cent = round(100 * reduction, 0 if is_whole else 4)
    return f"{per_cent:g}%".replace("-", "−")


def who_gains(share: float) -> str:
    """How many gain, in words that their gain will follow: "93 in 100 gain nothing and 7 gain"."""
    if share > _NEARLY_EVERYONE:
        return "nearly everyone gains something:"
    for people in (100, 1_000, 10_000, 100_000):
        if share * people >= _FEWEST_COUNTED:
            gaining = round(share * people)
            not_gaining = people - gaining
            verb = "gains" if not_gaining == 1 else "gain"
            return f"{not_gaining:,} in {people:,} {verb} nothing and {gaining} gain"
    return "nearly everyone gains nothing, and fewer than 5 in 100,000 gain"


def caveats(outlook: Outlook) -> tuple[Caveat, ...]:
    """What the clinician must be told about the table and the inputs."""
    inputs = outlook.inputs
    found = table_caveats(inputs.table, inputs.sex, outlook.outliving_table, by_cause=True)

    share_reaching_maximum_age = outlook.treated.survival[-1]
    if share_reaching_maximum_age > MOST_OUTLIVING:
        text = (
            f"Life after the maximum age of {inputs.max_age} is not counted. "
            f"{share_reaching_maximum_age:.0%} of these people reach it."
        )
        found.append(Caveat(text, gravity=Gravity.GRAVE))

    years_to_maximum_age = inputs.max_age - inputs.start_age
    if years_to_maximum_age < inputs.period:
        text = f"The patient's period ends at the maximum age, after {count(years_to_maximum_age, 'year')}."
        found.append(Caveat(text, gravity=Gravity.MINOR))

    if inputs.risk_used >= _QUERIED_RISK and not inputs.is_measured:
        text = (
            f"This is {inputs.risk:g} times the average risk, not {inputs.risk:g}%. A ten-year score such as QRISK3 "
            "goes in the Consultation tab."
        )
        found.append(Caveat(text, remedy="consultation", gravity=Gravity.GRAVE))

    return (*found, *first_release_wording.caveats(inputs))
