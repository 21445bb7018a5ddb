import os

import pytest

from gui.base.region import posix_territory, windows_territory
from gui.export import paper


@pytest.mark.parametrize(
    ("variables", "territory"),
    [
        ("LANG=en_US.UTF-8 LC_MONETARY=de_DE.UTF-8 LC_NUMERIC=de_DE.UTF-8", "DE"),
        ("LANG=en_US.UTF-8 LC_NUMERIC=de_AT@euro", "AT"),
        ("LANG=en_US.UTF-8 LC_MONETARY=en_GB.UTF-8", "GB"),
        ("LANG=de_DE.UTF-8 LC_MESSAGES=en_US.UTF-8 LANGUAGE=en_US", "DE"),
        ("LANG=de_DE.UTF-8 LC_NUMERIC=en_US.UTF-8 LC_TIME=en_DK.UTF-8", "DE"),
        ("LANG=es_ES.UTF-8 LC_MONETARY=en_US.UTF-8", "US"),
        ("LANG=de_DE.UTF-8 LC_MONETARY=de_DE.UTF-8 LC_ALL=fr_CH.UTF-8", "CH"),
        ("LANG=pl_PL.UTF-8 LC_MONETARY=C LC_NUMERIC=POSIX LC_TIME=nonsense", "PL"),
        ("LANG=C.UTF-8", ""),
    ],
)
def test_linux_goes_by_the_formats_and_not_the_menus(monkeypatch, variables, territory):
    monkeypatch.setattr(os, "environ", dict(variable.split("=") for variable in variables.split()))
    assert posix_territory() == territory


@pytest.mark.parametrize(
    ("home", "formats", "menus", "territory"),
    [
        ("US", "DE", "US", "DE"),
        ("GB", "DE", "GB", "DE"),
        ("DE", "US", "US", "DE"),
        ("AT", "DE", "DE", "AT"),
        ("US", "GB", "GB", "GB"),
        ("029", "JM", "US", "JM"),
        ("", "US", "US", "US"),
    ],
)
def test_windows_goes_by_the_setting_that_was_chosen(home, formats, menus, territory):
    assert windows_territory(home, formats, menus) == territory


@pytest.mark.parametrize(
    ("variables", "territory", "name"), [({}, "DE", "A4"), ({}, "US", "Letter"), ({"LC_PAPER": "en_GB"}, "US", "A4")]
)
def test_the_paper_follows_the_region_unless_it_has_its_own_setting(monkeypatch, variables, territory, name):
    monkeypatch.setattr(os, "environ", variables)
    monkeypatch.setattr(paper, "local_territory", lambda: territory)
    assert paper.page_size().key() == name
