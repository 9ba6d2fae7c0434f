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

_SHORT_PERIOD = 128
"""A counter whose period is no longer than this comes round too soon to measure a loss."""

_SURE_RUN, _SHORT_RUN = 8, 3
"""The frames of steady counting that a loss needs on each side. The fewer, the more the other words
must agree: from 3 frames they must not run on, and with fewer they must jump."""

_NEAR_START, _NEAR_START_SHARE = 8, 1 / 8
"""A jump from 2,999 to 5 is a restart, and no loss of 1,101 frames: the first frames after power-up
are often not recorded. That holds up to 8 frames past the start, or an eighth of the jump."""

_STUCK_FRAMES = 4
"""A bit is called stuck if it keeps one level through this many wrong readings."""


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
    """Those between runs. Readings at an end of the file that fit no run lie beyond a break."""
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
    if counting.period <= _SHORT_PERIOD or counts <= 0:
        return False
    left = (before.phase + step * int(readings.frames[before.stop - 1])) % counting.span
    landed = (after.phase + step * int(readings.frames[after.start])) % counting.span
    if landed > left:
        return counts % step == 0
    return landed >= max(_NEAR_START * step, _NEAR_START_SHARE * counts)


def _is_believed(readings: Readings, i: int) -> bool:
    """Whether the evidence proves that the jump after run `i` is lost time."""
    before, after = readings.runs[i : i + 2]
    if _is_mostly_undone(readings, i) or _stuck_bit_hides_size(readings, before, after):
        return False
    if _data_shows_less(readings, before, after):
        return False
    data = readings.data_between(before, after)
    shorter, longer = sorted((before, after), key=lambda run: run.length)
    if shorter.length >= _SURE_RUN:
        return True
    if shorter.length >= _SHORT_RUN:
        return data is not Data.RUNS_ON
    return data is Data.JUMPS and not readings.one_bit_explains(shorter, longer.phase)


def _is_mostly_undone(readings: Readings, i: int) -> bool:
    """Whether the jump after run `i` and the one before or after it nearly cancel."""
    runs, ahead = readings.runs, readings.counting.ahead
    firsts = (j for j in (i - 1, i) if 0 <= j < len(runs) - 2)
    size = ahead(runs[i].phase, runs[i + 1].phase)
    return any(abs(ahead(runs[j].phase, runs[j + 2].phase)) < size / 2 for j in firsts)


def _data_shows_less(readings: Readings, before: Run, after: Run) -> bool:
    """Whether the other words show no loss, or one that is shorter by a bit that may be stuck."""
    size, step = readings.counting.ahead(before.phase, after.phase), abs(readings.counting.step)
    sides = [readings.raws[run.start : run.stop] for run in (before, after)]
    bits = (1 << place for place in range(size.bit_length()))
    stuck = [bit for bit in bits if any(_is_stuck(raws, bit) for raws in sides)]
    shorter = [(size - bit) // step for bit in stuck if bit < size]
    if readings.data_between(before, after) is not Data.JUMPS:
        shorter.append(0)
    return any(readings.others.overrule(after.start, size // step, lost) for lost in shorter)


def _stuck_bit_hides_size(readings: Readings, before: Run, after: Run) -> bool:
    """Whether a bit that is wrong on one side of a jump could be wrong all through the other side.

    That would not show, and the jump would be too long or too short by the value of the bit.
    """
    raws, wrong = readings.raws, readings.wrong_bits
    size = readings.counting.ahead(before.phase, after.phase)
    backwards = np.arange(before.start, before.stop)[::-1]
    onwards = np.arange(after.start, after.stop)
    for own, other in ((backwards, onwards), (onwards, backwards)):
        if not len(bad := own[(wrong[own] > 0) & (np.bitwise_count(wrong[own]) == 1)]):
            continue
        nearest, bit = int(bad[0]), int(wrong[bad[0]])
        first, last = sorted((nearest, int(other[-1])))
        is_unseen = _is_stuck(raws[first : last + 1], bit) and bit not in wrong[other]
        # One bad reading is a flip, unless the bit is small enough to be part of the jump.
        if is_unseen and (len(bad) > 1 or bit < size):
            return True
    return False


def out_of_place(readings: Readings) -> Iterator[range]:
    """Stretches of bad readings whose other words jump at both ends: data from another time."""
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
    """Describe each fault: bad readings in a row, or all those that one stuck bit causes."""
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
