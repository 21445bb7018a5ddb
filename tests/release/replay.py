"""Running a command on a release's saved files, and noting all that it prints and writes but the prose.

Each release has a folder here, named for its commit. From a checkout of that commit,
`python -m tests.release.replay RELEASE CHECKOUT` prints its `recorded.json` afresh.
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
_FIRST_COMMANDS = [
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
_SECOND_COMMANDS = [
    f"run consultation --sex female --age 58 --systolic 152 --cholesterol 6.1 --hdl 1.4 --statin atorvastatin-20 {OUT}",
    "run consultation --age 49 --smoker yes --stop-smoking --country Poland --systolic 165 --pressure-drugs 2"
    " --handout h.pdf",
    "run consultation --age 67 --country Germany --ldl 4.2 --statin rosuvastatin-10 --ezetimibe",
    "run consultation --sex female --age 44 --table 'Région Nord' --region high --average-systolic 130"
    " --average-smokers 0.3 --statin simvastatin-40",
    "run consultation --study study.lifegain --save again.lifegain",
    "run gain --study study.lifegain --workbook numbers.xlsx",
    "run gain --table Brazil --sex female --start-age 45 --treatment exercise --seed 12",
    "run expectancy --study study.lifegain",
    "run screening --study study.lifegain --draws 40 --seed 3",
    f"run projection --study study.lifegain --report report.odt {OUT} --format svg",
    "run projection --curve-treated treated.csv --curve-control control.csv --at-risk at-risk.csv --time-unit months"
    " --everyone-age 80 --everyone-sex mixed --background-ratio 3 --years 5 --simulations 3 --seed 6",
    "run projection --trial trial.csv --background fitted --family weibull --years 10 --simulations 3 --seed 8"
    " --resamples 100",
    "run preferences",
    "table Japan --sex female",
    "table 'Région Nord' --extend-to 110",
]
COMMANDS = {"6821d76": _FIRST_COMMANDS, "70a2a0f": _SECOND_COMMANDS}


def outcome(checkout, release, command, folder):
    shutil.copytree(HERE / release / "saved", folder, dirs_exist_ok=True)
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
    release, checkout = sys.argv[1:]
    lines = []
    for command in COMMANDS[release]:
        with tempfile.TemporaryDirectory() as scratch:
            found = outcome(Path(checkout).resolve(), release, command, Path(scratch))
        lines.append(f"{json.dumps(command)}:\n  {json.dumps(found)}")
    print("{\n" + ",\n".join(lines) + "\n}")
