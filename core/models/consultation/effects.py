"""What a set of options does to a person's risks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.models.consultation.options.option import Option, Ratios
from core.models.consultation.person import YEARS
from core.models.consultation.risks import Daily, Risks
from core.models.gain import exact
from core.models.gain.lives import Life
from core.models.gain.period import fates


@dataclass(frozen=True)
class Effect:
    """A negative gain is a loss. What cannot be estimated for this person is None."""

    event_ratio: float
    ten_year_risk: float | None
    mean_gain_days: float | None
    mean_gain_low_days: float | None
    mean_gain_high_days: float | None
    share_gaining: float | None
    ten_year_deaths: float | None
    """The share who die of cardiovascular causes."""
    life: Life | None
    share_losing: float | None = None
    event_free_gain_days: float | None = None
    """The mean gain in time alive and free of a heart attack or stroke."""
    event_free: Life | None = None
    """Its curve ends at an event or at death."""


@dataclass(frozen=True)
class Untreated:
    """The person's two curves if nothing changes."""

    life: Life | None
    event_free: Life | None


def untreated_curves(risks: Risks) -> Untreated:
    """The curves that the risks allow."""
    daily = risks.as_now
    if daily is None:
        return Untreated(None, None)
    return Untreated(_life(daily, 1), _event_free(daily, 1))


def effect_of(taken: Sequence[Option], risks: Risks, untreated: Untreated, age: int) -> Effect:
    """Each option lasts for life, and their ratios multiply."""
    ratios = _product([option.ratios for option in taken])
    effect = Effect(
        event_ratio=ratios.event,
        ten_year_risk=_treated_risk(risks.ten_year_risk, ratios.event),
        mean_gain_days=None,
        mean_gain_low_days=None,
        mean_gain_high_days=None,
        share_gaining=None,
        ten_year_deaths=None,
        life=None,
    )
    stops_smoking = any(option.stops_smoking for option in taken)
    daily = risks.after_stopping_smoking if stops_smoking else risks.as_now
    if daily is None:
        return effect
    # Stopping smoking is in the daily risks already, so its ratio must not count again.
    tablets = _product([option.ratios for option in taken if not option.stops_smoking])
    event_free = _event_free(daily, tablets.event)
    if event_free and untreated.event_free:
        gain_days = exact.gain_days(untreated.event_free, event_free)
        effect = replace(effect, event_free=event_free, event_free_gain_days=gain_days)
    if untreated.life:
        effect = _with_life_gained(effect, untreated.life, daily, tablets, age)
    return effect


def until_either_ends(untreated: Life, treated: Life) -> Life:
    """The time for which both lives last, if they share each day's random number. Its survival is B."""
    if (treated.risk <= untreated.risk).all():
        return untreated
    risk = np.maximum(untreated.risk, treated.risk)
    return Life.of(np.zeros(len(risk)), risk)


def shares_gaining_and_losing(untreated: Life, treated: Life) -> tuple[float, float]:
    """If chance decides: Σ B × max(u − t, 0), and Σ B × max(t − u, 0). No one outlives the last day."""
    saved = (until_either_ends(untreated, treated).survival * (untreated.risk - treated.risk))[:-1]
    gaining = float(np.maximum(saved, 0).sum())
    losing = float(np.maximum(-saved, 0).sum())
    return min(gaining, 1.0), min(losing, 1.0)


def _with_life_gained(effect: Effect, untreated: Life, daily: Daily, ratios: Ratios, age: int) -> Effect:
    lives = {ratio: _life(daily, ratio) for ratio in {ratios.death, ratios.death_weak, ratios.death_strong}}
    gains = {ratio: exact.gain_days(untreated, life) for ratio, life in lives.items() if life}
    treated = lives[ratios.death]
    assert treated
    share_gaining, share_losing = shares_gaining_and_losing(untreated, treated)
    return replace(
        effect,
        mean_gain_days=gains[ratios.death],
        mean_gain_low_days=min(gains.values()),
        mean_gain_high_days=max(gains.values()),
        share_gaining=share_gaining,
        share_losing=share_losing,
        ten_year_deaths=fates(treated, age, YEARS).cardiovascular_deaths,
        life=treated,
    )


def _life(daily: Daily, death_ratio: float) -> Life | None:
    if daily.cardiovascular_death is None:
        return None
    return Life.of(daily.cardiovascular_death * death_ratio, daily.other_death)


def _event_free(daily: Daily, event_ratio: float) -> Life | None:
    if daily.event is None:
        return None
    return Life.of(daily.event * event_ratio, daily.other_death)


def _treated_risk(risk: float | None, event_ratio: float) -> float | None:
    """1 − (1 − risk)^ratio."""
    if risk is None or event_ratio == 1:
        return risk
    return 1 - (1 - risk) ** event_ratio


def _product(all_ratios: Sequence[Ratios]) -> Ratios:
    product = Ratios(event=1.0)
    for ratios in all_ratios:
        product = product.with_also(ratios)
    return product
