"""Ask the other words whether time is missing, where the frame counter alone leaves it open.

Some words rise or fall steadily: clocks, positions, the altitude in a climb. Over lost frames they
take a longer step, and over many lost frames all kinds of words leap. Over a fault of the counter,
none of that happens.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers

_STEPS, _FEWEST_STEPS = 10, 4
"""The steps around a place that give a word's trend. Fewer are regular by chance."""

_STEADY_SHARE, _TOLERANCE = 0.75, 0.25
"""A word is steady if this share of its steps are so near the usual one. Clocks do wrap."""

_FASTEST = 1 / 16
"""As a share of its range. A word that moves further in each frame may be noise."""

_WRAP_VOTE, _LEAD = 0.4, 0.2
"""A step that falls short may be a wrap, so it counts for less. A narrow vote proves nothing."""

_FEWEST_LEAPING, _LEAPING_SHARE = 4, 0.15
"""Of the words that move. Fewer leap together in flight, when a mode changes."""


class Data(IntEnum):
    RUNS_ON, UNCLEAR, JUMPS = range(3)


class OtherWords(NamedTuple):
    """The subframes that hold a counter's readings."""

    read: Callable[[int], Integers]
    """The words of the subframe with a given reading."""
    frames: Integers
    counter_word: int
    word_bits: int

    def before(self, reading: int) -> Data:
        """What the data does between a reading and the one before."""
        frames, size = self.frames, 2**self.word_bits
        first = max(min(reading - 1 - _STEPS // 2, len(frames) - _STEPS - 2), 0)
        around = range(first, min(first + _STEPS + 2, len(frames)))
        if len(around) < _FEWEST_STEPS + 2:
            return Data.UNCLEAR
        words = np.delete(np.array([*map(self.read, around)], np.int64), self.counter_word, axis=1)
        steps = (np.diff(words, axis=0) + size // 2) % size - size // 2
        at = reading - 1 - first
        if _many_leap(steps, at):
            return Data.JUMPS
        return _by_trend(steps, np.diff(frames[around]), at, size)


def _many_leap(steps: Integers, at: int) -> bool:
    """Whether many words make a step that is over twice as long as any other of theirs."""
    largest = np.abs(np.delete(steps, at, axis=0)).max(axis=0)
    leaping = np.count_nonzero(np.abs(steps[at]) > 2 * largest + 1)
    return bool(leaping >= max(_FEWEST_LEAPING, _LEAPING_SHARE * np.count_nonzero(largest)))


def _by_trend(steps: Integers, frames: Integers, at: int, size: int) -> Data:
    """Each steady word says how many frames one step took, beyond those that were found."""
    rates = np.delete(steps / frames[:, None], at, axis=0)
    usual = np.median(rates, axis=0)
    regular = (np.abs(rates - usual) <= _TOLERANCE * np.abs(usual)).mean(axis=0)
    steady = (regular >= _STEADY_SHARE) & (usual != 0) & (np.abs(usual) <= _FASTEST * size)
    missing = steps[at, steady] / usual[steady] - frames[at]
    votes = np.select([missing > 0.5, missing < -0.5], [1, _WRAP_VOTE], -1)
    if abs(votes.sum()) < max(_LEAD * len(votes), 1):
        return Data.UNCLEAR
    return Data.JUMPS if votes.sum() > 0 else Data.RUNS_ON
