"""The languages of a patient's pages. Each but English is a gettext catalogue in `resources/languages`."""

from functools import cache
from importlib.resources import files

from core.base.phrases import ENGLISH, Language


@cache
def language_codes() -> tuple[str, ...]:
    """English first, and then the code of each catalogue."""
    names = (entry.name for entry in files("resources").joinpath("languages").iterdir())
    return (ENGLISH.code, *sorted(name.removesuffix(".po") for name in names if name.endswith(".po")))


@cache
def language_called(code: str) -> Language:
    """The language with one of those codes."""
    if code == ENGLISH.code:
        return ENGLISH
    from core.frame.translation import Translation  # Only here, so that English never waits for Babel.

    with files("resources").joinpath("languages", f"{code}.po").open("rb") as catalogue:
        return Translation(code, catalogue)
