"""The lifespan gain, for the patient view and the handout."""

from functools import partial

from core.base.words import count, listed
from core.frame.story import DEATH, Story, crowd
from core.models.gain import record, wording
from core.models.gain.outlook import Outlook
from core.models.gain.patient_words import patient_words

_USUAL_LONGEST_YEARS = 40


def story(outlook: Outlook, years: int | None = None) -> Story:
    inputs, period, said = outlook.inputs, outlook.period(years), patient_words(outlook, years)
    names = listed([row["name"] for row in inputs.treatment])
    # A typed cut belongs to no named treatment, and must not read as a promise about a real one.
    cut = wording.cut(inputs).split()[0]
    example = f"An example treatment that cuts deaths from heart disease and stroke by {cut}"
    return Story(
        options=f"{names or example} {wording.timing(inputs, 'age ')}".strip(),
        title=f"100 people like you, over the next {count(period.years, 'year').removeprefix('1 ')}",
        crowd=crowd(period.untreated.cardiovascular_deaths, period.treated.cardiovascular_deaths, DEATH),
        gain=said.gain if names else said.gain.replace("Treatment adds", "It would add"),
        gain_details=tuple(filter(None, [said.gain_range, " ".join(said.sharing)])),
        parts=(),
        harms={},
        limits=said.limits,
        about=record.input_lines(inputs),
        sources=tuple(record.sources(inputs)),
        years=period.years,
        most_years=min(max(_USUAL_LONGEST_YEARS, period.years), inputs.max_age - inputs.start_age),
        look_ahead=partial(story, outlook),
    )
