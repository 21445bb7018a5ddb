"""Typing age bands for a table of the library, which keeps them for the next time."""

from PySide6.QtWidgets import QWidget

from core.base.errors import UserError
from core.mortality.band_drafts import Draft
from core.mortality.bundled import origin_of
from core.mortality.table import MortalityTable
from gui.library.shared_library import SharedLibrary
from gui.tabs.mortality.bands_dialog import BandsDialog


def open_bands(parent: QWidget, library: SharedLibrary, key: str) -> BandsDialog:
    """Open the dialog on the bands that were last typed for this table. They are stored as they change."""
    entry = library.entries[key]
    draft = Draft(is_original=_is_replaceable(entry.original))
    try:
        draft = library.band_drafts.get(key) or draft
    except UserError as error:
        library.said.emit(str(error))

    def store() -> None:
        try:
            library.band_drafts.put(key, draft)
        except UserError as error:
            library.said.emit(f"The age bands are kept only until you close the program. {error}")

    def keep(made: MortalityTable) -> None:
        library.edit(key, "age bands", made, dialog.new_original(made))

    dialog = BandsDialog(parent, entry.table, draft, keep, entry.original)
    dialog.drafted.connect(store)
    return dialog


def _is_replaceable(original: MortalityTable) -> bool:
    """True when nothing is lost by writing over this original: it began empty, or the library has it as bundled."""
    # The first release began a new table with zeros.
    has_only_zeros = not any(rows.risks().any() for rows in original.sexes.values())
    bundled = origin_of(original)
    is_bundled = bundled is not None and bundled.sexes == original.sexes
    return not original.is_finished or has_only_zeros or is_bundled
