"""Notes and warnings that go with a result."""

import sys
from collections.abc import Callable
from typing import Literal

Kind = Literal["note", "warning"]
"""A note says how a file was read. A warning says what may make the answer wrong."""

Say = Callable[[Kind, str], None]
"""Passes a message on. The command line prints it, and a script's result keeps it."""


def to_standard_error(kind: Kind, text: str) -> None:
    print(f"{kind}: {text}", file=sys.stderr)
