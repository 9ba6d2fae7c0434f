"""Whether what must move in every flight did move."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from frcs.analysis.readings import running_median
from frcs.analysis.readout.checklist import MustMove
from frcs.analysis.readout.results import FlightSummary, ParameterFault
from frcs.analysis.readout.values import shown
from frcs.array_types import Flags, Floats
from frcs.decoder.series import Series
from frcs.model import Parameter
from frcs.regulation.sources import is_discrete
from frcs.semantics.quantities import of_parameter
from frcs.semantics.ranges import extent
from frcs.semantics.units import is_unitless

MIN_COUNTS, MIN_FLICKERING_BITS = 4, 7
"""A sensor at rest flickers by up to three counts. In fewer bits, one count is a real step."""
MIN_SHARE_OF_TRAVEL = 0.005
"""A control, a surface or an engine uses many times more of its range in any flight."""
MIN_SHARE_OF_OTHER = 0.05
"""Of the travel of another parameter of the same item and unit, such as the other pilot's wheel."""
MIN_SHARE_HEALTHY = 0.5
"""With less of a period than this, the movement may lie in the samples that are lost."""
_SOURCE = re.compile(r"(?i)(?<!\bn)\d|(?<![a-z])(?:left|right|cent(?:re|er)|[lr]h?|c)(?![a-z])")
"""What tells one engine's parameter from another's. The digit of N1 or N2 does not."""


class Period(NamedTuple):
    """A time in which all that must move does."""

    start: float
    end: float
    name: str


def periods_of(flights: Sequence[FlightSummary]) -> list[Period]:
    """Each whole flight; and then the second half of each, for a sensor that fails on the way.

    The first half would not do: some aircraft take off without flaps.
    """
    halves = [
        Period((own.takeoff + own.landing) / 2, own.end, f"the second half of flight {own.flight}")
        for own in flights
        if own.takeoff is not None and own.landing is not None
    ]
    return [Period(own.start, own.end, f"all of flight {own.flight}") for own in flights] + halves


class Travel(NamedTuple):
    low: float
    high: float

    @classmethod
    def of(cls, values: Floats) -> "Travel":
        return cls(float(values.min()), float(values.max()))

    @property
    def size(self) -> float:
        return self.high - self.low


def without_strays(series: Series, healthy: Flags, must_move: bool) -> Floats:
    """The healthy values. One sample that stands out is no movement: it may be a damaged word.

    But it may be all that is seen of a warning, or of a discrete that is sampled slowly.
    """
    p, values = series.parameter, series.values[healthy]
    if is_discrete(p) and not (must_move and series.block.plan.timing.rate(p) >= 1):
        return values
    return running_median(running_median(values, 3), 3)  # once leaves one of two close together


def travels(
    time: Floats, healthy: Flags, values: Floats, periods: Sequence[Period]
) -> dict[Period, Travel]:
    """Given the healthy samples' values. A period with too few of them is left out."""
    found, healthy_time = {}, time[healthy]
    for period in periods:
        first, stop = time.searchsorted([period.start, period.end])
        own = values[slice(*healthy_time.searchsorted([period.start, period.end]))]
        if len(own) > MIN_SHARE_HEALTHY * (stop - first):
            found[period] = Travel.of(own)
    return found


def static_faults(
    item: MustMove, periods: Sequence[Period], travel: Mapping[str, dict[Period, Travel]]
) -> Iterator[tuple[str, ParameterFault]]:
    """For each parameter of an item, each period in which it did not move."""
    parameters = [p for p in item.parameters if p.name in travel]
    least = {p.name: least_travel(p, item.has_travel) for p in parameters}
    by_name = f" By its name, it is {item.title.lower()}." * item.is_guessed
    for period in periods:
        known = [(p, own) for p in parameters if (own := travel[p.name].get(period))]
        moving = [(p, own) for p, own in known if own.size > least[p.name]]
        if item.which == "one" and (moving or len(known) < len(parameters)):
            continue
        moving.sort(key=lambda pair: -pair[1].size)
        for p, own in known:
            wider = (pair for pair in moving if own.size < MIN_SHARE_OF_OTHER * pair[1].size)
            if other := next((pair for pair in wider if _are_alike(p, pair[0], item)), None):
                why = f"while {other[0].name} moves {between(*other)}."
            elif own.size <= least[p.name] and item.which != "alike":
                why = f"though it should move.{by_name}"
            else:
                continue
            message = f"It stays {between(p, own)} for {period.name}, {why}"
            yield p.name, ParameterFault("static", period.start, period.end, message)


def least_travel(p: Parameter, has_travel: bool = False) -> float:
    """A parameter has moved only if it went further than this."""
    width = sum(part.width for part in p.terms)
    is_code = is_unitless(p.unit) and p.linear == (1, 0) and not has_travel
    if width < MIN_FLICKERING_BITS or is_discrete(p) or is_code:
        return 0
    lowest, highest = extent(p) or (0, 2**width)
    low, high = p.range or (lowest, highest)
    flicker = (MIN_COUNTS - 0.5) * (highest - lowest) / 2**width
    return max(flicker, MIN_SHARE_OF_TRAVEL * (high - low) * has_travel)


def _are_alike(p: Parameter, other: Parameter, item: MustMove) -> bool:
    """Whether they should move about as far. A latitude and a longitude need not."""
    if p.unit != other.unit or is_discrete(p) or is_discrete(other):
        return False
    if len({found.quantity for own in (p, other) if (found := of_parameter(own))}) > 1:
        return False
    if item.which == "alike":  # its parameters are of many kinds, which may share a unit
        return _SOURCE.sub("", p.name) == _SOURCE.sub("", other.name)
    return bool(p.unit) or extent(p) == extent(other)


def between(p: Parameter, travel: Travel) -> str:
    if shown(p, travel.low) == shown(p, travel.high):
        return f"at {shown(p, travel.low)}"
    return f"between {shown(p, travel.low, with_unit=False)} and {shown(p, travel.high)}"
