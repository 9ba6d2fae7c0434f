"""Whether what must move in every flight did move."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from frcs.analysis.readings import running_median
from frcs.analysis.readout.checklist import MustMove
from frcs.analysis.readout.results import FlightSummary, ParameterFault
from frcs.analysis.readout.values import shown
from frcs.array_types import Flags
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.regulation.sources import is_discrete
from frcs.semantics.ranges import extent

MIN_COUNTS, MIN_ANALOGUE_BITS = 4, 7
"""A sensor at rest flickers by up to three counts. In fewer bits, one count is a real step."""
MIN_SHARE_OF_TRAVEL = 0.005
"""A control, a surface or an engine uses many times more of its range in any flight."""
MIN_SHARE_OF_OTHER = 0.05
"""Of the travel of another parameter of the same item and unit, such as the other pilot's wheel."""
MIN_SHARE_HEALTHY = 0.5
"""With less of a flight than this, the movement may lie in the samples that are lost."""


class Travel(NamedTuple):
    """The lowest and the highest value in one flight."""

    low: float
    high: float

    @property
    def size(self) -> float:
        return self.high - self.low


def travels(
    series: Series, healthy: Flags, flights: Sequence[FlightSummary]
) -> list[Travel | None]:
    """For each flight; None where too little of it is healthy to tell."""
    found: list[Travel | None] = []
    for flight in flights:
        own = slice(*series.time.searchsorted([flight.start, flight.end]))
        values = series.values[own][healthy[own]]
        if len(values) <= MIN_SHARE_HEALTHY * (own.stop - own.start):
            found.append(None)
            continue
        if not is_discrete(series.parameter):  # one stray sample is no movement
            values = running_median(values, 3)
        found.append(Travel(float(values.min()), float(values.max())))
    return found


def static_faults(
    item: MustMove, flights: Sequence[FlightSummary], travel: Mapping[str, list[Travel | None]]
) -> Iterator[tuple[str, ParameterFault]]:
    """For each parameter of an item, each flight in which it did not move."""
    parameters = [p for p in item.parameters if p.name in travel]
    least = {p.name: _least_travel(p, item.has_travel) for p in parameters}
    for i, flight in enumerate(flights):
        known = [(p, own) for p in parameters if (own := travel[p.name][i])]
        if item.one_will_do and any(own.size > least[p.name] for p, own in known):
            continue
        for p, own in known:
            alike = (pair for pair in known if _are_comparable(p, pair[0]))
            other, widest = max(alike, key=lambda pair: pair[1].size, default=(p, own))
            if own.size < MIN_SHARE_OF_OTHER * widest.size:
                why = f"while {other.name} moves {_between(other, widest)}"
            elif own.size <= least[p.name]:
                by_name = f" By its name, it is {item.title.lower()}." * item.is_guessed
                why = f"though it should move in every flight.{by_name}".removesuffix(".")
            else:
                continue
            message = f"It stays {_between(p, own)} for all of flight {flight.flight}, {why}."
            yield p.name, ParameterFault("static", flight.start, flight.end, message)


def _least_travel(p: Parameter, has_travel: bool) -> float:
    """A parameter has moved only if it went further than this."""
    width = sum(part.width for part in p.terms)
    if width < MIN_ANALOGUE_BITS or is_discrete(p):
        return 0
    lowest, highest = extent(p) or (0, 2**width)
    low, high = p.range or (lowest, highest)
    flicker = (MIN_COUNTS - 0.5) * (highest - lowest) / 2**width
    return max(flicker, MIN_SHARE_OF_TRAVEL * (high - low) * has_travel)


def _are_comparable(p: Parameter, other: Parameter) -> bool:
    """Without a unit, only two that are recorded alike."""
    if is_discrete(p) or is_discrete(other):
        return False
    return p.unit == other.unit and (bool(p.unit) or extent(p) == extent(other))


def _between(p: Parameter, travel: Travel) -> str:
    if np.isclose(*travel):
        return f"at {shown(p, travel.low)}"
    return f"between {shown(p, travel.low, with_unit=False)} and {shown(p, travel.high)}"
