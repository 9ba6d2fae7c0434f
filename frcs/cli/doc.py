"""frcs doc"""

from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.diagnostics import errors, in_order
from frcs.errors import UsageError
from frcs.lint.engine import lint
from frcs.lint.settings import settings_for
from frcs.wording import counted


def doc(
    layout: common.LayoutPath,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT.html", help="Default: standard output."),
    ] = None,
    template: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A Jinja2 template of your own.")
    ] = None,
    recordings: Annotated[
        list[Path] | None,
        typer.Option(
            "--recording",
            metavar="FILE",
            help="Also show what this recording says of each parameter.",
        ),
    ] = None,
    packing: common.PackingOption = None,
    segments: common.Segments = False,
) -> None:
    """Write a layout as one self-contained HTML file."""
    from frcs.report.html import render

    if recordings and len(recordings) > 1:
        raise UsageError("A page shows one recording. frcs validate checks against several.")
    recording = recordings[0] if recordings else None
    common.refuse_other_suffix(None if template else output, "doc")
    common.protect(output, layout, template or layout, recording or layout)
    loaded = common.load(layout)
    result = (
        common.check_against_recording(loaded, recording, packing, segments) if recording else None
    )
    settings = settings_for(layout)
    findings = settings.kept(in_order(lint(loaded) + (result.findings if result else [])), layout)
    count, name = len(settings.gathered(findings)), recording.name if recording else ""
    page = render(loaded, findings, layout.name, template, count, result, name)
    common.deliver(page.encode(), output)
    if faults := errors(findings):
        console.say(f"The layout has {counted(len(faults), 'error')}, which the page shows.")
