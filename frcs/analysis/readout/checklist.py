"""Which parameters a readout answers for, which must move, and which are plotted together."""

from collections import defaultdict
from typing import NamedTuple

from frcs.analysis.readout.results import ChecklistItem
from frcs.model import Layout, Parameter
from frcs.model.regulation import DEFAULT_REGULATION
from frcs.regulation.assessment import stated_ties
from frcs.regulation.checking import check
from frcs.regulation.guessing import guess
from frcs.regulation.requirements import Aircraft, Requirement, requirements
from frcs.regulation.shortfalls import Status
from frcs.regulation.sources import is_discrete
from frcs.regulation.tables import Table, built_in, table_of
from frcs.semantics.quantities import of_layout


class MustMove(NamedTuple):
    """The parameters of an item that moves in every flight."""

    title: str
    parameters: list[Parameter]
    which: str
    """As `must_move` in a table: ``each``, ``one`` or ``alike``."""
    has_travel: bool
    """Whether its range is its travel, as for a control, and not all that could ever happen."""
    is_guessed: bool


class Checklist:
    def __init__(self, layout: Layout) -> None:
        table = table_of(layout)
        self.regulation = table.title if layout.regulation else None
        self.items = [
            ChecklistItem(own.item, own.title, own.status, own.parameters, own.proposed)
            for own in (check(layout, table, None).results if layout.regulation else [])
            if own.parameters or own.status is not Status.EXEMPT
        ]
        self.items_of: dict[str, list[str]] = defaultdict(list)
        self.required = set() if layout.regulation else set(of_layout(layout))
        for item in self.items:
            self.required.update(item.parameters if item.status is not Status.EXEMPT else ())
            for name in item.parameters:
                self.items_of[name].append(item.item)
        self.must_move, self.plots = _expectations(layout, table)


def _expectations(
    layout: Layout, table: Table
) -> tuple[list[MustMove], dict[str, list[list[Parameter]]]]:
    """What must move; and for each plot, the parameters of each of its items.

    Guesses stand in where the layout ties nothing to an item. A table that says nothing of
    readouts gives way to the built-in one, whose numbers the layout's are not.
    """
    if not (table.plots or any(item.must_move != "no" for item in table.items.values())):
        table = built_in(DEFAULT_REGULATION)
        layout = layout.replace(parameters=[p.replace(item=[]) for p in layout.parameters])
    guessed = {n: [own.parameter for own in found] for n, found in guess(layout, table).items()}
    ties = guessed | stated_ties(layout, table)
    must_move = [
        _must_move(requirement, ties[number], number in guessed)
        for number, requirement in requirements(table, Aircraft.of(layout, table)).items()
        if number in ties and requirement.limits.must_move != "no"
    ]
    plots = {title: [ties[n] for n in own if n in ties] for title, own in table.plots.items()}
    return must_move, {title: own for title, own in plots.items() if own}


def _must_move(requirement: Requirement, tied: list[Parameter], is_guessed: bool) -> MustMove:
    limits, which = requirement.limits, requirement.limits.must_move
    values = [p for p in tied if not is_discrete(p)]
    if limits.discrete == "no":  # one beside a value, as for true or magnetic, need not move
        tied = values
    elif is_guessed and which == "each":  # some discretes with the item's name are its warnings
        tied, which = (values, "each") if values else (tied, "one")
    return MustMove(requirement.item.title, tied, which, limits.full_range, is_guessed)
