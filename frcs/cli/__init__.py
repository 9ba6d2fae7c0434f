"""The `frcs` command. Each subcommand is a thin module, imported only when it is called."""

import gc
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from frcs import __version__
from frcs.cli import console
from frcs.errors import FrcsError, LayoutError, UsageError
from frcs.files import explained

COMMANDS = (
    "validate", "convert", "fmt", "diff", "rule", "show", "doc", "comply",
    "flights", "readout", "decode", "encode", "plot", "inspect", "listen", "replay", "lsp",
)  # fmt: skip


def _version(wanted: bool) -> None:
    if wanted:
        console.write(f"frcs {__version__}\n")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Validate, convert and decode with flight recorder layouts.

    A layout may be FRCS, YAML, JSON, FRED, PRM, AGS or a sheet; - is standard input. The exit
    status is 0 if all is well, 1 if the input has errors or a check fails, and 2 if the call or
    the environment is wrong.
    """


def build(names: tuple[str, ...] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    for name in names:
        app.command(name)(getattr(import_module(f"frcs.cli.{name}"), name))
    return app


def run(arguments: list[str]) -> int:
    """Run one command, and give its exit status."""
    try:
        try:
            build(tuple(name for name in arguments[:1] if name in COMMANDS) or COMMANDS)(
                arguments, "frcs"
            )
        except SystemExit as end:
            if not sys.stdout.closed:  # the language server closes it
                sys.stdout.flush()
            return int(end.code or 0)
    except LayoutError as error:
        console.findings(error.diagnostics)
        return 1
    except FrcsError as error:
        console.say(f"error: {error}")
        return 2 if isinstance(error, UsageError) else 1
    except console.ClosedPipe:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        console.say(f"error: {explained(error)}")
        return 2
    except MemoryError:
        console.say("error: there is not enough memory for this.")
        return 2
    return 0


def main() -> None:
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # looking for them is slow
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin as NumPy loads
    os.environ["FRCS_OWN_PROCESS"] = "1"  # no caller shares the libraries that it imports
    gc.set_threshold(1_000_000, 50, 50)  # a command makes many objects and little garbage
    console.prepare()
    status = run(sys.argv[1:])
    gc.freeze()  # spares a last walk over them at exit
    sys.exit(status)
