"""The preview that Scale, Smooth, Improve and Interpolate share. Nothing changes until it is accepted."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QLayout, QWidget

from core.base.errors import InputError, UserError
from core.base.words import count
from core.frame.specs import Choice, Number, Values
from core.mortality import edits, plausibility
from core.mortality.table import CAUSES, SEXES, MortalityTable
from gui.base import dialogs
from gui.base.folding import Lines
from gui.base.widgets import Notice, Text, column, row, sentence
from gui.figures.chart_view import ChartView
from gui.figures.legend import Legend
from gui.figures.sheet_view import SheetView
from gui.form.fields import field_for, line_up
from gui.library import curves
from gui.tabs.mortality import expectancy
from gui.tabs.mortality.adjusting import figures
from gui.tabs.mortality.adjusting.adjustment import Adjustment, Asked, Scope
from gui.tabs.mortality.adjusting.interpolate import OWN_TICKS
from gui.tabs.mortality.adjusting.numbers_view import NumbersView
from gui.tabs.mortality.cells import UNITS

_SHARE_OF_WINDOW = 0.94
_LARGEST_SIZE = QSize(1100, 640)
# These two are in heights of a line of text.
_FORM_WIDTH_LINES = 17
_NUMBERS_WIDTH_LINES = 16.5
_EVERY_SEX = "every"


class AdjustDialog(QDialog):
    """A command's fields, beside what it would do. It opens as soon as it is made.

    If the user accepts, `keep` is called with the changed table, and may refuse it with UserError.
    """

    def __init__(self, parent: QWidget, adjustment: Adjustment, keep: Callable[[MortalityTable], None]) -> None:
        super().__init__(parent.window())
        self._adjustment = adjustment
        self._subject = adjustment.subject
        self._keep = keep
        self._first_scope = adjustment.first_scope()
        self._scope = self._first_scope
        self.made: MortalityTable | None = None
        """The table as it would be, or None while the fields are refused or change nothing."""
        self.setWindowTitle(f"{adjustment.verb} {self._subject.table.title}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        self._asked = {**adjustment.asked(), **self._scope_asked()}
        self.fields = {name: field_for(spec) for name, (spec, _) in self._asked.items()}
        for name, field in self.fields.items():
            field.follow({})
            field.set_value(self._asked[name][1])
            field.edited.connect(self.refresh)
        self.numbers = NumbersView(has_ticks=adjustment.kept_ages is not None)
        self.numbers.toggled.connect(self._toggle_kept)
        self._numbers_heading = Lines(bold=True)
        self.chart = ChartView()
        self._legend = Legend()
        self.expectancies = SheetView()
        self.expectancies.setAccessibleName("Life expectancy")
        self.problem = Notice()
        self.account = Lines(2)
        buttons, self.accept_button = dialogs.closing_buttons(self, adjustment.verb)
        self.setLayout(column((self._lay_out(), 1), row((self.account, 1), buttons), margin=10))
        self.resize((parent.window().size() * _SHARE_OF_WINDOW).boundedTo(_LARGEST_SIZE))
        self.refresh()
        self.open()
        self.numbers.scroll_to_age(min(age for age, _ in self._subject.selected) - 1)
        next(iter(self.fields.values())).take_focus()

    def _scope_asked(self) -> Asked:
        """Return the fields that choose the scope. Scattered cells have no range of ages to choose."""
        scope = self._first_scope
        subject = self._subject
        asked: dict[str, Any] = {}
        if not scope.only:
            asked["first"] = (self._age("From age"), scope.first)
            asked["last"] = (self._age("To age"), scope.last)
        if subject.rows.is_split and not scope.only:
            options = {str(cause): CAUSES[cause] for cause in curves.causes_shown(subject.rows)}
            asked["cause"] = (Choice(label="Deaths", help="All causes means both parts.", options=options), scope.cause)
        if self._adjustment.takes_both_sexes and len(subject.table.sexes) > 1:
            every = "Men and women" if len(subject.table.sexes) == 2 else "Every sex"
            options = {str(subject.sex): SEXES[subject.sex], _EVERY_SEX: every}
            chosen = _EVERY_SEX if len(scope.sexes) > 1 else subject.sex
            asked["sexes"] = (Choice(label="For", help="Whose risks change.", options=options), chosen)
        return asked

    def _age(self, label: str) -> Number:
        all_rows = self._subject.table.sexes.values()
        low = min(rows.first_age for rows in all_rows)
        high = max(rows.last_age for rows in all_rows)
        return Number(label=label, help="Both ends are included.", unit="years", low=low, high=high, whole=True)

    def _lay_out(self) -> QLayout:
        line_height = self.fontMetrics().height()
        line_up(self.fields.values())
        explanation = Text(self._adjustment.explanation, wrap=True, colour="faint")
        form = QWidget()
        form.setLayout(column(explanation, *self.fields.values(), None, gap=6))
        form.setFixedWidth(_FORM_WIDTH_LINES * line_height)
        self.numbers.setFixedWidth(round(_NUMBERS_WIDTH_LINES * line_height))
        numbers = column(self._numbers_heading, (self.numbers, 1), gap=2)
        heading = Text("Life expectancy after (years)", bold=True)
        effects = column(self._legend, (self.chart, 1), self.problem, heading, self.expectancies, gap=2)
        return row(form, numbers, (effects, 1), gap=12)

    def _toggle_kept(self, age: int) -> None:
        if self._adjustment.kept_ages is not None:
            self._adjustment.kept_ages ^= {age}
            self.fields["keep"].set_value(OWN_TICKS)
            self.refresh()

    def refresh(self) -> None:
        """Read the fields, and show what the command would do. While it is refused, the table shows unchanged."""
        self.made = None
        self.problem.say("")
        self.account.say("Nothing would change.")
        values: Values = {}
        try:
            values = self._read_fields()
            self._scope = self._scope_of(values)
            self._adjustment.follow(self._scope, values)
            self._take(self._adjustment.result(self._scope, values), values)
        except InputError as error:
            self.fields[error.fields[0]].mark(str(error))
        except UserError as error:
            self._say(sentence(str(error)), "error_fill")
        self._show_figures(values)

    def _read_fields(self) -> Values:
        """Return the values of the fields that apply, and hide the others. The first bad one raises InputError."""
        values: dict[str, Any] = {}
        errors = []
        for name, field in self.fields.items():
            applies = self._asked[name][0].applies(values)
            if field.isHidden() == applies:
                field.setVisible(applies)
            field.mark("")
            try:
                if applies:
                    values[name] = field.value()
            except UserError as error:
                errors.append(InputError(str(error), name))
        if errors:
            raise errors[0]
        return values

    def _scope_of(self, values: Values) -> Scope:
        start = self._first_scope
        subject = self._subject
        sexes = tuple(subject.table.sexes) if values.get("sexes") == _EVERY_SEX else (subject.sex,)
        first = values.get("first", start.first)
        last = values.get("last", start.last)
        if last < first:
            raise InputError(f"the last age cannot be below the first ({first}).", "last")
        scope = Scope(sexes, first, last, values.get("cause", start.cause), start.only)
        for sex in sexes:
            if not scope.places(subject.table.sexes[sex]):
                raise UserError(f"the table has no such cells for {SEXES[sex].lower()}.")
        return scope

    def _take(self, after: MortalityTable, values: Values) -> None:
        """Make this the table on offer, if it differs from the present one, and say how."""
        before = self._subject.table
        changes = sum(len(edits.changed_places(after.sexes[sex], before.sexes[sex])) for sex in self._scope.sexes)
        if not changes:
            return
        self.made = after
        account = f"{count(changes, 'value')} would change."
        if self._adjustment.record(values):
            account += f" The table's note will say: {after.adjustments[-1].removeprefix('Adjusted: ')}"
        self.account.say(account)
        known = plausibility.implausibilities(before)
        doubts = [text for text in plausibility.implausibilities(after) if text not in known]
        self._say(self._adjustment.caveat(self._scope, after) or "".join(doubts[:1]), "warning_fill")

    def _say(self, text: str, fill: str) -> None:
        self.problem.fill = fill
        self.problem.say(text)
        self.problem.update()

    def _show_figures(self, values: Values) -> None:
        subject = self._subject
        after = self.made or subject.table
        kept_ages = self._adjustment.kept_ages or set()
        is_dragging = any(field.dragging for field in self.fields.values())
        chart = figures.chart(subject.table, after, self._scope, kept_ages)
        self._legend.show_keys(chart.legend, dragging=is_dragging)
        if not is_dragging:
            self.chart.forget_axes()
        self.chart.show_content(chart, dragging=is_dragging)
        self._numbers_heading.say(f"{SEXES[subject.sex]}, {UNITS[subject.shift].lower()}")
        self.numbers.show_ages(figures.numbers(subject, after, self._scope), kept_ages)
        ages = expectancy.ages_for(subject.rows)
        if own_ages := self._adjustment.ages_of_interest(values):
            ages = [*own_ages, *(age for age in ages if age > max(own_ages))]
        self.expectancies.show_content(figures.expectancies(subject.table, after, self._scope, ages))
        self.expectancies.setFixedHeight(self.expectancies.sizeHint().height())

    def accept(self) -> None:
        """Hand over the table and close. The dialog stays open if the command is refused or would change nothing."""
        self.refresh()
        if self.made is None:
            return
        try:
            self._keep(self.made)
        except UserError as error:
            self._say(sentence(str(error)), "error_fill")
        else:
            super().accept()
