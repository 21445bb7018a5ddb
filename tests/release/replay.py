"""Running a command on the first release's saved files, and noting all that it prints and writes but the prose.

`python -m tests.release.replay CHECKOUT` prints `recorded.json` afresh, from a checkout of the release (6821d76).
"""

import csv
import hashlib
import json
import math
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
TRIAL = HERE.parent / "fixtures" / "trial-made-up.csv"
OUT = "--out out --dpi 72"
COMMANDS = [
    f"run gain --sex female --start-age 60 --reduction 0.25 --reduction-low 0.1 --reduction-high 0.4 --seed 7 {OUT}",
    "run gain --systolic 160 --cholesterol 6.5 --smoker yes --treatment statin --treatment polypill --handout h.pdf",
    "run gain --method daily-lcg --patients 40 --seed 3 --treat-from 55 --treat-until 80 --table Clinic",
    "run gain --study study.lifegain --assumption even --save again.lifegain",
    f"run expectancy --sex male --age 75 --quintile 4 {OUT}",
    "run expectancy --table us-2013 --law weibull --age 55 --hazard-ratio 0.8 --hazard-ratio-low 0.7"
    " --hazard-ratio-high 0.95 --at-age 65",
    "run expectancy --study study.lifegain",
    f"run screening --draws 60 --seed 11 --discount 0.03 {OUT}",
    f"run screening --study study.lifegain --baseline calibrated --counting end {OUT}",
    f"run projection --simulations 3 --seed 5 --scenario B --cycle yearly {OUT}",
    f"run projection --trial trial.csv --years 10 --resamples 100 --simulations 4 --seed 2 --table uk-2012 {OUT}",
    "run projection --trial trial.csv --years 0 --horizon 2",
    f"run projection --trial trial.csv --years 5 --experiment --simulations 3 --seed 9 {OUT}",
    "run projection --study study.lifegain",
    f"run preferences --age-groups quartiles {OUT}",
    "table Clinic --sex female",
    "table us-2013 --cardiovascular uk-2012 --extend-to 115",
    "table bands.csv",
]


def outcome(checkout, command, folder):
    shutil.copytree(HERE / "saved", folder, dirs_exist_ok=True)
    shutil.copy(TRIAL, folder / "trial.csv")
    before = set(folder.rglob("*"))
    done = subprocess.run(
        [sys.executable, checkout / "main.py", *shlex.split(command)],
        cwd=folder,
        env={**os.environ, "LIFEGAIN_HOME": str(folder / "data")},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    if command.startswith("table"):
        printed = _columns(done.stdout)
    else:
        printed = json.loads(done.stdout.replace(json.dumps(str(folder.resolve() / "trial.csv")), '"trial.csv"'))
        printed["caveats"] = all(isinstance(text, str) for text in printed["caveats"])
    written = sorted(path for path in set(folder.rglob("*")) - before if path.is_file())
    files = {
        path.relative_to(folder).as_posix(): _columns(path.read_text("utf-8-sig")) if path.suffix == ".csv" else None
        for path in written
    }
    return {"printed": printed, "files": files}


def _columns(text):
    """The headers in order, and a digest of each column that moves if any of its cells does."""
    header, *rows = csv.reader(text.splitlines())
    digests = map(_digest, zip(*rows, strict=True))
    return {"header": header, "rows": len(rows), "columns": dict(zip(header, digests, strict=True))}


def _digest(cells):
    try:
        # Sines weigh each row and each sign differently, and asinh keeps large cells from hiding small ones.
        return math.fsum((2 + math.sin(row)) * math.asinh(float(cell or -1)) for row, cell in enumerate(cells))
    except ValueError:
        return hashlib.sha256("\n".join(cells).encode()).hexdigest()[:12]


if __name__ == "__main__":
    lines = []
    for command in COMMANDS:
        with tempfile.TemporaryDirectory() as scratch:
            found = outcome(Path(sys.argv[1]).resolve(), command, Path(scratch))
        lines.append(f"{json.dumps(command)}:\n  {json.dumps(found)}")
    print("{\n" + ",\n".join(lines) + "\n}")
