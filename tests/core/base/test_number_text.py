import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base.errors import UserError
from core.base.number_text import format_number, parse_number


@pytest.mark.parametrize(
    ("text", "options", "value"),
    [
        ("0,125", {}, 0.125),
        ("0.125", {}, 0.125),
        (" 1,5 ", {}, 1.5),
        ("1.250", {}, 1.25),
        (".5", {}, 0.5),
        ("9.3e-05", {}, 9.3e-05),
        ("6,08E-05", {}, 6.08e-05),
        ("−3", {}, -3),
        ("1,234.5", {}, 1234.5),
        ("1.234,5", {}, 1234.5),
        ("100\u202f000", {}, 100_000),
        ("1'234", {}, 1234),
        ("10,000", {"whole": True}, 10_000),
        ("1,250", {"mark": ","}, 1.25),
        ("1,250", {"mark": "."}, 1250),
        ("1.250", {"mark": ","}, 1250),
        ("0.7", {"shift": 2}, 0.007),
    ],
)
def test_reads(text, options, value):
    assert parse_number(text, **options) == value


@pytest.mark.parametrize("text", ["", "nan", "inf", "1_0", "1e999", "0x10", "1 2", "1,2,3", "1.2.3", "٣", "-", "5%"])
def test_refuses_what_is_not_a_number(text):
    with pytest.raises(UserError):
        parse_number(text)


@pytest.mark.parametrize(("text", "whole"), [("1,250", False), ("1.250", True)])
def test_asks_about_what_could_be_two_numbers(text, whole):
    with pytest.raises(UserError, match=r"could mean 1\.25 or 1250"):
        parse_number(text, whole=whole)


@settings(max_examples=500)
@given(st.text() | st.text("0123456789.,eE+- '"))
def test_any_text_gives_a_finite_number_or_a_clear_error(text):
    try:
        assert math.isfinite(parse_number(text))
    except UserError as error:
        assert "number" in str(error) or '"' in str(error)


@settings(max_examples=500)
@given(st.floats(allow_nan=False, allow_infinity=False), st.sampled_from([0, 2, 3, 5]))
def test_showing_and_reading_back_loses_nothing(value, shift):
    text = format_number(value, shift=shift)
    assert parse_number(text, shift=shift) == value
    assert parse_number(text.replace(".", ","), mark=",", shift=shift) == value
