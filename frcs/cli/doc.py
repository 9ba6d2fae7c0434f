"""frcs doc"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.diagnostics import errors
from frcs.lint.engine import lint
from frcs.lint.settings import GATHERED, settings_for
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
) -> None:
    """Write a layout as one self-contained HTML file."""
    from frcs.report.html import render

    common.protect(output, layout, template or layout)
    loaded = common.load(layout)
    findings = replace(settings_for(layout), singled_out=GATHERED).apply(lint(loaded), layout)
    common.deliver(render(loaded, findings, layout.name, template).encode(), output)
    if faults := errors(findings):
        console.say(f"The layout has {counted(len(faults), 'error')}, which the page shows.")
