"""frcs comply"""

from datetime import datetime
from enum import StrEnum
from typing import Annotated

import typer

from frcs.cli import common, console
from frcs.lint.engine import doubts
from frcs.wording import counted


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    JSON = "json"


def comply(
    layout: common.LayoutPath,
    regulation: Annotated[
        str | None,
        typer.Option(
            metavar="NAME|FILE", help="14cfr121, or a table of your own. Default: the layout's."
        ),
    ] = None,
    built: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"],
            metavar="YYYY-MM-DD",
            help="The aircraft's date of manufacture. Default: the layout's.",
        ),
    ] = None,
    format: Annotated[Format, typer.Option(help="How to print the items.")] = Format.TEXT,
    propose: Annotated[
        bool,
        typer.Option("--propose", help="Guess which parameter serves which item, as a variant."),
    ] = False,
) -> None:
    """Measure a layout against a regulation's list of required parameters."""
    from frcs.regulation.checking import check, chosen_table
    from frcs.regulation.guessing import guess
    from frcs.report import compliance

    loaded = common.load(layout)
    table = chosen_table(loaded, regulation)
    if propose and format == "text":
        guesses = guess(loaded, table)
        console.write(compliance.proposal(guesses, table))
        console.say(
            f"These are guesses for {counted(len(guesses), 'item')}. Review each, and put them in "
            f"a file below the line extends: {layout.name}"
        )
        return
    common.say_doubts(layout, doubts(loaded))
    assessment = check(loaded, table, built and built.date(), propose)
    console.write_verdict(compliance.RENDERINGS[format](assessment))
    raise typer.Exit(assessment.fails)
