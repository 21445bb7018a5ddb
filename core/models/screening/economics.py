"""Incremental cost-effectiveness: which choices are worth considering, and at what cost for each QALY."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

Status = Literal["cheapest", "efficient", "dominated", "extendedly dominated", "tied"]


class Verdict(NamedTuple):
    """Where one choice stands among the others."""

    status: Status
    against: int | None = None
    """The choice that it is compared with, is dominated by, or ties with."""
    icer: float = math.nan
    """The incremental cost-effectiveness ratio: its added cost for each added QALY. Only an efficient one has it."""


def _same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)


def appraise(costs: Sequence[float], qalys: Sequence[float]) -> list[Verdict]:
    """A verdict for each choice.

    One is dominated if another costs no more and gives no fewer QALYs. It is extendedly dominated if a mixture
    of two others does. One that lies exactly on the line between two others stays efficient.
    """
    choices = range(len(costs))

    def at_most(first: float, second: float) -> bool:
        return first < second or _same(first, second)

    def is_as_good(first: int, second: int) -> bool:
        return at_most(costs[first], costs[second]) and at_most(qalys[second], qalys[first])

    def dominates(first: int, second: int) -> bool:
        return is_as_good(first, second) and not is_as_good(second, first)

    def is_undominated(choice: int, among: list[int]) -> bool:
        return not any(dominates(other, choice) for other in among)

    def icer(cheaper: int, dearer: int) -> float:
        return (costs[dearer] - costs[cheaper]) / (qalys[dearer] - qalys[cheaper])

    verdicts: dict[int, Verdict] = {}
    for choice in choices:
        better = [other for other in choices if dominates(other, choice)]
        if better:
            best = next(other for other in better if is_undominated(other, among=better))
            verdicts[choice] = Verdict("dominated", best)
        elif twins := [other for other in range(choice) if is_as_good(other, choice)]:
            verdicts[choice] = Verdict("tied", twins[0])

    # Along the efficient frontier, from the cheapest up, the ICER never falls.
    remaining = set(choices) - set(verdicts)
    frontier: list[int] = []
    for choice in sorted(remaining, key=lambda index: costs[index]):
        while len(frontier) > 1 and not at_most(icer(frontier[-2], frontier[-1]), icer(frontier[-1], choice)):
            verdicts[frontier.pop()] = Verdict("extendedly dominated")
        frontier.append(choice)
    verdicts[frontier[0]] = Verdict("cheapest")
    for cheaper, choice in pairwise(frontier):
        verdicts[choice] = Verdict("efficient", cheaper, icer(cheaper, choice))
    return [verdicts[choice] for choice in choices]
