"""Life expectancy, beside the same work by adaptive quadrature."""

from core.models.expectancy.baseline import strata
from core.models.expectancy.groups import published_groups
from core.models.expectancy.numbers import all_strata
from tests.benchmarks.timing import Target, in_window, medians, seconds
from tests.core.models.expectancy import naive


def by_quadrature():
    for (sex, quintile, age), stratum in strata().items():
        cumulative = naive.gompertz(stratum.law.intercept, stratum.law.slope)
        naive.expectancy(cumulative, age, 1)
        for effect in ("treatment_hr", "treatment_hr_low", "treatment_hr_high"):
            naive.solve(cumulative, published_groups(sex, quintile, age), age, age, effect)


def targets():
    plain, ours = medians(lambda: seconds(by_quadrature), lambda: seconds(all_strata), repeats=15)
    detail = f"{ours * 1000:.1f} ms against {plain * 1000:.0f} ms"
    yield Target("20 strata with limits, times faster than quadrature", plain / ours, 20, True, detail)
    gain, live = medians(
        lambda: in_window("live", "gain", "reduction", "opengl")[0],
        lambda: in_window("live", "expectancy", "quintile", "opengl")[0],
        repeats=3,
    )
    detail = f"{live * 1000:.0f} ms against {gain * 1000:.0f} ms"
    yield Target("life-expectancy live update, times lifespan gain's", live / gain, 1, False, detail)
