"""The flags of `run gain` that are more than an input's value."""

from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from core.base.errors import UserError, blaming
from core.frame.rows import Row, RowSet
from core.frame.specs import Values
from core.models.gain import treatments
from core.models.gain.first_release_inputs import MEASUREMENTS


def named_treatments(texts: Sequence[str], published: RowSet = ()) -> list[Row]:
    """The treatment that each text names, from among the `published` ones and the clinic's own."""
    own = treatments.own_treatments()
    offered = (*published, *own.rows)
    with blaming("treatment"):
        try:
            return [treatments.named(text, offered) for text in texts]
        except UserError as error:
            # The name may be missing only because the clinic's treatments could not be read.
            raise UserError(f"{error} {own.trouble}".strip()) from None


def read_flags(arguments: Namespace, values: Values) -> dict[str, Any]:
    """The inputs that the flags imply.

    `--treatment` gives treatments by name. A typed `--risk` clears a study's measurements, and a typed `--reduction`
    its treatments.
    """
    given: dict[str, Any] = {}
    if "risk" in arguments:
        given |= {name: None for name in MEASUREMENTS if name not in arguments}
    if "treatment" in arguments:
        given["treatment"] = named_treatments(arguments.treatment, treatments.published())
    elif "reduction" in arguments:
        given["treatment"] = ()
    return given
