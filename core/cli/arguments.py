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

EXPORT_FLAGS = ("out", "report", "workbook", "handout")
"""Each writes files with the window's exporter, and so needs Qt."""
PICTURE_FLAGS = ("format", "width", "height", "dpi", "no_title", "no_caption")
"""How the pictures of --out are saved."""
_FILE_PLACEHOLDERS = ("FILE", "TABLE", "SOURCE")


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
    """The flag for an input's name."""
    return "--" + field.replace("_", "-")


def explain(error: UserError) -> str:
    """The error's message, after the flags that it is about."""
    if not isinstance(error, InputError) or not error.fields:
        return str(error)
    return f"{' and '.join(map(flag, error.fields))}: {error}"


def parse(words: Sequence[str]) -> Namespace:
    """The arguments in these words. Their `command` is "run", "table", "self-test" or "window"."""
    command = words[0] if words else ""
    if command == "run":
        return _parse_run(words[1:])
    if command == "table":
        arguments = table_parser().parse_args(words[1:])
        _check_suffix(arguments, "workbook", ".xlsx")
        return arguments
    if command == "self-test":
        return _self_test_parser().parse_args(words[1:])
    return _window_parser().parse_args(words)


def _parse_run(words: Sequence[str]) -> Namespace:
    from core.frame.picture_style import DPI, HEIGHT, WIDTH

    chooser = _Parser("run", "Print a model's result as one JSON object. `lifegain run MODEL --help` lists its flags.")
    chooser.add_argument("model", choices=models.TITLES)
    model = chooser.parse_args(words[:1]).model
    arguments = run_parser(model).parse_args(words[1:])
    for name, limits in (("dpi", DPI), ("width", WIDTH), ("height", HEIGHT)):
        with blaming(name):
            setattr(arguments, name, limits.check(getattr(arguments, name)))
    _check_suffix(arguments, "report", ".pdf", ".odt")
    _check_suffix(arguments, "workbook", ".xlsx")
    return arguments


def run_parser(name: str) -> ArgumentParser:
    """The flags of `lifegain run NAME`. An input whose flag is not given is left out of the arguments."""
    from core.cli.mortality import add_table_flags
    from core.frame.languages import language_codes
    from core.frame.story import add_handout_flag

    model = models.load(name)
    parser = _Parser(f"run {name}", f"{models.TITLES[name]}, as one JSON object.")
    parser.set_defaults(command="run", model=name)
    defaults = model.inputs.defaults()
    for field, spec in model.inputs.specs().items():
        _add_input_flag(parser, field, spec, defaults[field])
    _add_export_flags(parser)
    parser.add_argument("--study", type=Path, metavar="FILE", help="Take the inputs from a study. Flags override it.")
    parser.add_argument("--save", type=Path, metavar="FILE", help="Save the inputs as a study.")
    if model.story:
        add_handout_flag(parser)
    if model.is_translated:
        about = "The language of the handout. All but English are machine translations."
        parser.add_argument("--language", choices=language_codes(), default="en", help=about)
    model.add_flags(parser)
    if "table" in defaults:
        add_table_flags(parser)
    return parser


def file_flags(name: str) -> list[str]:
    """The names of the flags of `lifegain run NAME` that may take a file's path."""
    return [action.dest for action in run_parser(name)._actions if action.metavar in _FILE_PLACEHOLDERS]


def table_parser() -> ArgumentParser:
    """The flags of `lifegain table`."""
    from core.cli.mortality import add_table_flags

    parser = _Parser("table", "Print a mortality table as the program reads it. Notes go to standard error.")
    parser.set_defaults(command="table")
    parser.add_argument("table", metavar="FILE", help="a file, a table in the library, or a country")
    parser.add_argument("--sex", choices=["male", "female", "both"], help="the sex, if the file names none")
    parser.add_argument("--life-table", action="store_true", help="print qx, mx, lx, dx, Lx, Tx and ex at every age")
    parser.add_argument("--workbook", type=Path, metavar="FILE", help="also write it as .xlsx")
    add_table_flags(parser)
    return parser


