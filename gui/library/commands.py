"""The commands on a whole table that need a question answered first."""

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
_FROM_FILE, _FROM_COUNTRY = "a file", "a country"


def _age(label: str, low: int = 0) -> Number:
    return Number(label=label, help=f"{label}, in whole years.", unit="years", low=low, high=OLDEST_AGE, whole=True)


def _check_ages(first: int, last: int) -> None:
    if last < first:
        raise InputError(f"the last age cannot be below the first ({first}).", "last")


def _check_name(library: SharedLibrary, name: str, key: str = "") -> None:
    if library.store.free_name(name, key) != name:
        raise InputError(f"there is already a table called {quote(name)}.", "name")


def new_table(parent: QWidget, library: SharedLibrary) -> None:
    def create(name: str, sexes: str, columns: str, first: int, last: int) -> None:
        _check_name(library, name)
        _check_ages(first, last)
        rows = edits.blank(first, last, is_split=columns == "split")
        whose: list[Sex] = ["male", "female"] if sexes == "apart" else ["both"]
        library.open_wanted.emit(library.add(MortalityTable(name=name, sexes=dict.fromkeys(whose, rows))))

    sexes = {"apart": "Men and women apart", "together": "Both sexes together"}
    columns = {"split": "Cardiovascular and other", "all": "All causes together"}
    asked = {
        "name": (_NAME, library.store.free_name("New table")),
        "sexes": (Choice(label="Sexes", help="Whether men and women have rows of their own.", options=sexes), "apart"),
        "columns": (Choice(label="Deaths", help="Lifespan gain needs them apart.", options=columns), "split"),
        "first": (_age("First age"), 0),
        "last": (_age("Last age"), 100),
    }
    Question(
        parent, "Create a table", "It starts blank. Type or paste single ages, or a report's age bands.", asked, create
    )


def rename(parent: QWidget, library: SharedLibrary, key: str) -> None:
    table = library.entries[key].table

    def change(name: str, source: str, note: str) -> None:
        _check_name(library, name, key)
        library.edit(key, "rename", table.model_copy(update={"name": name, "source": source, "note": note}))

    asked = {
        "name": (_NAME, table.name),
        "source": (
            Words(label="Source", help="Where the figures come from.", longest=5000, optional=True),
            table.source,
        ),
        "note": (Words(label="Note", help="Anything a reader should know.", longest=20_000, optional=True), table.note),
    }
    Question(
        parent, "Save name and details", "The name appears in the caption of every exported figure.", asked, change
    )


def restore_deleted(parent: QWidget, library: SharedLibrary) -> None:
    try:
        deleted = library.store.deleted()
    except UserError as error:
        dialogs.warn(parent, str(error))
        return
    if not deleted:
        dialogs.tell(parent, "No tables have been deleted.")
        return
    names = {str(index): item.entry.table.name for index, item in enumerate(deleted)}
    Question(
        parent,
        "Restore a deleted table",
        "Deleted tables are kept. The most recent is first.",
        {"which": (Choice(label="Table", help="The table to bring back.", options=names), "0")},
        lambda which: library.open_wanted.emit(library.restore(deleted[int(which)])),
    )


def change_ages(parent: QWidget, library: SharedLibrary, key: str, sex: Sex) -> None:
    table = library.entries[key].table
    rows = table.sexes[sex]

    def change(first: int, last: int) -> None:
        _check_ages(first, last)
        library.edit(key, "change of ages", edits.with_rows(table, sex, edits.with_ages(rows, first, last)))

    Question(
        parent,
        "Change the ages",
        f"Add or remove ages for {SEXES[sex].lower()}. A new age starts as a copy of the nearest row.",
        {"first": (_age("First age"), rows.first_age), "last": (_age("Last age"), rows.last_age)},
        change,
    )


def extend(parent: QWidget, library: SharedLibrary, key: str) -> None:
    table = library.entries[key].table
    ends = min(rows.last_age for rows in table.sexes.values())
    kept = " The open group keeps its life expectancy." * any(rows.ends_open for rows in table.sexes.values())
    if ends == OLDEST_AGE:
        dialogs.tell(parent, f"This table already reaches {OLDEST_AGE}, the oldest age that a table can have.")
        return
    growths = {"usual": f"{edits.USUAL_GROWTH} times a year", "fitted": "As over the table's oldest ages"}
    hint = "The yearly factor on each hazard: the usual one, or a Gompertz slope fitted to the last 30 ages."
    Question(
        parent,
        "Extend to older ages",
        f"{quote(table.title)} ends at age {ends}, and its last row carries on. Real risks keep rising.{kept}",
        {
            "last": (_age("Extend to age", ends + 1), min(max(120, ends + 10), OLDEST_AGE)),
            "growth": (Choice(label="Risk grows", help=hint, options=growths), "usual"),
        },
        lambda last, growth: library.edit(key, "extend", edits.extended_table(table, last, fitted=growth == "fitted")),
    )


def add_cardiovascular(parent: QWidget, library: SharedLibrary, key: str) -> None:
    table = library.entries[key].table

    def keep(split: MortalityTable) -> None:
        # The original takes the same shares, so that only the user's own changes stay marked.
        original = library.entries[key].original
        original = split if original.sexes == table.sexes else split_by_share(original, split, lambda _: None)
        library.edit(key, "add cardiovascular column", split, original)

    def borrow(source: MortalityTable) -> None:
        notes: dict[str, None] = {}
        split = split_by_share(table, source, notes.setdefault)
        keep(split.model_copy(update={"note": " ".join([split.note, *notes]).strip()}))

    def add(source: str) -> None:
        if source == _FROM_COUNTRY:
            CountryDialog(parent, lambda country: borrow(country_table(country.key)))
        elif source != _FROM_FILE:
            borrow(library.entries[source].table)
        elif path := dialogs.path_to_open(parent, "Choose a file of cardiovascular death rates", dialogs.SPREADSHEETS):
            from gui.library.import_dialog import ImportDialog  # The reader is slow to import.

            ImportDialog.of_file(parent, library.pool, path, keep, cardiovascular_for=table)

    sources = {
        other: f"The shares in {name}"
        for other, name in library.names().items()
        if other != key and (lender := library.entries[other].table).is_split and lender.is_finished
    }
    options = {
        **sources,
        _FROM_COUNTRY: "The shares in a country's table…",
        _FROM_FILE: "A file of cardiovascular death rates…",
    }
    Question(
        parent,
        "Replace the cardiovascular column" if table.is_split else "Add a cardiovascular column",
        f"This divides the deaths in {quote(table.title)} into cardiovascular and other; their total stays the same. "
        "Borrowing assumes that the same share of deaths at each age is cardiovascular as in the other table.",
        {
            "source": (
                Choice(label="Take it from", help="Where the cardiovascular figures come from.", options=options),
                _FROM_FILE if table.is_split else next(iter(options)),
            )
        },
        add,
    )
