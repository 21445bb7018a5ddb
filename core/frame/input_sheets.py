"""A result's inputs as sheets of a workbook."""

from dataclasses import dataclass

import numpy as np

from core.base.arrays import Columns
from core.frame.inputs import Inputs
from core.frame.results import row_count


@dataclass(frozen=True)
class InputSheet:
    """Some inputs as columns."""

    name: str
    description: str
    columns: Columns


def input_sheets(inputs: Inputs) -> list[InputSheet]:
    """Return a sheet that lists the inputs, and one for each that has rows, whether edited or as published.

    Rows that a study does not keep are people's own answers, and are left out.
    """
    values = dict(inputs)
    applying = inputs.applying(values)
    sheets = [InputSheet("inputs", "The inputs", _listed(inputs))]
    for name, value in applying.items():
        spec = inputs.specs()[name]
        parts = spec.parts(value, values) if spec.in_study else {}
        for part, columns in parts.items():
            sheet_name = f"input-{part or name}".replace("_", "-")
            description = f"{spec.label}: {inputs.describe_value(name, value)}"
            if row_count(columns):
                sheets.append(InputSheet(sheet_name, description, columns))
    if table := inputs.table_in(applying):
        sheets.append(InputSheet("input-table", f"The mortality table: {table.label}", table.as_columns()))
    return sheets


def _listed(inputs: Inputs) -> Columns:
    """Each input's label and value as the report has them. A number is also given as flags and files hold it."""
    names = inputs.described_names()
    values = [getattr(inputs, name) for name in names]
    labels, texts = zip(*inputs.described(), strict=True)
    return {
        "input": np.array(labels),
        "value": np.array(texts),
        "key": np.array(names),
        "number": np.array([value if type(value) in (int, float) else np.nan for value in values], dtype=float),
    }
