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
"""A word's trend comes from 10 steps from frame to frame. Under 4 could be regular by chance."""

_STEADY_SHARE, _TOLERANCE = 0.75, 0.25
"""A word is steady if 75% of its steps are within 25% of the median. The rest allow for wraps."""

_FASTEST = 1 / 16
"""A word that moves by more than this share of its range in each frame may be noise."""

_WRAP_VOTE, _LEAD = 0.4, 0.2
"""A word that takes too short a step may just have wrapped, so it has 0.4 of a vote for a loss.
Either side must lead by a fifth of the words."""

_FEWEST_LEAPING, _LEAPING_SHARE = 4, 0.15
"""At a loss, at least 4 words leap, and 15% of those that move. Fewer do when a mode changes."""

_CLEAR_LEAD = 4
"""The data clearly runs on with a lead of this many words. One or two may miss a loss by wrapping,
as the seconds of a clock miss a loss of 60 s."""


class Data(IntEnum):
    """What the other words do between two frames, from most against lost time to most for it."""

    CLEARLY_RUNS_ON, RUNS_ON, UNCLEAR, JUMPS = range(4)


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
    """Let each steady word vote on whether step `at` is longer than its frames account for."""
    rates = np.delete(steps / frames[:, None], at, axis=0)
    usual = np.median(rates, axis=0)
    regular = (np.abs(rates - usual) <= _TOLERANCE * np.abs(usual)).mean(axis=0)
    steady = (regular >= _STEADY_SHARE) & (usual != 0) & (np.abs(usual) <= _FASTEST * size)
    missing = steps[at, steady] / usual[steady] - frames[at]
    votes = np.select([missing > 0.5, missing < -0.5], [1, _WRAP_VOTE], -1)
    if abs(votes.sum()) < max(_LEAD * len(votes), 1):
        return Data.UNCLEAR
    if votes.sum() > 0:
        return Data.JUMPS
    return Data.CLEARLY_RUNS_ON if -votes.sum() >= _CLEAR_LEAD else Data.RUNS_ON
