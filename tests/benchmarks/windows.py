"""Measurements that need a window, each in a process of its own. Every one prints its numbers and exits."""

import os
import sys
import time


def finish(*numbers):
    print(*numbers, flush=True)
    os._exit(0)


def finish_at_first_frame(gl_widget):
    from PySide6.QtWidgets import QApplication

    gl_widget.frameSwapped.connect(lambda: finish(time.time()))
    QApplication.exec()


def bare():
    import pyqtgraph.opengl as gl
    from PySide6.QtWidgets import QApplication, QMainWindow

    QApplication([])
    window = QMainWindow()
    window.setCentralWidget(gl.GLViewWidget())
    window.resize(1366, 768)
    window.show()
    finish_at_first_frame(window.centralWidget())


def launch():
    """The real entry point, stopped at the first frame that holds the answer."""
    import main
    from gui.app import start

    open_window = start.open_window

    def watched(*arguments, **options):
        window = open_window(*arguments, **options)
        finish_at_first_frame(window.tabs.current.board.cards["Who gains"].view.canvas)

    start.open_window = watched
    del sys.argv[1:]
    main.main()


def settled_window(renderer="opengl"):
    from gui.app.start import open_window

    window = open_window(opengl=renderer == "opengl")
    assert window.workspace.renderer.name == renderer, window.workspace.renderer.detail
    window.showNormal()
    window.resize(1366, 768)
    pause(500)
    return window


def pause(milliseconds):
    from PySide6.QtCore import QEventLoop, QTimer

    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def live(model, field, renderer):
    """The median time from a moved slider until every figure in view has been painted from the new result."""
    window = settled_window(renderer)
    tab = window.tabs.show_model(model)
    pause(300)
    views = [card.view for card in tab.board.cards.values() if card.isVisible()]
    surfaces = [view.canvas if hasattr(view, "canvas") else view.viewport() for view in views]
    time_slider(tab.form.fields[field].slider, surfaces, lambda: tab.calculation.is_current)


def time_slider(slider, surfaces, is_current):
    import statistics

    from PySide6.QtCore import QEvent, QEventLoop, QObject
    from PySide6.QtWidgets import QApplication

    unpainted, times, centre = set(), [], slider.value()

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Type.Paint and is_current():
                unpainted.discard(watched)
            return False

    watcher = Watcher(slider)
    for surface in surfaces:
        surface.installEventFilter(watcher)
    for step in range(40):
        unpainted.update(surfaces)
        start = time.perf_counter()
        slider.setValue(centre + 1 - step % 2)
        while unpainted:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        times.append(time.perf_counter() - start)
        pause(20)
    finish(statistics.median(times))


def patient_view():
    """The median time from a moved period slider until the array has been painted."""
    window = settled_window()
    window.tabs.current.show_patient_view()
    pause(300)
    time_slider(window.stage.page.slider, [window.stage.page.icons], lambda: True)


def consultation():
    """As `live`, with every option chosen. The form has no slider, so an unseen one types the pressure."""
    from PySide6.QtWidgets import QSlider

    window = settled_window()
    tab, slider = window.tabs.show_model("consultation"), QSlider(minimum=90, maximum=200, value=150)
    tab.form.set_values({"ezetimibe": True, "pressure_drugs": 3})
    slider.valueChanged.connect(lambda value: tab.form.set_values({"systolic": value}))
    pause(300)
    time_slider(slider, [tab.board.cards["Compare options"].view], lambda: tab.calculation.is_current)


def curve_drag():
    """As `live`, for a drag of all causes at ages 40 to 100. An unseen slider moves the pointer."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QSlider

    tab = settled_window().tabs.show_table("uk-2012")
    tab.pane.select_ages(40, 100, "all_causes")
    pause(300)
    chart = tab.curve.view.viewport()
    before = tab.pane.rows
    held = tab.beside.dragging.pixel_of(70, before.risks()[70]).toPoint()
    QTest.mousePress(chart, Qt.MouseButton.LeftButton, pos=held)
    slider = QSlider(value=20)
    slider.valueChanged.connect(lambda pixels: QTest.mouseMove(chart, held - QPoint(0, pixels)))
    time_slider(slider, [chart, tab.editor.viewport(), tab.expectancy.view.viewport()], lambda: tab.pane.rows != before)


def peak_megabytes():
    try:
        import resource
    except ImportError:
        return float("nan")
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def ten_million():
    """Peak memory, and the longest that the event loop stood still, over three runs in a row."""
    window = settled_window()
    tab, longest = window.tabs.current, 0
    for seed in (2, 3, 4):
        tab.form.set_values({"patients": 10_000_000, "seed": seed})
        tab.run()
        settling = 10
        while settling:
            start = time.perf_counter()
            pause(5)
            longest = max(longest, time.perf_counter() - start)
            settling -= tab.calculation.is_current
    finish(peak_megabytes(), longest)


def many_draws():
    tab = settled_window().tabs.show_model("screening")
    tab.form.set_values({"draws": 100_000})
    tab.run()
    while not tab.calculation.is_current:
        pause(20)
    pause(200)
    finish(peak_megabytes())


def command(*arguments):
    """The seconds and peak memory of a run on the command line, which needs no window."""
    import contextlib
    import io

    import main

    sys.argv[1:], start = arguments, time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main.main() == 0
    finish(time.perf_counter() - start, peak_megabytes())


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
