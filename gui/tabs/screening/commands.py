"""Adding, renaming and removing strategies and age bands, which changes several sets of rows at once."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from core.base.errors import InputError
from core.frame.specs import Choice, Number, Spec
from core.models.screening import edits
from core.models.screening.bands import BAND_COLUMNS, STRATEGY, Band, published_meanings, strategies_in, strategy_title
from core.models.screening.invitation import derive_strategy
from core.models.screening.old_age import with_older_bands
from core.models.screening.parameters import own_cost_key
from core.mortality.table import OLDEST_AGE
from gui.form.form import Form
from gui.form.question import Question
from gui.frame.rows_pane import RowsPane
from gui.library.shared_library import SharedLibrary

_COST = Number(label="For one person", help="In the other costs' currency.", low=0, high=1e12, blank="common")
_FIRST_AGE = Number(label="From age", help="The youngest invited.", low=0, high=OLDEST_AGE, whole=True, blank="any")
_LAST_AGE = replace(_FIRST_AGE, label="To age", help="The oldest invited.")
_UPTAKE = Number(label="Uptake", help="The share of those invited who come.", unit="%", low=0.001, high=1, shift=2)


def add_commands(pane: RowsPane, library: SharedLibrary, form: Form) -> None:
    """Give the pane its "Strategies and bands" menu."""
    commands: dict[str, Callable[[RowsPane], None]] = {
        "Add a &strategy…": partial(_add_strategy, form=form),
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
    """Open a question, and make its answers one step that can be undone.

    `asked` has each field's spec and first value. `edit` takes every set of rows, and the answers as keywords, and
    returns the sets that change.
    """

    def apply(**answers: Any) -> None:
        row_sets = {name: pane.rows(name) for name in pane.editors}
        pane.change(title.lower(), edit(row_sets, **answers))

    return Question(pane, title, words, asked, apply)


def _which_strategy(pane: RowsPane, label: str) -> tuple[Spec, str]:
    """Return a field that lists the strategies, and the last of them as its first value."""
    risk_groups = pane.rows("risk_groups")
    names = strategies_in(risk_groups)
    meanings = published_meanings(risk_groups)
    options = {}
    for name in names:
        title = strategy_title(name)
        options[name] = f"{title} ({meanings[title]})" if title in meanings else title
    return Choice(label=label, help="One of the strategies.", options=options), names[-1]


def _unused_strategy_name(pane: RowsPane) -> str:
    names = strategies_in(pane.rows("risk_groups"))
    number = len(names) + 1
    while str(number) in names:
        number += 1
    return str(number)


def _add_strategy(pane: RowsPane, form: Form) -> None:
    asked = {
        "name": (replace(STRATEGY, label="Name"), _unused_strategy_name(pane)),
        "like": _which_strategy(pane, "Made from"),
        "age_from": (_FIRST_AGE, None),
        "age_to": (_LAST_AGE, None),
        "uptake": (_UPTAKE, 1.0),
    }
    words = (
        "It screens this share of the other strategy's people, at these ages, and has the same ratios. "
        "A band that the ages cut is screened in proportion."
    )
    derive = partial(derive_strategy, holds_shares=form.values["groups_hold"] == "shares")
    before = {name: pane.rows(name) for name in ("risk_groups", "parameters")}

    def go_to_new_rows() -> None:
        # Adding the strategy has brought one of those two sets of rows into view.
        new_rows = [index for index, row in enumerate(pane.rows(pane.name)) if row not in before[pane.name]]
        pane.editor.scrollToBottom()
        pane.editor.go_to((min(new_rows, default=0), 0))

    question = _ask(pane, "Add a strategy", words, asked, derive)
    question.accepted.connect(go_to_new_rows)


def _rename_strategy(pane: RowsPane) -> None:
    asked = {"strategy": _which_strategy(pane, "Strategy"), "name": (replace(STRATEGY, label="New name"), "")}
    _ask(pane, "Rename a strategy", "Its ratios follow it.", asked, edits.rename_strategy)


def _remove_strategy(pane: RowsPane) -> None:
    words = "Its risk groups and its ratios go. Undo brings them back."
    _ask(pane, "Remove a strategy", words, {"strategy": _which_strategy(pane, "Strategy")}, edits.remove_strategy)


def _set_own_cost(pane: RowsPane) -> None:
    values = {row["parameter"]: row["value"] for row in pane.rows("parameters")}
    asked = {"strategy": _which_strategy(pane, "Strategy"), "cost": (_COST, None)}
    words = "It takes the place of the common cost of screening, and gets a row under Parameters and costs."
    fields = _ask(pane, "Set a screening cost", words, asked, edits.set_own_cost).fields

    def show_its_cost() -> None:
        parameter = own_cost_key(fields["strategy"].value())
        fields["cost"].set_value(values.get(parameter))

    fields["strategy"].edited.connect(show_its_cost)
    show_its_cost()


def add_older_bands(pane: RowsPane, library: SharedLibrary) -> None:
    """Ask for a mortality table, and carry the rates on to old age with its deaths."""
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
    """Return the population's bands, by the names under which they are shown."""
    return {str(band): band for band in map(Band.of, pane.rows("population"))}


