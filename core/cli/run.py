"""`lifegain run`: from flags to a result."""

import sys
from argparse import Namespace
from pathlib import Path

from core import models
from core.base.errors import InputError, blaming
from core.base.work import map_on_threads, no_progress
from core.cli.arguments import flag
from core.cli.mortality import chosen_table
from core.frame.results import Result
from core.frame.rows import Rows
from core.frame.rows_file import FileRows, read_rows
from core.studies.study import read_study, write_study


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
    flags |= model.read_flags(arguments, values)
    for name, spec in specs.items():
        if isinstance(spec, Rows) and name in arguments:
            with blaming(name):
                flags[name] = read_rows(Path(flags[name]), spec, _warn)
    # Flags override a study, also where one of its values would keep them from applying. And a study keeps the
    # inputs that its form was hiding, whereas a flag that does not apply is a mistake.
    checked = {**values, **model.inputs.checked(flags)}
    for name in flags:
        if (needs := specs[name].needs) and needs.words and not needs.test(checked) and needs.field not in flags:
            checked[needs.field] = model.inputs.defaults()[needs.field]
    try:
        inputs = model.inputs(**{**model.inputs.applying(checked), **flags})
    except InputError as error:
        if error.cell and isinstance(rows := flags.get(error.fields[0]), FileRows):
            # The window counts a table's rows from 1, but here the user will look in the file.
            place = f"{getattr(arguments, error.fields[0])}: {rows.row_names[error.cell[0]]}"
            error.args = (f"{place},{str(error).partition(',')[2]}",)
        raise
    result = model.run(inputs, no_progress, map_on_threads)
    if arguments.save:
        with blaming("save"):
            write_study(arguments.save, {**study, model.name: checked})
        for name in (name for name, spec in specs.items() if name in arguments and not spec.in_study):
            _warn(f"A study does not keep the {name}, which stay in their own file.")
    for caveat in result.caveats:
        _warn(f"{caveat.text} See {flag(caveat.remedy)}." if caveat.remedy and caveat.remedy in specs else caveat.text)
    return result


def _warn(text: str) -> None:
    print(f"warning: {text}", file=sys.stderr)
