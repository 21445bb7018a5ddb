"""The method by adaptive quadrature and bracketed root-finding, sharing no code with the model."""

import math

from scipy import integrate, optimize


def gompertz(a, b):
    return lambda x: math.exp(a) * (math.exp(min(b * x, 600)) - 1) / b


def weibull(a, slope):
    return lambda x: math.exp(a) * x ** (slope + 1) / (slope + 1)


def expectancy(cumulative, age, ratio):
    return integrate.quad(lambda x: math.exp(-ratio * (cumulative(x) - cumulative(age))), age, math.inf)[0]


def solve(cumulative, groups, age, at_age, effect="treatment_hr"):
    """Each group's life expectancy untreated and treated, with the pooled one last; and the pool as prescribed."""
    total = sum(group["share"] for group in groups)
    parts = [
        (group["share"] / total * weight, group["group_hr"] * ratio)
        for group in groups
        for weight, ratio in ((1 - group["treated"], 1), (group["treated"], group[effect]))
    ]

    def excess(c):
        return sum(w * math.exp(-c * r * cumulative(age)) for w, r in parts) - math.exp(-cumulative(age))

    c = optimize.brentq(excess, 1e-3, 1e3, xtol=1e-14)
    years = [expectancy(cumulative, at_age, c * ratio) for _, ratio in parts]
    alive = [math.exp(-c * ratio * cumulative(at_age)) for _, ratio in parts]

    def pooled(weights, chosen):
        living = [weight * share for weight, share in zip(weights, alive[chosen], strict=True)]
        return sum(w * e for w, e in zip(living, years[chosen], strict=True)) / sum(living)

    shares = [group["share"] for group in groups]
    untreated_parts = slice(0, None, 2)
    treated_parts = slice(1, None, 2)
    untreated = [*years[untreated_parts], pooled(shares, untreated_parts)]
    treated = [*years[treated_parts], pooled(shares, treated_parts)]
    return untreated, treated, pooled([weight for weight, _ in parts], slice(None))
