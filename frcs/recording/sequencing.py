"""Give each good subframe its place in time, and account for the rest."""

import numpy as np

from frcs.array_types import Integers
from frcs.recording import counting, jumps, repeats, vouching
from frcs.recording.erasure import runs
from frcs.recording.events import Event, Kind
from frcs.recording.rows import Rows
from frcs.recording.time.timeline import ABSENT, DAMAGED, Timeline

FILLED_FRAMES = 16
"""Of the frames that a counter proves lost, so many get NaN. The rest take time, but no room."""


def in_file_order(rows: Rows) -> Timeline:
    """For records out of sequence. A frame is as many records as come before one comes again."""
    rows = rows.only(~(rows.filled | rows.erased))
    stream, positions, numbers = rows.stream, rows.positions, rows.numbers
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
            stream.offset(int(ends[i])),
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

    def __init__(self, rows: Rows) -> None:
        self.rows, self.stream = rows, rows.stream
        self._end = self.stream.after(rows.mark(-1))
        self._dropped: list[tuple[Kind, int, int, int]] = []
        """Repeats, and any stray bits before them: the kind, position, subframes and bits."""
        counter = self.stream.geometry.counter
        self.counting = counter and counting.learn(rows.counter[rows.counter >= 0], counter.period)
        for proof in (repeats.against_order, repeats.against_counter):
            self._drop(list(proof(self.rows, self.counting)))
        given_up = set(vouching.unvouched(self.rows, self.counting))
        if 0 < len(given_up) < len(self.rows):
            self.rows = self.rows.without(given_up)
        self._breaks: dict[int, jumps.Jump] = {}
        self._losses: dict[int, str] = {}
        self._doubtful: list[int] = []
        """These three go by the position of the subframe that comes next."""

    def _drop(self, dropped: list[range]) -> None:
        rows, keep = self.rows, np.ones(len(self.rows), bool)
        for run in dropped:
            size = int(self.stream.lengths[rows.numbers[run]].sum())
            position, stray = int(rows.positions[run.start]), int(rows.unread[run].sum())
            if stray:
                self._dropped.append(("skipped", position - int(rows.unread[run.start]), 0, stray))
            self._dropped.append(("repeated", position, len(run), size))
            keep[run] = False
        self.rows = rows.only(keep) if dropped else rows

    def timeline(self) -> Timeline:
        rows, count = self.rows, self.stream.count
        self._held = np.flatnonzero(rows.counter >= 0)
        gaps = np.concatenate([[0], (np.diff(rows.numbers) - 1) % count])
        holes = {}
        for row in np.flatnonzero(rows.unread).tolist():
            kind, damaged, gaps[row] = self._hole(row, gaps)
            holes[int(rows.positions[row])] = kind, damaged
        spoiled = np.zeros(len(rows), bool)
        if self.counting:
            for jump in jumps.find(rows, self._indexes(gaps), self.counting):
                self._settle(jump, gaps, spoiled)
        indexes = self._indexes(gaps)
        rewritten = indexes <= np.maximum.accumulate(np.concatenate([[-1], indexes[:-1]]))
        self._drop([range(*run) for run in runs(rewritten)])
        return self._laid_out(indexes[~rewritten], holes, spoiled[~rewritten])

    def _indexes(self, gaps: Integers) -> Integers:
        """Each row's place in an endless count of subframes."""
        return np.cumsum(gaps + 1) + (int(self.rows.numbers[0]) - 1)

    def _hole(self, row: int, gaps: Integers) -> tuple[Kind, int, int]:
        """What lies before a row: its kind, the subframes in it, and the gap that it leaves."""
        stream, rows = self.stream, self.rows
        bits, stop, least = int(rows.unread[row]), int(rows.positions[row]), int(gaps[row])
        number = (int(rows.numbers[row - 1]) + 1) % stream.count
        exact = stream.whole_subframes(number, bits)
        about = exact or round(bits * stream.count / stream.frame_length)
        fits = about % stream.count == least
        if stream.fill(max(stop - bits, stop - 2 * stream.longest), stop) is not None and about:
            gap = about if exact and fits and not self._counter_allows(row, least, gaps) else least
            return "erased", about, gap
        above = about + (least - about) % stream.count
        likely = [above, least] if exact or fits else [least, above, above - stream.count]
        held = (
            n for n in likely if 0 <= n <= max(about + 1, least)
        )  # more is for `jumps` to place
        gap = next((n for n in held if self._counter_allows(row, n, gaps)), likely[0])
        return "short" if bits < stream.lengths[number] else "corrupt", max(about, 1), gap

    def _counter_allows(self, row: int, gap: int, gaps: Integers) -> bool:
        """Whether the counter runs on across a row, if so many subframes are missing before it."""
        after = int(self._held.searchsorted(row))
        if self.counting is None or not 0 < after < len(self._held):
            return False
        first, last = self._held[after - 1 : after + 1]
        subframes = last - first + gaps[first + 1 : last + 1].sum() - gaps[row] + gap
        return self.counting.spans(self.rows.counter[[first, last]], subframes // self.stream.count)

    def _settle(self, jump: jumps.Jump, gaps: Integers, spoiled: np.ndarray) -> None:
        """Give a jump its place and time. Subframes that could be on either side are spoiled."""
        rows, count = self.rows, self.stream.count
        if jump.kind == "glitch":
            spoiled[jump.rows[-1]] = True
            return
        if jump.kind == "rewritten":  # it lies where the order seems to skip the most
            gaps[max(jump.rows, key=lambda row: (gaps[row], row))] -= jump.frames * count
            return
        found = jumps.sites(rows, jump, gaps)
        position = int(rows.positions[found[-1]])
        self._doubtful += rows.positions[found].tolist()
        if jump.kind == "lost":
            gaps[found[-1]] += jump.frames * count
            spoiled[found[0] : found[-1]] = True
            self._losses[position] = f"the counter goes {jump.detail}"
        else:
            self._breaks[position] = jump

    def _laid_out(
        self, indexes: Integers, holes: dict[int, tuple[Kind, int]], spoiled: np.ndarray
    ) -> Timeline:
        stream, rows, count = self.stream, self.rows, self.stream.count
        gaps = np.diff(indexes, prepend=indexes[0] - 1) - 1
        proved = np.isin(rows.positions, list(self._losses))
        skipped = np.cumsum(np.maximum(gaps // count - FILLED_FRAMES, 0) * proved)
        cells, tail = indexes - skipped * count, self._tail()
        table = np.full(-(-(int(cells[-1]) + 1 + tail) // count) * count, ABSENT)
        table[cells[0] : cells[-1] + 1 + tail] = DAMAGED
        table[cells] = np.where(rows.filled | rows.erased | spoiled, DAMAGED, rows.positions)
        ahead = np.zeros(len(table) // count, np.int64)
        ahead[cells // count] = skipped
        timeline = Timeline(stream, table.reshape(-1, count), counting=self.counting)
        timeline.numbers += np.maximum.accumulate(ahead)
        timeline.extent = int(rows.positions[0]), self._end.position
        timeline.seams = sorted(
            set(
                (
                    cells[rows.positions.searchsorted(self._doubtful).clip(max=len(rows) - 1)] - 1
                ).tolist()
            )
        )

        def note(
            kind: Kind, position: int, index: int, length: int, bits: int = 0, detail: str = ""
        ) -> None:
            time = timeline.time(index)
            duration = (
                0 if kind in ("repeated", "counter jump") else timeline.time(index + length) - time
            )
            timeline.events.append(
                Event(kind, stream.offset(position), time, length, duration, bits >> 3, detail)
            )

        for row in np.flatnonzero(gaps | rows.unread).tolist():
            position, bits, gap, index = (
                int(own[row]) for own in (rows.positions, rows.unread, gaps, indexes)
            )
            kind, damaged = holes.get(position, ("lost", 0))
            if bits:
                note(
                    kind if gap else "skipped",
                    position - bits,
                    index - gap,
                    min(damaged, gap),
                    bits,
                )
            if gap > damaged:
                note(
                    "lost",
                    position,
                    index - gap + damaged,
                    gap - damaged,
                    0,
                    self._losses.get(position, ""),
                )
        blanks: dict[Kind, np.ndarray] = {
            "fill": rows.filled,
            "erased": rows.erased,
            "corrupt": spoiled,
        }
        for kind, flags in blanks.items():
            for start, stop in runs(flags):
                bits, length = (
                    int(stream.lengths[rows.numbers[start:stop]].sum()),
                    int(indexes[stop - 1] - indexes[start]) + 1,
                )
                note(kind, int(rows.positions[start]), int(indexes[start]), length, bits)
        if tail:
            bits = min(stream.after(self._end, tail).position, stream.end) - self._end.position
            note("corrupt", self._end.position, int(indexes[-1]) + 1, tail, bits)
        for kind, position, length, bits in self._dropped:
            note(
                kind,
                position,
                int(indexes[rows.positions.searchsorted(position) - 1]) + 1,
                length,
                bits,
            )
        for position, jump in self._breaks.items():
            index = int(indexes[min(int(rows.positions.searchsorted(position)), len(rows) - 1)])
            timeline.breaks.append(timeline.time(index))
            if jump.frames:
                note("counter jump", position, index, jump.frames, 0, jump.detail)
        timeline.events.sort(key=lambda event: event.offset)
        return timeline

    def _tail(self) -> int:
        """The damaged subframes that end a file. One that the file cuts off is not damage."""
        stream, end = self.stream, self._end
        if stream.after(end).position > stream.end:
            return 0
        if stream.has(end):
            return 1
        erased = stream.fill(end.position, stream.end) is not None
        padded = [
            n for n in (1, 2) if 0 <= stream.end - stream.after(end, n).position < stream.slack
        ]
        return 0 if erased else next(iter(padded), 0)
