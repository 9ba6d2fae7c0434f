"""Choose between readings of the same bytes that all find their sync words.

Flight data changes little from one frame to the next. Read with the wrong boundaries or the wrong
order of bits it changes much more, so the true reading is the one that takes the fewest bits to
describe. Where that does not decide, the more usual reading is taken.
"""

from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording import counting
from frcs.recording.packing.containers import Aligned
from frcs.recording.sync.stream import Mark, Stream

_WEIGHED_BYTES = 2**17
_MOST_FRAMES = 64


class Trial(NamedTuple):
    """A reading, and a place where it has a lock."""

    stream: Stream
    lock: Mark


def ranked(trials: list[Trial]) -> list[tuple[Trial, bool]]:
    """The best first, each with whether the data speaks for it as much as for that one."""
    if len(trials) < 2:
        return [(trial, True) for trial in trials]
    longest = max(trial.stream.frame_length for trial in trials)
    frames = min(max(8 * _WEIGHED_BYTES // longest, 4), _MOST_FRAMES)
    found = [_frames(trial, frames) for trial in trials]
    frames = min(map(len, found))
    found = [own[:frames] for own in found]
    counts = [_counts(trial.stream, own) for trial, own in zip(trials, found, strict=True)]
    bits = [
        _description(trial.stream, own) if counted or not any(counts) else np.inf
        for trial, own, counted in zip(trials, found, counts, strict=True)
    ]
    # A few words that happen to look smoother are no evidence.
    close = [own <= 1.04 * min(bits) + 150 / max(frames, 1) for own in bits]
    order = sorted(
        range(len(trials)), key=lambda i: (0 if close[i] else bits[i], _oddity(trials[i]))
    )
    return [(trials[i], close[i]) for i in order]


def _oddity(trial: Trial) -> tuple[bool, bool, int]:
    words = trial.stream.geometry.subframes[0].words
    return (
        bool(words & (words - 1)),
        bool(trial.lock.position % 8),
        len(trial.stream.packing.changes),
    )


def _frames(trial: Trial, most: int) -> Integers:
    """The positions of the subframes of some whole frames."""
    stream = trial.stream
    first = stream.after(trial.lock, -trial.lock.number % stream.count).position
    starts = np.cumsum(stream.lengths) - stream.lengths
    positions = first + stream.frame_length * np.arange(most)[:, None] + starts
    numbers = np.resize(np.arange(stream.count), positions.size)
    whole = stream.matches(positions.ravel(), numbers).reshape(most, -1).all(axis=1)
    return positions[whole & (positions[:, 0] + stream.frame_length <= stream.end)]


def _counts(stream: Stream, frames: Integers) -> bool:
    if (counter := stream.geometry.counter) is None or len(frames) < 3:
        return False
    values = stream.field(frames[:, counter.subframe], counter.subframe, counter.field)
    return counting.Counting(counter.period).share(values.astype(np.int64)) > 0.5


def _description(stream: Stream, frames: Integers) -> float:
    """About how many bits it takes to describe a frame, given the one before."""
    total = 0.0
    for number, subframe in enumerate(stream.geometry.subframes if len(frames) > 1 else ()):
        places, size = np.arange(subframe.words), 2**subframe.word_bits
        words = stream.table(frames[:, number], number, places).astype(np.int64)
        steps = np.abs((np.diff(words, axis=0) + size // 2) % size - size // 2)
        moving = np.bitwise_or.reduce(steps, axis=0)
        lowest = np.maximum(moving & -moving, 1)  # a field need not start at bit 1
        total += np.where(steps > 0, np.log2(np.maximum(steps // lowest, 1)) + 2, 0).sum() / len(
            steps
        )
        total += 8 * _top_heaviness(words, subframe.word_bits)
        total += subframe.word_bits * np.count_nonzero(words[0] % (size - 1)) / len(frames)
        if isinstance(stream.packing.container, Aligned) and subframe.word_bits < 16:
            spare = stream.spare_bits(frames[:, number], number, places)
            total += 6 * (spare != np.median(spare)).sum() / len(frames)
    return total


def _top_heaviness(words: Integers, bits: int) -> float:
    """In a number, each bit changes less often than the one below. This sums the exceptions."""
    changes = words[1:] ^ words[:-1]
    rates = np.array([(changes >> bit & 1).mean(axis=0) for bit in range(bits)])
    return float((np.diff(rates, axis=0).clip(0) * (rates[:-1] > 0)).sum())
