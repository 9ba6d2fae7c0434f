"""What a layout records of one value: how often, over what range, and in what steps."""

import math
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from frcs import limits
from frcs.model import Parameter, Part, Table
from frcs.model.layout import COUNTER_NAME
from frcs.regulation import words
from frcs.semantics.formulas import converter
from frcs.semantics.quantities import of_parameter
from frcs.semantics.ranges import Extent, computable, extent
from frcs.semantics.timing import Timing, position
from frcs.semantics.units import UNITS, Unit, is_unitless, unit_of
from frcs.wording import listed

SLACK = 1e-3
"""Figures within this share of a limit hold it. Tables round: 0.703° stands for 360°/512."""
TRIED_VALUES = 4096
"""A curved conversion is tried at every raw value of a word, or at as many of a wider number."""
MAX_STATE_BITS = 4
"""A bare count of up to 16 values, such as the detent of a lever, names states."""
MIN_FINE_COUNTS = 60
"""A coarse part may be sampled less often if the parts below it count through this many values.

So a clock's minutes may, over its seconds. Whole knots over a few bits of fraction may not.
"""

_NEWTON = 1 / 9.80665
_OTHER_UNITS = {
    # Limits on force are given in pounds, so these are masses of the same weight.
    "lbf": UNITS["lb"],
    "kgf": UNITS["kg"],
    "n": Unit("N", "mass", _NEWTON),
    "dan": Unit("daN", "mass", 10 * _NEWTON),
    "psig": UNITS["psi"],
    "psia": UNITS["psi"],
    "kpa": Unit("kPa", "pressure", 1000),
}
_CLOCK_UNITS = {"hour": "h", "minute": "min", "second": "s"}


class Schedule(NamedTuple):
    """The times of the samples in one frame or superframe, in order."""

    times: list[float]
    period: float

    @property
    def interval(self) -> float:
        return self.period / len(self.times)

    @property
    def longest_gap(self) -> float:
        return max(b - a for a, b in pairwise([*self.times, self.times[0] + self.period]))

    @classmethod
    def merged(cls, schedules: list["Schedule"]) -> "Schedule":
        """Samples at one instant count once. A period that does not fit the longest is left out."""
        period, times = max(own.period for own in schedules), set[float]()
        for own in schedules:
            if math.isclose(repeats := period / own.period, round(repeats)):
                starts = (n * own.period for n in range(round(repeats)))
                times |= {round(start + time, 9) for start in starts for time in own.times}
        return cls(sorted(times), period)


class Step(NamedTuple):
    """Two neighbouring values that the bits can give."""

    low: float
    high: float

    @property
    def size(self) -> float:
        return self.high - self.low


@dataclass
class Source:
    """A parameter; or several that are the pieces of one value, the finest first."""

    parameters: list[Parameter]
    schedule: Schedule | None
    """None if its location is faulty."""
    unit: str
    in_wanted_unit: bool = False
    extent: Extent | None = None
    """What its bits can give. None if that cannot be computed."""
    stated: Extent | None = None
    even_step: float | None = None
    """What a count is worth, if that is the same everywhere."""
    steps: list[Step] = field(default_factory=list)
    """Otherwise."""

    @property
    def name(self) -> str:
        return listed(p.name for p in self.parameters)

    @property
    def span(self) -> float:
        return self.extent[1] - self.extent[0] if self.extent else 0

    def steps_within(self, low: float, high: float) -> list[Step]:
        """Of even steps, only the one nearest to zero, where a limit is at its tightest."""
        if self.even_step is not None:
            return [Step(0, self.even_step)]
        return [step for step in self.steps if step.high > low and step.low < high] or self.steps

    @property
    def coarsest_step(self) -> float:
        steps = self.steps_within(*self.stated or (-math.inf, math.inf))
        return max((step.size for step in steps), default=math.inf)


def is_discrete(p: Parameter) -> bool:
    width, bare = sum(part.width for part in p.terms), is_unitless(p.unit)
    unscaled = p.linear == (1, 0) and not p.parts
    if p.has_states and all(row.interval.low == row.interval.high for row in p.interpretations):
        return (bare and unscaled) or width <= MAX_STATE_BITS
    return bare and (width == 1 or (unscaled and width <= MAX_STATE_BITS))


def unit_for(p: Parameter, wanted: Unit | None) -> Unit | None:
    """A parameter's unit. A Mach number needs none, and a field of a clock has it in its name."""
    if wanted and wanted.dimension == "mach" and (is_unitless(p.unit) or p.unit in ("M", "Ma")):
        return wanted
    if wanted and wanted.dimension == "time" and is_unitless(p.unit):
        inferred = of_parameter(p)
        return unit_of(_CLOCK_UNITS.get(inferred.quantity.name, "")) if inferred else None
    return unit_of(p.unit) or _OTHER_UNITS.get(p.unit.strip().lower())


def measure(p: Parameter, timing: Timing, unit: str | None) -> Source:
    """In `unit`, if the parameter's own can be turned into that."""
    if p.parts and not p.text:
        parts = sorted((_of_part(p, part, timing) for part in p.parts), key=_by_step)
        source = replace(parts[0], extent=extent(p), even_step=_gap(parts) or parts[0].even_step)
        source.schedule = _schedule_of_parts(parts)
    else:
        source = _of_part(p, p.terms[0], timing)
    if p.range and p.range[0] < p.range[1]:
        source.stated = p.range
    wanted = unit_of(unit or "")
    own = unit_for(p, wanted)
    if not (own and wanted and own.dimension == wanted.dimension):
        return source
    gain, bias = own.into(wanted)

    def converted(ends: Extent) -> Extent:
        return ends[0] * gain + bias, ends[1] * gain + bias

    return replace(
        source,
        unit=wanted.symbol,
        in_wanted_unit=True,
        extent=source.extent and converted(source.extent),
        stated=source.stated and converted(source.stated),
        even_step=source.even_step and source.even_step * gain,
        steps=[Step(*converted(step)) for step in source.steps],
    )


