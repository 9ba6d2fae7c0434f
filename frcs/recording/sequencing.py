"""Give each good subframe its place in time, and account for the rest."""

from itertools import groupby

import numpy as np

from frcs.recording import repeats
from frcs.recording.events import Event, Kind
from frcs.recording.packing import Integers
from frcs.recording.scan import whole_subframes
from frcs.recording.stream import Mark, Stream
from frcs.recording.timeline import ABSENT, DAMAGED, Timeline


def in_file_order(stream: Stream, positions: Integers, numbers: Integers) -> Timeline:
    """For records out of sequence. A frame is as many records as come before one comes again."""
    frames, frame = np.empty(len(numbers), np.int64), 0
    seen: set[int] = set()
    for i, number in enumerate(numbers.tolist()):
        if number in seen:
            frame, seen = frame + 1, set()
        seen.add(number)
        frames[i] = frame
    seconds = np.diff(stream.geometry.starts)
    steps, ends = seconds[numbers], positions + stream.lengths[numbers]
    stretches = []
    for i in np.flatnonzero(positions[1:] > ends[:-1]).tolist():
        size = int(positions[i + 1] - ends[i])
        like = int(np.abs(stream.lengths - size).argmin())
        erased = stream.fill(int(ends[i]), int(positions[i + 1])) is not None
        count = 0 if erased else max(round(size / stream.lengths[like]), 1)
        stretches.append((i, size, count, float(count * seconds[like])))
        steps[i] += stretches[-1][-1]
    times = np.concatenate([[0], np.cumsum(steps)])
    table, starts = np.full((frame + 1, stream.count), ABSENT), np.zeros((frame + 1, stream.count))
    table[frames, numbers], starts[frames, numbers] = positions, times[:-1]
    events = [
        Event(
            "corrupt" if n else "skipped",
            int(ends[i]) >> 3,
            float(times[i + 1]) - lost,
            n,
            lost,
            size >> 3,
        )
        for i, size, n, lost in stretches
    ]
    return Timeline(stream, table, events, stored_starts=starts)


