"""The `lifegain` command: parses the arguments, then hands over to the window or to a batch run.

Imports wait until a command needs them, so that a plain run never loads Qt.
"""

import json
import os
import sys
from argparse import Namespace

from core.base.errors import UserError
from core.cli.arguments import EXPORT_FLAGS, explain, parse
from core.cli.streams import finish_streams, prepare_streams
from gui.app import known_driver, opengl_probe
from gui.base.display import has_display


def main() -> int:
    """Run the command in `sys.argv`, and return its exit code."""
    prepare_streams()
    # The job pool uses every core, and starting BLAS's own threads only slows the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # These two commands are those of the program's own child processes. Neither call returns.
    if sys.argv[1:] == [opengl_probe.COMMAND]:
        opengl_probe.draw_test_bar()
    if sys.argv[1:2] == [known_driver.COMMAND]:
        known_driver.watch_launch(sys.argv[2:])
    try:
        return _carry_out(sys.argv[1:])
    except UserError as error:
        print(f"lifegain: {explain(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _carry_out(words: list[str]) -> int:
    commands = {"run": _run, "table": _table, "self-test": _self_test, "window": _window}
    try:
        arguments = parse(words)
        return commands[arguments.command](arguments)
    finally:  # --help and --version leave by SystemExit.
        finish_streams()


def _run(arguments: Namespace) -> int:
    from core.cli.run import run_model, whole_json

    result = run_model(arguments)
    if any(getattr(arguments, name, None) for name in EXPORT_FLAGS):
        from gui.app.batch import export
        from gui.base.application import take_down_application

        try:
            export(arguments, result)
        finally:
            take_down_application()
    print(json.dumps(whole_json(result), indent=2, allow_nan=False))
    return 0


def _table(arguments: Namespace) -> int:
    from core.cli.mortality import print_table

    print_table(arguments)
    return 0


def _self_test(arguments: Namespace) -> int:
    from gui.app.self_test import self_test

    return self_test(arguments.out, opengl=arguments.opengl)


def _window(arguments: Namespace) -> int:
    from core.storage.files import is_absent
    from gui.app.start import run_window

    # Without a console nobody would see this message, so the window then reports the missing file itself.
    if arguments.study and is_absent(arguments.study) and sys.__stderr__:
        raise UserError(f"{arguments.study} is neither a command nor a study file (see lifegain --help)")
    if not has_display():
        raise UserError("there is no display to open the window on. `lifegain run` needs none.")
    return run_window(arguments.study, opengl=arguments.opengl)
