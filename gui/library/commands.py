"""The commands on a whole table that need a question answered first."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from core.base.errors import InputError, UserError
from core.base.number_text import quote
from core.frame.specs import Choice, Number, Words
from core.mortality import edits
from core.mortality.bundled import country_table
from core.mortality.cardiovascular import split_by_share
from core.mortality.table import OLDEST_AGE, SEXES, MortalityTable, Sex
from gui.base import dialogs
from gui.form.question import Question
from gui.library.country_dialog import CountryDialog
from gui.library.shared_library import SharedLibrary

_NAME = Words(label="Name", help="The table's name in the library.")
_SOURCE = Words(label="Source", help="Where the figures come from.", longest=5000, optional=True)
_NOTE = Words(label="Note", help="Anything a reader should know.", longest=20_000, optional=True)
_SEXES = Choice(
    label="Sexes",
    help="Whether men and women have rows of their own.",
    options={"apart": "Men and women apart", "together": "Both sexes together"},
)
_COLUMNS = Choice(
    label="Deaths",
    help="Lifespan gain needs them apart.",
    options={"split": "Cardiovascular and other", "all": "All causes together"},
)
_GROWTH = Choice(
    label="Risk grows",
    help="The yearly factor on each hazard: the usual one, or a Gompertz slope fitted to the last 30 ages.",
    options={"usual": f"{edits.USUAL_GROWTH} times a year", "fitted": "As over the table's oldest ages"},
)
# These two are offered among the keys of the library's tables.
_FROM_FILE = "a file"
_FROM_COUNTRY = "a country"


def _age(label: str, low: int = 0) -> Number:
    return Number(label=label, help=f"{label}, in whole years.", unit="years", low=low, high=OLDEST_AGE, whole=True)


def _check_ages(first: int, last: int) -> None:
    if last < first:
        raise InputError(f"the last age cannot be below the first ({first}).", "last")


def _check_name(library: SharedLibrary, name: str, key: str = "") -> None:
    if library.store.free_name(name, key) != name:
        raise InputError(f"there is already a table called {quote(name)}.", "name")


def new_table(parent: QWidget, library: SharedLibrary) -> None:
    """Ask for a blank table's name, sexes, columns and ages, then add it and open it."""

    def create(name: str, sexes: str, columns: str, first: int, last: int) -> None:
        _check_name(library, name)
        _check_ages(first, last)
        rows = edits.blank(first, last, is_split=columns == "split")
        table_sexes: list[Sex] = ["male", "female"] if sexes == "apart" else ["both"]
        table = MortalityTable(name=name, sexes=dict.fromkeys(table_sexes, rows))
        library.open_wanted.emit(library.add(table))

    asked = {
        "name": (_NAME, library.store.free_name("New table")),
        "sexes": (_SEXES, "apart"),
        "columns": (_COLUMNS, "split"),
        "first": (_age("First age"), 0),
        "last": (_age("Last age"), 100),
    }
    explanation = "It starts blank. Type or paste single ages, or a report's age bands."
    Question(parent, "Create a table", explanation, asked, create)


def rename(parent: QWidget, library: SharedLibrary, key: str) -> None:
    """Ask for a table's name, source and note."""
    table = library.entries[key].table

    def change(name: str, source: str, note: str) -> None:
        _check_name(library, name, key)
        library.edit(key, "rename", table.model_copy(update={"name": name, "source": source, "note": note}))

    asked = {"name": (_NAME, table.name), "source": (_SOURCE, table.source), "note": (_NOTE, table.note)}
    explanation = "The name appears in the caption of every exported figure."
    Question(parent, "Save name and details", explanation, asked, change)


def restore_deleted(parent: QWidget, library: SharedLibrary) -> None:
    """Ask which deleted table to bring back, then open it."""
    try:
        deleted = library.store.deleted()
    except UserError as error:
        dialogs.warn(parent, str(error))
        return
    if not deleted:
        dialogs.tell(parent, "No tables have been deleted.")
        return

    def restore(which: str) -> None:
        key = library.restore(deleted[int(which)])
        library.open_wanted.emit(key)

    names = {str(index): item.entry.table.name for index, item in enumerate(deleted)}
    asked = {"which": (Choice(label="Table", help="The table to bring back.", options=names), "0")}
    explanation = "Deleted tables are kept. The most recent is first."
    Question(parent, "Restore a deleted table", explanation, asked, restore)


