"""`lifegain run`: from flags to a result. Scripts take the same way."""

from argparse import Namespace
from functools import partial
from typing import Any

from core import models
from core.base.errors import InputError, blaming
from core.base.work import map_on_threads, no_progress
from core.cli.arguments import flag
from core.cli.messages import Say, to_standard_error
from core.cli.mortality import chosen_table
from core.frame.inputs import Inputs
from core.frame.model import Model
from core.frame.results import Result
from core.frame.rows import Rows
from core.frame.rows_file import FileRows, read_rows
from core.frame.specs import Values
from core.storage.cells.in_memory import InMemory, source_of
from core.studies.study import read_study, write_study


def run_model(arguments: Namespace, say: Say = to_standard_error) -> Result:
    """Run the model that the arguments name, and save its inputs if they ask for that."""
    model = models.load(arguments.model)
    specs = model.inputs.specs()
    with blaming("study"):
        study = read_study(arguments.study) if arguments.study else {}
    before_flags = {**model.inputs.defaults(), **study.get(model.name, {})}
    from_flags = _values_from_flags(model, arguments, before_flags, say)
    values = _overridden(model, before_flags, from_flags)
    inputs = _inputs(model, arguments, values, from_flags)

    result = model.run(inputs, no_progress, map_on_threads)

    if arguments.save:
        with blaming("save"):
            write_study(arguments.save, {**study, model.name: values})
        for name, spec in specs.items():
            if name in arguments and not spec.in_study:
                say("warning", f"A study does not keep the {name}, which stay in their own file.")
    for caveat in result.caveats:
        if caveat.remedy and caveat.remedy in specs:
            say("warning", f"{caveat.text} See {flag(caveat.remedy)}.")
        else:
            say("warning", caveat.text)
    return result


def whole_json(result: Result) -> dict[str, Any]:
    """What `lifegain run` prints: the model's own keys, then the inputs as used and the caveats."""
    return {
        **result.to_json(),
        "inputs": result.inputs.plain(),
        "caveats": [caveat.text for caveat in result.caveats],
    }


def _values_from_flags(model: Model, arguments: Namespace, before_flags: Values, say: Say) -> dict[str, Any]:
    """The inputs that the flags give, with every file that they name read."""
    specs = model.inputs.specs()
    values = {name: value for name, value in vars(arguments).items() if name in specs}
    if "table" in specs:
        with blaming("table"):
            values["table"] = chosen_table(arguments, before_flags["table"], say)
    values |= model.read_flags(arguments, before_flags)
    for name, spec in specs.items():
        if isinstance(spec, Rows) and name in arguments:
            with blaming(name):
                values[name] = read_rows(source_of(values[name]), spec, partial(say, "warning"))
    return values


def _overridden(model: Model, before_flags: Values, from_flags: Values) -> dict[str, Any]:
    """Flags override a study, also where one of its other values would keep them from applying."""
    values = {**before_flags, **model.inputs.checked(from_flags)}
    for name, value in from_flags.items():
        needs = model.inputs.specs()[name].needs
        # Switching something off does not ask for it to apply.
        if needs is None or not needs.words or value is False:
            continue
        if not needs.test(values) and needs.field not in from_flags:
            values[needs.field] = model.inputs.defaults()[needs.field]
    return values


def _inputs(model: Model, arguments: Namespace, values: Values, from_flags: Values) -> Inputs:
    """A study keeps the inputs that its form was hiding, whereas a flag that does not apply is a mistake."""
    try:
        return model.inputs(**{**model.inputs.applying(values), **from_flags})
    except InputError as error:
        rows = from_flags.get(error.fields[0]) if error.cell else None
        if error.cell and isinstance(rows, FileRows):
            # The window counts a table's rows from 1, but here the user will look in the file.
            given = getattr(arguments, error.fields[0])
            file = given.name if isinstance(given, InMemory) else given
            column_and_cause = str(error).partition(",")[2]
            error.args = (f"{file}: {rows.row_names[error.cell[0]]},{column_and_cause}",)
        raise
