"""Scripts written for an earlier release keep their imports: an old name gives the very object that has the new one."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_NOW_IN = {
    "base": "about arrays errors robust_line words work",
    "storage": "cells csv_export files folders saved",
    "frame": "hazard_ratio inputs person results rows rows_file specs stored_rows",
    "models": "expectancy gain preferences projection screening",
    "studies": "recovery study",
}
_READING_NOW_IN = {
    "words": "ages labels vocabulary",
    "candidates": "age_columns blocks fields headers layout series",
    "conversion": "bands converting interpreting",
}
MOVED = {
    **{name: f"{folder}.{name}" for folder, names in _NOW_IN.items() for name in names.split()},
    **{f"models.{model}.tables": f"models.{model}.numbers" for model in _NOW_IN["models"].split()},
    **{
        f"mortality.reading.{name}": f"mortality.reading.{folder}.{name}"
        for folder, names in _READING_NOW_IN.items()
        for name in names.split()
    },
    "mortality.reading.choosing": "mortality.reading.choice",
    "cli.tables": "cli.mortality",
    "markov": "models.screening.markov",
    "models.projection.reach": "models.projection.trial.reach",
    "mortality.caveats": "frame.table_caveats",
    "numbers": "base.number_text",
    "tables": "mortality",
    "models.gain.flags:add_flags": "frame.story:add_handout_flag",
    "models.gain.patient_words:CHOICE": "frame.story:CHOICE",
    "models.gain.patient_words:GAIN_HEADING": "frame.story:GAIN_HEADING",
    "frame.rows:Table": "frame.rows:RowSet",
    "models.screening.bands:check_tables": "models.screening.bands:check_bands",
    "models.screening.edits:Tables": "models.screening.edits:RowSets",
    "frame.rows:bundled_rows": "storage.resources:bundled_rows",
}
"""Old and new names within `core`. A module is listed under its package's new name; a colon leads to its members."""


def new_name(old: str) -> str:
    name = ""
    for part in old.split("."):
        name = f"{name}.{part}" if name else part
        name = MOVED.get(name, name)
    return name


class _Finder:
    """Finds and loads old names. It must come first, or Python would load a moved package's files a second time."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        top, _, old = name.partition(".")
        if top != "core" or new_name(old) == old:
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # Deriving from importlib.abc would slow the start.

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        name, old = new_name(placeholder.__name__.removeprefix("core.")), placeholder.__name__
        try:
            module = import_module(f"core.{name}")
        except ModuleNotFoundError as error:
            if error.name == f"core.{name}":  # `from package import name` expects to hear the name that it asked for.
                raise ModuleNotFoundError(f"No module named {old!r}", name=old) from None
            raise
        for member, place in MOVED.items():
            if member.startswith(f"{name}:"):
                home, _, now = place.partition(":")
                setattr(module, member.partition(":")[2], getattr(import_module(f"core.{home}"), now))
        sys.modules[old] = module


def keep_old_names() -> None:
    sys.meta_path.insert(0, _Finder())
