"""The arguments that several commands take, and how they are opened."""

import glob
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from frcs import formats, limits
from frcs.api import whole
from frcs.arinc import PACKING_NAMES
from frcs.cli import console
from frcs.diagnostics import Diagnostic
from frcs.errors import UsageError
from frcs.files import write_bytes
from frcs.formats.bounds import bounded
from frcs.model import Layout
from frcs.wording import listed

if TYPE_CHECKING:
    from frcs.analysis.checking import CheckResult
    from frcs.decoder.chunks import Decoder
    from frcs.decoder.plan import Plan
    from frcs.recording.files.dump import Dump

STDIN = Path("-")
_MOST_DOUBTS = 5
_OTHER_SUFFIXES = (".pdf", ".doc", ".docx", ".odt", ".xlsx", ".png", ".svg")
"""The programs that open these would refuse HTML, or show it wrongly."""


LayoutPath = Annotated[Path, typer.Argument(metavar="LAYOUT", help="The layout, in any format.")]
RecordingPath = Annotated[
    Path,
    typer.Argument(metavar="RECORDING", help="A recorder dump, bare or in a ZIP or gzip file."),
]
PackingOption = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help=f"How words are packed: {listed(PACKING_NAMES, 'or')}, with any of +left, +inverted, "
        "+reversed, +swapped, +status, +shift=BITS and +blocks=SIZE/HEADER. Default: detect it.",
    ),
]
Date = Annotated[
    datetime | None,
    typer.Option(
        formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The date on which the recording starts."
    ),
]
Start = Annotated[
    str | None,
    typer.Option(metavar="T", help="From this time: seconds, or a clock time such as 14:05."),
]
End = Annotated[str | None, typer.Option(metavar="T", help="Up to this time.")]
FlightNumber = Annotated[
    str | None,
    typer.Option(metavar="N|all", help="One flight, as frcs flights counts; or a file for each."),
]
Segments = Annotated[
    bool, typer.Option("--segments", help="The recording is the numbered files of a folder or ZIP.")
]
Parameters = Annotated[
    list[str] | None,
    typer.Option(
        "--parameter",
        "-p",
        metavar="NAME",
        help="A name, a mnemonic or a pattern such as 'N1*'. Repeat it for more.",
    ),
]
OnlyLayouts = Annotated[
    bool,
    typer.Option(
        "--only-layouts",
        help="Pass over named files that are excluded or are no layouts, as in a folder. "
        "For hooks.",
    ),
]


def expanded(paths: list[Path]) -> list[Path]:
    """Paths, with `*.dat` and `~` filled in. The shells of Windows leave that to the program."""
    found: list[Path] = []
    for path in paths:
        pattern = os.path.expanduser(path)
        matches = [] if os.path.lexists(path) else sorted(glob.glob(pattern, recursive=True))
        found += map(Path, matches) if matches else [path]
    return found


def is_null(path: Path) -> bool:
    """Git names the null device for a file that was added or deleted."""
    return path.as_posix() in ("/dev/null", os.devnull)


def name_of(path: Path) -> str:
    return "<stdin>" if path == STDIN else str(path)


def input_bytes(path: Path) -> tuple[bytes, str]:
    """The bytes of a layout or the like, and what to call it."""
    if path == STDIN:
        return sys.stdin.buffer.read(limits.FILE_BYTES + 1), name_of(path)
    return formats.file_bytes(path), name_of(path)


def load(path: Path, format: str | None = None) -> Layout:
    """A layout that was read whole."""
    return bounded(whole(formats.read_bytes(*input_bytes(path), format)))


def load_plan(path: Path, wanted: list[str] | None) -> "Plan":
    return plan_of(load(path), path, wanted)


def plan_of(layout: Layout, path: Path, wanted: list[str] | None) -> "Plan":
    from frcs.planning import checked_plan

    return checked_plan(layout, wanted, partial(say_doubts, path))


def say_doubts(path: Path, doubts: list[Diagnostic]) -> None:
    """Show the warnings that bear on the numbers, unless the settings have accepted them."""
    from frcs.lint.settings import settings_for

    found = settings_for(path).apply(doubts, path)
    found.sort(key=lambda each: (each.parameter is not None, not each.code.startswith("R")))
    shown = found if len(found) <= _MOST_DOUBTS + 1 else found[:_MOST_DOUBTS]
    console.say(*map(str, shown))
    if rest := found[len(shown) :]:
        about = listed(dict.fromkeys(each.parameter or "the frame" for each in rest))
        console.say(f"{len(rest):,} more warnings bear on {about}. frcs validate shows them.")


@contextmanager
def opened(recording: Path, segments: bool) -> Iterator["Dump"]:
    from frcs.recording.files.dump import open_dump

    piped = recording == STDIN
    with open_dump(
        sys.stdin.buffer if piped else recording, "<stdin>" if piped else "", segments
    ) as dump:
        yield dump


@contextmanager
def decoding(
    plan: "Plan", recording: Path, packing: str | None, segments: bool
) -> Iterator["Decoder"]:
    from frcs.decoder.chunks import Decoder

    with opened(recording, segments) as dump:
        with console.progress("Finding subframes") as update:
            decoder = Decoder(plan, dump, packing, update)
        yield decoder


def check_against_recording(
    layout: Layout, recording: Path, packing: str | None, segments: bool
) -> "CheckResult":
    from frcs.analysis.checking import check_recording

    with opened(recording, segments) as dump, console.progress("Checking") as update:
        return check_recording(layout, dump, packing, console.say, update)


def protect(output: Path | None, *inputs: Path) -> None:
    """Refuse to overwrite an input."""
    for path in inputs if output and output.is_file() else ():
        if output and path != STDIN and path.exists() and os.path.samefile(output, path):
            raise UsageError(
                f"{output} is an input, and would be overwritten. Choose another output."
            )


def refuse_other_suffix(output: Path | None, command: str) -> None:
    if output and output.suffix.lower() in _OTHER_SUFFIXES:
        raise UsageError(
            f"{command} writes HTML, and not {output.suffix[1:].upper()}. "
            f"Write {output.with_suffix('.html')}, and print or save that from a browser."
        )


def deliver(data: bytes, output: Path | None) -> None:
    if output is None or output == STDIN:
        console.write(data)
    else:
        write_bytes(output, data)
