"""Typing text into the shells that this computer has."""

import base64
import json
import os
import shutil
import subprocess
import sys

import pytest

from core.cli.shells import CMD, POSIX, POWERSHELL

_PROGRAMS = {
    POSIX: None if sys.platform == "win32" else shutil.which("sh"),
    CMD: shutil.which("cmd") if sys.platform == "win32" else None,
    POWERSHELL: shutil.which("pwsh"),
}
INSTALLED = [pytest.param(shell, id=shell.name) for shell, program in _PROGRAMS.items() if program]
_PRINT_WORDS = "import json, sys\nprint('words', json.dumps(sys.argv[1:]))\n"


def words_received(shell, text, folder):
    """The arguments that each `lifegain` in the text is started with, when the text is pasted into the shell."""
    (folder / "words.py").write_text(_PRINT_WORDS)
    python = f'& "{sys.executable}"' if shell is POWERSHELL else f'"{sys.executable}"'
    typed = "".join(_with_program(line, f"{python} words.py") + os.linesep for line in text.splitlines())
    arguments = [_PROGRAMS[shell]]
    if shell is POWERSHELL:
        arguments += ["-NoProfile", "-EncodedCommand", base64.b64encode(typed.encode("utf-16-le")).decode()]
    environment = {**os.environ, "POWERSHELL_TELEMETRY_OPTOUT": "1", "POWERSHELL_UPDATECHECK": "Off"}
    (folder / "typed.txt").write_bytes(typed.encode())
    with (folder / "typed.txt").open("rb") as keys:
        done = subprocess.run(arguments, stdin=keys, cwd=folder, env=environment, capture_output=True, timeout=60)
    lines = done.stdout.decode(errors="replace").splitlines()
    return [json.loads(line.partition("words ")[2]) for line in lines if "words [" in line]


def _with_program(line, program):
    return program + line.removeprefix("lifegain") if line.startswith("lifegain ") else line