def _which_band(pane: RowsPane) -> tuple[Spec, str]:
    """Return a field that lists the bands, and the last of them as its first value."""
    names = list(_bands(pane))
    spec = Choice(label="Band", help="One of the population's bands.", options={name: name for name in names})
    return spec, names[-1]


def _age_fields(age_from: int, age_to: int) -> dict[str, tuple[Spec, int]]:
    return {
        "age_from": (BAND_COLUMNS["age_from"], min(age_from, OLDEST_AGE)),
        "age_to": (BAND_COLUMNS["age_to"], min(age_to, OLDEST_AGE)),
    }


def _checked_band(sex: str, age_from: int, age_to: int) -> Band:
    if age_to < age_from:
        raise InputError(f"the band cannot end before it begins, at {age_from}.", "age_to")
    return Band(sex, age_from, age_to)


def _add_band(pane: RowsPane) -> None:
    def add(row_sets: edits.RowSets, sex: str, age_from: int, age_to: int) -> edits.RowSets:
        return edits.add_band(row_sets, _checked_band(sex, age_from, age_to))

    last = list(_bands(pane).values())[-1]
    asked = {"sex": (BAND_COLUMNS["sex"], last.sex), **_age_fields(last.age_to + 1, last.age_to + 5)}
    words = "It starts with no people, and with the nearest band's rates. Fill in all three tables afterwards."
    _ask(pane, "Add an age band", words, asked, add)


def _change_band(pane: RowsPane) -> None:
    bands = _bands(pane)

    def change(row_sets: edits.RowSets, band: str, age_from: int, age_to: int) -> edits.RowSets:
        old = bands[band]
        return edits.change_band(row_sets, old, _checked_band(old.sex, age_from, age_to))

    last = list(bands.values())[-1]
    asked = {"band": _which_band(pane), **_age_fields(last.age_from, last.age_to)}
    words = "They change in the rates, the population and the risk groups."
    fields = _ask(pane, "Change a band's ages", words, asked, change).fields

    def show_its_ages() -> None:
        band = bands[fields["band"].value()]
        fields["age_from"].set_value(band.age_from)
        fields["age_to"].set_value(band.age_to)

    fields["band"].edited.connect(show_its_ages)


def _remove_band(pane: RowsPane) -> None:
    bands = _bands(pane)

    def remove(row_sets: edits.RowSets, band: str) -> edits.RowSets:
        return edits.remove_band(row_sets, bands[band])

    words = "Its people go. Its rates stay if younger people will grow into them."
    _ask(pane, "Remove an age band", words, {"band": _which_band(pane)}, remove)
