"""Where each subframe of each frame lies in the file, and when it was recorded."""

from dataclasses import dataclass, field

import numpy as np

from frcs.array_types import Flags, Floats, Integers
from frcs.recording.events import Event
from frcs.recording.packing.containers import integer_type
from frcs.recording.sync.stream import Stream, SyncPosition
from frcs.recording.time.counter import Counting

DAMAGED, ABSENT = -1, -2
"""In place of a position: a subframe that keeps its place in time, and one outside the file."""

_CACHED_WORDS = 2**18
"""Frames are transposed so many words at a time, which stay in the processor's cache."""


@dataclass
class Timeline:
    stream: Stream
    positions: Integers
    """Frames by subframes."""
    events: list[Event] = field(default_factory=list)
    seams: list[int] = field(default_factory=list)
    """The subframes after which whole frames may be missing, as indexes of the flattened positions.
    No sample is put together from words on both sides of one."""
    breaks: list[float] = field(default_factory=list)
    """The times at which an unknown length of time is missing."""
    counting: Counting | None = None
    """How the frame counter counts, if it does."""
    misread: dict[str, Flags] = field(default_factory=dict)
    """By the name of a cycle counter, the frames in which its reading is bad."""
    stored_starts: Floats | None = None
    """Only where records are out of sequence, and their order in the file gives their time."""

    def __post_init__(self) -> None:
        self.frames = len(self.positions)
        self.geometry = self.stream.geometry
        self.zero = self.geometry.starts[int((self.positions[0] != ABSENT).argmax())]
        self.numbers = np.arange(self.frames)
        """Each frame's number in time. The numbers skip where many frames are lost."""
        good = self.positions[self.positions >= 0]
        last = int(good.max(initial=0))
        length = self.stream.lengths[np.nonzero(self.positions == last)[1]]
        self.extent = int(good.min(initial=last)), last + int(length.max(initial=0))
        """The position where the first subframe starts, and where the last ends."""

    def starts(self, first: int, stop: int) -> Floats:
        """When each subframe of some frames starts."""
        if self.stored_starts is not None:
            return self.stored_starts[first:stop]
        *within, seconds = self.geometry.starts
        return self.numbers[first:stop, None] * seconds + (np.array(within) - self.zero)

    def time(self, tick: int) -> float:
        """When a subframe starts, by its count from the start of the first frame."""
        frame, number = divmod(tick, self.stream.count)
        return frame * self.geometry.starts[-1] + self.geometry.starts[number] - self.zero

    @property
    def good_subframes(self) -> int:
        return int((self.positions >= 0).sum())

    @property
    def duration(self) -> float:
        present = self.positions[-1] != ABSENT
        ends = self.starts(self.frames - 1, self.frames)[0] + np.diff(self.geometry.starts)
        return float(ends[present].max())

    def sides(self, times: Floats) -> Integers:
        """How many breaks lie before each time."""
        return np.searchsorted(self.breaks, times + 1e-9)

    def words(self, first: int, stop: int, columns: Integers) -> Integers:
        """Some words of the frame, by frames: a row for each. Zero where there is no data."""
        width, kind = self.geometry.first_words[-1], integer_type(self.geometry.word_bits)
        result = np.empty((len(columns), stop - first), kind)
        step = max(_CACHED_WORDS // width, 1)
        buffer = np.empty((step, width), kind)
        # Rows whose length is a power of two compete for the same lines of the cache.
        spaced = np.empty((step, width + 32), kind)[:, :width]
        for start in range(first, stop, step):
            frames = buffer[: min(step, stop - start)]
            self._fill(frames.reshape(-1), self.positions[start : start + len(frames)].ravel())
            spaced[: len(frames)] = frames
            result[:, start - first :][:, : len(frames)] = spaced[: len(frames)].T[columns]
        return result

    def _fill(self, out: Integers, positions: Integers) -> None:
        """Read subframes into place, in as few runs as the file allows."""
        stream, first_words = self.stream, self.geometry.first_words
        bare = all(
            length == size * s.words and s.word_bits == self.geometry.word_bits
            for s, size, length in zip(
                self.geometry.subframes, stream.word_sizes, stream.lengths, strict=True
            )
        )
        ends = positions + np.resize(stream.lengths, len(positions))
        joined = (ends[:-1] == positions[1:]) & (positions[:-1] >= 0) & bare
        edges = [0, *(np.flatnonzero(~joined) + 1).tolist(), len(positions)]
        words = [i // stream.count * first_words[-1] + first_words[i % stream.count] for i in edges]
        for index, start, stop in zip(edges, words, words[1:], strict=False):
            if positions[index] >= 0:
                stream.words(
                    SyncPosition(int(positions[index]), index % stream.count), out[start:stop]
                )
            else:
                out[start:stop] = 0