def _self_test_parser() -> ArgumentParser:
    parser = _Parser("self-test", "Drive the real window through every tab and export, and check the results.")
    parser.set_defaults(command="self-test")
    parser.add_argument("--out", type=Path, metavar="DIR", help="keep the screenshots and exports here")
    _add_opengl_flag(parser)
    return parser


def _window_parser() -> ArgumentParser:
    commands = _COMMANDS.format(models=", ".join(models.TITLES))
    intended_use = INTENDED_USE.replace(". ", ".\n")
    parser = _Parser("", PURPOSE, f"{commands}\n\n{intended_use}")
    parser.set_defaults(command="window")
    parser.add_argument("study", nargs="?", type=Path, metavar="STUDY", help="a .lifegain file to open")
    parser.add_argument("--version", action="version", version=f"lifegain {VERSION}")
    _add_opengl_flag(parser)
    return parser


def _add_opengl_flag(parser: ArgumentParser) -> None:
    parser.add_argument("--no-opengl", dest="opengl", action="store_false", help="paint the 3D grid without OpenGL")


def _add_input_flag(parser: ArgumentParser, field: str, spec: Spec, default: Any) -> None:
    from core.frame.specs import Switch

    text = _help_for(spec, default)
    if isinstance(spec, Switch):
        parser.add_argument(flag(field), default=SUPPRESS, help=text, action="store_true")
        return
    action = "append" if spec.is_repeatable else "store"
    parser.add_argument(flag(field), default=SUPPRESS, help=text, action=action, metavar=_placeholder_for(spec))


def _add_export_flags(parser: ArgumentParser) -> None:
    from core.frame.picture_style import FORMAT, USUAL_WIDTH_MM

    add = parser.add_argument_group("exporting").add_argument
    add("--out", type=Path, metavar="DIR", help="Also write every figure as a picture, and all the numbers as CSV.")
    add("--format", choices=FORMAT.options, default="png", help="The pictures' format. Default: png.")
    add("--width", metavar="MM", default=USUAL_WIDTH_MM, help="Their width. A column is 85. Default: %(default)s.")
    add("--height", metavar="MM", help="Their height. Default: what suits each figure.")
    add("--dpi", metavar="N", default=DEFAULT_DPI, help="A PNG's resolution. Default: %(default)s.")
    add("--no-title", action="store_true", help="Leave out their titles.")
    add("--no-caption", action="store_true", help="Leave out their captions.")
    add("--report", type=Path, metavar="FILE", help="Also write one report, as .pdf or .odt.")
    add("--workbook", type=Path, metavar="FILE", help="Also write all the numbers as one .xlsx.")


def _check_suffix(arguments: Namespace, name: str, *suffixes: str) -> None:
    path = getattr(arguments, name)
    if path and path.suffix.lower() not in suffixes:
        raise InputError(f"the file's name must end in {' or '.join(suffixes)}.", name)


def _placeholder_for(spec: Spec) -> str:
    from core.frame.rows import Rows
    from core.frame.specs import Choice, Number, TableChoice, Words

    if isinstance(spec, Number):
        return "N"
    if isinstance(spec, Choice):
        return "|".join(spec.options)
    if isinstance(spec, TableChoice):
        return "TABLE"
    if isinstance(spec, Words) or (spec.is_repeatable and not isinstance(spec, Rows)):
        return "TEXT"
    return "FILE"


def _help_for(spec: Spec, default: Any) -> str:
    from core.frame.rows import Rows
    from core.frame.specs import Number

    sentences = [spec.help]
    if isinstance(spec, Number):
        sentences.append(f"Enter {spec.allowed()}.")
    elif isinstance(spec, Rows):
        sentences.append(f"Columns: {', '.join(spec.columns)}.")
    can_be_typed = default != "" and type(default) in (str, int, float)
    default_text = str(default) if can_be_typed else spec.describe(default)
    if default_text:
        sentences.append(f"Default: {default_text}.")
    return " ".join(sentences).replace("%", "%%")
