"""A plan, indexed by the subframe that each value waits for. It is built once for each layout."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, repeat

import numpy as np

from frcs.array_types import Integers
from frcs.decoder.plan import Channel, Plan, Read
from frcs.semantics import formulas
from frcs.semantics.timing import advance

Needs = tuple[int, ...]
"""Subframes, counted from the first of a value's own frame."""

Places = list[tuple[int, int]]
"""For each component of a part, the index of its word among those needed, and its shift."""

Datum = tuple[int, str, str, float | str, str]
"""Microseconds since 1970, tail, parameter, value and unit. Plain tuples are the quickest made."""


class Group:
    """The values that need the same subframes, and so are all ready at the same moment.

    Those with a linear conversion, nearly all, are computed together; the rest one by one.
    """

    def __init__(self, plan: Plan, needs: Needs, members: list[tuple[Channel, int]]) -> None:
        self.needs, self._geometry = needs, plan.geometry
        count, (channel, slot) = len(plan.geometry.subframes), members[0]
        sizes = [plan.geometry.subframes[need % count].words for need in needs]
        self._starts = {need: sum(sizes[:i]) for i, need in enumerate(needs)}
        self.clock = channel.pattern.subframes[slot]
        """The subframe that the values are timed from."""
        self.counter, cycle = channel.pattern.counter, channel.pattern.cycles[slot] or 0
        frames = {need // count for need in needs} | {0} if self.counter else ()
        self.cycles = [
            (frame, advance(cycle, frame, plan.cycles[self.counter or ""])) for frame in frames
        ]
        """What the counter must read in each frame that they need."""
        members = sorted(members, key=lambda member: member[0].offsets[member[1]])
        self._linear = _Linear(
            [(c, s, self._places(c, s)[0]) for c, s in members if _is_linear(c, s)]
        )
        self._others = [
            _Single(c, s, self._places(c, s)) for c, s in members if not _is_linear(c, s)
        ]

    def _places(self, channel: Channel, slot: int) -> list[Places]:
        count, first_words = len(self._geometry.subframes), self._geometry.first_words

        def index(read: Read) -> int:
            start = self._starts[read.frame * count + read.subframe]
            return start + read.column - first_words[read.subframe]

        return [[(index(r), r.shift) for r in plan.reads[slot]] for plan in channel.part_plans]

    def samples(self, subframes: Sequence[Integers], start: int, tail: str) -> list[Datum]:
        """From the words of the needed subframes. An absent word gives no sample."""
        words = subframes[0] if len(subframes) == 1 else np.concatenate(subframes)
        found = self._linear.samples(words, start, tail)
        listed = words.tolist() if self._others else []
        for single in self._others:
            if (value := single.value(listed)) is not None:
                found.append((start + single.delay, tail, single.name, value, single.unit))
        return found


def _is_linear(channel: Channel, slot: int) -> bool:
    plan, *others = channel.part_plans
    overlap = any(shared for _, shared in plan.shapes[slot])
    return bool(plan.part.linear) and not (others or overlap or channel.parameter.text)


class _Linear:
    """Values of one part with a linear conversion, computed together."""

    def __init__(self, members: list[tuple[Channel, int, Places]]) -> None:
        channels = [channel for channel, *_ in members]
        self._names, self._units = [c.parameter.name for c in channels], [c.unit for c in channels]
        self._delays = np.array([round(c.offsets[slot] * 1e6) for c, slot, _ in members], np.int64)
        most = max((len(places) for *_, places in members), default=1)
        table = np.zeros((4, most, len(members)), np.int64)  # by component, and then by value
        for i, (channel, slot, places) in enumerate(members):
            table[0, :, i], filled = places[0][0], 0
            for j, (width, _) in enumerate(channel.part_plans[0].shapes[slot]):
                table[:, j, i] = *places[j], 2**width - 1, filled
                filled += width
        self._indexes, self._shifts, self._masks, self._bits_below = table
        parts = [channel.part_plans[0].part for channel in channels]
        self._signs = np.array([part.signed << (part.width - 1) for part in parts], np.int64)
        self._coefficients = (
            np.array([p.linear for p in parts], float).reshape(-1, 2).T[::-1].copy()
        )

    def samples(self, words: Integers, start: int, tail: str) -> list[Datum]:
        if not self._names:
            return []
        read = words[self._indexes]
        raw = (((read >> self._shifts) & self._masks) << self._bits_below).sum(axis=0)
        values = formulas.polynomial(list(self._coefficients), (raw ^ self._signs) - self._signs)
        times = (start + self._delays).tolist()
        rows = zip(times, repeat(tail), self._names, values.tolist(), self._units)
        present = (read.min(axis=0) >= 0) & np.isfinite(values)
        return list(rows if present.all() else compress(rows, present.tolist()))


class _Single:
    """A value that is computed on its own: text, a sum, overlap bits, or a curve."""

    def __init__(self, channel: Channel, slot: int, places: list[Places]) -> None:
        self.channel, self.delay = channel, round(channel.offsets[slot] * 1e6)
        self.name, self.unit = channel.parameter.name, channel.unit
        self._is_text, self._is_raw = channel.parameter.text, not channel.converted
        self._indexes = [index for own in places for index, _ in own]
        self._parts = []
        for plan, own in zip(channel.part_plans, places, strict=True):
            shape, part = plan.shapes[slot], plan.part
            fields = [(*place, 2**width - 1) for place, (width, _) in zip(own, shape, strict=True)]
            self._parts.append((fields, shape, part.signed, part.width, part.linear, part))

    def value(self, words: list[int]) -> float | str | None:
        if min([words[index] for index in self._indexes]) < 0:
            return None
        raws, values = [], []
        for fields, shape, signed, width, linear, part in self._parts:
            raw = formulas.join(
                [words[i] >> shift & mask for i, shift, mask in fields], shape, signed
            )
            raws.append(raw)
            if linear:
                count = formulas.signed_count(raw, width) if signed else raw
                values.append(formulas.polynomial(linear[::-1], count))
            else:
                values.append(formulas.convert(part, raw, self.unit))
        if self._is_raw and not self._is_text:
            raw = 0
            for i in self.channel.coarse_to_fine:
                raw = raw << self.channel.part_plans[i].part.width | raws[i]
            return float(raw)
        if not math.isfinite(total := sum(values)):
            return None
        return (
            "".join(chr(int(v) & 0x7F) for v in values).replace("\0", "")
            if self._is_text
            else float(total)
        )


class Index:
    def __init__(self, plan: Plan) -> None:
        self.geometry = plan.geometry
        self.count = len(plan.geometry.subframes)
        longest = max(subframe.words for subframe in plan.geometry.subframes)
        self.word_indexes: Mapping[str, int] = {f"WORD{i + 1}": i for i in range(longest)}
        self.unrepaired = [
            n
            for n, c in plan.channels.items()
            if any(t.sync or t.unwrap for t in (c.parameter, *c.parameter.parts))
        ]
        """Repairs need the samples that come later, so these parameters are given as recorded."""
        self.counters = {
            name: Group(plan, self._needs(c, 0), [(c, 0)]) for name, c in plan.counters.items()
        }
        alike: dict[tuple[Needs, int, str | None, int | None], list[tuple[Channel, int]]] = (
            defaultdict(list)
        )
        for channel in plan.channels.values():
            pattern = channel.pattern
            for slot, cycle in enumerate(pattern.cycles):
                alike[
                    self._needs(channel, slot), pattern.subframes[slot], pattern.counter, cycle
                ].append((channel, slot))
        self.waiting: list[list[tuple[int, Group]]] = [[] for _ in range(self.count)]
        """For each subframe, the groups that it may complete, and which of their needs it is."""
        self.reach = 1
        """The most frames that one value spans."""
        for (needs, *_), members in alike.items():
            group = Group(plan, needs, members)
            for need in set(self._awaited(group)):
                self.waiting[need % self.count].append((need, group))
                self.reach = max(self.reach, 2 * abs(need // self.count) + 1)

    def _needs(self, channel: Channel, slot: int) -> Needs:
        return tuple(
            frame * self.count + subframe for frame, subframe in channel.pattern.needs[slot]
        )

    def _awaited(self, group: Group) -> Iterator[int]:
        yield from group.needs
        for frame, _ in group.cycles:
            yield from (
                frame * self.count + need for need in self.counters[group.counter or ""].needs
            )

    def identify(self, words: Sequence[int]) -> int | None:
        for number, subframe in enumerate(self.geometry.subframes):
            code = filled = 0
            for word, shift, width in subframe.identifier:
                code |= (
                    (words[word] >> shift & (2**width - 1)) << filled if words[word] >= 0 else -1
                )
                filled += width
            if code == subframe.code:
                return number
        return None
