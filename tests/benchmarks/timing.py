"""What the benchmarks share."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from core.storage.folders import HOME_VARIABLE

ROOT = Path(__file__).parents[2]


@dataclass
class Target:
    name: str
    value: float
    limit: float
    at_least: bool
    detail: str

    @property
    def met(self):
        return self.value >= self.limit if self.at_least else self.value <= self.limit

    def __str__(self):
        bound = f"at {'least' if self.at_least else 'most'} {self.limit:,.4g}"
        return f"{'met   ' if self.met else 'MISSED'} {self.name}: {self.value:,.4g} ({bound}); {self.detail}"


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*measures, repeats=5):
    """Each measure's median. They take turns, so that a busy moment slows them all alike."""
    rounds = [[measure() for measure in measures] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def child(*arguments, home=None):
    """Run Python in the checkout, with a data folder of its own. Return its output."""
    with tempfile.TemporaryDirectory() as fresh:
        environment = {**os.environ, HOME_VARIABLE: home or fresh}
        return subprocess.check_output([sys.executable, *arguments], cwd=ROOT, env=environment, text=True)


def in_window(scene, *arguments, home=None):
    """The numbers that a function of windows.py prints, run in a fresh process."""
    return [float(word) for word in child("-m", "tests.benchmarks.windows", scene, *arguments, home=home).split()]
