"""Text that can be said again in another language."""

import copy

from core.base.phrases import Counted, Language, all_of, length_of_time, message, with_a_capital


class Shouting(Language):
    def sentence(self, english):
        return english.replace("more", "MORE")

    def time(self, amount, unit):
        return f"{amount:g} {unit.upper()}"


def test_a_phrase_is_english_text_and_its_parts_follow_the_language():
    gain = message("{time} more with {names}").format(time=length_of_time(213), names=all_of([message("more"), "more"]))
    assert gain == "7 months more with more and more"
    assert Shouting().say(gain) == "7 MONTH MORE with MORE and more"


def test_what_a_user_typed_is_never_read_as_a_place():
    assert with_a_capital(message("take {name}").format(name="{0} {x.y}")) == "Take {0} {x.y}"


def test_a_count_chooses_the_form():
    tablets = Counted("{count} tablet", "{count} tablets")
    assert [tablets.format(count) for count in (1, 1000)] == ["1 tablet", "1,000 tablets"]


def test_a_phrase_can_be_copied():
    assert copy.deepcopy(message("more")) == "more"
