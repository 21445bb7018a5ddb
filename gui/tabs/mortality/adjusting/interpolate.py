"""Interpolate: the user ticks the ages to keep, and the others are filled in between them."""

from core.base.errors import UserError
from core.base.words import count, listed
from core.frame.specs import Choice, Values
from core.mortality import edits
from core.mortality.edits import Place
from core.mortality.table import Mortality, MortalityTable
from gui.tabs.mortality.adjusting.adjustment import Adjustment, Asked, Scope, Subject

OWN_TICKS = "own"
_KEEP = Choice(
    label="Keep",
    help="Which ages to tick, besides the first and the last. You can then tick or clear any age.",
    options={
        "typed": "Values just typed",
        "changed": "Changed values",
        "filled": "All but blanks and 0",
        "fifth": "Every fifth age",
        "ends": "Only the two ends",
        OWN_TICKS: "The ages I tick",
    },
)
_STEP_YEARS = 5
_MOST_AGES_NAMED = 6


class Interpolate(Adjustment):
    """Joins the kept ages with a hazard that grows at a steady rate."""

    verb = "Interpolate"
    explanation = "Keep the ticked ages, and fill the others with a hazard that grows at a steady rate."
    takes_both_sexes = False

    def __init__(self, subject: Subject) -> None:
        super().__init__(subject)
        selected_ages = {age for age, _ in subject.selected}
        self.kept_ages: set[int] = set(self.first_scope().ages) - selected_ages

    def first_scope(self) -> Scope:
        """Return the selected ages. Scattered cells, or one or two ages, take in their neighbours as the ends."""
        scope = self.selected_scope()
        if len(scope.ages) > 2 and not scope.only:
            return scope
        rows = self.subject.rows
        first = max(scope.first - 1, rows.first_age)
        last = min(scope.last + 1, rows.last_age)
        return Scope(scope.sexes, first, last, scope.cause)

    def asked(self) -> Asked:
        return {"keep": (_KEEP, self._first_rule())}

    def _first_rule(self) -> str:
        """Return the first rule that keeps something between the ends, and leaves something to fill."""
        scope = self.first_scope()
        places = scope.places(self.subject.rows)
        if self.selected_scope().only:
            return OWN_TICKS
        if places - self._places_kept_by("filled", scope):
            return "filled"
        if scope != self.selected_scope():
            return "ends"
        inner_ages = set(scope.ages[1:-1])
        for rule in ("typed", "changed"):
            kept = {age for age, _ in self._places_kept_by(rule, scope)} & inner_ages
            if kept and kept != inner_ages:
                return rule
        return "ends"

    def _places_kept_by(self, rule: str, scope: Scope) -> set[Place]:
        rows = self.subject.rows
        places = scope.places(rows)
        if rule == "typed":
            return places & self.subject.typed
        if rule == "changed":
            return places & edits.changed_places(rows, self.subject.original)
        if rule == "filled":
            return {place for place in places if edits.value_at(rows, place)}
        if rule == "fifth":
            return {(age, cause) for age, cause in places if (age - scope.first) % _STEP_YEARS == 0}
        return set()

    def follow(self, scope: Scope, values: Values) -> None:
        if values["keep"] == OWN_TICKS:
            return
        rows = self.subject.rows
        places = scope.places(rows)
        kept = self._places_kept_by(values["keep"], scope)
        if values["keep"] != "filled":
            kept |= {(age, cause) for age, cause in places if age in (scope.first, scope.last)}
        self.kept_ages = {age for age, cause in kept if edits.value_at(rows, (age, cause)) is not None}

    def applied(self, rows: Mortality, places: set[Place], values: Values) -> Mortality:
        # A blank has nothing to keep, even at an age that is ticked for the other cause's sake.
        gaps = {place for place in places if place[0] not in self.kept_ages or edits.value_at(rows, place) is None}
        if not gaps:
            raise UserError("every age is kept. Clear the ticks of those that are to be filled.")
        try:
            return edits.interpolated(rows, gaps)
        except UserError:
            raise UserError("no age to be filled has a value both above and below it. Widen the ages.") from None

    def caveat(self, scope: Scope, after: MortalityTable) -> str:
        before = self.subject.rows
        refilled = edits.changed_places(after.sexes[self.subject.sex], before)
        replaced = {place for place in refilled if edits.value_at(before, place) is not None}
        typed_ages = sorted({age for age, _ in replaced & self.subject.typed})
        if len(typed_ages) > _MOST_AGES_NAMED:
            return f"This replaces what you typed at {len(typed_ages)} ages."
        if typed_ages:
            return f"This replaces what you typed at {listed([str(age) for age in typed_ages])}."
        changed = replaced & edits.changed_places(before, self.subject.original)
        if changed and not self.subject.typed:  # What was typed before this launch is not known.
            return f"This replaces {count(len(changed), 'changed value')}. Tick any that you want to keep."
        return ""
