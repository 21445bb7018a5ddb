"""The commands and their flags. A model's flags come from the declaration of its inputs."""

from __future__ import annotations

import re
from argparse import SUPPRESS, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from core import models
from core.base.about import DEFAULT_DPI, INTENDED_USE, PURPOSE, VERSION
from core.base.errors import InputError, UserError, blaming

if TYPE_CHECKING:
    from core.frame.specs import Spec

_COMMANDS = """commands:
  lifegain [STUDY]         open the window
  lifegain run MODEL       print a model's result as JSON (models: {models})
  lifegain table FILE      print a mortality table as the program reads it
  lifegain self-test       drive the real window and check its results

Add --help to a command for its flags."""


class _Parser(ArgumentParser):
    def __init__(self, name: str, description: str, epilog: str | None = None) -> None:
        super().__init__(
            f"lifegain {name}".strip(),
            description=description,
            epilog=epilog,
            allow_abbrev=False,
            formatter_class=RawDescriptionHelpFormatter,
        )
        # argparse takes "-1e-3" for a flag, and would then report a missing value instead of a bad one.
        self._negative_number_matcher = re.compile(r"-(\d|\.\d|inf|nan)")

    def error(self, message: str) -> NoReturn:
        raise UserError(f"{message.removeprefix('argument ')} (see {self.prog} --help)")


def flag(field: str) -> str:
    return "--" + field.replace("_", "-")


def explain(error: UserError) -> str:
    fields = error.fields if isinstance(error, InputError) else ()
    return f"{' and '.join(map(flag, fields))}: {error}" if fields else str(error)


def parse(words: Sequence[str]) -> Namespace:
    command, rest = (words[0], words[1:]) if words else ("", [])
    if command == "run":
        return _parse_run(rest)
    if command == "table":
        from core.cli.mortality import add_table_flags

        parser = _Parser(command, "Print a mortality table as the program reads it. Notes go to standard error.")
        parser.add_argument("table", metavar="FILE", help="a file, a table in the library, or a country")
        parser.add_argument("--sex", choices=["male", "female", "both"], help="the sex, if the file names none")
        parser.add_argument("--workbook", type=Path, metavar="FILE", help="also write it as .xlsx")
        add_table_flags(parser)
        arguments = parser.parse_args(rest, Namespace(command=command))
        _check_suffix(arguments, "workbook", ".xlsx")
        return arguments
    if command == "self-test":
        parser = _Parser(command, "Drive the real window through every tab and export, and check the results.")
        parser.add_argument("--out", type=Path, metavar="DIR", help="keep the screenshots and exports here")
    else:
        command, rest = "window", words
        parser = _Parser(
            "",
            PURPOSE,
            _COMMANDS.format(models=", ".join(models.TITLES)) + "\n\n" + INTENDED_USE.replace(". ", ".\n"),
        )
        parser.add_argument("study", nargs="?", type=Path, metavar="STUDY", help="a .lifegain file to open")
        parser.add_argument("--version", action="version", version=f"lifegain {VERSION}")
    parser.add_argument("--no-opengl", dest="opengl", action="store_false", help="paint the 3D grid without OpenGL")
    return parser.parse_args(rest, Namespace(command=command))


def _parse_run(words: Sequence[str]) -> Namespace:
    from core.cli.mortality import add_table_flags
    from core.frame.picture_style import DPI, FORMAT, USUAL_WIDTH_MM, WIDTH
    from core.frame.specs import Switch
    from core.frame.story import add_handout_flag

    chooser = _Parser("run", "Print a model's result as one JSON object. `lifegain run MODEL --help` lists its flags.")
    chooser.add_argument("model", choices=models.TITLES)
    name = chooser.parse_args(words[:1]).model
    model = models.load(name)
    parser = _Parser(f"run {name}", f"{models.TITLES[name]}, as one JSON object.")
    defaults = model.inputs.defaults()
    for field, spec in model.inputs.specs().items():
        metavar, text = _describe(spec, defaults[field])
        takes: dict[str, Any] = {"action": "store_true"} if isinstance(spec, Switch) else {"metavar": metavar}
        if spec.is_repeatable:
            takes["action"] = "append"
        parser.add_argument(flag(field), default=SUPPRESS, help=text, **takes)
    add = parser.add_argument_group("exporting").add_argument
    add("--out", type=Path, metavar="DIR", help="Also write every figure as a picture, and all the numbers as CSV.")
    add("--format", choices=FORMAT.options, default="png", help="The pictures' format. Default: png.")
    add("--width", metavar="MM", default=USUAL_WIDTH_MM, help="Their width. A column is 85. Default: %(default)s.")
    add("--dpi", metavar="N", default=DEFAULT_DPI, help="A PNG's resolution. Default: %(default)s.")
    add("--no-title", action="store_true", help="Leave out their titles.")
    add("--no-caption", action="store_true", help="Leave out their captions.")
    add("--report", type=Path, metavar="FILE", help="Also write one report, as .pdf or .odt.")
    add("--workbook", type=Path, metavar="FILE", help="Also write all the numbers as one .xlsx.")
    parser.add_argument("--study", type=Path, metavar="FILE", help="Take the inputs from a study. Flags override it.")
    parser.add_argument("--save", type=Path, metavar="FILE", help="Save the inputs as a study.")
    if model.story:
        add_handout_flag(parser)
    model.add_flags(parser)
    if "table" in defaults:
        add_table_flags(parser)
    arguments = parser.parse_args(words[1:], Namespace(command="run", model=name))
    for name, limits in (("dpi", DPI), ("width", WIDTH)):
        with blaming(name):
            setattr(arguments, name, limits.check(getattr(arguments, name)))
    _check_suffix(arguments, "report", ".pdf", ".odt")
    _check_suffix(arguments, "workbook", ".xlsx")
    return arguments


def _check_suffix(arguments: Namespace, name: str, *suffixes: str) -> None:
    if (path := getattr(arguments, name)) and path.suffix.lower() not in suffixes:
        raise InputError(f"the file's name must end in {' or '.join(suffixes)}.", name)


def _describe(spec: Spec, default: Any) -> tuple[str, str]:
    """A flag's placeholder and its help."""
    from core.frame.rows import Rows
    from core.frame.specs import Choice, Number, TableChoice, Words

    metavar, allowed = "TEXT" if isinstance(spec, Words) or spec.is_repeatable else "FILE", ""
    if isinstance(spec, Number):
        metavar, allowed = "N", f" Enter {spec.allowed()}."
    elif isinstance(spec, Choice):
        metavar = "|".join(spec.options)
    elif isinstance(spec, Rows):
        metavar, allowed = "FILE", f" Columns: {', '.join(spec.columns)}."
    elif isinstance(spec, TableChoice):
        metavar = "TABLE"
    shown = default if default != "" and type(default) in (str, int, float) else spec.describe(default)
    return metavar, f"{spec.help}{allowed} Default: {shown}.".replace("%", "%%")
