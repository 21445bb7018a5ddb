"""Gives a module, its classes and its functions their old names. `members/__init__.py` describes the entries."""

from collections.abc import Callable, Mapping
from functools import wraps
from importlib import import_module
from types import FunctionType, ModuleType
from typing import Any


def add_aliases(module: ModuleType, renamed: Mapping[str, str]) -> None:
    # Keywords come first, so that a function's old name leads to the function that accepts them.
    for old, new in renamed.items():
        if old.endswith(")"):
            path, _, keyword = old.removesuffix(")").partition("(")
            _alias_keyword(module, path, keyword, new)
    elsewhere = {}
    for old, new in renamed.items():
        if old.endswith(")"):
            continue
        if "." in old:
            class_name, _, attribute = old.partition(".")
            _alias_attribute(getattr(module, class_name), attribute, new)
        elif ":" in new:
            elsewhere[old] = new
        else:
            setattr(module, old, getattr(module, new))
    if elsewhere:
        _forward_on_first_use(module, elsewhere)


def _forward_on_first_use(module: ModuleType, elsewhere: Mapping[str, str]) -> None:
    """Importing the new homes at once could run in a circle, and would slow the start."""

    def find(name: str) -> Any:
        if name not in elsewhere:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        home, _, new = elsewhere[name].partition(":")
        return getattr(import_module(f"core.{home}"), new)

    vars(module)["__getattr__"] = find


class _Attribute:
    """Reads and writes another attribute of the same object or class."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type) -> Any:
        return getattr(owner if instance is None else instance, self._name)

    def __set__(self, instance: object, value: object) -> None:
        setattr(instance, self._name, value)


def _alias_attribute(owner: type, old: str, new: str) -> None:
    setattr(owner, old, _Attribute(new))
    is_field = new in getattr(owner, "__dataclass_fields__", ()) or new in getattr(owner, "_fields", ())
    if is_field:
        _alias_method_keyword(owner, _constructor_of(owner), old, new)


def _alias_keyword(module: ModuleType, path: str, old: str, new: str) -> None:
    name, _, method = path.partition(".")
    member = getattr(module, name)
    if isinstance(member, type):
        _alias_method_keyword(member, method or _constructor_of(member), old, new)
    else:
        setattr(module, name, _accepting(member, old, new))


def _constructor_of(owner: type) -> str:
    return "__new__" if issubclass(owner, tuple) else "__init__"


def _alias_method_keyword(owner: type, name: str, old: str, new: str) -> None:
    method = vars(owner)[name]
    if isinstance(method, FunctionType):
        setattr(owner, name, _accepting(method, old, new))
    else:  # A class method or a static method.
        setattr(owner, name, type(method)(_accepting(method.__func__, old, new)))


def _accepting(function: Callable[..., Any], old: str, new: str) -> Callable[..., Any]:
    """The function, which now takes the keyword `old` for `new`. Its `old_keywords` lists all such pairs."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        if old in keywords:
            keywords[new] = keywords.pop(old)
        return function(*arguments, **keywords)

    vars(call)["old_keywords"] = {**getattr(function, "old_keywords", {}), old: new}
    return call
