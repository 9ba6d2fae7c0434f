"""Measurements of one parameter's samples, for `sample_checks.py`."""

from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from frcs.analysis.health.history import MIN_ANALOGUE_BITS
from frcs.array_types import Flags, Floats, Integers
from frcs.decoder import arrays, repairs
from frcs.decoder.series import Series
from frcs.model import Bcd, Part
from frcs.semantics.ranges import extent

STRAY_SHARE = 0.02
"""Real recordings have dropouts, so this share of samples may be off without a finding."""
RANGE_SLACK = 0.01
"""Documents round their ranges, so a value may miss one by this share of it."""
MIN_FRAMES, MAX_FRAMES = 8, 2048
"""For a median of each sample location. More would not change it."""
MAX_WRAP_STEP, MAX_USUAL_STEP = 1 / 8, 1 / 32
"""Of the full scale. A value that moves faster, at a wrap or as a rule, is noise or a code."""
MIN_CARRIES, MIN_CARRY_BITS = 3, 7
"""Fewer leaps, or leaps of fewer bits, come about by chance."""
MAX_CARRY_STEP, MIN_SHARE_SMOOTH = 1 / 16, 0.99
"""The bits below a lost carry nearly always move by less than this share of their scale."""
MIN_WRAPPING_BITS, MIN_SHARE_COUNTING, TURN_SLACK = 8, 0.9, 0.02
"""A narrower field, one that mostly takes the same step, or one that spans a turn, may wrap."""


class Reordering(NamedTuple):
    """What the values would be like with the components in another order."""

    misses_range: bool
    roughness: float
    order: tuple[int, ...]
    carries: bool
    """Whether the second component ever changes."""


