"""Measurements of one parameter's samples, for the rules in `lint/rules/symptoms.py`."""

from collections.abc import Iterator
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np

from frcs.array_types import Floats, Integers
from frcs.decoder import arrays, repairs
from frcs.decoder.fit import is_beyond_carries
from frcs.decoder.series import Series
from frcs.model import Bcd, Part
from frcs.semantics.ranges import extent
from frcs.wording import counted

_STRAY = 0.02
"""The share of samples that may be off without a finding."""


class Reordering(NamedTuple):
    """What the values would be like with the components in another order."""

    misfit: bool
    roughness: float
    order: tuple[int, ...]
    carries: bool
    """Whether the second component ever changes."""


class Evidence:
    """The undamaged samples of one series."""

    def __init__(self, series: Series) -> None:
        self.series, self.parameter = series, series.parameter
        self.good, self.timing = series.samples.good, series.block.plan.timing
        self.part_plan = series.channel.part_plans[0]
        self.values: Floats = series.values[self.good]
        self.missing = np.isnan(self.values)
        self.raw = series.samples.raw(self.part_plan)[self.good].astype(np.int64)
        self.counts = arrays.counts(self.part_plan.part, self.raw)
        self.count, self.width = len(self.raw), self.part_plan.part.width
        steps = [
            step for part in self.parameter.terms for c in part.conversions for step in c.steps
        ]
        self.is_bcd = any(isinstance(step, Bcd) for step in steps)
        self.is_discrete = self.parameter.has_states
        self.is_analogue = self.width >= 6 and not (
            self.is_bcd or self.is_discrete or self.parameter.parts
        )

    @property
    def times(self) -> Floats:
        return self.series.time[self.good]

    @property
    def ends(self) -> tuple[float, float]:
        return _ends(self.values)

    @property
    def roughness(self) -> float:
        return _roughness(self.counts)

    def is_many(self, count: int) -> bool:
        return count > _STRAY * self.count

    def share(self, count: int) -> str:
        return f"{count:,} of {counted(self.count, 'sample')} ({count / self.count:.0%})"

    def outside(self, values: Floats) -> int:
        """How many values miss the stated range by more than a count and 1% of the range."""
        if self.parameter.range is None:
            return 0
        low, high = self.parameter.range
        step = abs(self.parameter.linear[0]) if self.parameter.linear and self.is_analogue else 0
        slack = max(step, 0.01 * (high - low), 1e-9)
        return int(((values < low - slack) | (values > high + slack)).sum())

    def fits(self, part: Part, raw: Integers) -> bool:
        """Whether the values would lie in the stated range, if they were read in another way."""
        values = arrays.convert(part, raw, self.parameter.unit)
        return not self.is_many(self.outside(values) + int(np.isnan(values).sum()))

    @cached_property
    def misses_range(self) -> bool:
        return self.is_many(self.outside(self.values))

    def spread(self) -> tuple[list[float], float] | None:
        """In counts: how far each slot lies from those beside it, and how far a frame moves it."""
        samples = self.series.samples
        slots = samples.slots
        if slots < 3 or self.parameter.superframe or self.parameter.parts or self.count < 8 * slots:
            return None
        table = np.full((int(samples.frame.max()) + 1, slots), np.nan)
        table[samples.frame[self.good], samples.slot[self.good]] = self.counts
        steps = np.abs(np.diff(table.ravel(), prepend=np.nan)).reshape(table.shape)
        drifts = np.abs(np.diff(table, axis=0))
        if np.isnan(steps).all(axis=0).any() or np.isnan(drifts).all(axis=0).any():
            return None
        before = np.nanmedian(steps, axis=0)
        usual = float(np.sort(np.nanmedian(drifts, axis=0))[slots // 2])
        if not usual and before.all() and len(set(np.nanmedian(table, axis=0))) > 2:
            return None  # a source flags "no data" with such a pattern of steady values
        return np.minimum(before, np.roll(before, -1)).tolist(), usual

    def best_other_order(self) -> Reordering | None:
        shape, part = self.part_plan.shapes[0], self.part_plan.part
        plain = not self.parameter.parts and not any(overlap for _, overlap in shape)
        if not (plain and 2 <= len(shape) <= 3 and len(set(self.part_plan.shapes)) == 1):
            return None
        pieces = [
            own[self.good].astype(np.int64) for own in self.series.samples.pieces(self.part_plan)
        ]
        options = []
        for order in list(permutations(range(len(shape))))[1:]:
            raw = arrays.joined([pieces[i] for i in order], tuple(shape[i] for i in order), False)
            rough = _roughness(arrays.counts(part, raw.astype(np.int64)))
            carries = bool(np.ptp(pieces[order[1]]))
            options.append(Reordering(not self.fits(part, raw), rough, order, carries))
        return min(options)

    @cached_property
    def wraps(self) -> list[int]:
        """The samples after which an otherwise smooth value comes in at its other end."""
        size, wrapped = 2**self.width, repairs.wraps(self.counts, self.width)
        rest = np.abs(np.diff(self.counts) + wrapped * size)
        leaps = np.abs(np.diff(self.values)) > np.ptp(self.ends) / 2  # pieces may undo a wrap
        clean = np.flatnonzero((wrapped != 0) & (rest < size / 8) & leaps)
        return clean.tolist() if np.median(rest) < size / 32 else []

    def lost_carries(self) -> tuple[int, list[int]] | None:
        """How many low bits wrap with no carry into the next, and the samples after which they do.

        Those bits must wrap at least three times, and the value must leap by as much each time.
        """
        steps = np.diff(self.counts)
        for bit in range(self.width - 1, 6, -1):
            low = self.counts & (2**bit - 1)
            wrapped = repairs.wraps(low, bit)
            rest = np.abs(np.diff(low) + wrapped * 2**bit)
            at = np.flatnonzero((wrapped != 0) & (rest < 2**bit / 16))
            is_smooth = (rest < 2**bit / 16).mean() > 0.99
            if is_smooth and len(at) >= 3 and (np.abs(steps[at] / 2**bit).round() == 1).all():
                return bit, at.tolist()
        return None

    @cached_property
    def is_cyclic(self) -> bool:
        """Angles of a full turn, clocks and counters."""
        low, high = extent(self.parameter) or (0, 0)
        if any(abs((high - low) / turn - 1) < 0.02 for turn in (360, 2 * np.pi)):
            return True
        steps = np.diff(self.counts)
        moves = steps[steps != 0]
        usual = np.median(moves) if len(moves) else 0
        counts_up = usual > 0 and (moves == usual).mean() > 0.9 and not self.parameter.conversions
        return self.width < 8 or bool(counts_up)

    def ends_with_other_sign(self) -> tuple[float, float] | None:
        """The lowest and highest value with the other flag, if that is smooth and in range."""
        other = self.part_plan.part.model_copy(update={"signed": not self.part_plan.part.signed})
        smooth = not repairs.wraps(arrays.counts(other, self.raw), self.width).any()
        fits = smooth and self.fits(other, self.raw)
        return _ends(arrays.convert(other, self.raw, self.parameter.unit)) if fits else None

    def bad_overlaps(self) -> Iterator[tuple[int, int, int]]:
        """Each part and component whose overlap bits differ too often, and in how many samples."""
        for index, part_plan in enumerate(self.series.channel.part_plans):
            for component, differs in self.series.samples.disagreements(part_plan):
                if is_beyond_carries(count := int(differs[self.good].sum()), self.count):
                    yield index, component, count

    def unlabelled(self) -> Floats:
        return self.values[(arrays.label_indexes(self.parameter, self.values) < 0) & ~self.missing]


def _roughness(counts: Integers) -> float:
    return float(np.abs(np.diff(counts)).mean()) if len(counts) > 1 else 0


def _ends(values: Floats) -> tuple[float, float]:
    known = values[~np.isnan(values)]
    return (float(known.min()), float(known.max())) if len(known) else (0, 0)
