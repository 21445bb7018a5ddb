"""The result in sentences, and the caveats that go with it."""

from core.gain.exact import Exact
from core.gain.inputs import GainInputs
from core.gain.lives import Life
from core.gain.tables import GRID_SIDE
from core.results import Answer, Caveat
from core.tables.caveats import MOST_OUTLIVING, table_caveats
from core.words import DAYS_A_YEAR, duration, duration_range

_DEATHS_ONLY = "Only deaths count: heart attacks and strokes that people survive, and side effects, are left out."
_ASSUMPTIONS = {
    "chance": "If chance decides who gains (an assumption that no trial can test)",
    "even": "If the gain is shared evenly (an assumption that no trial can test)",
}


def answer(inputs: GainInputs, exact: Exact) -> Answer:
    adults, children = ("Men", "Boys") if inputs.sex == "male" else ("Women", "Girls")
    people = f"{adults if inputs.start_age >= 18 else children} aged {inputs.start_age} at this risk"
    first, last = inputs.treated_ages
    if limits := f" from {first}" * (first > inputs.start_age) + f" until {last}" * (last < inputs.max_age):
        people += f", treated{limits},"
    if exact.mean_gain_if_any_days is None:
        return Answer(f"{people} gain no life.", "With these inputs the treatment puts off no deaths.", _DEATHS_ONLY)
    middle_half = duration_range(exact.quantile_if_any(0.25), exact.quantile_if_any(0.75))
    return Answer(
        f"{people} gain {duration(exact.mean_gain_days)} of life on average.",
        f"{_ASSUMPTIONS[inputs.assumption]}, {_who_gains(exact.share_gaining)} "
        f"{duration(exact.mean_gain_if_any_days)} on average. The middle half of those gain {middle_half}.",
        _DEATHS_ONLY,
    )


def _who_gains(share: float) -> str:
    if share > 0.995:
        return "nearly everyone gains something:"
    # Counting at least five keeps rounding from moving the chance by more than a tenth.
    people = next((people for people in (100, 1_000, 10_000, 100_000) if share * people >= 5), None)
    if people is None:
        return "nearly everyone gains nothing, and fewer than 5 in 100,000 gain"
    gain = round(share * people)
    return f"{people - gain:,} in {people:,} gain{'s' * (people - gain == 1)} nothing and {gain} gain"


def caveats(inputs: GainInputs, treated: Life) -> tuple[Caveat, ...]:
    past_table = DAYS_A_YEAR * (inputs.mortality.last_age + 1)
    found = table_caveats(
        inputs.table, inputs.sex, treated.reaches[past_table] if past_table < len(treated.risk) else 0
    )
    if treated.reaches[-1] > MOST_OUTLIVING:
        text = (
            f"{treated.reaches[-1]:.0%} of these people reach the maximum age of {inputs.max_age}. "
            "Life gained after it is not counted."
        )
        found.append(Caveat(text))
    if inputs.patients < GRID_SIDE**2:
        found.append(Caveat("With fewer than 1,024 people simulated, the grid shows some more than once."))
    return tuple(found)
