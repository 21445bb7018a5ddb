"""The flags of `run gain` that are more than an input's value."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from core.base.errors import UserError, blaming
from core.frame.specs import Values
from core.models.gain import treatments
from core.models.gain.measurements import MEASUREMENTS


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--handout", type=Path, metavar="FILE", help="Also write the patient's one-page PDF.")


def read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """Treatments by name. A typed risk or reduction overrides a study's measurements or treatments."""
    given: dict[str, Any] = {}
    if "risk" in arguments:
        given |= {name: None for name in MEASUREMENTS if name not in arguments}
    if "treatment" in arguments:
        own = treatments.own_treatments()
        with blaming("treatment"):
            try:
                given["treatment"] = [
                    treatments.named(text, (*treatments.published(), *own.rows)) for text in arguments.treatment
                ]
            except UserError as error:
                raise UserError(f"{error} {own.trouble}".strip()) from None
    elif "reduction" in arguments:
        given["treatment"] = ()
    return given
