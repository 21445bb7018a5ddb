"""The lists on a card that choose which part of its numbers a figure shows."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from gui.base.widgets import Text, narrow_list, row, widen_popup

_WIDEST_LETTERS = 20


class ChoiceBar(QWidget):
    """A row of labelled drop-down lists. It remembers each pick by its text, which outlasts a change of options."""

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
        """The index in each list of what the user picked, or the `usual` index if that is not among the options."""
        indices = []
        for (label, options), usual_index in zip(choices.items(), usual, strict=True):
            if self._picked.get(label) in options:
                indices.append(options.index(self._picked[label]))
            else:
                indices.append(usual_index)
        return tuple(indices)

    def follow(self, choices: Mapping[str, Sequence[str]], usual: Sequence[int]) -> None:
        """Show a list for each of these choices, and hide any others."""
        for (label, options), index in zip(choices.items(), self.picked(choices, usual), strict=True):
            box = self.lists.get(label) or self._add_list(label)
            _set_options(box, options)
            box.setCurrentIndex(index)
        for label, box in self.lists.items():
            box.setVisible(label in choices)
            self._labels[label].setVisible(label in choices)
        self.setVisible(bool(choices))

    def _add_list(self, label: str) -> QComboBox:
        box = narrow_list()
        self.lists[label] = box
        box.setAccessibleName(label)
        box.activated.connect(partial(self._pick, label))
        self._labels[label] = Text(label, colour="faint")
        for widget in (self._labels[label], box):
            self._row.insertWidget(self._row.count() - 1, widget)  # The last item is the spring.
        return box

    def _pick(self, label: str, index: int) -> None:
        self._picked[label] = self.lists[label].itemText(index)
        self.changed.emit()


def _set_options(box: QComboBox, options: Sequence[str]) -> None:
    present = [box.itemText(index) for index in range(box.count())]
    if present == list(options):
        return
    box.clear()
    box.addItems(options)
    longest = max(map(len, options))
    box.setMinimumContentsLength(min(longest * 2 // 3 + 1, _WIDEST_LETTERS))
    widen_popup(box)
