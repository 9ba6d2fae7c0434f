"""A whole recording, as the rules that judge its frame and its counters may question it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frcs.analysis.inspection import find_counter, sample_frames
from frcs.decoder.chunks import Chunk
from frcs.decoder.series import Series
from frcs.model import Component, Layout, Parameter


class CounterSteps(NamedTuple):
    """How a cycle counter moved from frame to frame."""

    counter: Parameter
    period: int
    steps: list[float]
    """In cycles."""
    first_values: list[int]


@dataclass
class RecordingStatistics:
    layout: Layout
    chunk: Chunk | None = None
    mismatch: str = ""
    """Why no subframes were found, if there is no stretch."""

    def series(self) -> Iterator[Series]:
        """The measurements that have good samples."""
        for name in self.chunk.block.plan.channels if self.chunk else ():
            assert self.chunk
            series = self.chunk.series(name)
            measured = not (series.parameter.record_identifier or series.parameter.text)
            if measured and series.converted and series.samples.good.any():
                yield series

    def countings(self) -> Iterator[CounterSteps]:
        if self.chunk is None or not (plan := self.chunk.block.plan).geometry.sequential:
            return
        for name in (name for name in plan.timing.counters if name in plan.channels):
            series, cycles = self.chunk.series(name), plan.timing.cycles(name)
            frames, first = np.unique(series.samples.frame, return_index=True)
            values = series.values[first]
            places = np.interp(values, cycles, range(len(cycles)), np.nan, np.nan)
            places[np.isnan(places) & ~np.isnan(values)] = np.inf
            with np.errstate(invalid="ignore"):
                steps = np.diff(places)[np.diff(frames) == 1]
            steps[np.isnan(steps) & ~np.isnan(np.diff(values)[np.diff(frames) == 1])] = 0
            start = np.nan_to_num(values[:6]).astype(int).tolist()
            yield CounterSteps(
                series.parameter, len(cycles), steps[~np.isnan(steps)].tolist(), start
            )

    def unseen_jump(self) -> tuple[Component, int, int, float] | None:
        """A counter that jumps where the layout's does not: that, its two values, and the time."""
        timeline = self.chunk.block.timeline if self.chunk else None
        if timeline is None or not (timeline.stream.uniform and timeline.geometry.sequential):
            return None
        words, frames = sample_frames(timeline)
        counter = find_counter(words, frames) if timeline.geometry.word_bits == 12 else None
        if counter is None or counter.width < 8:
            return None
        values = (words[counter.subframe - 1, counter.word - 1] & counter.mask) >> (
            counter.bits[0] - 1
        )
        times = timeline.starts(0, timeline.frames)[frames, counter.subframe - 1]
        ahead = (np.diff(values) - np.diff(timeline.numbers[frames])) % 2**counter.width
        unseen = np.flatnonzero(
            (ahead != 0) & (np.diff(timeline.sides(times)) == 0) & (values[1:] > 0)
        )
        if not 0 < len(unseen) <= max(len(frames) // 50, 1):
            return None
        return (
            counter,
            int(values[unseen[0]]),
            int(values[unseen[0] + 1]),
            float(times[unseen[0] + 1]),
        )

    def changing_words(self, share: float) -> Iterator[tuple[int, int]]:
        """The subframe and the number of each word that changes in over a share of frames."""
        if self.chunk is None:
            return
        timeline = self.chunk.block.timeline
        first_words, frames = timeline.geometry.first_words, min(timeline.frames, 512)
        words = timeline.words(0, frames, np.arange(first_words[-1]))
        for subframe, (start, stop) in enumerate(pairwise(first_words)):
            own = words[start:stop, timeline.positions[:frames, subframe] >= 0]
            if own.shape[1] >= 8:
                changing = np.flatnonzero((np.diff(own, axis=1) != 0).mean(axis=1) > share)
                yield from ((subframe + 1, word + 1) for word in changing.tolist())
