"""The studies that the window can open again: the recent ones, and the one that was open last."""

from pathlib import Path

from gui.base.settings import settings

_MOST_RECENT_STUDIES = 8
_RECENT = "recent_studies"
_LAST = "last_study"


class RememberedStudies:
    """The paths of studies. That of a patient's study is never stored, since a file is often named after them."""

    def __init__(self) -> None:
        self._of_this_launch: list[Path] = []
        """Every study that this window has opened or saved, with the newest first."""

    def recent(self) -> list[Path]:
        """Return the studies that were last opened or saved, with the newest first."""
        without_repeats = list(dict.fromkeys([*self._of_this_launch, *_stored_recent()]))
        return without_repeats[:_MOST_RECENT_STUDIES]

    def last(self) -> Path | None:
        """Return the study to offer at a launch. The file is not looked at, since its drive may be slow or down."""
        stored = settings().value(_LAST, "")
        return Path(stored) if stored and isinstance(stored, str) else None

    def add(self, path: Path, *, holds_patient: bool) -> None:
        """Note that this study has been opened or saved."""
        self._of_this_launch.insert(0, path)
        to_store = [stored for stored in _stored_recent() if stored != path]
        if holds_patient:
            self.forget_last()
        else:
            to_store.insert(0, path)
            settings().setValue(_LAST, str(path))
        settings().setValue(_RECENT, [str(stored) for stored in to_store[:_MOST_RECENT_STUDIES]])

    def forget_last(self) -> None:
        """Offer no study at the next launch."""
        settings().remove(_LAST)


def _stored_recent() -> list[Path]:
    stored = settings().value(_RECENT, [])
    if not isinstance(stored, list):  # Qt may read a list of one back as the item itself.
        stored = [stored]
    return [Path(text) for text in stored if isinstance(text, str)]
