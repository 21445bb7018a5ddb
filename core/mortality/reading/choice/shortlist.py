"""The tables that may be chosen or offered: the best by their labels, among those whose numbers could be right."""

from functools import partial
from typing import NamedTuple

from core.base.errors import UserError
from core.mortality.reading.candidates.series import Series
from core.mortality.reading.choice import choosing, vetting
from core.mortality.reading.choice.candidate import Candidate
from core.mortality.reading.options import ReadOptions
from core.storage.cells.steps import Checkpoint


class Shortlist(NamedTuple):
    candidates: list[Candidate]
    faults: dict[Series, str]
    """The series that were passed over, each with the reason."""


def shortlist(
    found: list[Series], options: ReadOptions, checkpoint: Checkpoint, *, cardiovascular: bool, is_for_offering: bool
) -> Shortlist:
    """Take the best tables by their labels, drop any series that fails, and try again until none does.

    Only the table that would be chosen is vetted or, if there is none, as many as fill the offer.
    """
    by_labels = choosing.find_candidates(found, options, cardiovascular=cardiovascular)
    candidates = by_labels
    verdicts: dict[Series, str] = {}
    while candidates:
        obvious = None if is_for_offering or verdicts else choosing.obvious_choice(candidates, options)
        if _vet([obvious] if obvious else candidates, found, options, verdicts, checkpoint):
            return Shortlist(candidates, {series: fault for series, fault in verdicts.items() if fault})
        try:
            sound = [series for series in found if not verdicts.get(series)]
            candidates = choosing.find_candidates(sound, options, cardiovascular=cardiovascular) if sound else []
        except UserError:
            break
    if options.per or cardiovascular:  # The user vouches for the numbers, or the table that they join will judge them.
        return Shortlist(by_labels, {})
    series, fault = next((series, fault) for series, fault in verdicts.items() if fault)
    raise UserError(
        f"{series.name} {fault} in any usual units, and nor does anything else in it. If it is meant as it stands, "
        "say what the values are, and give their unit (--values, --per)."
    )


def _vet(
    candidates: list[Candidate],
    found: list[Series],
    options: ReadOptions,
    verdicts: dict[Series, str],
    checkpoint: Checkpoint,
) -> bool:
    """Add to the verdicts until more than a screenful of tables has passed. Return whether none failed."""
    passed = 0
    failed = 0
    for candidate in choosing.in_offered_order(candidates):
        checkpoint()
        for series in candidate.series.values():
            if series not in verdicts:
                beside = partial(choosing.with_measure, series, candidate.key, found)
                verdicts[series] = vetting.fault_of(series, beside, options)
        if any(verdicts[series] for series in candidate.series.values()):
            failed += 1
        elif (passed := passed + 1) > choosing.SCREENFUL:
            break
    return failed == 0
