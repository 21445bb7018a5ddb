"""The lists for what a person takes and what is proposed. Each item says in full what it means."""

from collections.abc import Sequence
from typing import Any

from core.base.words import count
from core.frame.specs import Number, Spec, Values
from core.models.consultation.statins import STATINS
from gui.base.widgets import fill_list, narrow_list
from gui.form.fields import Field
from gui.form.switch_field import SwitchField

_Items = Sequence[tuple[Any, str]]
_STOP = "stop"
_SAME_TABLETS = "Same BP tablets"
_ARROW_AND_PADDING_PX = 26


class PlanList(Field):
    """A drop-down list with no label of its own. Its items can follow the other inputs."""

    longest_item = "Rosuvastatin 20 mg"

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self._chosen: Any = None
        self._items: _Items = ()
        self.list = narrow_list()
        self._fit_width()
        self.list.activated.connect(self._activated)
        self._lay_out(self.list, self.list)

    def _fit_width(self) -> None:
        """It is never narrower than its longest item, since a dose that is cut short could be misread."""
        longest = self.fontMetrics().horizontalAdvance(self.longest_item)
        self.list.setMinimumWidth(longest + _ARROW_AND_PADDING_PX)

    def items(self, values: Values) -> _Items:
        """Each item's value and text."""
        raise NotImplementedError

    def follow(self, values: Values) -> None:
        items = self.items(values)
        if items != self._items:
            self._items = items
            fill_list(self.list, items)
        item_values = [value for value, _ in items]
        self.list.setCurrentIndex(item_values.index(self._shown(values)))

    def value(self) -> Any:
        return self._chosen

    def set_value(self, value: Any) -> None:
        self._chosen = value

    def _shown(self, values: Values) -> Any:
        return self._chosen

    def _take(self, item: Any) -> None:
        self._chosen = item

    def _activated(self, index: int) -> None:
        self._take(self._items[index][0])
        self.edited.emit()


class StatinTaken(PlanList):
    def items(self, values: Values) -> _Items:
        return [(None, "No statin"), *STATINS.items()]


class StatinProposed(PlanList):
    """One list sets two inputs: the dose that is proposed, and whether to stop. The second's field stays unseen."""

    def __init__(self, spec: Spec, stop: SwitchField) -> None:
        super().__init__(spec)
        self._stop = stop

    def items(self, values: Values) -> _Items:
        taken = values["taking_statin"]
        if taken is None:
            return [(None, "No statin"), *STATINS.items()]
        doses = [(key, name) for key, name in STATINS.items() if key != taken or key == self._chosen]
        return [(None, "Same statin"), *doses, (_STOP, "Stop the statin")]

    def _shown(self, values: Values) -> Any:
        is_stopping = values["stop_statin"] and values["taking_statin"] is not None
        return _STOP if is_stopping else self._chosen

    def _take(self, item: Any) -> None:
        self._stop.set_value(item == _STOP)
        self._chosen = None if item == _STOP else item


class _TabletList(PlanList):
    longest_item = _SAME_TABLETS

    def __init__(self, spec: Number) -> None:
        super().__init__(spec)
        self._most = int(spec.high)
        self._chosen = 0


class TabletsTaken(_TabletList):
    def items(self, values: Values) -> _Items:
        some = [(tablets, count(tablets, "BP tablet")) for tablets in range(1, self._most + 1)]
        return [(0, "No BP tablets"), *some]


class TabletsProposed(_TabletList):
    """Its value is the change. Each item gives the change and the total, so that neither is taken for the other."""

    def items(self, values: Values) -> _Items:
        taken = values["taking_pressure_drugs"]
        items = [(0, _SAME_TABLETS if taken else "No BP tablets")]
        for more in range(1, self._most + 1):
            items.append((more, f"{more} more: {taken + more} in all" if taken else count(more, "BP tablet")))
        for fewer in range(1, self._most + 1):
            if fewer <= taken:
                items.append((-fewer, f"Stop {fewer}: {taken - fewer or 'none'} left"))
            elif -fewer == self._chosen:  # It stays, with its error, since a plan must not change by itself.
                items.append((-fewer, f"Stop {fewer}"))
        return items
