"""Ask the other words whether time is missing, where the frame counter alone leaves it open.

Some words rise or fall steadily: clocks, positions, the altitude in a climb. Over lost frames they
take a longer step, and over many lost frames all kinds of words leap. Over a fault of the counter,
none of that happens.
"""

from collections.abc import Callable
from enum import IntEnum
from functools import cache

import numpy as np

from frcs.array_types import Floats, Integers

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

_FEWEST_OVERRULING = 4
"""It takes this many words to overrule the counter. One or two may miss a loss by wrapping, as the
seconds of a clock miss a loss of 60 s."""


class Data(IntEnum):
    """What the other words do between two frames, from most against lost time to most for it."""

    RUNS_ON, UNCLEAR, JUMPS = range(3)


class OtherWords:
    """The subframes that hold a counter's readings."""

    def __init__(
        self, read: Callable[[int], Integers], frames: Integers, counter_word: int, word_bits: int
    ) -> None:
        """`read` gives the words of the subframe with a given reading."""
        self._read, self._frames = read, frames
        self._counter_word, self._size = counter_word, 2**word_bits
        self._compared = cache(self._compare)

    def before(self, reading: int) -> Data:
        """What the data does between a reading and the one before."""
        return self._compared(reading)[0]

    def overrule(self, reading: int, claimed: int, lost: int) -> bool:
        """Whether several steady words show `lost` frames before a reading, and none `claimed`."""
        missing = self._compared(reading)[1].round().tolist()
        return missing.count(lost) >= _FEWEST_OVERRULING and claimed not in missing

    def _compare(self, reading: int) -> tuple[Data, Floats]:
        """What the data does, and how many frames are missing by each steady word."""
        frames, size = self._frames, self._size
        first = max(min(reading - 1 - _STEPS // 2, len(frames) - _STEPS - 2), 0)
        around = range(first, min(first + _STEPS + 2, len(frames)))
        if len(around) < _FEWEST_STEPS + 2:
            return Data.UNCLEAR, np.empty(0)
        words = np.delete(np.array([*map(self._read, around)], np.int64), self._counter_word, 1)
        steps = (np.diff(words, axis=0) + size // 2) % size - size // 2
        at = reading - 1 - first
        missing = _missing_frames(steps, np.diff(frames[around]), at, size)
        return Data.JUMPS if _many_leap(steps, at) else _vote(missing), missing


def _many_leap(steps: Integers, at: int) -> bool:
    """Whether many words make a step that is over twice as long as any other of theirs."""
    largest = np.abs(np.delete(steps, at, axis=0)).max(axis=0)
    leaping = np.count_nonzero(np.abs(steps[at]) > 2 * largest + 1)
    return bool(leaping >= max(_FEWEST_LEAPING, _LEAPING_SHARE * np.count_nonzero(largest)))


def _missing_frames(steps: Integers, frames: Integers, at: int, size: int) -> Floats:
    """For each steady word, how many more frames step `at` took than the file has there."""
    rates = np.delete(steps / frames[:, None], at, axis=0)
    usual = np.median(rates, axis=0)
    regular = (np.abs(rates - usual) <= _TOLERANCE * np.abs(usual)).mean(axis=0)
    steady = (regular >= _STEADY_SHARE) & (usual != 0) & (np.abs(usual) <= _FASTEST * size)
    return steps[at, steady] / usual[steady] - frames[at]


def _vote(missing: Floats) -> Data:
    lead = np.select([missing > 0.5, missing < -0.5], [1, _WRAP_VOTE], -1).sum()
    if abs(lead) < max(_LEAD * len(missing), 1):
        return Data.UNCLEAR
    return Data.JUMPS if lead > 0 else Data.RUNS_ON
