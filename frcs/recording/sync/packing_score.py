"""Choose between packings that all find their sync words in the same bytes.

Flight data changes little from one frame to the next. Read with the wrong boundaries or the wrong
order of bits it changes much more. So a packing's score is the number of bits that it takes to
describe a frame, given the one before, and the lowest wins. A tie goes to the more usual packing.
"""

from typing import NamedTuple

import numpy as np

from frcs.array_types import Integers
from frcs.recording.packing.containers import Aligned
from frcs.recording.sync.stream import Stream, SyncPosition

_SCORED_BITS, _FEWEST_FRAMES, _MOST_FRAMES = 2**20, 4, 64
"""About a million bits are scored, in 4 to 64 frames: enough to tell packings apart, and quick."""

_TIED_RATIO, _TIED_BITS = 1.04, 150
"""Scores this close are a tie: a few words that happen to look smoother are no evidence."""

_UPSIDE_DOWN_COST, _SPARE_BITS_COST = 8, 6
"""The bits charged for a word whose high bits change most, and for a change in its spare bits."""


class Candidate(NamedTuple):
    """One way to read a file, and a place where it has a lock."""

    stream: Stream
    lock: SyncPosition


def ranked(candidates: list[Candidate]) -> list[tuple[Candidate, bool]]:
    """The best first, each with whether it ties with the best."""
    if len(candidates) < 2:
        return [(candidate, True) for candidate in candidates]
    streams = [candidate.stream for candidate in candidates]
    most = _SCORED_BITS // max(stream.frame_length for stream in streams)
    frames = [_frames(c, min(max(most, _FEWEST_FRAMES), _MOST_FRAMES)) for c in candidates]
    count = min(map(len, frames))
    frames = [own[:count] for own in frames]
    scores = np.array(list(map(_score, streams, frames)))
    if (counts := np.array(list(map(_counter_counts, streams, frames)))).any():
        scores[~counts] = np.inf
    tied = (scores <= _TIED_RATIO * scores.min() + _TIED_BITS / max(count, 1)).tolist()
    order = sorted(
        range(len(tied)), key=lambda i: (0 if tied[i] else scores[i], _oddity(candidates[i]))
    )
    return [(candidates[i], tied[i]) for i in order]


def _oddity(candidate: Candidate) -> tuple[bool, bool, int]:
    """Usually the subframe's length is a power of two, it starts at a byte, and it is plain."""
    stream, lock = candidate
    words = stream.geometry.subframes[0].words
    return bool(words & (words - 1)), bool(lock.position % 8), len(stream.packing.changes)


def _frames(candidate: Candidate, most: int) -> Integers:
    """The positions of the subframes of some whole frames."""
    stream, lock = candidate
    first = stream.after(lock, -lock.number % stream.count).position
    starts = np.cumsum(stream.lengths) - stream.lengths
    positions = first + stream.frame_length * np.arange(most)[:, None] + starts
    numbers = np.resize(np.arange(stream.count), positions.size)
    whole = stream.matches(positions.ravel(), numbers).reshape(most, -1).all(axis=1)
    return positions[whole & (positions[:, 0] + stream.frame_length <= stream.end)]


def _counter_counts(stream: Stream, frames: Integers) -> bool:
    """Whether the frame counter mostly steps by one."""
    if (counter := stream.geometry.counter) is None or len(frames) < 3:
        return False
    values = stream.field(frames[:, counter.subframe], counter.subframe, counter.field)
    return bool(((values[1:] - values[:-1]) % np.int64(counter.period) == 1).mean() > 0.5)


def _score(stream: Stream, frames: Integers) -> float:
    total = 0.0
    for number, subframe in enumerate(stream.geometry.subframes if len(frames) > 1 else ()):
        places, size = np.arange(subframe.words), 2**subframe.word_bits
        words = stream.words_at(frames[:, number], number, places).astype(np.int64)
        steps = np.abs((np.diff(words, axis=0) + size // 2) % size - size // 2)
        step_bits = np.log2(np.maximum(steps, 1)) + 2  # with its sign and its end
        total += np.where(steps > 0, step_bits, 0).sum() / len(steps)
        total += _UPSIDE_DOWN_COST * _upside_down(words, subframe.word_bits)
        if isinstance(stream.packing.container, Aligned) and subframe.word_bits < 16:
            spare = stream.spare_bits(frames[:, number], number, places)
            total += _SPARE_BITS_COST * (spare != np.median(spare)).sum() / len(frames)
    return total


def _upside_down(words: Integers, bits: int) -> float:
    """In a number, each bit changes less often than the one below. This sums the exceptions."""
    changes = words[1:] ^ words[:-1]
    rates = np.array([(changes >> bit & 1).mean(axis=0) for bit in range(bits)])
    return float((np.diff(rates, axis=0).clip(0) * (rates[:-1] > 0)).sum())
