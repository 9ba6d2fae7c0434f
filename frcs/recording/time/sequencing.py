"""Give each good subframe its place in time, and make an event of everything else.

A subframe's tick is its count from the start of the first frame, with missing subframes included.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from frcs.array_types import Flags, Integers
from frcs.recording.events import Event, Kind
from frcs.recording.geometry import FrameCounter
from frcs.recording.sync.erasure import runs
from frcs.recording.sync.index import SubframeIndex
from frcs.recording.time import jumps, repeats
from frcs.recording.time.continuity import Data, OtherWords
from frcs.recording.time.counter import Counting, learn
from frcs.recording.time.counter_runs import Readings
from frcs.recording.time.jump_site import sites
from frcs.recording.time.neighbour_check import doubtful_rows
from frcs.recording.time.timeline import ABSENT, DAMAGED, Timeline

FILLED_FRAMES = 16
"""The first 16 frames of a loss get NaN samples. The rest keep their time, but take no memory."""


class _Damage(NamedTuple):
    """An event, in the units of sequencing: bits and ticks."""

    kind: Kind
    position: int
    tick: int
    length: int
    bits: int = 0
    detail: str = ""


class Sequencer:
    """For subframes in sequence: drops repeats, and leaves a gap wherever one is missing."""

    def __init__(self, found: SubframeIndex) -> None:
        self.found, self.stream = found, found.stream
        self._end = self.stream.after(found.sync(-1))
        self._dropped: list[_Damage] = []
        self.gaps = found.fewest_missing()
        """The subframes that are missing before each row."""
        self.counting = self._learn(0)
        for proved in (repeats.proved_by_order, repeats.proved_by_counter):
            self._drop(list(proved(self.found, self.counting)))
        if self._dropped:
            self.counting = self._learn(0)
        if 0 < len(given_up := set(doubtful_rows(self.found, self.counting))) < len(self.found):
            self._keep(self.found.without(given_up))
        self._counter_rows = np.flatnonzero(self.found.counter >= 0)
        self._spoiled = np.zeros(len(self.found), bool)
        self._holes: dict[int, tuple[Kind, int]] = {}
        self._losses: dict[int, str] = {}
        self._breaks: dict[int, str] = {}
        self._seams: set[int] = set()
        """Holes, losses, breaks and seams are keyed by the first row after them."""
        self._bad_readings: list[tuple[int, int, str]] = []
        self._misread: dict[str, Integers] = {}
        """For each cycle counter, the rows in which its reading is bad."""

    def _keep(self, found: SubframeIndex) -> None:
        self.found, self.gaps = found, found.fewest_missing()

    def _learn(self, column: int) -> Counting | None:
        counters = self.stream.geometry.counters
        return learn(*self._readings(column)[1:], counters[column]) if counters else None

    def _readings(self, column: int) -> tuple[Integers, Integers, Integers]:
        """The rows that hold one of the counters, with its raw values and their frames."""
        rows = np.flatnonzero(self.found.counters[:, column] >= 0)
        return rows, self.found.counters[rows, column], self._ticks()[rows] // self.stream.count

    def _drop(self, repeated: list[range]) -> None:
        found, keep = self.found, np.ones(len(self.found), bool)
        for run in repeated:
            position, bits = int(found.positions[run.start]), self._bits(run)
            if stray := int(found.unread[run].sum()):
                start = position - int(found.unread[run.start])
                self._dropped.append(_Damage("skipped", start, 0, 0, stray))
            self._dropped.append(_Damage("repeated", position, 0, len(run), bits))
            keep[run] = False
        if repeated:
            self._keep(found.only(keep))

    def _bits(self, rows: range) -> int:
        return int(self.stream.lengths[self.found.numbers[rows]].sum())

    def timeline(self) -> Timeline:
        for row in np.flatnonzero(self.found.unread).tolist():
            self._measure_hole(row)
        for column in range(len(self.stream.geometry.counters)):
            self._read_counter(column)
        ticks, tail = self._ticks(), self._tail()
        timeline = self._table(ticks, tail)
        for damage in (*self._gaps(ticks), *self._blanks(ticks, tail), *self._others(ticks)):
            timeline.events.append(_event(damage, timeline))
        timeline.events.sort(key=lambda event: event.offset)
        timeline.breaks = [timeline.time(int(ticks[row])) for row in sorted(self._breaks)]
        return timeline

    def _ticks(self) -> Integers:
        return np.cumsum(self.gaps + 1) + (int(self.found.numbers[0]) - 1)

    def _measure_hole(self, row: int) -> None:
        """Decide what the unread bits before a row are, and how many subframes they stand for.

        That is either the fewest that restore the order of the sync words, or as many as the bits
        could hold. The frame counter decides. Without one, the size decides if it fits the order.
        """
        stream, found = self.stream, self.found
        bits, stop = int(found.unread[row]), int(found.positions[row])
        number, fewest = (int(found.numbers[row - 1]) + 1) % stream.count, int(self.gaps[row])
        exact = stream.whole_subframes(number, bits)
        held = exact or round(bits * stream.count / stream.frame_length)
        in_order = held + (fewest - held) % stream.count
        if held and stream.fill(max(stop - bits, stop - 2 * stream.longest), stop) is not None:
            self._holes[row] = "erased", held
            if exact == in_order and not self._counter_allows(row, fewest):
                self.gaps[row] = held
            return
        self._holes[row] = "short" if bits < stream.lengths[number] else "corrupt", max(held, 1)
        likely = [in_order, fewest] if exact or held == in_order else [fewest, in_order]
        possible = (gap for gap in likely if gap <= max(held + 1, fewest))  # more is a jump
        self.gaps[row] = next((n for n in possible if self._counter_allows(row, n)), likely[0])

    def _counter_allows(self, row: int, gap: int) -> bool:
        """Whether the counter counts on across a row, if so many subframes are missing there."""
        after = int(self._counter_rows.searchsorted(row))
        if self.counting is None or not 0 < after < len(self._counter_rows):
            return False
        first, last = self._counter_rows[after - 1 : after + 1]
        subframes = last - first + self.gaps[first + 1 : last + 1].sum() - self.gaps[row] + gap
        frames = subframes // self.stream.count
        return self.counting.spans(self.found.counter[[first, last]], frames)

    def _read_counter(self, column: int) -> None:
        """Find the bad readings of a counter. The first, the frame counter, also gives time."""
        geometry = self.stream.geometry
        counter, (rows, raws, frames) = geometry.counters[column], self._readings(column)
        counting = self._learn(column) if column else self.counting
        if not counting or not len(rows):
            return
        bits = geometry.subframes[counter.subframe].word_bits
        others = OtherWords(lambda i: self.found.words(rows[i]), frames, counter.field.word, bits)
        readings = Readings(raws, frames, counting, others)
        wrong_in_word = readings.wrong_bits << counter.field.shift
        for cycles in geometry.cycle_counters:
            if cycles.lies_in(counter):
                self._misread[cycles.name] = rows[wrong_in_word & cycles.field.mask > 0]
                self.stream.dump.remarks += _top_bit_doubt(cycles, counting)
        for first, count, detail in jumps.bad_readings(readings, counter.field):
            self._bad_readings.append((int(rows[first]), count, detail))
        if column:
            return
        # Beside unread bits, a reading that is wrong in several bits shows a false sync word.
        garbled = rows[np.bitwise_count(readings.wrong_bits) > 1]
        unread = np.append(self.found.unread, 0)
        self._spoiled[garbled] = (unread[garbled] > 0) | (unread[garbled + 1] > 0)
        for jump in jumps.jumps(readings):
            self._place(jump, readings)
        for stretch in jumps.out_of_place(readings):
            if len(stretch) == 1:
                self._spoiled[rows[stretch]] = True
            else:
                for after in (stretch.start, stretch.stop):
                    self._place(jumps.Jump(after - 1, after, 0), readings)

    def _place(self, jump: jumps.Jump, readings: Readings) -> None:
        """Give a jump its place. Subframes that could be on either side of a loss are spoiled."""
        before, after = self._counter_rows[[jump.before, jump.after]].tolist()
        rows, subframes = range(before + 1, after + 1), jump.frames * self.stream.count
        detail = f"from {self.found.counter[before]} to {self.found.counter[after]}"
        hole = max(rows, key=lambda row: self.gaps[row])
        if jump.frames < 0 and self.gaps[hole] // self.stream.count == -jump.frames:
            # The hole took no time, which a bad reading beside it had hidden.
            self.gaps[hole] += subframes
            return
        words_tell = jump.is_loss or readings.data_before(jump.after) is not Data.RUNS_ON
        possible = sites(self.found, rows, jump.frames * jump.is_loss, self.gaps, words_tell)
        self._seams.update(possible)
        if jump.is_loss:
            self._losses[possible[-1]] = f"the counter goes {detail}"
            self.gaps[possible[-1]] += subframes
            self._spoiled[possible[0] : possible[-1]] = True
        else:
            self._breaks[possible[-1]] = detail

    def _tail(self) -> int:
        """The damaged subframes that end a file. One that the file cuts off is not damage."""
        stream, end = self.stream, self._end
        if stream.after(end).position > stream.end:
            return 0
        if stream.has(end):
            return 1
        if stream.fill(end.position, stream.end) is not None:
            return 0
        left = ((n, stream.end - stream.after(end, n).position) for n in (1, 2))
        return next((n for n, bits in left if 0 <= bits < stream.slack), 0)

    def _table(self, ticks: Integers, tail: int) -> Timeline:
        found, count = self.found, self.stream.count
        left_out = np.zeros(len(found), np.int64)
        for row in self._losses:
            left_out[row] = max(self.gaps[row] // count - FILLED_FRAMES, 0)
        left_out = np.cumsum(left_out)
        cells = ticks - left_out * count
        table = np.full(-(-(int(cells[-1]) + 1 + tail) // count) * count, ABSENT)
        table[cells[0] : cells[-1] + 1 + tail] = DAMAGED
        good = ~(found.filled | found.erased | self._spoiled)
        table[cells[good]] = found.positions[good]
        ahead = np.zeros(len(table) // count, np.int64)
        ahead[cells // count] = left_out
        timeline = Timeline(self.stream, table.reshape(-1, count), counting=self.counting)
        timeline.numbers += np.maximum.accumulate(ahead)
        timeline.extent = int(found.positions[0]), self._end.position
        timeline.seams = [int(cells[row]) - 1 for row in sorted(self._seams)]
        for name, rows in self._misread.items():
            timeline.misread[name] = np.isin(np.arange(timeline.frames), cells[rows] // count)
        return timeline

    def _gaps(self, ticks: Integers) -> Iterator[_Damage]:
        """What lies between rows: unread bits, and subframes that are missing beyond those."""
        found = self.found
        for row in np.flatnonzero(self.gaps | found.unread).tolist():
            position, bits, gap = (int(c[row]) for c in (found.positions, found.unread, self.gaps))
            tick, (kind, held) = int(ticks[row]) - gap, self._holes.get(row, ("lost", 0))
            if bits:
                kind = kind if gap else "skipped"
                yield _Damage(kind, position - bits, tick, min(held, gap), bits)
            if gap > held:
                why = self._losses.get(row, "")
                yield _Damage("lost", position, tick + held, gap - held, detail=why)

    def _blanks(self, ticks: Integers, tail: int) -> Iterator[_Damage]:
        """Subframes that are in the file, but give no data."""
        found, end = self.found, self._end
        kinds: dict[Kind, Flags] = {
            "fill": found.filled,
            "erased": found.erased,
            "corrupt": self._spoiled,
        }
        for kind, flags in kinds.items():
            for start, stop in runs(flags):
                position, tick = int(found.positions[start]), int(ticks[start])
                length = int(ticks[stop - 1]) - tick + 1
                yield _Damage(kind, position, tick, length, self._bits(range(start, stop)))
        if tail:
            bits = min(self.stream.after(end, tail).position, self.stream.end) - end.position
            yield _Damage("corrupt", end.position, int(ticks[-1]) + 1, tail, bits)

    def _others(self, ticks: Integers) -> Iterator[_Damage]:
        """The events that take no time: repeats, breaks and bad readings."""
        positions = self.found.positions
        for damage in self._dropped:
            yield damage._replace(tick=int(ticks[positions.searchsorted(damage.position) - 1]) + 1)
        for row, detail in self._breaks.items():
            yield _Damage("counter jump", int(positions[row]), int(ticks[row]), 1, detail=detail)
        for row, count, detail in self._bad_readings:
            yield _Damage("bad counter", int(positions[row]), int(ticks[row]), count, detail=detail)


def _top_bit_doubt(cycles: FrameCounter, counting: Counting) -> Iterator[str]:
    """A counter whose top bit is stuck looks just like a sound one with half the period."""
    if counting.coding == "binary" and 2 * counting.span == cycles.period == 2**cycles.field.width:
        yield (
            f"{cycles.name} starts again after {counting.span} counts, where the layout says "
            f"{cycles.period}. If its top bit is stuck, half of the superframe samples come from "
            "the wrong frames. If it is sound, correct its bits or its range."
        )


def _event(damage: _Damage, timeline: Timeline) -> Event:
    kind, position, tick, length, bits, detail = damage
    time, takes_time = timeline.time(tick), kind not in ("repeated", "counter jump", "bad counter")
    duration = timeline.time(tick + length) - time if takes_time else 0
    return Event(kind, timeline.stream.offset(position), time, length, duration, bits >> 3, detail)
