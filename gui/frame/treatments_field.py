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
    """A list in which a click anywhere on a line ticks it, as does the space bar."""

    toggled = Signal(int)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            index = self.indexAt(event.position().toPoint())
            if index.isValid():
                self.toggled.emit(index.row())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.toggled.emit(max(self.currentRow(), 0))
        else:
            super().keyPressEvent(event)


def _after_edit(treatment: Row, old: RowSet, new: RowSet) -> Row | None:
    """What a treatment has become as the clinic's own rows changed from `old` to `new`, or None if it was removed."""
    is_untouched = treatment in new or treatment not in old
    if is_untouched:
        return treatment
    for other in new:
        if other["name"] == treatment["name"]:
            return other
    if len(new) == len(old):
        in_its_place = new[old.index(treatment)]
        is_only_renamed = {**in_its_place, "name": ""} == {**treatment, "name": ""}
        if is_only_renamed:
            return in_its_place
    return None


class TreatmentsField(StoredField):
    """Lists the published treatments and the clinic's own. Its value is the rows of those that are ticked."""

    when_empty = (
        "Add a treatment with its hazard ratio for cardiovascular death. "
        "For a ratio on death from any cause, use the Life expectancy tab."
    )

    def __init__(self, spec: Spec, published: RowSet) -> None:
        super().__init__(spec, treatments.own_treatments(), "Add your own…")
        self._published = published
        self._chosen: RowSet = ()
        self._own_rows = self.store.rows
        self.offered: list[Row] = []
        """The treatment on each line of the list."""
        self.list = self._build_tick_list()
        self.evidence = Text(colour="faint", wrap=True, scale=theme.SMALL)
        self.label.setText("Tick any, or type a cut" if published else spec.label)
        self._lay_out(self.list, row((self.label, 1), self.edit_button), self.list, self.evidence, self.trouble)
        self._show_trouble()

    def _build_tick_list(self) -> _TickList:
        tick_list = _TickList()
        tick_list.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        tick_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        tick_list.toggled.connect(self._toggle)
        return tick_list

    def value(self) -> RowSet:
        return self._chosen

    def set_value(self, value: RowSet) -> None:
        """Tick these treatments.

        One from a study that this clinic does not have, or has with other numbers, is listed after the clinic's.
        """
        self._chosen = tuple(value)
        known = [*self._published, *self.store.rows]
        from_study = [treatment for treatment in self._chosen if treatment not in known]
        self.offered = known + from_study
        self.list.clear()
        for treatment in known:
            self._add_line(treatment, treatment["name"])
        for treatment in from_study:
            self._add_line(treatment, f"{treatment['name']} (from the study)")
        self._show_ticks()
        self.list.setVisible(bool(self.offered))
        lines = min(len(self.offered), _MOST_IN_VIEW)
        self.list.setFixedHeight(lines * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth())

    def _add_line(self, treatment: Row, text: str) -> None:
        item = QListWidgetItem(text, self.list)
        item.setSizeHint(QSize(0, self.fontMetrics().height() + 6))
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        item.setToolTip(tooltip(f"{treatment['name']}\n{treatments.evidence(treatment)}"))

    def _toggle(self, index: int) -> None:
        clicked = self.offered[index]
        ticked = []
        for treatment in self.offered:
            is_ticked = treatment in self._chosen
            if treatment == clicked:
                is_ticked = not is_ticked
            if is_ticked:
                ticked.append(treatment)
        self._chosen = tuple(ticked)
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
        old_rows = self._own_rows
        self._own_rows = self.store.rows
        edited = [_after_edit(treatment, old_rows, self._own_rows) for treatment in self._chosen]
        self.set_value(tuple(treatment for treatment in edited if treatment is not None))
        super().refresh()
