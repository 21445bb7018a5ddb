"""The tab itself: its buttons, the pin, and the ways to the patient."""

from datetime import date

from PySide6.QtWidgets import QMenu, QPushButton

from core.frame.specs import Spec, Values
from core.models.gain import record, wording
from core.models.gain.inputs import GainInputs
from core.models.gain.measurements import Cholesterol
from core.models.gain.model import MODEL, GainResult
from core.models.gain.outlook import Outlook
from core.models.gain.treatments import Treatments
from gui.base import dialogs, theme
from gui.base.widgets import Offer, Text, add_action, button, column, pop_up, row
from gui.form.fields import Field
from gui.frame.model_tab import ModelTab
from gui.frame.workspace import NEW_PATIENT_KEY, Workspace
from gui.tabs.gain.cholesterol_field import CholesterolField
from gui.tabs.gain.comparison import ComparisonView
from gui.tabs.gain.figures import figures
from gui.tabs.gain.treatments_field import TreatmentsField


class Tab(ModelTab):
    model = MODEL
    shows_figures_together = True
    extra_numbers = (("patients", "Export each simulated &patient…"),)
    figures = staticmethod(figures)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.pinned: Outlook | None = None
        self._looked_ahead: dict[str, int] = {}
        """The period that this patient chose in the patient view, which the handout and the summary follow."""
        self.form.fields["period"].edited.connect(self._looked_ahead.clear)
        self.comparison = ComparisonView()
        self.comparison.unpin_wanted.connect(lambda: self._set_pinned(None))
        self.view.add_above_figures(self.comparison)
        self.view.resized.connect(lambda: self.comparison.fold(not self.view.is_tall))
        self.risk_note, self.effect_note = Text(wrap=True), Text(wrap=True)
        self.form.add_after("risk", self.risk_note)
        # The treatments must not move under the pointer as a measurement is taken in.
        self.risk_note.setMinimumHeight(self.form.fields["risk"].sizeHint().height())
        self.form.add_after("reduction", self.effect_note)

        self.handout_menu = QMenu(self)
        self.export_actions = [
            add_action(self.handout_menu, "Print the &handout…", self.print_handout, "Ctrl+P"),
            add_action(self.handout_menu, "Save the handout as P&DF…", self.save_handout),
            *self.export_actions,
        ]
        self.addActions(self.handout_menu.actions())
        self.buttons: dict[str, QPushButton] = {
            text: button(text, hint, does, keys)
            for text, hint, does, keys in (
                ("Patient view", "Turn the screen toward the patient", self.show_patient_view, "F8"),
                ("Handout ▾", "Print one page for the patient, or save it as PDF", self._offer_handout, ""),
                ("Pin", "Keep this scenario, to compare it with the next", self.pin, "F7"),
                ("Copy summary", "Copy a few lines for the patient's record", self.copy_summary, "Ctrl+Shift+C"),
            )
        }
        hint = f"Clear everything about the last patient ({NEW_PATIENT_KEY})"
        self.buttons["New patient"] = button("New patient", hint, workspace.new_patient)
        view, handout, pin, copy, new = self.buttons.values()
        view.setFont(theme.font(bold=True))
        pin.setMinimumWidth(self.fontMetrics().horizontalAdvance("Pin") + 24)
        self.add_under_form(column(row(view, handout, gap=4), row(pin, (copy, 1), (new, 1), gap=4), gap=4))
        self.form.changed.connect(self._show_notes)
        self.calculation.result_changed.connect(self._compare)
        self._show_notes()

    def own_field(self, spec: Spec) -> Field | None:
        if isinstance(spec, Cholesterol) and spec.personal:
            return CholesterolField(spec)
        return TreatmentsField(spec) if isinstance(spec, Treatments) else None

    def offer(self, remedy: str) -> Offer:
        if remedy == "other_risk":
            return "Raise other deaths…", lambda: self.form.go_to(remedy)
        return super().offer(remedy)

    def _show_notes(self) -> None:
        """What the measurements and the treatments come to stands where the typed value would."""
        inputs = self.form.inputs
        if not isinstance(inputs, GainInputs):
            self.risk_note.clear()
            self.risk_note.setVisible(self.form.fields["risk"].isHidden())
            self.effect_note.hide()
            return
        self.risk_note.setText(
            f"Heart and stroke risk: {wording.multiple(inputs)} the average ({record.average_person(inputs)})."
        )
        self.risk_note.setVisible(inputs.is_measured)
        self.effect_note.setText(f"Cuts that risk by {wording.cut(inputs)}.")
        self.effect_note.setVisible(bool(inputs.treatment))

    def _outlook(self) -> Outlook | None:
        """Of the inputs as they stand. It needs no simulation, so it never waits for one."""
        if self.commit() and isinstance(self.form.inputs, GainInputs):
            return Outlook.of(self.form.inputs.model_copy(update=self._looked_ahead))
        dialogs.warn(self, "Correct the input that is marked in red first.")
        return None

    def pin(self) -> None:
        if outlook := self._outlook():
            self._set_pinned(outlook)

    def _set_pinned(self, outlook: Outlook | None) -> None:
        self.pinned = outlook
        self._compare()

    def _compare(self) -> None:
        result = self.calculation.result
        assert isinstance(result, GainResult)
        self.comparison.show_comparison(record.compare(self.pinned, result.outlook) if self.pinned else None)
        self.view.share_room()

    def set_values(self, values: Values) -> None:
        """A study brings a patient of its own, beside whom the last one must not stay."""
        self._set_pinned(None)
        self._looked_ahead.clear()
        super().set_values(values)

    def forget_patient(self) -> None:
        self._set_pinned(None)
        self._looked_ahead.clear()
        super().forget_patient()

    def show_patient_view(self) -> None:
        from gui.patient.patient_view import PatientView

        if outlook := self._outlook():
            view = PatientView(outlook)
            view.left.connect(lambda: self._looked_ahead.update(period=view.years))
            self._workspace.stage.present(view)

    def _offer_handout(self) -> None:
        pop_up(self.handout_menu, self.buttons["Handout ▾"])

    def save_handout(self) -> None:
        from gui.patient.handout import pdf_bytes

        if (outlook := self._outlook()) and (path := dialogs.path_to_save(self, "Save the handout", "handout.pdf")):
            self._workspace.exporter.write({path: pdf_bytes(outlook)})

    def print_handout(self) -> None:
        from gui.patient.printing import print_handout

        if (outlook := self._outlook()) and print_handout(self, outlook):
            self._workspace.exporter.said.emit("The handout was sent to be printed.")

    def copy_summary(self) -> None:
        if outlook := self._outlook():
            summary = record.summary(outlook, date.today(), self.pinned)
            self._workspace.exporter.copy(summary, "Copied the summary. Paste it into the patient's record.")
