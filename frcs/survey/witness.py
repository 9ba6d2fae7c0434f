"""A whole recording, as the rules that judge its frame and its counters may question it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frcs.decoder.series import Series
from frcs.decoder.stretches import Stretch
from frcs.model import Layout, Parameter


class Counting(NamedTuple):
    """How a cycle counter moved from frame to frame."""

    counter: Parameter
    period: int
    steps: list[float]
    """In cycles."""
    first_values: list[int]


@dataclass
class Witness:
    layout: Layout
    stretch: Stretch | None = None
    mismatch: str = ""
    """Why no subframes were found, if there is no stretch."""

    def series(self) -> Iterator[Series]:
        """The measurements that have good samples."""
        for name in self.stretch.block.plan.channels if self.stretch else ():
            assert self.stretch
            series = self.stretch.series(name)
            measured = not (series.parameter.record_identifier or series.parameter.text)
            if measured and series.converted and series.samples.good.any():
                yield series

    def countings(self) -> Iterator[Counting]:
        if self.stretch is None or not (plan := self.stretch.block.plan).geometry.sequential:
            return
        for name in (name for name in plan.timing.counters if name in plan.channels):
            series, cycles = self.stretch.series(name), plan.timing.cycles(name)
            frames, first = np.unique(series.samples.frame, return_index=True)
            values = series.values[first]
            steps = np.diff(values)[np.diff(frames) == 1] / cycles.step
            start = np.nan_to_num(values[:6]).astype(int).tolist()
            yield Counting(series.parameter, len(cycles), steps[~np.isnan(steps)].tolist(), start)

    def changing_words(self, share: float) -> Iterator[tuple[int, int]]:
        """The subframe and the number of each word that changes in over a share of frames."""
        if self.stretch is None:
            return
        timeline = self.stretch.block.timeline
        first_words, frames = timeline.geometry.first_words, min(timeline.frames, 512)
        words = timeline.words(0, frames, np.arange(first_words[-1]))
        for subframe, (start, stop) in enumerate(pairwise(first_words)):
            own = words[start:stop, timeline.positions[:frames, subframe] >= 0]
            if own.shape[1] >= 8:
                changing = np.flatnonzero((np.diff(own, axis=1) != 0).mean(axis=1) > share)
                yield from ((subframe + 1, word + 1) for word in changing.tolist())
