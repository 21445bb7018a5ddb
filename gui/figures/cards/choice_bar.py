"""The lists on a card that choose which part of its numbers a figure shows."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from gui.base.widgets import Text, narrow_list, row, widen_popup

_WIDEST_LETTERS = 20


class ChoiceBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.lists: dict[str, QComboBox] = {}
        self._labels: dict[str, Text] = {}
        self._picked: dict[str, str] = {}
        self._row = row(None, gap=5)
        self._row.setContentsMargins(0, 2, 0, 2)
        self.setLayout(self._row)
        self.hide()

    def picked(self, choices: Mapping[str, Sequence[str]], usual: Sequence[int]) -> tuple[int, ...]:
        """The index in each list: of what the user picked, if it is still there."""
        return tuple(
            options.index(self._picked[label]) if self._picked.get(label) in options else default
            for (label, options), default in zip(choices.items(), usual, strict=True)
        )

    def follow(self, choices: Mapping[str, Sequence[str]], usual: Sequence[int]) -> None:
        for (label, options), chosen in zip(choices.items(), self.picked(choices, usual), strict=True):
            box = self.lists.get(label) or self._add(label)
            if [box.itemText(index) for index in range(box.count())] != list(options):
                box.clear()
                box.addItems(options)
                box.setMinimumContentsLength(min(max(map(len, options)) * 2 // 3 + 1, _WIDEST_LETTERS))
                widen_popup(box)
            box.setCurrentIndex(chosen)
        for label, box in self.lists.items():
            box.setVisible(label in choices)
            self._labels[label].setVisible(label in choices)
        self.setVisible(bool(choices))

    def _add(self, label: str) -> QComboBox:
        box = self.lists[label] = narrow_list()
        box.setAccessibleName(label)
        box.activated.connect(partial(self._pick, label))
        self._labels[label] = Text(label, colour="faint")
        for widget in (self._labels[label], box):
            self._row.insertWidget(self._row.count() - 1, widget)
        return box

    def _pick(self, label: str, index: int) -> None:
        self._picked[label] = self.lists[label].itemText(index)
        self.changed.emit()
