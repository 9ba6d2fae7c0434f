"""Which recorded bits fill which bits of a parameter's ARINC 429 word."""

from dataclasses import dataclass, field
from typing import NamedTuple

from frcs.diagnostics import Place
from frcs.formats.ags.rows import Row
from frcs.formats.importing import Broken, Importer
from frcs.model import Component, Sample, Superframe
from frcs.model.layout import COUNTER_NAME


class Frame(NamedTuple):
    words: int
    frames: int
    """In a superframe."""
    first_cycle: int
    superframe_words: dict[int, Row]


class Wire(NamedTuple):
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

    @property
    def width(self) -> int:
        return self.high - self.low + 1

    def within(self, low: int, high: int) -> "Wire | None":
        low, high = max(low, self.low), min(high, self.high)
        if low > high:
            return None
        return Wire(low, high, self.recorded_low + low - self.low, *self[3:])

    def runs_into(self, other: "Wire") -> bool:
        """Whether the other's recorded bits come next, in the same word."""
        after = (self.position, self.frame, self.recorded_low + self.width)
        return after == (other.position, other.frame, other.recorded_low)


@dataclass
class Strand:
    """Neighbouring bits of the 429 word, all recorded at one rate, and each sample's wires."""

    low: int
    high: int
    samples: list[list[Wire]] = field(default_factory=list)

    @property
    def width(self) -> int:
        return self.high - self.low + 1


