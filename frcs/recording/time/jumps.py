"""Say what a frame counter's runs mean: lost frames, breaks and bad readings."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.geometry import BitField
from frcs.recording.sync.erasure import runs as stretches
from frcs.recording.time.continuity import Data
from frcs.recording.time.counter_runs import Readings, Run

_SEVEN_BITS = 128
"""A counter whose period is no longer than this comes round too soon to measure a loss."""

_SURE_RUN, _SHORT_RUN = 8, 3
"""So many frames of counting on each side prove a loss. With fewer, the data must not deny it.
With fewer than a short run, which two bad readings can be, the data must confirm it, and no
flipped bit may explain it."""

_NEAR_START, _NEAR_START_SHARE = 8, 1 / 8
"""A jump through the wrap is a restart if it lands so few frames, or this share of its length,
past the start. A restart's first frames are often not recorded."""

_STUCK_FRAMES = 4
"""A bit that is wrong the same way so often, and never otherwise in between, is called stuck."""


class Jump(NamedTuple):
    """`before` and `after` are the indexes of the readings on its two sides."""

    before: int
    after: int
    frames: int
    """How far it goes, the shorter way round: negative if that is back."""
    is_loss: bool = False
    """It proves that those frames were lost. Otherwise it is a break."""


class BadReadings(NamedTuple):
    first: int
    frames: int
    detail: str


def jumps(readings: Readings) -> Iterator[Jump]:
    runs, counting, step = readings.runs, readings.counting, abs(readings.counting.step)
    if runs and runs[0].start:
        yield Jump(runs[0].start - 1, runs[0].start, 0)
    for i, (before, after) in enumerate(pairwise(runs)):
        counts = counting.ahead(before.phase, after.phase)
        if abs(counts) >= step:  # less is a change of phase, as some counters make when they wrap
            is_loss = _could_be_loss(readings, before, after) and _is_believed(readings, i)
            yield Jump(before.stop - 1, after.start, round(counts / step), is_loss)
    if runs and runs[-1].stop < len(readings.raws):
        yield Jump(runs[-1].stop - 1, runs[-1].stop, 0)


def _could_be_loss(readings: Readings, before: Run, after: Run) -> bool:
    """Whether a jump goes forward by whole frames, and is no restart."""
    counting, step = readings.counting, abs(readings.counting.step)
    counts = counting.ahead(before.phase, after.phase)
    if counting.period <= _SEVEN_BITS or counts <= 0:
        return False
    left = (before.phase + step * int(readings.frames[before.stop - 1])) % counting.span
    landed = (after.phase + step * int(readings.frames[after.start])) % counting.span
    if landed > left:
        return counts % step == 0
    return landed >= max(_NEAR_START * step, _NEAR_START_SHARE * counts)


def _is_believed(readings: Readings, i: int) -> bool:
    """Whether there is enough counting on both sides of the jump after run `i`."""
    runs = readings.runs

    def length(j: int) -> int:
        """A run between two others, both in its place and in its count, has their support."""
        inside = 0 < j < len(runs) - 1
        if inside and readings.is_between(runs[j - 1], runs[j].phase, runs[j + 1]):
            return max(runs[j].length, _SHORT_RUN)
        return runs[j].length

    before, after = runs[i : i + 2]
    if _is_mostly_undone(readings, i) or _stuck_bit_hides_size(readings, before, after):
        return False
    if (shorter := min(length(i), length(i + 1))) >= _SURE_RUN:
        return True
    if shorter >= _SHORT_RUN:
        return readings.data_between(before, after) is not Data.RUNS_ON
    short, other = (before, after) if length(i) == shorter else (after, before)
    may_be_flipped = readings.one_bit_explains(short, other.phase)
    return not may_be_flipped and readings.data_between(before, after) is Data.JUMPS


def _is_mostly_undone(readings: Readings, i: int) -> bool:
    """Whether the jump after run `i` and the one before or after it nearly cancel."""
    runs, ahead = readings.runs, readings.counting.ahead
    firsts = (j for j in (i - 1, i) if 0 <= j < len(runs) - 2)
    size = ahead(runs[i].phase, runs[i + 1].phase)
    return any(abs(ahead(runs[j].phase, runs[j + 2].phase)) < size / 2 for j in firsts)


def _stuck_bit_hides_size(readings: Readings, before: Run, after: Run) -> bool:
    """Whether a bit is stuck in one run, and could be wrong all through the other unseen."""
    wrong, both = readings.wrong_bits, slice(before.start, after.stop)
    fewer, more = sorted(np.count_nonzero(wrong[run.start : run.stop]) for run in (before, after))
    bits = int(np.bitwise_or.reduce(wrong[both]))
    return bool(fewer == 0 and more >= _STUCK_FRAMES and _is_stuck(readings.raws[both], bits))


def out_of_place(readings: Readings) -> Iterator[range]:
    """The bad readings within a run whose data is out of place too, as if from another time."""
    wrong = readings.wrong_bits
    for start, stop in stretches(wrong != 0):
        inside = start > 0 and stop < len(wrong) and wrong[start:stop].min() > 0
        if (
            inside
            and np.bitwise_count(wrong[start:stop]).max() > 1
            and readings.data_before(start) is readings.data_before(stop) is Data.JUMPS
        ):
            yield range(start, stop)


def bad_readings(readings: Readings, field: BitField) -> Iterator[BadReadings]:
    """Those in a row are one fault, and so are all those of a bit that stays stuck."""
    raws, wrong = readings.raws, readings.wrong_bits
    faults: list[tuple[int, int, int]] = []
    for start, stop in stretches(wrong != 0):
        bits = int(np.bitwise_or.reduce(wrong[start:stop]))
        if faults and faults[-1][2] == bits and _is_stuck(raws[faults[-1][1] - 1 : stop], bits):
            start = faults.pop()[0]
        faults.append((start, stop, bits))
    for start, stop, bits in faults:
        own, count = raws[start:stop], int(np.count_nonzero(wrong[start:stop]))
        word, bit = f"word {field.word + 1}", field.shift + bits.bit_length()
        if count >= _STUCK_FRAMES and _is_stuck(own, bits):
            detail = f"bit {bit} of {word} is stuck at {int(own[0] & bits > 0)}"
        elif bits > 0 and bits.bit_count() == 1:
            detail = f"bit {bit} of {word} is wrong"
        elif count > 1 and (own == own[0]).all():
            detail = f"{word} stands still at {own[0]}"
        else:
            due = f" for {own[0] ^ wrong[start]}" if wrong[start] > 0 else ""
            detail = f"{word} reads {own[0]}{due}"
        yield BadReadings(start, count, detail)


def _is_stuck(raws: Integers, bits: int) -> bool:
    return bits > 0 and bits.bit_count() == 1 and bool((raws & bits == raws[0] & bits).all())
