"""Undo, by keeping what the cells were before and after each change."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtGui import QUndoCommand

_State = TypeVar("_State")


class Change(QUndoCommand, Generic[_State]):
    """One step that can be undone. `become` is called with the state to go to."""

    def __init__(self, label: str, become: Callable[[_State], None], before: _State, after: _State) -> None:
        super().__init__(label)
        self._become = become
        self._before = before
        self._after = after

    def redo(self) -> None:
        self._become(self._after)

    def undo(self) -> None:
        self._become(self._before)
