"""The field that lists the named treatments, to tick."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemView, QListWidget, QListWidgetItem

from core.frame.rows import Row, RowSet
from core.frame.specs import Spec
from core.models.gain import treatments
from gui.base import theme
from gui.base.widgets import Text, row, tooltip
from gui.form.stored_field import StoredField

_MOST_IN_VIEW = 5


class _TickList(QListWidget):
    """A click anywhere on a line ticks it, as does the space bar."""

    toggled = Signal(int)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if (
            event.button() == Qt.MouseButton.LeftButton
            and (index := self.indexAt(event.position().toPoint())).isValid()
        ):
            self.toggled.emit(index.row())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.toggled.emit(max(self.currentRow(), 0))
        else:
            super().keyPressEvent(event)


class TreatmentsField(StoredField):
    when_empty = (
        "Add a treatment with its hazard ratio for cardiovascular death. "
        "For a ratio on death from any cause, use the Life expectancy tab."
    )

    def __init__(self, spec: Spec, published: RowSet) -> None:
        super().__init__(spec, treatments.own_treatments(), "Add your own…")
        self._published = published
        self._chosen: RowSet = ()
        self._own = self.store.rows
        self.offered: list[Row] = []
        self.list = _TickList()
        self.list.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setPalette(theme.outlined())
        self.list.toggled.connect(self._toggle)
        self.evidence = Text(colour="faint", wrap=True, scale=0.9)
        self.label.setText("Tick any, or type a cut" if published else spec.label)
        self._lay_out(self.list, row((self.label, 1), self.edit_button), self.list, self.evidence, self.trouble)
        self._show_trouble()

    def value(self) -> RowSet:
        return self._chosen

    def set_value(self, value: RowSet) -> None:
        """A study's treatment that is not this clinic's, or has other numbers, is listed beside the clinic's."""
        self._chosen = tuple(value)
        known = [*self._published, *self.store.rows]
        self.offered = [*known, *(treatment for treatment in self._chosen if treatment not in known)]
        self.list.clear()
        for index, treatment in enumerate(self.offered):
            item = QListWidgetItem(treatment["name"] + " (from the study)" * (index >= len(known)), self.list)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 6))
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setToolTip(tooltip(f"{treatment['name']}\n{treatments.evidence(treatment)}"))
        self._show_ticks()
        self.list.setVisible(bool(self.offered))
        lines = min(len(self.offered), _MOST_IN_VIEW)
        self.list.setFixedHeight(lines * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth())

    def _toggle(self, index: int) -> None:
        clicked = self.offered[index]
        self._chosen = tuple(other for other in self.offered if (other in self._chosen) != (other == clicked))
        self._show_ticks()
        self.edited.emit()

    def _show_ticks(self) -> None:
        for index, treatment in enumerate(self.offered):
            is_chosen = treatment in self._chosen
            self.list.item(index).setCheckState(Qt.CheckState.Checked if is_chosen else Qt.CheckState.Unchecked)
        self.evidence.setText("\n".join(f"• {treatments.evidence(treatment)}" for treatment in self._chosen))
        self.evidence.setVisible(bool(self._chosen))

    def check_rows(self) -> None:
        treatments.check_rows(self.store.rows)

    def refresh(self) -> None:
        """A ticked treatment follows its edits, and loses its tick if it is removed."""
        old, new = self._own, self.store.rows

        def followed(treatment: Row) -> list[Row]:
            if treatment in new or treatment not in old:
                return [treatment]
            renamed = [new[old.index(treatment)]] if len(new) == len(old) else []
            return [other for other in new if other["name"] == treatment["name"]][:1] or [
                other for other in renamed if {**other, "name": ""} == {**treatment, "name": ""}
            ]

        self._own = new
        self.set_value(tuple(other for treatment in self._chosen for other in followed(treatment)))
        super().refresh()
