"""Standard output for results, standard error for everything else."""

import errno
import io
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TextIO

from frcs.diagnostics import Diagnostic, Severity, errors
from frcs.wording import printable

if TYPE_CHECKING:
    from rich.console import RenderableType

_MOST_ERRORS_IN_FULL = 10
"""More errors than this would fill screens, and get a line each."""


class ClosedPipe(Exception):
    """The reader of standard output has had enough. It is no OSError, which Typer would catch."""


def prepare() -> None:
    if os.name == "nt" and sys.stdout.isatty():
        os.system("")  # the old console shows colours only once its shell has run
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8", errors="backslashreplace"
            )


def coloured(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


@contextmanager
def piping() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except OSError as error:
        if _is_closed_pipe(error):
            raise ClosedPipe from None
        raise


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    return error.errno == errno.EPIPE or (error.errno == errno.EINVAL and not error.filename)


def _remark(text: str, end: str = "\n") -> None:
    try:
        print(text, end=end, file=sys.stderr, flush=True)
    except OSError as error:
        if not _is_closed_pipe(error):
            raise


def write(result: str | bytes) -> None:
    with piping():
        if isinstance(result, str):
            sys.stdout.write(result)
        else:
            sys.stdout.buffer.write(result)


def write_verdict(result: str) -> None:
    """Write where the exit status matters even if nobody reads on, as in ``| head``."""
    try:
        write(result)
    except ClosedPipe:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(*lines: str) -> None:
    for line in lines:
        _remark(printable(line))


def findings(diagnostics: list[Diagnostic]) -> None:
    """Findings beside another result. Errors are shown in full, unless there are many."""
    from frcs.lint import display
    from frcs.lint.settings import Settings

    diagnostics = Settings().gathered(diagnostics)
    few = len(errors(diagnostics)) <= _MOST_ERRORS_IN_FULL
    for found in diagnostics:
        form = display.full if few and found.severity is Severity.ERROR else display.concise
        _remark(form(found, coloured(sys.stderr)))


def show(renderable: "RenderableType") -> None:
    """Print with Rich, which never takes the text for markup. In a pipe, lines are not wrapped."""
    from rich.console import Console

    colour = coloured(sys.stdout)
    screen = Console(
        markup=False,
        emoji=False,
        highlight=False,
        force_terminal=colour,
        no_color=not colour,
        width=None if sys.stdout.isatty() else 400,
    )
    with screen.capture() as captured:
        screen.print(renderable)
    write("".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()))


@contextmanager
def progress(label: str) -> Iterator[Callable[[float], None]]:
    """Show the share done, once work has taken a while: as a bar, or in a log now and then."""
    live = sys.stderr.isatty()
    pause = 0.5 if live else 10
    due, shown = time.monotonic() + pause, False

    def update(share: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + (0.1 if live else pause), True
            bar = "#" * round(share * 30)
            text = f"\r{label} [{bar:30}] {share:4.0%}" if live else f"{label} {share:.0%}\n"
            _remark(text, end="")

    try:
        yield update
    finally:
        if live and shown:
            _remark("\r" + " " * (len(label) + 38) + "\r", end="")
