"""Random input changes, tab switches and cancellations in the real window: `launch.py soak [STEPS] [SEED]`.

It fails on any error, on a stale result that is shown as current, and on memory that keeps growing.
"""

import gc
import os
import random
import statistics
import sys
import tempfile
from collections import Counter
from pathlib import Path

from core import models
from core.base.work import no_progress
from core.frame.specs import Choice, Number, Switch
from core.storage.folders import HOME_VARIABLE
from gui.app.start import open_window, take_down
from gui.base import dialogs
from gui.form.fields import NumberField
from gui.frame.model_tab import ModelTab
from tests.benchmarks.windows import pause

MOST_GROWTH = 1.05
"""Of memory, from the second quarter of the steps to the last."""
_TABLES = ["us-2013", "uk-2012", "jpn-2030", "nga-2030"]
_LARGEST = {"patients": 300_000, "draws": 3_000, "simulations": 40, "resamples": 10}


def megabytes():
    statm = Path("/proc/self/statm")
    return int(statm.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6 if statm.exists() else float("nan")


class Soak:
    def __init__(self, window, seed):
        self.window, self.random, self.done, self.faults = window, random.Random(seed), Counter(), []

    def step(self):
        window, tab = self.window, self.window.tabs.current
        moves = {self.switch_tab: 10, self.cancel: 8, window.new_patient: 1}
        if isinstance(tab, ModelTab):
            moves |= {self.change_input: 55, self.reset: 8, self.switch_figure: 8, tab.run: 6, self.wait: 4}
        if hasattr(tab, "pin"):
            moves |= {tab.pin: 2, self.tick: 4}
        if hasattr(tab, "show_patient_view"):
            moves |= {self.show_patient: 2}
        if not isinstance(tab, ModelTab):
            moves |= {self.show_table: 15}
        (move,) = self.random.choices(list(moves), list(moves.values()))
        self.done[move.__name__] += 1
        move()
        pause(self.random.choice([0, 0, 5, 30]))
        self.check()

    def switch_tab(self):
        self.window.tabs.setCurrentIndex(self.random.randrange(self.window.tabs.count()))

    def switch_figure(self):
        chooser = self.window.tabs.current.board.chooser
        chooser.setCurrentIndex(self.random.randrange(chooser.count()))

    def cancel(self):
        """Cancel whatever a change has started, as the status bar's button does."""
        if isinstance(tab := self.window.tabs.current, ModelTab):
            self.change_input()
            tab.run()
        for job in self.window.workspace.pool.running:
            job.cancel()
            self.done["jobs cancelled"] += 1

    def reset(self):
        tab = self.window.tabs.current
        tab.set_values(tab.model.inputs.defaults())

    def tick(self):
        self.window.tabs.current.form.fields["treatment"].list.toggled.emit(self.random.randrange(3))

    def show_table(self):
        tab = self.window.tabs.show_table(self.window.workspace.library.bring(self.random.choice(_TABLES)))
        tab.exhibit()

    def show_patient(self):
        self.window.tabs.current.show_patient_view()
        if view := self.window.stage.page:
            view.slider.setValue(self.random.randint(1, 40))
            pause(5)
            view.back_button.click()

    def change_input(self):
        form = self.window.tabs.current.form
        specs = self.window.tabs.current.model.inputs.specs()
        kinds = Number | Choice | Switch
        name = self.random.choice(
            [n for n, s in specs.items() if isinstance(s, kinds) and not form.fields[n].isHidden()]
        )
        spec, field = specs[name], form.fields[name]
        if not isinstance(field, NumberField):
            form.set_values({name: self.random.choice(list(getattr(spec, "options", [False, False, True])))})
        elif field.slider and self.random.random() < 0.6:
            field.slider.setSliderDown(self.random.random() < 0.3)
            field.slider.setValue(self.random.randint(field.slider.minimum(), field.slider.maximum()))
            field.slider.setSliderDown(False)
        else:
            usual = form.values[name] or spec.low
            wild = self.random.uniform(spec.low, spec.high)
            value = self.random.choice([spec.low, spec.high, wild, *[usual * self.random.uniform(0.7, 1.3)] * 5])
            value = min(value, _LARGEST.get(name, value))
            is_typo = self.random.random() < 0.04
            field.box.setText("x" if is_typo else spec.text(round(value) if spec.whole else value))
            field.box.editingFinished.emit()

    def wait(self):
        """Let quick work finish, and work the result out again from the form."""
        tab = self.window.tabs.current
        for _ in range(40):
            pause(10 * tab.calculation.is_running)
        if tab.view.stale.isHidden() and not tab.calculation.is_running and not tab.model.is_slow(tab.form.inputs):
            self.done["results worked out again"] += 1
            if tab.as_shown(tab.model.run(tab.form.inputs, no_progress, map)).lead != tab.view.lead.whole:
                self.faults.append(f"{tab.model.name} shows the wrong answer for {tab.form.inputs.describe()}")

    def check(self):
        """An unveiled result must fit the form, except in the moment while its successor is being worked out."""
        for name, tab in self.window.tabs.built.items():
            result = tab.calculation.result
            fits = result.inputs == tab.form.inputs and tab.view.lead.whole == tab.as_shown(result).lead
            if tab.view.stale.isHidden() and not fits and not tab.calculation.is_running:
                self.faults.append(f"{name} shows a stale result as current")


def main(steps=5000, seed=1):
    dialogs.warn = dialogs.tell = lambda *_: None
    dialogs.ask = lambda _parent, _text, choices, *_: choices[-1]
    soak, memory = Soak(open_window(opengl=True), seed), []
    report = sys.__excepthook__
    sys.excepthook = lambda kind, error, trace: (soak.faults.append(repr(error)), report(kind, error, trace))
    for name in models.TITLES:
        soak.window.tabs.show_model(name)
    for number in range(steps):
        soak.step()
        if number % 25 == 0:
            gc.collect()
            memory.append(megabytes())
    take_down(soak.window)
    quarters = [statistics.median(memory[len(memory) * n // 4 : len(memory) * (n + 1) // 4]) for n in range(4)]
    print(f"{steps:,} steps:", ", ".join(f"{name} {count:,}" for name, count in soak.done.most_common()))
    print("Median MB in each quarter:", ", ".join(f"{size:.0f}" for size in quarters))
    if quarters[3] > MOST_GROWTH * quarters[1]:
        soak.faults.append("memory is still growing")
    print(*dict.fromkeys(soak.faults or ["No faults."]), sep="\n")
    return bool(soak.faults)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ[HOME_VARIABLE] = home
        sys.exit(main(*map(int, sys.argv[1:])))
