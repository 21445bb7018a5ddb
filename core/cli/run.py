"""`lifegain run`: from flags to a result."""

import sys
from argparse import Namespace

from core import models
from core.cli.tables import chosen_table
from core.errors import blaming
from core.results import Result
from core.study import read_study, write_study
from core.work import map_on_threads, no_progress


def run_model(arguments: Namespace) -> Result:
    model = models.load(arguments.model)
    with blaming("study"):
        study = read_study(arguments.study) if arguments.study else {}
    specs = model.inputs.specs()
    values = {**model.inputs.defaults(), **study.get(model.name, {})}
    flags = {name: value for name, value in vars(arguments).items() if name in specs}
    if "table" in specs:
        with blaming("table"):
            flags["table"] = chosen_table(arguments, values["table"])
    inputs = model.inputs(**{**values, **flags})
    result = model.run(inputs, no_progress, map_on_threads)
    if arguments.save:
        with blaming("save"):
            write_study(arguments.save, {**study, model.name: dict(inputs)})
    for caveat in result.caveats:
        print(f"warning: {caveat.text}", file=sys.stderr)
    return result
