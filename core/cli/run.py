"""`lifegain run`: from flags to a result."""

import sys
from argparse import Namespace

from core import models
from core.errors import InputError
from core.inputs import TableChoice
from core.numbers import quote
from core.results import Result
from core.tables.bundled import bundled_tables
from core.work import map_on_threads, no_progress


def run_model(arguments: Namespace) -> Result:
    model = models.load(arguments.model)
    specs = model.inputs.specs()
    values = {name: value for name, value in vars(arguments).items() if name in specs}
    for name, value in values.items():
        if isinstance(specs[name], TableChoice):
            if value not in bundled_tables():
                raise InputError(f"there is no table {quote(value)}. Choose from: {', '.join(bundled_tables())}.", name)
            values[name] = bundled_tables()[value]
    result = model.run(model.inputs(**values), no_progress, map_on_threads)
    for caveat in result.caveats:
        print(f"warning: {caveat.text}", file=sys.stderr)
    return result