def _wire(row: Row, frame: Frame) -> Wire:
    bits, top, out = row.integer("bits"), row.integer("bit in"), row.integer("bit out")
    if not 0 < bits <= min(top, out) or top > 64:
        raise Broken(
            row.place("bits"),
            f"{bits} bits cannot end at bit {out} of the word and bit {top} of the 429 word.",
        )
    where, rate, number, period = row, 1, 0, 0
    if row.kind == "2":
        rate = row.integer("rate")
        if rate < 1 or 4 * frame.words % rate:
            raise Broken(row.place("rate"), f"{rate} samples cannot be spaced evenly over a frame.")
    else:
        number, period = row.integer("frame") - 1, row.integer("period")
        if not 0 <= number < period:
            raise Broken(
                row.place("frame"), f"there is no frame {number + 1} in a period of {period}."
            )
        if frame.frames % period:
            message = f"a period of {period} does not divide a superframe of {frame.frames} frames."
            raise Broken(row.place("period"), message)
        if row.integer("number") not in frame.superframe_words:
            raise Broken(row.place("number"), f"superframe word {row['number']} is not defined.")
        where = frame.superframe_words[row.integer("number")]
    subframe, word = where.integer("subframe"), where.integer("word")
    if not (0 < subframe <= 4 and 0 < word <= frame.words):
        raise Broken(
            where.place("word"), f"word {word} of subframe {subframe} lies outside the frame."
        )
    position = ((subframe - 1) * frame.words + word - 1) % (4 * frame.words // rate)
    return Wire(top - bits + 1, top, out - bits + 1, position, rate, number, period, row.line)


class Wiring:
    def __init__(self, rows: list[Row], frame: Frame, importer: Importer) -> None:
        self.frame, self.importer, self.source = frame, importer, rows[0].source
        distinct: dict[tuple[int, ...], Wire] = {}
        for wire in [_wire(row, frame) for row in rows]:
            distinct.setdefault(wire[:-1], wire)  # repeated rows count once
        self.samples: list[list[Wire]] = []
        filled: list[set[int]] = []
        for wire in distinct.values():
            bits = set(range(wire.low, wire.high + 1))
            # A row whose target bits are all filled already belongs to another sample.
            index = next((i for i, own in enumerate(filled) if not bits <= own), len(filled))
            if index == len(filled):
                self.samples.append([])
                filled.append(set())
            self.samples[index].append(wire)
            filled[index] |= bits
        self.bits = filled[0]
        """The bits of the 429 word that are recorded."""
        for sample, own in zip(self.samples, filled, strict=True):
            if own != self.bits:
                raise Broken(
                    self.place(sample[0]),
                    "this sample fills other bits of the 429 word than the first.",
                )

    def place(self, wire: Wire) -> Place:
        return self.source.line_place(wire.line)

    def runs(self, low: int, high: int, sign: int = 0) -> list[Strand]:
        """The recorded bits of a field, from least significant.

        Unrecorded bits below a recorded sign copy it, so the sign follows the highest recorded bit.
        """
        if not sign and len(self.samples) == len(self.samples[0]) == 1:  # most are one bit
            only = self.samples[0][0].within(low, high)
            return [Strand(only.low, only.high, [[only]])] if only else []
        runs: list[Strand] = []
        for index, sample in enumerate(self.samples):
            wires = sorted(
                filter(None, (wire.within(low, high - (sign == high)) for wire in sample))
            )
            wires = [
                w
                for w in wires
                if not any(o != w and o.low <= w.low and w.high <= o.high for o in wires)
            ]
            if sign_wire := next(filter(None, (wire.within(sign, sign) for wire in sample)), None):
                above = wires[-1].high + 1 if wires else min(high + 1, sign)
                wires.append(sign_wire._replace(low=above, high=above))
            groups: list[list[Wire]] = []
            for wire in wires:
                last = groups[-1][-1] if groups else None
                alike = last and (last.rate, last.period) == (wire.rate, wire.period)
                if last and wire.low <= last.high and not alike:
                    raise Broken(
                        self.place(wire), "parts that overlap must be recorded at the same rate."
                    )
                if last and alike and wire.low <= last.high + 1:
                    groups[-1].append(wire)
                else:
                    groups.append([wire])
            found = [Strand(group[0].low, group[-1].high) for group in groups]
            if index and [(r.low, r.high) for r in found] != [(r.low, r.high) for r in runs]:
                raise Broken(
                    self.place(sample[0]),
                    "the parts of this sample have other rates than those of the first.",
                )
            runs = runs or found
            for run, group in zip(runs, groups, strict=True):
                run.samples.append(group)
        return runs

    def locate(self, runs: list[Strand]) -> tuple[list[Sample], Superframe | None, list[list[int]]]:
        """Where the runs, joined, are recorded; and the line that gives each component."""
        rows: list[tuple[Sample, list[int]]] = []
        cycles: set[int] = set()
        for pieces in zip(*(run.samples for run in runs), strict=True):
            wires = [wire for piece in pieces for wire in piece]
            first = wires[0]
            if any((wire.rate, wire.period) != (first.rate, first.period) for wire in wires):
                raise Broken(self.place(first), "its digits are recorded at different rates.")
            self.importer.count(first.rate * len(wires), self.place(first))
            joined = _joined(pieces)
            lines = [wire.line for wire, _ in joined]
            rows += [(self._sample(joined, k), lines) for k in range(first.rate)]
            frames = range(first.frame, self.frame.frames, first.period) if first.period else ()
            own = {(n + self.frame.first_cycle) % self.frame.frames for n in frames}
            if cycles and own != cycles:
                if rows[-1][0] != rows[0][0]:
                    raise Broken(
                        self.place(first),
                        "its samples lie in different frames and different words.",
                    )
                rows.pop()
            cycles |= own
        rows.sort(key=lambda row: (row[0].subframe, row[0].components[0].word))
        superframe = Superframe(counter=COUNTER_NAME, cycles=sorted(cycles)) if cycles else None
        return [sample for sample, _ in rows], superframe, [lines for _, lines in rows]

    def _sample(self, joined: list[tuple[Wire, int]], k: int) -> Sample:
        """The k-th in a frame."""
        components, words = [], self.frame.words
        for wire, overlap in joined:
            subframe, word = divmod(wire.position + k * 4 * words // wire.rate, words)
            components.append(
                Component(
                    subframe=subframe + 1,
                    word=word + 1,
                    bits=(wire.recorded_low, wire.recorded_low + wire.width - 1),
                    overlap=overlap,
                    frame_offset=wire.frame - joined[0][0].frame,
                )
            )
        return Sample(components=components)


def _joined(pieces: tuple[list[Wire], ...]) -> list[tuple[Wire, int]]:
    """As few wires as hold the same recorded bits, each with its overlap."""
    joined: list[tuple[Wire, int]] = []
    for piece in pieces:
        for i, wire in enumerate(piece):
            overlap = max(piece[i - 1].high - wire.low + 1, 0) if i else 0
            if joined and not overlap and (last := joined[-1][0]).runs_into(wire):
                joined[-1] = last._replace(high=last.high + wire.width), joined[-1][1]
            else:
                joined.append((wire, overlap))
    return joined