class SampleStatistics:
    """Of those samples of a series that are `good`."""

    def __init__(self, series: Series, good: Flags) -> None:
        self.series, self.parameter, self.good = series, series.parameter, good
        self.part_plan = series.channel.part_plans[0]
        self.values: Floats = series.values[good]
        self.missing = np.isnan(self.values)
        self.raw = series.samples.raw(self.part_plan)[good].astype(np.int64)
        self.counts = arrays.counts(self.part_plan.part, self.raw)
        self.count, self.width = len(self.raw), self.part_plan.part.width
        conversions = (c for part in self.parameter.terms for c in part.conversions)
        self.is_bcd = any(isinstance(step, Bcd) for c in conversions for step in c.steps)
        self.is_discrete = self.parameter.has_states
        self.is_analogue = self.width >= MIN_ANALOGUE_BITS and not (
            self.is_bcd or self.is_discrete or self.parameter.parts
        )

    @property
    def times(self) -> Floats:
        return self.series.time[self.good]

    def is_many(self, count: int) -> bool:
        return count > STRAY_SHARE * self.count

    def outside(self, values: Floats) -> int:
        """How many values miss the stated range by more than a count and the slack."""
        if self.parameter.range is None:
            return 0
        low, high = self.parameter.range
        step = abs(self.parameter.linear[0]) if self.parameter.linear and self.is_analogue else 0
        slack = max(step, RANGE_SLACK * (high - low), 1e-9)
        return int(((values < low - slack) | (values > high + slack)).sum())

    def fits(self, part: Part, raw: Integers) -> bool:
        """Whether the values would lie in the stated range, if they were read in another way."""
        values = arrays.convert(part, raw, self.parameter.unit)
        return not self.is_many(self.outside(values) + int(np.isnan(values).sum()))

    @cached_property
    def misses_range(self) -> bool:
        return self.is_many(self.outside(self.values))

    def slot_distances(self) -> tuple[list[float], float] | None:
        """In counts: how far each of a frame's samples lies from its nearer neighbour, and how far
        a whole frame moves the value."""
        samples, p = self.series.samples, self.parameter
        slots = samples.slots
        if slots < 3 or p.superframe or p.parts or self.count < MIN_FRAMES * slots:
            return None
        table = np.full((int(samples.frame.max()) + 1, slots), np.nan)
        table[samples.frame[self.good], samples.slot[self.good]] = self.counts
        steps = np.abs(np.diff(table.ravel(), prepend=np.nan)).reshape(table.shape)
        drifts = np.abs(np.diff(table, axis=0))
        if np.isnan(steps).all(axis=0).any() or np.isnan(drifts).all(axis=0).any():
            return None
        before = _column_medians(steps)
        usual = float(np.sort(_column_medians(drifts))[slots // 2])
        if not usual and before.all():
            return None  # a source flags "no data" with such a pattern of steady values
        return np.minimum(before, np.roll(before, -1)).tolist(), usual

    def best_other_order(self) -> Reordering | None:
        shape, part = self.part_plan.shapes[0], self.part_plan.part
        plain = not self.parameter.parts and not any(overlap for _, overlap in shape)
        if not (plain and 2 <= len(shape) <= 3 and len(set(self.part_plan.shapes)) == 1):
            return None
        pieces = [x[self.good].astype(np.int64) for x in self.series.samples.pieces(self.part_plan)]
        options = []
        for order in list(permutations(range(len(shape))))[1:]:
            raw = arrays.joined([pieces[i] for i in order], tuple(shape[i] for i in order), False)
            rough = roughness(arrays.counts(part, raw.astype(np.int64)))
            carries = bool(np.ptp(pieces[order[1]]))
            options.append(Reordering(not self.fits(part, raw), rough, order, carries))
        return min(options)

    @cached_property
    def wraps(self) -> list[int]:
        """The samples after which an otherwise smooth value comes in at its other end."""
        size, wrapped = 2**self.width, repairs.wraps(self.counts, self.width)
        steps = np.abs(np.diff(self.counts) + wrapped * size)
        # A conversion in pieces may undo a wrap, so the value itself must leap.
        leaps = np.abs(np.diff(self.values)) > np.ptp(ends(self.values)) / 2
        clean = (wrapped != 0) & (steps < MAX_WRAP_STEP * size) & leaps
        # A dropout from near the top of the scale to 0 looks like a wrap, and one back.
        dropouts = np.flatnonzero(clean[:-1] & clean[1:] & (self.raw[1:-1] == 0))
        clean[dropouts] = clean[dropouts + 1] = False
        if not clean.any():
            return []
        is_smooth = max(np.median(steps), steps[steps > 0].min()) < MAX_USUAL_STEP * size
        return np.flatnonzero(clean).tolist() if is_smooth else []

    def lost_carries(self) -> tuple[int, list[int]] | None:
        """How many low bits wrap with no carry, and the samples after which they do."""
        steps = np.diff(self.counts)
        leaps = np.abs(steps[np.abs(steps) > 2 ** (MIN_CARRY_BITS - 1)])
        for bits in range(self.width - 1, MIN_CARRY_BITS - 1, -1):
            size = 2**bits
            if np.count_nonzero((leaps / size).round() == 1) < MIN_CARRIES:
                continue
            low = self.counts & (size - 1)
            wrapped = repairs.wraps(low, bits)
            smooth = np.abs(np.diff(low) + wrapped * size) < MAX_CARRY_STEP * size
            at = np.flatnonzero((wrapped != 0) & smooth)
            all_leap = (np.abs(steps[at] / size).round() == 1).all()
            if len(at) >= MIN_CARRIES and all_leap and smooth.mean() > MIN_SHARE_SMOOTH:
                return bits, at.tolist()
        return None

    @cached_property
    def is_cyclic(self) -> bool:
        """Angles of a full turn, clocks and counters."""
        low, high = extent(self.parameter) or (0, 0)
        if any(abs((high - low) / turn - 1) < TURN_SLACK for turn in (360, 2 * np.pi)):
            return True
        steps = np.diff(self.counts)
        moves = steps[steps != 0]
        usual = np.median(moves) if len(moves) else 0
        counts_up = usual > 0 and (moves == usual).mean() > MIN_SHARE_COUNTING
        return self.width < MIN_WRAPPING_BITS or bool(counts_up and not self.parameter.conversions)

    def ends_with_other_sign(self) -> tuple[float, float] | None:
        """The lowest and highest value with the other flag, if that is smooth and in range."""
        other = self.part_plan.part.model_copy(update={"signed": not self.part_plan.part.signed})
        smooth = not repairs.wraps(arrays.counts(other, self.raw), self.width).any()
        fits = smooth and self.fits(other, self.raw)
        return ends(arrays.convert(other, self.raw, self.parameter.unit)) if fits else None


def _column_medians(table: Floats) -> Floats:
    """Of what is not NaN, in evenly spaced rows. NumPy's own takes many times as long."""
    known = (column[~np.isnan(column)] for column in table.T)
    return np.array([np.median(own[:: len(own) // MAX_FRAMES + 1]) for own in known])


def roughness(counts: Integers) -> float:
    """The mean step."""
    return float(np.abs(np.diff(counts)).mean()) if len(counts) > 1 else 0


def ends(values: Floats) -> tuple[float, float]:
    known = values[~np.isnan(values)]
    return (float(known.min()), float(known.max())) if len(known) else (0, 0)
