"""The result in sentences, and the caveats that go with it."""

from core.base.number_text import quote
from core.base.words import count, duration, duration_range, listed
from core.frame.results import Answer, Caveat, Gravity
from core.frame.table_caveats import MOST_OUTLIVING, table_caveats
from core.models.gain.inputs import GainInputs
from core.models.gain.measurements import MEANT_FOR_AGES
from core.models.gain.outlook import Outlook

_ROUGH_GUIDE = "The risk is a rough guide, for people without cardiovascular disease or diabetes."
_DEATHS_ONLY = "Only deaths count: heart attacks and strokes that people survive, and side effects, are left out."
_ASSUMPTIONS = {"chance": "If chance decides", "even": "If the gain is shared evenly"}
_RARE_RISK = 5
_UNTESTED = "Who gains rests on an assumption that no trial can test."


def answer(outlook: Outlook) -> Answer:
    inputs, exact = outlook.inputs, outlook.exact
    adults, children = ("Men", "Boys") if inputs.sex == "male" else ("Women", "Girls")
    people = f"{adults if inputs.start_age >= 18 else children} aged {inputs.start_age} at this risk"
    if when := timing(inputs):
        people += f", treated {when},"
    limits = f" (plausibly {span})" if (span := gain_range(outlook)) else ""
    small_print = f"{_DEATHS_ONLY} {_ROUGH_GUIDE}" if inputs.is_measured else _DEATHS_ONLY
    if exact.mean_gain_if_any_days is None:
        return Answer(
            f"{people} gain no life{limits}.", "With these inputs the treatment puts off no deaths.", small_print
        )
    middle_half = duration_range(exact.quantile_if_any(0.25), exact.quantile_if_any(0.75))
    return Answer(
        f"{people} gain {duration(exact.mean_gain_days)} of life on average{limits}.",
        f"{_ASSUMPTIONS[inputs.assumption]}, {who_gains(exact.share_gaining)} "
        f"{duration(exact.mean_gain_if_any_days)} on average. The middle half of those gain {middle_half}.",
        f"{_UNTESTED} {small_print}",
    )


def timing(inputs: GainInputs, before_age: str = "") -> str:
    """When treatment is taken, unless that is from now and for life: "from 60 until 75"."""
    first, last = inputs.treated_ages
    starts, stops = first > inputs.start_age, last < inputs.max_age
    return " ".join([f"from {before_age}{first}"] * starts + [f"until {before_age}{last}"] * stops)


def gain_range(outlook: Outlook) -> str:
    """The mean gain's limits, rounded as the mean is so that it never seems to lie outside them."""
    return range_in_words(*outlook.limits_days or (0, 0))


def range_in_words(low: float, high: float) -> str:
    if low == high == 0:
        return ""
    first, last = (duration(abs(days)) if days else "no gain" for days in (low, high))
    if low < 0:
        return f"a loss of {first} to {f'a gain of {last}' if high else last}"
    if first == last:
        return last if high < 1 else f"about {last}"
    number, _, unit = first.partition(" ")
    return f"{number if low >= 1 and unit.rstrip('s') in last else first} to {last}"


def multiple(inputs: GainInputs) -> str:
    """The risk as used: "1.8×"."""
    return f"{inputs.risk_used:.{2 if inputs.risk_used < 10 else 3}g}×" if inputs.is_measured else f"{inputs.risk:g}×"


def cut(inputs: GainInputs) -> str:
    """The reduction as used, with any limits: "19% (15% to 24%)"."""

    def per_cent(share: float) -> str:
        return f"{round(100 * share, 0 if inputs.treatment and 0.01 <= abs(share) <= 0.99 else 4):g}%".replace("-", "−")

    limits = inputs.reduction_limits
    if limits is None:
        return per_cent(inputs.reduction_used)
    harm = "; below 0 means harm" * (limits[0] < 0)
    return f"{per_cent(inputs.reduction_used)} ({' to '.join(map(per_cent, limits))}{harm})"


def who_gains(share: float) -> str:
    if share > 0.995:
        return "nearly everyone gains something:"
    # Counting at least five keeps rounding from moving the chance by more than a tenth.
    people = next((people for people in (100, 1_000, 10_000, 100_000) if share * people >= 5), None)
    if people is None:
        return "nearly everyone gains nothing, and fewer than 5 in 100,000 gain"
    gain = round(share * people)
    return f"{people - gain:,} in {people:,} gain{'s' * (people - gain == 1)} nothing and {gain} gain"


def caveats(outlook: Outlook) -> tuple[Caveat, ...]:
    inputs, treated = outlook.inputs, outlook.treated
    found = table_caveats(inputs.table, inputs.sex, outlook.outliving_table, by_cause=True)
    if treated.survival[-1] > MOST_OUTLIVING:
        share = f"{treated.survival[-1]:.0%} of these people reach it"
        text = f"Life after the maximum age of {inputs.max_age} is not counted. {share}."
        found.append(Caveat(text, gravity=Gravity.GRAVE))
    if (years := inputs.max_age - inputs.start_age) < inputs.period:
        found.append(
            Caveat(
                f"The patient's period ends at the maximum age, after {count(years, 'year')}.", gravity=Gravity.MINOR
            )
        )
    if inputs.risk_used >= _RARE_RISK and not inputs.is_measured:
        text = (
            f"This is {inputs.risk:g} times the average risk, not {inputs.risk:g}%. A ten-year score such as QRISK3 "
            "goes in the Consultation tab."
        )
        found.append(Caveat(text, "consultation", Gravity.GRAVE))
    if is_outside_ages(inputs):
        found.append(Caveat("Risk from measurements is meant for ages {} to {}.".format(*MEANT_FOR_AGES)))
    if inputs.smoker == "yes":
        found.append(_smoking(inputs))
    if inputs.reduction_limits and (bare := [quote(row["name"]) for row in inputs.treatment if not row["low"]]):
        found.append(Caveat(f"The range is too narrow. No limits are known for {listed(bare)}."))
    return tuple(found)


def is_outside_ages(inputs: GainInputs) -> bool:
    return inputs.is_measured and not MEANT_FOR_AGES[0] <= inputs.start_age <= MEANT_FOR_AGES[1]


def _smoking(inputs: GainInputs) -> Caveat:
    stopping = "Stopping smoking is left out. Much of its benefit lies in other causes of death."
    if inputs.other_risk > 1:
        return Caveat(stopping)
    text = "This gain is overstated for a smoker. Raise the risk of other deaths: smokers die sooner of those too."
    return Caveat(f"{text} {stopping}", "other_risk", Gravity.GRAVE)
