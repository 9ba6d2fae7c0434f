"""One aircraft's recent subframes, numbered so that parts from several packets can be joined."""

from collections import Counter
from typing import NamedTuple

from frcs.array_types import Integers
from frcs.live.index import Datum, Index

_KEPT_FRAMES = 16
"""A packet may come about a minute late, and still be joined to its neighbours."""

_NEW_START = 10**7
"""Frames to skip where time has jumped, so that nothing before is joined to anything after."""

_LONGEST_LOSS = 3600
"""Seconds. After a longer silence the aircraft was switched off, and nothing counts as lost."""


class _Held(NamedTuple):
    words: Integers
    microseconds: int


class Feed:
    def __init__(self, index: Index, tail: str, counts: Counter[str]) -> None:
        self.index, self.tail, self.counts = index, tail, counts
        self._capacity = (index.reach + _KEPT_FRAMES) * index.count
        self._held: dict[int, _Held] = {}
        self._seen: dict[tuple[int, bytes], None] = {}
        self._last: tuple[int, int] | None = None
        """The place and the time that the next packet is measured from."""
        self._newest = 0

    def take(self, number: int, words: Integers, microseconds: int, stamped: bool) -> list[Datum]:
        """The samples that this subframe completes. A `stamped` time is the recorder's own."""
        if (key := (microseconds, words.tobytes())) in self._seen:
            self.counts["repeated"] += 1
            return []
        place = self._place(number, microseconds, stamped)
        if earlier := self._held.get(place):
            differ = (words != earlier.words) & (words >= 0) & (earlier.words >= 0)
            if place == self._newest or not differ.any():
                self.counts["repeated"] += 1
                return []
            place = self._start_again(number, microseconds)  # the clock has been set back
        self._seen[key], self._held[place] = None, _Held(words, microseconds)
        for store in (self._seen, self._held):
            if len(store) > self._capacity:
                del store[next(iter(store))]  # type: ignore[arg-type]
        samples: list[Datum] = []
        cycles: dict[tuple[str, int], float | None] = {}
        count, held = self.index.count, self._held
        for need, group in self.index.waiting[number]:
            base = place - need
            for frame, due in group.cycles:
                if (at := (group.counter or "", base + frame * count)) not in cycles:
                    cycles[at] = self._cycle(*at)
                if cycles[at] != due:
                    break
            else:
                if all(base + n in held for n in group.needs):
                    parts = [held[base + n].words for n in group.needs]
                    samples += group.samples(
                        parts, held[base + group.clock].microseconds, self.tail
                    )
        return samples

    def _cycle(self, counter: str, base: int) -> float | None:
        group = self.index.counters[counter]
        if not all(base + need in self._held for need in group.needs):
            return None
        read = group.samples([self._held[base + need].words for need in group.needs], 0, "")
        return round(float(read[0][3]), 6) if read else None

    def _place(self, number: int, time: int, stamped: bool) -> int:
        """The subframe's place in an endless count, from its number and its time."""
        count, starts = self.index.count, self.index.geometry.starts
        if self._last is None:
            self._last, self._newest = (number, time), number
            return number
        last, last_time = self._last
        place = last - last % count + number
        if not self.index.geometry.sequential:
            self._last = (place := place + count * (place in self._held), time)
            return place
        beyond = (time - last_time) / 1e6 - (starts[number] - starts[last % count])
        frames = round(beyond / starts[-1])
        lateness = (beyond - frames * starts[-1]) / (starts[number + 1] - starts[number])
        place += frames * count
        if time < last_time and abs(lateness) <= 0.5 and last - place < self._capacity:
            if place not in self._held:
                self.counts["reordered"] += 1
                self.counts["lost"] -= min(self.counts["lost"], 1)
            return place
        if stamped and place == last and abs(lateness) < 0.01:
            return place
        doubtful = False
        if time < last_time or (stamped and lateness > 0.5):
            self.counts["reordered"] += time < last_time
            if abs(lateness) > 0.5:
                return self._start_again(number, time)
        else:
            while place <= last:  # times bunch up when the link buffers, but the order holds
                place += count
            # A skip that the times do not bear out may be a loss, or packets out of order.
            due = (place - last) * starts[-1] / count
            doubtful = place > last + 1 and (time - last_time) / 1e6 < due - starts[-1] / count / 2
        if 0 < (lost := place - self._newest - 1) * starts[-1] / count <= _LONGEST_LOSS:
            self.counts["lost"] += lost
        if doubtful and not stamped:
            return self._start_again(number, time)
        self._last, self._newest = (place, time), max(place, self._newest)
        return place

    def _start_again(self, number: int, time: int) -> int:
        count = self.index.count
        self._newest = (self._newest // count + _NEW_START) * count + number
        self._last = self._newest, time
        return self._newest