class Sequencer:
    """For subframes in sequence: drops repeats, and leaves a gap wherever one is missing."""

    def __init__(self, stream: Stream, positions: Integers, numbers: Integers) -> None:
        self.stream, self.positions, self.numbers = stream, positions, numbers
        ends = positions + stream.lengths[numbers]
        self.unread = positions - np.concatenate([positions[:1], ends[:-1]])
        """The bits just before each subframe that belong to no good one."""
        self.end = stream.after(Mark(int(positions[-1]), int(numbers[-1])))
        self.dropped: list[tuple[Kind, int, int, int]] = []
        """Repeats, and any stray bits before them: the kind, position, subframes and bits."""
        for proof in (repeats.against_order, repeats.against_counter):
            self._drop(list(proof(stream, self.positions, self.numbers)))
        self.counter_rows, self.counter = repeats.counter_readings(
            stream, self.positions, self.numbers
        )

    def _drop(self, runs: list[range]) -> None:
        keep = np.ones(len(self.positions), bool)
        for run in runs:
            size = int(self.stream.lengths[self.numbers[run]].sum())
            position, stray = int(self.positions[run.start]), int(self.unread[run].sum())
            if stray:
                self.dropped.append(("skipped", position - int(self.unread[run.start]), 0, stray))
            self.dropped.append(("repeated", position, len(run), size))
            keep[run] = False
        if runs:
            self.positions, self.numbers = self.positions[keep], self.numbers[keep]
            self.unread = self.unread[keep]

    def timeline(self) -> Timeline:
        stream, count = self.stream, self.stream.count
        gaps = np.concatenate([[0], (np.diff(self.numbers) - 1) % count])
        stretches = {}
        for row in np.flatnonzero(gaps | self.unread).tolist():
            stretches[row] = self._stretch(row, int(gaps[row]))
            gaps[row] = stretches[row][2]
        indexes = np.cumsum(gaps + 1) + (int(self.numbers[0]) - 1)
        end, tail = self.end, self._tail(self.end)
        table = np.full(-(-(int(indexes[-1]) + 1 + tail) // count) * count, ABSENT)
        table[indexes[0] : indexes[-1] + 1 + tail] = DAMAGED
        table[indexes] = self.positions
        timeline = Timeline(stream, table.reshape(-1, count))

        def note(kind: Kind, position: int, index: int, length: int, bits: int) -> None:
            time = timeline.time(index)
            duration = 0 if kind == "repeated" else timeline.time(index + length) - time
            timeline.events.append(Event(kind, position >> 3, time, length, duration, bits >> 3))

        for row, (what, damaged, gap) in stretches.items():
            position, bits, index = (
                int(self.positions[row]),
                int(self.unread[row]),
                int(indexes[row]),
            )
            if bits:
                note(what, position - bits, index - gap, damaged, bits)
            if gap > damaged:
                note("lost", position, index - gap + damaged, gap - damaged, 0)
        if tail:
            bits = min(stream.after(end, tail).position, stream.end) - end.position
            note("corrupt", end.position, int(indexes[-1]) + 1, tail, bits)
        for what, position, length, bits in self.dropped:
            before = np.searchsorted(self.positions, position) - 1
            note(what, position, int(indexes[before]) + 1, length, bits)
        self._counter_jumps(timeline, indexes[self.counter_rows], indexes[self.unread > 0] - 1)
        timeline.events.sort(key=lambda event: event.offset)
        return timeline

    def _stretch(self, row: int, least: int) -> tuple[Kind, int, int]:
        """What lies before a subframe: its kind, the subframes in it, and the gap that it leaves.

        `least` is the smallest gap that restores the order.
        """
        stream, bits, stop = self.stream, int(self.unread[row]), int(self.positions[row])
        if not bits:
            return "lost", 0, least
        number = (int(self.numbers[row - 1]) + 1) % stream.count
        exact = whole_subframes(stream, number, bits)
        about = round(bits * stream.count / stream.frame_length) if exact is None else exact
        fits = about % stream.count == least
        if stream.fill(max(stop - bits, stop - 2 * stream.longest), stop) is not None and about:
            gap = about if exact and fits and not self._counter_runs_on(row, least) else least
            return ("erased", min(about, gap), gap) if gap else ("skipped", 0, 0)
        above = about + (least - about) % stream.count
        likely = [above, least] if exact or fits else [least, above, above - stream.count]
        gap = next((n for n in likely if n >= 0 and self._counter_runs_on(row, n)), likely[0])
        if not gap:
            return "skipped", 0, 0
        return "short" if bits < stream.lengths[number] else "corrupt", min(max(about, 1), gap), gap

    def _counter_runs_on(self, row: int, gap: int) -> bool:
        """Whether the counter says that only `gap` subframes are missing before a row."""
        counter, after = self.stream.geometry.counter, np.searchsorted(self.counter_rows, row)
        if counter is None or not 0 < after < len(self.counter_rows):
            return False
        frames = (self.counter_rows[after] - self.counter_rows[after - 1] + gap) / self.stream.count
        return bool((self.counter[after] - self.counter[after - 1]) % counter.period == frames)

    def _tail(self, end: Mark) -> int:
        """The damaged subframes that end a file. One that the file cuts off is not damage."""
        stream = self.stream
        if stream.after(end).position > stream.end:
            return 0
        if stream.has(end):
            return 1
        erased = stream.fill(end.position, stream.end) is not None
        padded = [n for n in (1, 2) if 0 <= stream.end - stream.after(end, n).position < 8]
        return 0 if erased else next(iter(padded), 0)

    def _counter_jumps(self, timeline: Timeline, indexes: Integers, breaks: Integers) -> None:
        """`indexes` hold the counter, and `breaks` are followed by bits that were not read."""
        if (counter := self.stream.geometry.counter) is None:
            return
        flat, values = timeline.positions.ravel(), self.counter
        jumps = np.flatnonzero(
            (np.diff(values) - np.diff(indexes) // self.stream.count) % counter.period
        )
        for _, group in groupby(enumerate(jumps.tolist()), lambda pair: pair[1] - pair[0]):
            run = [i for _, i in group]
            index, detail = (
                int(indexes[run[0] + 1]),
                f"from {values[run[0]]} to {values[run[0] + 1]}",
            )
            event = Event("counter jump", int(flat[index]) >> 3, timeline.time(index), len(run))
            timeline.events.append(event._replace(detail=detail))
            first, stop = indexes[run[0]], indexes[run[-1] + 1]
            damaged = np.flatnonzero(flat[first:stop] < 0) + first
            stray = breaks[breaks.searchsorted(first) : breaks.searchsorted(stop)]
            timeline.seams += np.union1d(damaged, stray).tolist()
