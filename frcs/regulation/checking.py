"""What `frcs comply` does: measure a layout, and guess where it says nothing."""

import os
from dataclasses import replace
from datetime import date

from frcs.files import StrPath
from frcs.model import Layout
from frcs.regulation.assessment import Assessment, Ties, assess
from frcs.regulation.guessing import guess
from frcs.regulation.shortfalls import Status
from frcs.regulation.tables import Table, table_named, table_of
from frcs.wording import listed


def chosen_table(layout: Layout, name: StrPath | None) -> Table:
    return table_named(os.fspath(name)) if name else table_of(layout)


def check(layout: Layout, table: Table, built: date | None, propose: bool = False) -> Assessment:
    """Guesses stand in only if the layout has no `item` at all, or if they are asked for.

    Once it has some, an item with no parameter is missing, as it is to the linter.
    """
    if propose or not any(p.item for p in layout.parameters):
        return assess(layout, table, built, _guessed_ties(layout, table))
    assessment = assess(layout, table, built)
    ties = _guessed_ties(layout, table) if assessment.fails else {}
    for i, result in enumerate(assessment.results):
        if result.status is Status.MISSING and result.item in ties:
            hint = f"By name, {listed(p.name for p in ties[result.item])} may serve it."
            assessment.results[i] = replace(result, reasons=[*result.reasons, hint])
    return assessment


def _guessed_ties(layout: Layout, table: Table) -> Ties:
    return {n: [own.parameter for own in guesses] for n, guesses in guess(layout, table).items()}
