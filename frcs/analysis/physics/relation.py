"""How a relation is written: a function from a parameter and its flight to a `Comparison`.

Values are in feet, knots, feet a minute, degrees, g, degrees Celsius and per cent.
"""

from collections.abc import Callable
from typing import NamedTuple

from frcs.analysis.physics.comparison import Comparison
from frcs.analysis.physics.sources import Sources
from frcs.analysis.signals import Signal
from frcs.diagnostics import Rule

Compare = Callable[[Signal, Sources], Comparison]


class Relation(NamedTuple):
    rule: Rule
    quantities: tuple[str, ...]
    """Those of the parameters that it is put to. If there are none, it is put to all."""
    compare: Compare
    max_wrong: float
    """The share of its seconds that may lie outside the tolerance."""


RELATIONS: list[Relation] = []


def relation(rule: Rule, *quantities: str, max_wrong: float = 0.5) -> Callable[[Compare], Compare]:
    def register(compare: Compare) -> Compare:
        RELATIONS.append(Relation(rule, quantities, compare, max_wrong))
        return compare

    return register
