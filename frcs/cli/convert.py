"""frcs convert"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from frcs import formats
from frcs.cli import common, console
from frcs.diagnostics import CATALOGUE, Diagnostic, Severity, errors, in_order
from frcs.errors import UsageError
from frcs.formats import codes
from frcs.formats.own_table import with_table_from
from frcs.lint.engine import lint
from frcs.lint.settings import settings_for
from frcs.model import Layout, Parameter
from frcs.semantics import splitting
from frcs.wording import counted, listed

_MOST_ALIKE = 3
"""More findings of one kind than this would bury the others."""
_MOST_NAMED = 8


class Target(StrEnum):
    YAML = "yaml"
    FRCS = "frcs"
    JSON = "json"
    FRED = "fred"
    XLSX = "xlsx"
    CSV = "csv"


Readable = StrEnum("Readable", formats.READABLE)  # type: ignore[misc]


def convert(
    path: Annotated[Path, typer.Argument(metavar="INPUT", help="The layout, in any format.")],
    to: Annotated[
        Target | None, typer.Option(help="The format to write. Default: by the output's suffix.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="OUT", help="Default: standard output.")
    ] = None,
    origin: Annotated[
        Readable | None, typer.Option("--from", help="The format to read. Default: by content.")
    ] = None,
    allow_loss: Annotated[
        bool,
        typer.Option(
            "--allow-loss", help="Leave out parameters that would decode to other numbers."
        ),
    ] = False,
    split: Annotated[
        bool, typer.Option("--split", help="Write what the format cannot hold whole as its parts.")
    ] = False,
    bases: Annotated[
        list[Path] | None,
        typer.Option(
            "--base", metavar="BASE", help="Write YAML that says only what differs from it."
        ),
    ] = None,
) -> None:
    """Write a layout in another format, and report every loss.

    Nothing is written if a parameter would decode to other numbers. A layout that breaks rules is
    written as it is, and the exit status is then 1.
    """
    target = to or _by_suffix(output)
    if bases and target != "yaml":
        raise UsageError("Only YAML can extend a base. Give --to yaml.")
    common.protect(output, path, *(bases or []))
    layout = common.load(path, origin)
    place = path if output in (None, common.STDIN) else output
    moved = with_table_from(layout, place or path)
    if bases:
        from frcs.formats.yaml.variant import variant

        written, losses = variant(moved or layout, bases, place or path)
    else:
        written, losses = written_as(moved or layout, target, split)
    lost = [found.parameter for found in errors(losses)]
    if allow_loss:
        losses = [replace(found, severity=Severity.WARNING, hint="") for found in losses]
    faults = _report(layout, path, losses)
    if lost and not allow_loss:
        console.say(
            f"Nothing was written: {counted(len(lost), 'parameter')} would decode to other "
            f"numbers. {'--split writes them as their parts. ' * (not split)}"
            "--allow-loss leaves them out."
        )
        raise typer.Exit(1)
    common.deliver(written, output)
    if moved is None and layout.regulation:
        console.say(
            f"The table {layout.regulation.name} lies outside the new file's repository or folder. "
            "Copy it there, and give its path as the name of the regulation."
        )
    if lost:
        console.say(f"Left out {counted(len(lost), 'parameter')}: {listed(lost, most=len(lost))}.")
    if faults:
        console.say(f"The layout was written with its {counted(faults, 'error')}.")
        raise typer.Exit(1)


def _by_suffix(output: Path | None) -> str:
    target = output and formats.format_of(output)
    if not target or target == "sheet":
        raise UsageError("Say which format to write: --to yaml, frcs, json, fred, xlsx or csv.")
    return target


def _report(layout: Layout, path: Path, losses: list[Diagnostic]) -> int:
    """Show the losses, the errors, and the guesses that the new file keeps. Count the errors."""
    findings = lint(layout)
    guesses = [found for found in findings if CATALOGUE[found.code].doubts or found.code[0] == "R"]
    remarks = (found for found in settings_for(path).apply(guesses, path) if not errors([found]))
    losses = sorted(in_order(losses), key=lambda found: found.severity is not Severity.ERROR)
    console.findings(
        [
            *_gathered(losses, lambda found: (found.code, found.statement), len(losses)),
            *errors(findings),
            *_gathered(in_order(list(remarks)), lambda found: found.code, _MOST_NAMED),
        ]
    )
    return len(errors(findings))


def _gathered(
    findings: list[Diagnostic], kind: Callable[[Diagnostic], object], most_named: int
) -> Iterator[Diagnostic]:
    """Many of one kind become the first of them, which names the others. Errors all stay."""
    groups = defaultdict(list)
    for found in findings:
        groups[kind(found)].append(found)
    for first, *others in groups.values():
        if len(others) < _MOST_ALIKE or first.severity is Severity.ERROR:
            yield from (first, *others)
            continue
        names = listed(
            dict.fromkeys(own.parameter or "the frame" for own in others), most=most_named
        )
        is_same = all(own.statement == first.statement for own in others)
        more = "The same goes for" if is_same else f"frcs validate has {len(others):,} more, about"
        yield replace(first, message=f"{first.message} {more} {names}.")


def written_as(layout: Layout, target: str, split: bool) -> tuple[bytes, list[Diagnostic]]:
    """A parameter is split into its parts first, and those into groups of samples if need be."""
    written, losses = formats.write(layout, target, ascii_only=True, flat=True)
    by_splitting: list[Diagnostic] = []
    for _ in range(2 * split):
        if lost := dict.fromkeys(found.parameter for found in errors(losses)):
            before = {p.name for p in layout.parameters}
            layout, fields = splitting.split(layout, lost)
            by_splitting += [_split_loss(p, field) for p, field in fields]
            written, losses = formats.write(layout, target, ascii_only=True, flat=True)
            if gone := [name for name in lost if name in before and name not in layout]:
                console.say(f"Written as their parts: {listed(gone, most=len(gone))}.")
    return written, [*by_splitting, *losses]


def _split_loss(whole: Parameter, field: str) -> Diagnostic:
    what = "labels" if field == "interpretations" else field
    message = f"its parts have no place for the {what} of the whole."
    return codes.detail_lost.at(whole.place(field), message, parameter=whole.name)
