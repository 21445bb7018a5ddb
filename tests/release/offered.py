"""What `core` offers to a script: its public names, their members, and the parameters of all that can be called.

From a checkout of a release, `python PATH/offered.py` prints that release's `names.json` afresh.
"""

import ast
import inspect
import json
import re
import sys
from importlib import import_module
from pathlib import Path


def defined_names(module):
    """The public names that a module defines itself, as opposed to those that it imports."""
    names = []
    for node in ast.parse(Path(module.__file__).read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            stored = (part for part in ast.walk(node) if isinstance(getattr(part, "ctx", None), ast.Store))
            names += [part.id for part in stored if isinstance(part, ast.Name) and hasattr(module, part.id)]
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def members(kind):
    """A class's public methods, properties and fields, with the attributes that its methods set."""
    names = set()
    for base in kind.__mro__:
        if base.__module__.startswith("core."):
            names |= {*vars(base), *inspect.get_annotations(base)}
            names |= set(re.findall(r"\bself\.(\w+)(?=[^=\n(]* = )", _source(base)))
    return sorted(name for name in names if not name.startswith(("_", "model_")))


def _source(kind):
    text = Path(sys.modules[kind.__module__].__file__).read_text("utf-8")
    found = re.search(rf"^class {kind.__name__}\b.*?(?=^[^\s)]|\Z)", text, re.MULTILINE | re.DOTALL)
    return found.group() if found else ""


def parameters(thing):
    """In order, with `*` before one that goes by keyword alone, and `=` after one that may be left out."""
    if not (inspect.isroutine(thing) or inspect.isclass(thing)) or not thing.__module__.startswith("core."):
        return None
    try:
        declared = inspect.signature(thing).parameters.values()
    except ValueError:  # An exception that has no constructor of its own.
        return None
    written = []
    for parameter in declared:
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            star = "*" if parameter.kind == parameter.KEYWORD_ONLY else ""
            equals = "" if parameter.default is parameter.empty else "="
            written.append(star + parameter.name + equals)
    return written


def _entry(path, thing):
    found = parameters(thing)
    return path if found is None else f"{path}({','.join(found)})"


def offered(module):
    for name in defined_names(module):
        thing = getattr(module, name)
        yield _entry(name, thing)
        if inspect.isclass(thing) and thing.__module__ == module.__name__:
            for member in members(thing):
                yield _entry(f"{name}.{member}", getattr(thing, member, None))


if __name__ == "__main__":
    sys.path.insert(0, "")
    paths = sorted(Path("core").rglob("*.py"))
    modules = [".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths]
    modules = [name for name in modules if not name.startswith("core.old_names")]
    print(json.dumps({name: " ".join(offered(import_module(name))) for name in modules}, indent=0))
