"""Sets LifeGain up in a private environment, then runs it.

    python installers/launch.py              open the window
    python installers/launch.py test         run the tests, on up to four cores (more arguments go to pytest)
    python installers/launch.py check        run ruff, mypy and import-linter
    python installers/launch.py benchmark    run the benchmarks
    python installers/launch.py soak         put the window through 5,000 random steps
    python installers/launch.py pictures     take the manual's pictures again
    python installers/launch.py build        make the standalone program in dist/
    python installers/launch.py ARGUMENTS    the same as `lifegain ARGUMENTS`

It uses the standard library alone, and syntax old enough to tell an old Python that it is too old.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from installers import system_packages  # noqa: E402

OLDEST_PYTHON = (3, 11)
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
# The system's programs that a command needs on Linux, each with its Debian package.
_PROGRAMS_FOR = {
    "build": {"objdump": "binutils"},
    "pictures": {"pdftoppm": "poppler-utils"},
    "test": {"makensis": "nsis", "rsvg-convert": "librsvg2-bin", "pdftotext": "poppler-utils"},
}
# The module that each command runs, with its first arguments.
_TOOLS = {
    "test": ["pytest", "--numprocesses=auto", "--maxprocesses=4"],
    "benchmark": ["tests.benchmarks"],
    "soak": ["tests.soak"],
    "pictures": ["tests.manual_pictures"],
    "build": ["installers.build"],
}


def prepare_environment(lock_name: str) -> None:
    """Install the locked versions, unless a stamp shows that exactly these are there already."""
    lock = ROOT / "installers" / lock_name
    # An environment does not survive being moved, so its place is part of the stamp.
    made = ENVIRONMENT / ("made-" + hashlib.sha256(os.fsencode(ROOT)).hexdigest()[:16])
    stamp = ENVIRONMENT / ("installed-" + lock_name)
    if not (made.exists() and PYTHON.exists()):
        print(f"Making a private environment in {ENVIRONMENT}", file=sys.stderr)
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
        made.touch()
    if stamp.exists() and stamp.read_bytes() == lock.read_bytes():
        return
    print("Installing the locked versions. This needs the network, once.", file=sys.stderr)
    install = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
    if subprocess.call([*install, "--only-binary", ":all:", "-r", str(lock)], stdout=sys.stderr):
        sys.exit("The packages could not be installed. Check the network connection, then run this again.")
    stamp.write_bytes(lock.read_bytes())


def check() -> int:
    """Run every check, even after one has failed. The two runs of mypy are slow, and so all go side by side."""
    commands = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["lint-imports", "--no-logo"]]
    commands += [["mypy", "--platform", name, "--cache-dir", ".mypy_cache/" + name] for name in ("linux", "win32")]
    running = [subprocess.Popen([str(PROGRAMS / name), *rest], cwd=ROOT) for name, *rest in commands]
    return max(abs(process.wait()) for process in running)


def _lock_for(command: str) -> str:
    if command == "build":
        return "requirements-build.lock"
    if command in ("test", "check", "benchmark", "soak", "pictures"):
        return "requirements-test.lock"
    return "requirements.lock"


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("LifeGain needs Python {}.{} or later, and this is {}.".format(*OLDEST_PYTHON, sys.version.split()[0]))
    command = arguments[0] if arguments else ""
    is_linux = sys.platform.startswith("linux")
    is_headless = is_linux and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
    needs_a_screen = is_headless and command in ("benchmark", "soak", "pictures", "self-test")
    # The tests start their own screens, one for each worker.
    needs_xvfb = needs_a_screen or (is_linux and command == "test")
    if complaint := system_packages.provide(needs_xvfb, _PROGRAMS_FOR.get(command, {})):
        print(complaint, file=sys.stderr)
        if (needs_xvfb and is_headless) or command == "build":
            return 1
    try:
        prepare_environment(_lock_for(command))
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The private environment in {ENVIRONMENT} could not be made: {error}")
    if command == "check":
        return check()
    python = [str(PYTHON)]
    if needs_a_screen:
        python = ["xvfb-run", "-a", "-s", "-screen 0 1920x1200x24", *python]
    if command in _TOOLS:
        return subprocess.call([*python, "-m", *_TOOLS[command], *arguments[1:]], cwd=ROOT)
    program = [*python, str(ROOT / "main.py"), *arguments]
    if os.name != "nt":  # Becoming the program lets signals reach it. Windows has no real exec.
        os.execvp(program[0], program)
    return subprocess.call(program)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
