"""The catalogues, and what is said with them."""

import re
from dataclasses import fields
from datetime import date
from functools import cache
from io import BytesIO
from string import Formatter

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po
from hypothesis import given

from core.base.phrases import Language, Phrase, all_of, amount_of_time, date_in_words, message, number, percentage
from core.frame.crowd import EVENTS
from core.frame.languages import language_called, language_codes
from core.frame.translation import Translation
from core.models.consultation.story import story
from tests.conftest import ROOT
from tests.core.models.consultation.cases import OWN_TREATMENT, people_with_plans, plan

FOLDER = ROOT / "resources" / "languages"
TRANSLATED = language_codes()[1:]
NO_BREAK = "\N{NO-BREAK SPACE}"


def catalogue(name):
    with (FOLDER / name).open("rb") as stream:
        return read_po(stream, abort_invalid=True)


@cache
def messages_in_the_code():
    found = extract_from_dir(ROOT / "core", keywords={"message": None, "Counted": (1, 2)})
    return {english for _, _, english, _, _ in found}


def places(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_the_five_languages_are_there():
    assert {"en", "es", "fr", "de", "pt", "pl"} <= set(language_codes())


def test_the_template_has_every_message_in_the_code():
    assert {entry.id for entry in catalogue("messages.pot") if entry.id} == messages_in_the_code()


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_message_is_translated_with_the_same_places(code):
    read = catalogue(f"{code}.po")
    entries = [entry for entry in read if entry.id]
    assert {entry.id for entry in entries} == messages_in_the_code()
    for entry in entries:
        english = entry.id[1] if entry.pluralizable else entry.id
        forms = entry.string if entry.pluralizable else [entry.string]
        assert len(forms) == (read.num_plurals if entry.pluralizable else 1), english
        for form in forms:
            assert form, english
            assert places(form) == places(english), english
            # Units and abbreviations can be the same in both languages, but a sentence cannot.
            assert form != english or len(english.split()) < 3
        assert not entry.fuzzy, english


@pytest.mark.parametrize(
    ("code", "amount", "unit", "said"),
    [
        ("pl", 1, "year", "1 rok"),
        ("pl", 4.0, "year", "4 lata"),
        ("pl", 5, "year", "5 lat"),
        ("pl", 3.9, "year", "3,9 roku"),
        ("pl", 12, "month", "12 miesięcy"),
        ("pl", 22, "month", "22 miesiące"),
        ("fr", 1.5, "year", "1,5 an"),
        ("fr", 2.5, "year", "2,5 ans"),
        ("es", 1.5, "year", "1,5 años"),
        ("de", 1, "week", "1 Woche"),
        ("pt", 7, "month", "7 meses"),
    ],
)
def test_a_unit_takes_the_form_that_its_number_needs(code, amount, unit, said):
    assert language_called(code).say(amount_of_time(amount, unit)).replace(NO_BREAK, " ") == said


def test_polish_people_have_three_forms():
    said = [language_called("pl").say(EVENTS.spared.some.format(count)) for count in (1, 3, 12, 22)]
    assert [" ".join(text.split()[:2]) for text in said] == ["1 osoba", "3 osoby", "12 osób", "22 osoby"]


def test_numbers_dates_and_lists_follow_the_language():
    german = language_called("de")
    parts = (number(10_000), percentage(0.081, places=1), date_in_words(date(2030, 3, 5)), all_of(["A", "B", "C"]))
    assert [german.say(part) for part in parts] == ["10.000", f"8,1{NO_BREAK}%", "5. März 2030", "A, B und C"]


def test_the_clinics_own_names_stay_as_typed():
    told = story(plan(treatment=[OWN_TREATMENT | {"name": "a statin"}], ten_year_risk=0.1, score_name="Life"))
    spanish = language_called("es")
    assert spanish.say(told.options) == "A statin"
    assert spanish.say(told.about["Risk score"]).endswith("en diez años (Life)")


class Hiding(Language):
    """Says nothing but the places of each message, so that any word which is left came from the code."""

    def sentence(self, english):
        return "".join(f"{{{name}}}" for name in places(english))

    def sentence_for(self, count, one, many):
        return self.sentence(many)

    def time(self, amount, unit):
        return ""

    def listed(self, names):
        return "".join(names)


def texts_in(value):
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from texts_in(list(value.items()))
    elif isinstance(value, list | tuple):
        for part in value:
            yield from texts_in(part)


@given(people_with_plans())
def test_no_word_of_a_story_is_built_in_the_code(values):
    told = story(plan(**values))
    shown = [getattr(told, field.name) for field in fields(told) if field.name != "sources"]
    for text in filter(None, texts_in(shown)):
        assert isinstance(text, Phrase), text
        left = re.sub(r"SCORE2(-OP|-Diabetes| Asia-Pacific)?|PREVENT", "", Hiding().say(text))
        assert not re.search("[A-Za-z]", left), text
        for code in TRANSLATED:
            assert "{" not in language_called(code).say(text)


def test_a_new_language_needs_only_a_catalogue_and_falls_back_on_english():
    dutch = Translation("nl", BytesIO(b'msgid "Back"\nmsgstr "Terug"\n'))
    said = [dutch.say(text) for text in (message("Back"), message("Life"), amount_of_time(1.5, "year"))]
    assert (dutch.name, said) == ("Nederlands", ["Terug", "Life", "1,5 jaar"])
