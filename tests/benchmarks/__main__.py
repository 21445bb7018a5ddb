"""Each target is a ratio to a baseline that is timed in the same run. Name sections to run only those."""

import compileall
import platform
import sys
from importlib import import_module

from core.base.work import CORES
from tests.benchmarks.timing import ROOT

SECTIONS = ["gain", "tables", "editing", "expectancy", "screening", "projection", "standalone"]

print(f"{platform.system()} {platform.machine()}, {CORES} cores, Python {platform.python_version()}")
# As pip and an ordinary first launch leave it, and as the baselines' libraries are, whatever the environment forbids.
for folder in ("core", "gui"):
    compileall.compile_dir(ROOT / folder, quiet=1)
missed = 0
for section in sys.argv[1:] or SECTIONS:
    for target in import_module(f"tests.benchmarks.{section}").targets():
        print(target, flush=True)
        missed += not target.met
sys.exit(1 if missed else 0)
