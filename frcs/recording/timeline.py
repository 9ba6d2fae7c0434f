"""Where each subframe of each frame lies in the file, and when it was recorded."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from frcs.recording.events import Event
from frcs.recording.packing import Integers, integer_type
from frcs.recording.stream import Mark, Stream

Floats = NDArray[np.float64]

DAMAGED, ABSENT = -1, -2
"""In place of a position: a subframe that keeps its place in time, and one outside the file."""

_CACHED_WORDS = 2**19


@dataclass
class Timeline:
    stream: Stream
    positions: Integers
    """Frames by subframes."""
    events: list[Event] = field(default_factory=list)
    seams: list[int] = field(default_factory=list)
    """Subframes that are damaged or end in stray bits, by flat index, where the counter jumps.
    Whole frames may be missing there, so what lies on either side does not belong together."""
    stored_starts: Floats | None = None
    """Only where records are out of sequence, and their order in the file gives their time."""

    def __post_init__(self) -> None:
        self.frames = len(self.positions)
        self.geometry = self.stream.geometry
        self.zero = self.geometry.starts[int((self.positions[0] >= 0).argmax())]

    def starts(self, first: int, stop: int) -> Floats:
        """When each subframe of some frames starts."""
        if self.stored_starts is not None:
            return self.stored_starts[first:stop]
        *within, seconds = self.geometry.starts
        return np.arange(first, stop)[:, None] * seconds + (np.array(within) - self.zero)

    def time(self, index: int) -> float:
        frame, number = divmod(index, self.stream.count)
        return frame * self.geometry.starts[-1] + self.geometry.starts[number] - self.zero

    @property
    def good_subframes(self) -> int:
        return int((self.positions >= 0).sum())

    @property
    def duration(self) -> float:
        present = self.positions[-1] != ABSENT
        ends = self.starts(self.frames - 1, self.frames)[0] + np.diff(self.geometry.starts)
        return float(ends[present].max())

    @property
    def extent(self) -> tuple[int, int]:
        """The position where the first good subframe starts, and where the last ends."""
        good = self.positions >= 0
        ends = (self.positions + self.stream.lengths)[good]
        repeats = [8 * (e.offset + e.size) for e in self.events if e.kind == "repeated"]
        return int(self.positions[good].min()), max([int(ends.max()), *repeats])

    def words(self, first: int, stop: int, columns: Integers) -> Integers:
        """Some words of the frame, by frames: a row for each. Zero where there is no data."""
        width, kind = self.geometry.first_words[-1], integer_type(self.geometry.word_bits)
        result = np.empty((len(columns), stop - first), kind)
        step = max(_CACHED_WORDS // width, 1)
        buffer = np.empty((step, width), kind)
        for start in range(first, stop, step):
            frames = buffer[: min(step, stop - start)]
            self._fill(frames.reshape(-1), self.positions[start : start + len(frames)].ravel())
            result[:, start - first : start - first + len(frames)] = frames.T[columns]
        return result

    def _fill(self, out: Integers, positions: Integers) -> None:
        """Read subframes into place, in as few runs as the file allows."""
        stream, first_words = self.stream, self.geometry.first_words
        bare = all(
            length == size * s.words and s.word_bits == self.geometry.word_bits
            for s, size, length in zip(
                self.geometry.subframes, stream.sizes, stream.lengths, strict=True
            )
        )
        ends = positions + np.resize(stream.lengths, len(positions))
        joined = (ends[:-1] == positions[1:]) & (positions[:-1] >= 0) & bare
        edges = [0, *(np.flatnonzero(~joined) + 1).tolist(), len(positions)]
        words = [i // stream.count * first_words[-1] + first_words[i % stream.count] for i in edges]
        for index, start, stop in zip(edges, words, words[1:], strict=False):
            if positions[index] >= 0:
                stream.words(Mark(int(positions[index]), index % stream.count), out[start:stop])
            else:
                out[start:stop] = 0
