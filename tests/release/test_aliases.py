"""Each kind of entry in `core/old_names/members`, tried on a module made for the purpose."""

from dataclasses import FrozenInstanceError, dataclass, replace
from types import ModuleType
from typing import NamedTuple

import pytest

from core.base.words import count
from core.old_names.aliases import add_aliases


@pytest.fixture
def module():
    @dataclass(frozen=True)
    class Curve:
        survival: float

        def scaled(self, factor):
            return self.survival * factor

        @classmethod
        def of(cls, risk):
            return cls(1 - risk)

    class Pair(NamedTuple):
        gradient: float

    class Counter:
        def __init__(self, total):
            self.total = total

    def interval(middle, half_width):
        return middle - half_width, middle + half_width

    made = ModuleType("made")
    vars(made).update(Curve=Curve, Pair=Pair, Counter=Counter, interval=interval)
    renamed = {
        "span": "interval",
        "interval(reach)": "half_width",
        "interval(at)": "middle",
        "Line": "Curve",
        "Curve.reaches": "survival",
        "Curve.times": "scaled",
        "Curve.scaled(by)": "factor",
        "Curve.of(q)": "risk",
        "Pair.rise": "gradient",
        "Counter(sum)": "total",
        "Counter.sum": "total",
        "tally": "base.words:count",
    }
    add_aliases(made, renamed)
    return made


def test_a_function_takes_its_old_name_and_keywords(module):
    assert module.span is module.interval
    assert module.span(at=5, reach=2) == module.interval(5, half_width=2) == (3, 7)


def test_a_field_is_given_read_and_replaced_by_its_old_name(module):
    curve = module.Line(reaches=0.5)
    assert (curve.reaches, curve.survival) == (0.5, 0.5)
    assert replace(curve, reaches=0.25) == module.Curve(0.25)
    assert module.Pair(rise=3).rise == module.Pair(3).gradient == 3
    with pytest.raises(FrozenInstanceError):
        curve.reaches = 1


def test_methods_take_their_old_names_and_keywords(module):
    assert module.Curve.of(q=0.75).times(by=2) == 0.5


def test_an_attribute_is_written_by_its_old_name(module):
    counter = module.Counter(sum=1)
    counter.sum += 1
    assert counter.total == 2


def test_a_name_is_found_in_its_new_module(module):
    assert module.tally is count
    assert not hasattr(module, "nothing")
