"""Which recorded bits fill which bits of a parameter's ARINC 429 word."""

from typing import NamedTuple

from frcs.diagnostics import Place
from frcs.formats.ags.rows import Row
from frcs.formats.importing import Broken, Importer
from frcs.model import Component, Sample, Superframe
from frcs.model.layout import COUNTER_NAME
from frcs.model.location import merged

HIGHEST_BIT = 64
"""Twice the bits of an ARINC 429 word. It keeps a mistyped bit number from filling memory."""


class Frame(NamedTuple):
    words: int
    frames: int
    """In a superframe."""
    first_cycle: int
    superframe_words: dict[int, Row]


class Placement(NamedTuple):
    """One row of the `.fra` file: bits `low` to `high` of the 429 word, and where they are."""

    low: int
    high: int
    recorded_low: int
    position: int
    """The first of its words in the frame, from 0."""
    rate: int
    """Samples in a frame."""
    frame: int
    """From 0; only of a superframe parameter."""
    period: int
    """0 unless it is a superframe parameter."""
    line: int

    def within(self, low: int, high: int) -> "Placement | None":
        low, high = max(low, self.low), min(high, self.high)
        if low > high:
            return None
        return Placement(low, high, self.recorded_low + low - self.low, *self[3:])

    def is_as_frequent(self, other: "Placement") -> bool:
        return (self.rate, self.period) == (other.rate, other.period)


class BitRun(NamedTuple):
    """Adjacent bits of the 429 word, all recorded at one rate, and where each sample has them."""

    low: int
    high: int
    samples: tuple[list[Placement], ...]

    @property
    def width(self) -> int:
        return self.high - self.low + 1


