"""The import hook that serves old names. An old name gives the very object that has the new one."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

from core.old_names.aliases import add_aliases
from core.old_names.members import RENAMED
from core.old_names.modules import new_name


def keep_old_names() -> None:
    """Install the hook. It must come first, or Python would load a moved package's files a second time."""
    sys.meta_path.insert(0, _Finder())


# These classes do not derive from importlib.abc, because importing that would slow the start.
class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package != "core":
            return None
        if new_name(module) != module:
            return ModuleSpec(name, _MovedModuleLoader())  # type: ignore[arg-type]
        if module not in RENAMED:
            return None
        spec = PathFinder.find_spec(name, path)
        # The standalone program has a loader of its own, and runs no scripts.
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _AliasingLoader(spec.loader.name, spec.loader.path)
        return spec


class _MovedModuleLoader:
    """Answers an import of a module's old name with the module itself."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        old = placeholder.__name__
        new = "core." + new_name(old.removeprefix("core."))
        try:
            sys.modules[old] = import_module(new)
        except ModuleNotFoundError as error:
            if error.name == new:  # `from package import name` expects to hear the name that it asked for.
                raise ModuleNotFoundError(f"No module named {old!r}", name=old) from None
            raise


class _AliasingLoader(SourceFileLoader):
    """Loads a module as usual, then adds the old names of its members."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        add_aliases(module, RENAMED[module.__name__.removeprefix("core.")])
