"""Adding, renaming and removing strategies and age bands, which changes several sets of rows at once."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from core.base.errors import InputError
from core.frame.specs import Choice, Number, Spec
from core.models.screening import edits
from core.models.screening.bands import BAND_COLUMNS, STRATEGY, Band, published_meanings, strategies_in, strategy_title
from core.models.screening.old_age import with_older_bands
from core.models.screening.parameters import own_cost_key
from core.mortality.table import OLDEST_AGE
from gui.form.question import Question
from gui.frame.rows_pane import RowsPane
from gui.library.shared_library import SharedLibrary


def add_commands(pane: RowsPane, library: SharedLibrary) -> None:
    commands: dict[str, Callable[[RowsPane], None]] = {
        "Add a &strategy…": _add_strategy,
        "Re&name a strategy…": _rename_strategy,
        "&Remove a strategy…": _remove_strategy,
        "Set a strategy's own screening c&ost…": _set_own_cost,
        "Add an age &band…": _add_band,
        "Add o&lder bands from a mortality table…": partial(add_older_bands, library=library),
        "&Change a band's ages…": _change_band,
        "Re&move an age band…": _remove_band,
    }
    hint = "Add, rename or remove strategies and age bands, in every table at once"
    pane.add_menu("Strategies and bands", hint, {text: partial(command, pane) for text, command in commands.items()})


def _ask(
    pane: RowsPane, title: str, words: str, asked: Mapping[str, tuple[Spec, Any]], edit: Callable[..., edits.RowSets]
) -> Question:
    def act(**values: Any) -> None:
        pane.change(title.lower(), edit({name: pane.rows(name) for name in pane.editors}, **values))

    return Question(pane, title, words, asked, act)


def _which_strategy(pane: RowsPane, label: str) -> tuple[Spec, str]:
    names, meanings = strategies_in(pane.rows("risk_groups")), published_meanings(pane.rows("risk_groups"))
    titles = {name: strategy_title(name) for name in names}
    options = {name: f"{title} ({meanings[title]})" if title in meanings else title for name, title in titles.items()}
    return Choice(label=label, help="One of the strategies.", options=options), names[-1]


def _add_strategy(pane: RowsPane) -> None:
    names = strategies_in(pane.rows("risk_groups"))
    name = next(str(number) for number in range(len(names) + 1, 99) if str(number) not in names)
    asked = {"name": (replace(STRATEGY, label="Name"), name), "like": _which_strategy(pane, "Start as a copy of")}
    words = "Then edit its people under Risk groups, and its three ratios under Parameters."
    before = {key: pane.rows(key) for key in ("risk_groups", "parameters")}

    def show_it() -> None:
        """Adding has brought one of its two sets of rows into view."""
        new = [index for index, row in enumerate(pane.rows(pane.name)) if row not in before[pane.name]]
        pane.editor.scrollToBottom()
        pane.editor.go_to((min(new, default=0), 0))

    _ask(pane, "Add a strategy", words, asked, edits.add_strategy).accepted.connect(show_it)


def _rename_strategy(pane: RowsPane) -> None:
    asked = {"strategy": _which_strategy(pane, "Strategy"), "name": (replace(STRATEGY, label="New name"), "")}
    _ask(pane, "Rename a strategy", "Its ratios follow it.", asked, edits.rename_strategy)


def _remove_strategy(pane: RowsPane) -> None:
    words = "Its risk groups and its ratios go. Undo brings them back."
    _ask(pane, "Remove a strategy", words, {"strategy": _which_strategy(pane, "Strategy")}, edits.remove_strategy)


def _set_own_cost(pane: RowsPane) -> None:
    costs = {row["parameter"]: row["value"] for row in pane.rows("parameters")}
    cost = Number(label="For one person", help="In the other costs' currency.", low=0, high=1e12, blank="common")
    asked = {"strategy": _which_strategy(pane, "Strategy"), "cost": (cost, None)}
    words = "It takes the place of the common cost of screening, and gets a row under Parameters and costs."
    fields = _ask(pane, "Set a screening cost", words, asked, edits.set_own_cost).fields

    def show_its_cost() -> None:
        fields["cost"].set_value(costs.get(own_cost_key(fields["strategy"].value())))

    fields["strategy"].edited.connect(show_its_cost)
    show_its_cost()


def add_older_bands(pane: RowsPane, library: SharedLibrary) -> None:
    names = library.names()
    spec = Choice(label="Table", help="The one that is most like these people.", options=names)
    words = (
        "The rates get five-year bands up to age 104, with this table's deaths. A mortality table has no CVD events, "
        "so the last band's rate of those carries on: edit it if you know better."
    )

    def add(row_sets: edits.RowSets, table: str) -> edits.RowSets:
        return {"rates": with_older_bands(row_sets["rates"], library.entries[table].table)}

    _ask(pane, "Add older bands", words, {"table": (spec, next(iter(names)))}, add)


def _bands(pane: RowsPane) -> dict[str, Band]:
    return {str(band): band for band in map(Band.of, pane.rows("population"))}


def _which_band(pane: RowsPane) -> tuple[Spec, str]:
    names = list(_bands(pane))
    spec = Choice(label="Band", help="One of the population's bands.", options={name: name for name in names})
    return spec, names[-1]


def _ages(first: int, last: int) -> dict[str, tuple[Spec, int]]:
    return {
        "age_from": (BAND_COLUMNS["age_from"], min(first, OLDEST_AGE)),
        "age_to": (BAND_COLUMNS["age_to"], min(last, OLDEST_AGE)),
    }


def _band(sex: str, age_from: int, age_to: int) -> Band:
    if age_to < age_from:
        raise InputError(f"the band cannot end before it begins, at {age_from}.", "age_to")
    return Band(sex, age_from, age_to)


def _add_band(pane: RowsPane) -> None:
    last = list(_bands(pane).values())[-1]
    asked = {"sex": (BAND_COLUMNS["sex"], last.sex), **_ages(last.age_to + 1, last.age_to + 5)}
    words = "It starts with no people, and with the nearest band's rates. Fill in all three tables afterwards."
    _ask(pane, "Add an age band", words, asked, lambda row_sets, **cells: edits.add_band(row_sets, _band(**cells)))


def _change_band(pane: RowsPane) -> None:
    bands = _bands(pane)

    def change(row_sets: edits.RowSets, band: str, age_from: int, age_to: int) -> edits.RowSets:
        return edits.change_band(row_sets, bands[band], _band(bands[band].sex, age_from, age_to))

    asked = {"band": _which_band(pane), **_ages(*list(bands.values())[-1][1:])}
    words = "They change in the rates, the population and the risk groups."
    fields = _ask(pane, "Change a band's ages", words, asked, change).fields

    def show_its_ages() -> None:
        for name in ("age_from", "age_to"):
            fields[name].set_value(getattr(bands[fields["band"].value()], name))

    fields["band"].edited.connect(show_its_ages)


def _remove_band(pane: RowsPane) -> None:
    words = "Its people go. Its rates stay if younger people will grow into them."
    bands = _bands(pane)
    _ask(
        pane,
        "Remove an age band",
        words,
        {"band": _which_band(pane)},
        lambda row_sets, band: edits.remove_band(row_sets, bands[band]),
    )
