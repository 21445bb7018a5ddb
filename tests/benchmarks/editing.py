"""Dragging a mortality table's curve, beside moving a slider in Lifespan gain."""

from tests.benchmarks.timing import Target, in_window, medians


def targets():
    gain, drag = medians(
        lambda: in_window("live", "gain", "reduction", "opengl")[0],
        lambda: in_window("curve_drag")[0],
        repeats=3,
    )
    detail = f"{drag * 1000:.0f} ms against {gain * 1000:.0f} ms"
    yield Target("a step of a drag on the curve, times lifespan gain's live update", drag / gain, 1, False, detail)
