"""What a model's function gives a script."""

import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from core.base.arrays import Columns
from core.cli.run import whole_json
from core.frame import results


class Result:
    """A model's answer. It prints as its headline.

    Attributes
    ----------
    headline : str
        The answer in a sentence or two, as the window shows it.
    detail : str
        The line beneath the headline.
    caveats : list of str
        What may make the answer wrong, about the files that were read as well as the model.
    notes : list of str
        How the files were read.
    """

    def __init__(self, result: results.Result, notes: Sequence[str], caveats: Sequence[str]) -> None:
        self._result = result
        self.headline = result.answer.lead
        self.detail = result.answer.detail
        self.notes = list(notes)
        self.caveats = list(caveats)

    @cached_property
    def tables(self) -> dict[str, Columns]:
        """Each table that `--out` writes as CSV, as a dict of numpy arrays that `pandas.DataFrame` accepts."""
        # These are copies, since a model may share an array with its next run.
        return {
            name: {header: column.copy() for header, column in columns.items()}
            for name, columns in self._result.numbers.items()
        }

    def to_json(self) -> dict[str, Any]:
        """The object that `lifegain run` prints, as dicts, lists, numbers and text."""
        return json.loads(json.dumps(whole_json(self._result), allow_nan=False))

    def __str__(self) -> str:
        return self.headline

    def __repr__(self) -> str:
        return f"<lifegain.Result: {self.headline}>"