def _placement(row: Row, frame: Frame) -> Placement:
    bits, top, out = row.integer("bits"), row.integer("bit in"), row.integer("bit out")
    if not 0 < bits <= min(top, out) or top > HIGHEST_BIT:
        message = f"{bits} bits cannot end at bit {out} of the word and bit {top} of the 429 word."
        raise Broken(row.place("bits"), message)
    where, rate, number, period = row, 1, 0, 0
    if row.kind == "2":
        rate = row.integer("rate")
        if rate < 1 or 4 * frame.words % rate:
            raise Broken(row.place("rate"), f"{rate} samples cannot be spaced evenly over a frame.")
    else:
        number, period = row.integer("frame") - 1, row.integer("period")
        if not 0 <= number < period:
            message = f"there is no frame {number + 1} in a period of {period}."
            raise Broken(row.place("frame"), message)
        if frame.frames % period:
            message = f"a period of {period} does not divide a superframe of {frame.frames} frames."
            raise Broken(row.place("period"), message)
        if row.integer("number") not in frame.superframe_words:
            raise Broken(row.place("number"), f"superframe word {row['number']} is not defined.")
        where = frame.superframe_words[row.integer("number")]
    subframe, word = where.integer("subframe"), where.integer("word")
    if not (0 < subframe <= 4 and 0 < word <= frame.words):
        message = f"word {word} of subframe {subframe} lies outside the frame."
        raise Broken(where.place("word"), message)
    position = ((subframe - 1) * frame.words + word - 1) % (4 * frame.words // rate)
    return Placement(top - bits + 1, top, out - bits + 1, position, rate, number, period, row.line)


def _field(sample: list[Placement], low: int, high: int, sign: int) -> list[Placement]:
    """The placements of bits `low` to `high`, from least significant, and then of the sign.

    Unrecorded bits below a recorded sign copy it, so the sign follows the highest recorded bit.
    """
    found = sorted(filter(None, (p.within(low, high - (sign == high)) for p in sample)))
    found = [
        p for p in found if not any(o != p and o.low <= p.low <= p.high <= o.high for o in found)
    ]
    if sign_bit := next(filter(None, (p.within(sign, sign) for p in sample)), None):
        above = found[-1].high + 1 if found else min(high + 1, sign)
        found.append(sign_bit._replace(low=above, high=above))
    return found


class WordMap:
    """The placements of one parameter, sorted into its samples."""

    def __init__(self, rows: list[Row], frame: Frame, importer: Importer) -> None:
        self.frame, self.importer, self.source = frame, importer, rows[0].source
        distinct: dict[tuple[int, ...], Placement] = {}
        for placement in [_placement(row, frame) for row in rows]:
            distinct.setdefault(placement[:-1], placement)  # repeated rows count once
        self.samples: list[list[Placement]] = []
        filled: list[set[int]] = []
        for placement in distinct.values():
            bits = set(range(placement.low, placement.high + 1))
            # A row whose target bits are all filled already belongs to another sample.
            index = next((i for i, own in enumerate(filled) if not bits <= own), len(filled))
            if index == len(filled):
                self.samples.append([])
                filled.append(set())
            self.samples[index].append(placement)
            filled[index] |= bits
        self.bits = filled[0]
        """The bits of the 429 word that are recorded."""
        for sample, own in zip(self.samples, filled, strict=True):
            if own != self.bits:
                message = "this sample fills other bits of the 429 word than the first."
                raise Broken(self.place(sample[0]), message)

    def place(self, placement: Placement) -> Place:
        return self.source.line_place(placement.line)

    def runs(self, low: int, high: int, sign: int = 0) -> list[BitRun]:
        """The recorded bits of a field, from least significant."""
        grouped, ends = [], []
        for sample in self.samples:
            grouped.append(self._adjacent(_field(sample, low, high, sign)))
            ends.append([(group[0].low, group[-1].high) for group in grouped[-1]])
            if ends[-1] != ends[0]:
                message = "the parts of this sample have other rates than those of the first."
                raise Broken(self.place(sample[0]), message)
        return [BitRun(*ends[0][i], groups) for i, groups in enumerate(zip(*grouped, strict=True))]

    def _adjacent(self, placements: list[Placement]) -> list[list[Placement]]:
        """Groups with no gap between their bits, and one rate."""
        groups = [[first] for first in placements[:1]]
        for new in placements[1:]:
            last = groups[-1][-1]
            if new.is_as_frequent(last) and new.low <= last.high + 1:
                groups[-1].append(new)
            elif new.low <= last.high:
                message = "parts that overlap must be recorded at the same rate."
                raise Broken(self.place(new), message)
            else:
                groups.append([new])
        return groups

    def locate(self, runs: list[BitRun]) -> tuple[list[Sample], Superframe | None, list[list[int]]]:
        """Where the runs, joined, are recorded; and the line that gives each component."""
        rows: list[tuple[Sample, list[int]]] = []
        cycles: set[int] = set()
        for groups in zip(*(run.samples for run in runs), strict=True):
            first, *others = (placement for group in groups for placement in group)
            if not all(map(first.is_as_frequent, others)):
                raise Broken(self.place(first), "its digits are recorded at different rates.")
            self.importer.count(first.rate * (1 + len(others)), self.place(first))
            rows += [self._sample(groups, k) for k in range(first.rate)]
            frames = range(first.frame, self.frame.frames, first.period) if first.period else ()
            own = {(n + self.frame.first_cycle) % self.frame.frames for n in frames}
            if cycles and own != cycles and rows.pop()[0] != rows[0][0]:
                message = "its samples lie in different frames and different words."
                raise Broken(self.place(first), message)
            cycles |= own
        rows.sort(key=lambda row: (row[0].subframe, row[0].components[0].word))
        superframe = Superframe(counter=COUNTER_NAME, cycles=sorted(cycles)) if cycles else None
        return [sample for sample, _ in rows], superframe, [lines for _, lines in rows]

    def _sample(self, groups: tuple[list[Placement], ...], k: int) -> tuple[Sample, list[int]]:
        """The k-th sample in a frame, and the line that starts each of its components."""
        components: list[Component] = []
        lines: list[int] = []
        words = self.frame.words
        for group in groups:
            for i, p in enumerate(group):
                subframe, word = divmod(p.position + k * 4 * words // p.rate, words)
                component = Component(
                    subframe=subframe + 1,
                    word=word + 1,
                    bits=(p.recorded_low, p.recorded_low + p.high - p.low),
                    overlap=max(group[i - 1].high - p.low + 1, 0) if i else 0,
                    frame_offset=p.frame - groups[0][0].frame,
                )
                components = merged([*components, component])
                if len(components) > len(lines):
                    lines.append(p.line)
        return Sample(components=components), lines
