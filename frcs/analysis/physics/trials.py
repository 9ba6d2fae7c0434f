"""Try other definitions of a parameter, to see with which of them its relations would hold."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frcs.analysis.physics.changes import Change, Kind, gain_and_offset, is_taken, simple_changes
from frcs.analysis.physics.measured import Measured, Pool, measure
from frcs.analysis.physics.plausibility import implausibility, spans_turn
from frcs.analysis.physics.results import Result, differences, evaluate, involving
from frcs.analysis.whole import WholeRecording
from frcs.array_types import Floats
from frcs.model import Conversion, Parameter

FIT_ROUNDS = 4
"""The relations are nearly linear, so a fit settles in a few rounds."""
GLITCH_PERCENTILE = 98
"""Larger differences are glitches, such as a position that jumps, and count as no more."""
NUDGE = 0.001
"""Of a gain, or of a quantity's range: the step by which a fit finds a relation's slope."""


class Fit(NamedTuple):
    """The gain or the offset that suits a relation best, however odd a number it is."""

    kind: Kind
    gain: float
    offset: float
    measured: Measured


class Trials:
    """For one parameter, against the others in a pool."""

    def __init__(self, m: Measured, pool: Pool, recording: WholeRecording, must_move: bool) -> None:
        self.measured, self.pool, self._recording = m, pool | {m.name: m}, recording
        self._must_move, self._pairs = must_move, involving(m.name, self.pool)

    def results(self, new: Measured) -> Iterator[Result]:
        pool = self.pool | {new.name: new}
        return (found for pair in self._pairs if (found := evaluate(*pair, pool)))

    def passing(self, new: Measured | None) -> list[Result] | None:
        """Its results, unless it is implausible or one of them fails."""
        if new is None or not new.signal.known or implausibility(new, self._must_move):
            return None
        results = []
        for result in self.results(new):
            if result.fails:
                # What has failed once will likely fail for the next change too, so it goes first.
                self._pairs.sort(key=lambda pair: pair != result[:2])
                return None
            results.append(result)
        return results

    def decoded(self, p: Parameter) -> Measured:
        """The sensor's faults stay with the words that they were found in."""
        old, recording = self.measured, self._recording
        is_same_sensor = _words(p) == _words(old.parameter)
        faults = old.faults if is_same_sensor else []
        return measure(recording.series(p), old.quantity, recording.seconds, faults)

    def simple_changes(self) -> Iterator[Change]:
        """But not into another parameter's bits, nor by a bit where the data speak against it."""
        p, plan = self.measured.parameter, self._recording.plan
        for change in simple_changes(p, plan.timing):
            new = change.parameter
            if _bits(new) == _bits(p) or not (is_taken(new, plan.layout) or self._is_idle(new)):
                yield change

    def _is_idle(self, new: Parameter) -> bool:
        """A shift by one bit doubles or halves the values, as a gain does. It is no explanation if
        it takes in a lowest bit that never changes, or leaves out one that does."""
        old = self.measured.parameter
        if _words(new) != _words(old):
            return False
        lower = min(new, old, key=lambda p: p.terms[-1].samples[0].components[0].bits)
        series = self._recording.series(lower)
        raw = series.samples.raw(series.channel.part_plans[-1])[series.samples.good]
        is_live = bool(len(raw) and np.ptp(raw & 1))
        return is_live == (lower is old)

    def fits(self, m: Measured) -> Iterator[Fit]:
        """A gain and an offset, each fitted to the worst of the relations that fail for it."""
        failing = [result for result in self.results(m) if result.fails]
        if not failing or m.quantity.name == "on_ground":
            return
        result, q = worst(failing), m.quantity
        gain, bias = q.from_unit(m.parameter.unit) or (1, 0)
        own_offset = (m.parameter.linear or (1, 0))[1] * gain + bias
        ways = [(Kind.OFFSET, 0.0, q.range[1] - q.range[0])]
        if not spans_turn(m):  # a slip in the gain leaves the offset as it is, or scales it too
            ways += [(Kind.GAIN, 1, -origin) for origin in dict.fromkeys((0, own_offset))]
        for kind, gain, offset in ways:
            if (size := self._fit(m, result, gain, offset)) is not None:
                change = 1 + size * gain, size * offset
                yield Fit(kind, *change, self._changed(m, *change))

    def _changed(self, m: Measured, factor: float, shift: float) -> Measured:
        """Decoded afresh if it can be, since its signal lacks the values that seemed impossible."""
        p, (per_unit, zero) = m.parameter, m.quantity.from_unit(m.parameter.unit) or (1, 0)
        if not (linear := gain_and_offset(p)) or not factor:
            return m.changed(factor, shift)
        gain, bias = linear
        bias = bias * factor + (zero * factor + shift - zero) / per_unit
        return self.decoded(p.replace(conversions=[Conversion.linear(gain * factor, bias)]))

    def _fit(self, m: Measured, result: Result, gain: float, offset: float) -> float | None:
        """How many times a change of gain and offset must be made, for the least absolute error."""
        size = 0.0
        for _ in range(FIT_ROUNDS):
            now, nudged = (
                differences(*result[:2], self.pool | {m.name: m.changed(1 + n * gain, n * offset)})
                for n in (size, size + NUDGE)
            )
            if now is None or nudged is None:
                return None
            residuals = now.residuals[now.seconds]
            slopes = (nudged.residuals[now.seconds] - residuals) / NUDGE
            felt = np.abs(slopes) > 1e-6
            if not felt.any():
                return None
            weights = without_glitches(np.abs(slopes[felt]))
            size -= _weighted_median(residuals[felt] / slopes[felt], weights)
        return size


def worst(failing: Iterable[Result]) -> Result:
    """One that measures a ratio says more than a bound does."""
    return max(failing, key=lambda r: (r.line.excess if r.line else 0, r.wrong))


def without_glitches(sizes: Floats) -> Floats:
    return np.minimum(sizes, np.percentile(sizes, GLITCH_PERCENTILE))


def _weighted_median(values: Floats, weights: Floats) -> float:
    order = np.argsort(values)
    totals = weights[order].cumsum()
    return float(values[order[totals.searchsorted(totals[-1] / 2)]])


def _bits(p: Parameter) -> set[tuple[object, ...]]:
    return {
        (str(part.superframe), c.subframe, c.word, c.bits)
        for part in p.terms
        for sample in part.samples
        for c in sample.components
    }


def _words(p: Parameter) -> set[tuple[object, ...]]:
    return {place[:-1] for place in _bits(p)}
