"""Deaths over a period, as whole people."""

from core.models.gain.inputs import GainInputs
from core.models.gain.outlook import Outlook
from core.models.gain.period import Fates, Period


def outlook(**changes):
    return Outlook.of(GainInputs(**changes))


def test_the_default_mans_deaths_fall_from_10_to_7_in_1000():
    period = outlook().period()
    assert (period.denominator, [people.cardiovascular_deaths for people in period.people()]) == (1000, [10, 7])


def test_a_sliver_is_not_rounded_up_to_a_whole_person():
    period = Period(10, Fates(0.95049, 0.00951, 0.04), Fates(0.95054, 0.00946, 0.04))
    assert len(set(period.people())) == 1
