"""`lifegain run`: from flags to a result."""

import sys
from argparse import Namespace
from pathlib import Path

from core import models
from core.cli.tables import chosen_table
from core.errors import blaming
from core.results import Result
from core.rows import Rows
from core.rows_file import read_rows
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
    for name, spec in specs.items():
        if isinstance(spec, Rows) and name in flags:
            with blaming(name):
                flags[name] = read_rows(Path(flags[name]), spec, _warn)
    # Flags override a study, also where one of its values would keep them from applying. And a study keeps the
    # inputs that its form was hiding, whereas a flag that does not apply is a mistake.
    checked = {**values, **model.inputs.checked(flags)}
    for name in flags:
        if (needs := specs[name].needs) and not needs.test(checked) and needs.field not in flags:
            checked[needs.field] = model.inputs.defaults()[needs.field]
    inputs = model.inputs(**{**model.inputs.applying(checked), **flags})
    result = model.run(inputs, no_progress, map_on_threads)
    if arguments.save:
        with blaming("save"):
            write_study(arguments.save, {**study, model.name: checked})
    for caveat in result.caveats:
        _warn(caveat.text)
    return result


def _warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)