def change_ages(parent: QWidget, library: SharedLibrary, key: str, sex: Sex) -> None:
    """Ask for the first and last age of one sex's rows."""
    table = library.entries[key].table
    rows = table.sexes[sex]

    def change(first: int, last: int) -> None:
        _check_ages(first, last)
        new_rows = edits.with_ages(rows, first, last)
        library.edit(key, "change of ages", edits.with_rows(table, sex, new_rows))

    asked = {"first": (_age("First age"), rows.first_age), "last": (_age("Last age"), rows.last_age)}
    explanation = f"Add or remove ages for {SEXES[sex].lower()}. A new age starts as a copy of the nearest row."
    Question(parent, "Change the ages", explanation, asked, change)


def extend(parent: QWidget, library: SharedLibrary, key: str) -> None:
    """Ask to what age a table should be extended, and how fast its risks should grow."""
    table = library.entries[key].table
    last_age = min(rows.last_age for rows in table.sexes.values())
    if last_age == OLDEST_AGE:
        dialogs.tell(parent, f"This table already reaches {OLDEST_AGE}, the oldest age that a table can have.")
        return

    def change(last: int, growth: str) -> None:
        library.edit(key, "extend", edits.extended_table(table, last, fitted=growth == "fitted"))

    suggested_age = min(max(120, last_age + 10), OLDEST_AGE)
    asked = {"last": (_age("Extend to age", last_age + 1), suggested_age), "growth": (_GROWTH, "usual")}
    explanation = f"{quote(table.title)} ends at age {last_age}, and its last row carries on. Real risks keep rising."
    if any(rows.ends_open for rows in table.sexes.values()):
        explanation += " The open group keeps its life expectancy."
    Question(parent, "Extend to older ages", explanation, asked, change)


def add_cardiovascular(parent: QWidget, library: SharedLibrary, key: str) -> None:
    """Ask where a table's cardiovascular share of deaths should come from: another table, a country or a file."""
    table = library.entries[key].table

    def keep(split: MortalityTable) -> None:
        # The original takes the same shares, so that only the user's own changes stay marked.
        original = library.entries[key].original
        is_unedited = original.sexes == table.sexes
        split_original = split if is_unedited else split_by_share(original, split, lambda _: None)
        library.edit(key, "add cardiovascular column", split, split_original)

    def borrow_shares(source: MortalityTable) -> None:
        notes: dict[str, None] = {}
        split = split_by_share(table, source, notes.setdefault)
        note = " ".join([split.note, *notes]).strip()
        keep(split.model_copy(update={"note": note}))

    def add(source: str) -> None:
        if source == _FROM_COUNTRY:
            CountryDialog(parent, lambda country: borrow_shares(country_table(country.key)))
        elif source == _FROM_FILE:
            _import_cardiovascular_rates(parent, library, table, keep)
        else:
            borrow_shares(library.entries[source].table)

    sources = _cardiovascular_sources(library, key)
    choice = Choice(label="Take it from", help="Where the cardiovascular figures come from.", options=sources)
    if table.is_split:
        title = "Replace the cardiovascular column"
        suggested = _FROM_FILE
    else:
        title = "Add a cardiovascular column"
        suggested = next(iter(sources))
    explanation = (
        f"This divides the deaths in {quote(table.title)} into cardiovascular and other; their total stays the same. "
        "Borrowing assumes that the same share of deaths at each age is cardiovascular as in the other table."
    )
    Question(parent, title, explanation, {"source": (choice, suggested)}, add)


def _cardiovascular_sources(library: SharedLibrary, key: str) -> dict[str, str]:
    """The options to offer: every other finished table that is split by cause, then a country, then a file."""
    sources = {}
    for other_key, name in library.names().items():
        other = library.entries[other_key].table
        if other_key != key and other.is_split and other.is_finished:
            sources[other_key] = f"The shares in {name}"
    sources[_FROM_COUNTRY] = "The shares in a country's table…"
    sources[_FROM_FILE] = "A file of cardiovascular death rates…"
    return sources


def _import_cardiovascular_rates(
    parent: QWidget, library: SharedLibrary, table: MortalityTable, keep: Callable[[MortalityTable], None]
) -> None:
    path = dialogs.path_to_open(parent, "Choose a file of cardiovascular death rates", dialogs.SPREADSHEETS)
    if path:
        from gui.library.import_dialog import ImportDialog  # The reader is slow to import.

        ImportDialog.of_file(parent, library.pool, path, keep, cardiovascular_for=table)