def _by_step(source: Source) -> float:
    return source.coarsest_step


def _schedule_of_parts(parts: list[Source]) -> Schedule | None:
    """That of the slowest part that is needed to follow the value. The finest comes first."""
    schedules = [part.schedule for part in parts if part.schedule]
    if len(schedules) < len(parts):
        return None
    counts = (
        span / (parts[0].coarsest_step or 1) + 1 for span in accumulate(p.span for p in parts)
    )
    needed = 1 + sum(count * (1 + SLACK) < MIN_FINE_COUNTS for count in counts)
    return max(schedules[:needed], key=lambda own: own.interval)


def _of_part(p: Parameter, part: Part, timing: Timing) -> Source:
    alone = p.with_parts([part])
    source = Source([p], _schedule(alone, timing), p.unit)
    if source.schedule and computable(part) and (reach := extent(alone)):
        source.extent = reach
        if part.linear and part.linear[0]:
            source.even_step = abs(part.linear[0])
        else:
            source.steps = _steps(part, p.unit)
    return source


def _schedule(p: Parameter, timing: Timing) -> Schedule | None:
    components = [c for sample in p.samples for c in sample.components]
    if not (components and timing.frame_seconds):
        return None
    if not all(timing.holds(c.subframe, c.word) and c.mask for c in components):
        return None
    cycles = timing.cycles(p.superframe.counter) if p.superframe else [0]
    if p.superframe and (
        p.superframe.counter not in (*timing.counters, COUNTER_NAME)
        or len(cycles) > limits.SUPERFRAME_FRAMES
        or not all(cycle in cycles for cycle in p.superframe.cycles)
    ):
        return None
    period = len(cycles) * timing.frame_seconds
    times = (
        position(slot.cycle or 0, cycles) * timing.frame_seconds
        + timing.starts[slot.subframe - 1]
        + slot.offset
        for slot in timing.slots(p)
    )
    return Schedule(sorted({time % period for time in times}), period)


def _steps(part: Part, unit: str) -> list[Step]:
    convert, size = converter(part, unit), 1 << part.width

    def between(raws: range) -> list[Step]:
        values = sorted({value for raw in raws if math.isfinite(value := convert(raw % size))})
        return [Step(*pair) for pair in pairwise(values)]

    if size <= TRIED_VALUES:
        return between(range(size))
    tables = (step for c in part.conversions for step in c.steps if isinstance(step, Table))
    tried = [*range(1, size, size // TRIED_VALUES)]
    tried += [int(raw) + 1 for table in tables for raw, _ in table.points]  # each of its slopes
    # The smaller step beside each tried value: the larger may be a jump to another piece.
    beside = (between(range(raw - 1, raw + 2)) for raw in tried)
    return [min(steps, key=lambda step: step.size) for steps in beside if steps]


def _gap(parts: list[Source]) -> float | None:
    """What a sum cannot give, where the parts below one do not fill its step."""
    filled, widest = 0.0, parts[0].coarsest_step
    for part in parts:
        widest = max(widest, part.coarsest_step - filled)
        filled += part.span
    return widest if widest > parts[0].coarsest_step * (1 + SLACK) else None


def joined(sources: list[Source]) -> list[Source]:
    """With each run of pieces as one source: a fine part with its coarse part, or digits."""
    rest, result = sorted(sources, key=_by_step), []
    while rest:
        pieces = [rest.pop(0)]
        while above := [own for own in rest if _continues(pieces[-1], own)]:
            named = words.all_words(pieces[-1].parameters[0])
            pieces.append(
                max(above, key=lambda s: (len(named & words.all_words(s.parameters[0])), s.span))
            )
            rest.remove(pieces[-1])
        result.append(_of_pieces(pieces) if len(pieces) > 1 else pieces[0])
    return result


def _continues(fine: Source, coarse: Source) -> bool:
    """Whether one is named as a piece, and the fine one fills each step of the coarse one."""
    low, high = fine.parameters[0], coarse.parameters[0]
    if not (fine.extent and coarse.extent and (words.is_piece(low) or words.is_piece(high))):
        return False
    step, filled = fine.coarsest_step, fine.span + fine.coarsest_step
    return (
        fine.unit == coarse.unit
        and step < coarse.coarsest_step <= filled * (1 + SLACK)
        and coarse.span + coarse.coarsest_step > filled * (1 + SLACK)
        and words.position(low) == words.position(high)
    )


def _of_pieces(pieces: list[Source]) -> Source:
    """The finest piece sets the step, and the coarsest the range.

    Where only the fine piece has a sign, it is the one that goes below zero.
    """
    fine, coarse = pieces[0], pieces[-1]
    assert coarse.extent and fine.extent
    low = coarse.extent[0] or min(fine.extent[0], 0)
    return replace(
        fine,
        parameters=[piece.parameters[0] for piece in pieces],
        schedule=_schedule_of_parts(pieces),
        extent=(low, coarse.extent[1] + coarse.coarsest_step - fine.coarsest_step),
        stated=coarse.stated,
        even_step=fine.coarsest_step,
    )
