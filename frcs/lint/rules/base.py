"""How a rule is written: a generator that yields a `Finding` for each fault.

A rule about the layout is given a `Context`. One that needs a recording is given what `survey`
has measured, and so imports no NumPy either.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

from frcs.diagnostics import Diagnostic, Place, Related, Rule, Severity, declare
from frcs.meaning.reach import Extent, extent
from frcs.meaning.timing import Timing
from frcs.model import Component, Layout, Parameter, Part, Record
from frcs.model.origin import ItemPath

ERROR, WARNING, INFO = Severity


class Item(NamedTuple):
    """Something in a layout or a parameter that a finding can point to."""

    owner: Layout | Parameter
    path: ItemPath = ()

    @property
    def place(self) -> Place:
        return self.owner.place(*self.path)

    def at(self, *path: str | int) -> "Item":
        return Item(self.owner, (*self.path, *path))

    def noted(self, message: str) -> Related:
        return Related(self.place, message)


def item(owner: Layout | Parameter, *path: str | int) -> Item:
    return Item(owner, path)


class Finding(NamedTuple):
    item: Item
    message: str
    hint: str
    related: Related | None = None
    severity: Severity | None = None


Findings = Iterator[Finding]


@dataclass(slots=True)
class Term:
    """A parameter's own bits, or one of its parts."""

    parameter: Parameter
    part: Part
    item: Item
    width: int
    """The bits of each sample; 0 if its location is faulty, which another rule reports."""


@dataclass(slots=True)
class Spot:
    """A component, and which of whose it is."""

    component: Component
    term: Term
    sample: int
    position: int

    def at(self, *path: str | int) -> Item:
        return self.term.item.at("samples", self.sample, "components", self.position, *path)


class Context:
    """A layout, and what several rules need to know of it, worked out once."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.parameters = layout.parameters
        self.reading = layout.reading
        count = layout.header.subframes_per_frame
        self.subframes = count if self.reading.header_read and count else None
        """None where it is unknown or faulty."""
        known = self.reading.records_read and len(layout.records) in (1, count)
        self.records: dict[int, Record] = {
            number: record
            for number, record in enumerate(layout.subframes, 1)
            if known and record.bits_per_word and record.words_per_subframe
        }
        """By subframe number, where known and sound."""
        self._word_bits = {number: record.bits_per_word for number, record in self.records.items()}

    @cached_property
    def timing(self) -> Timing:
        return Timing(self.layout)

    @cached_property
    def terms(self) -> list[Term]:
        return [
            Term(p, part, Item(p, ("parts", i) if p.parts else ()), self._width(part))
            for p in self.parameters
            for i, part in enumerate(p.terms)
        ]

    @cached_property
    def spots(self) -> list[Spot]:
        return [
            Spot(component, term, i, j)
            for term in self.terms
            for i, sample in enumerate(term.part.samples)
            for j, component in enumerate(sample.components)
        ]

    @cached_property
    def crowded(self) -> list[Spot]:
        """The components in those few words where any bit is used twice, in whatever frames."""
        used: dict[tuple[int, int], int] = {}
        twice = set()
        for spot in self.spots:
            c = spot.component
            low, high = c.bits
            mask, before = (2 << high) - (1 << low), used.get(word := (c.subframe, c.word), 0)
            used[word] = before | mask
            if before & mask or mask <= 0:
                twice.add(word)
        spots = self.spots if twice else []
        return [spot for spot in spots if (spot.component.subframe, spot.component.word) in twice]

    @cached_property
    def sound(self) -> list[Parameter]:
        """The parameters whose locations have no fault."""
        faulty = {id(term.parameter) for term in self.terms if not term.width}
        return [parameter for parameter in self.parameters if id(parameter) not in faulty]

    @cached_property
    def identifiers(self) -> list[Parameter]:
        return [parameter for parameter in self.parameters if parameter.record_identifier]

    @cached_property
    def counters(self) -> set[str]:
        return set(self.timing.counters)

    @cached_property
    def extents(self) -> list[tuple[Parameter, tuple[float, float], Extent]]:
        """Sound parameters with their stated range, and the values that their bits can give."""
        return [
            (p, p.range, reached)
            for p in self.sound
            if p.range and p.range[0] <= p.range[1] and (reached := extent(p))
        ]

    def hint(self, advice: str, **by_format: str) -> str:
        """Advice for any format, and then what to write in this file's own."""
        return f"{advice} {by_format.get(self.reading.format, '')}".strip()

    def holds_bits(self, component: Component) -> bool:
        low, high = component.bits
        return 0 < low <= high <= self._word_bits.get(component.subframe, high)

    def _width(self, part: Part) -> int:
        """The width that all samples share, or 0. It runs on every component, so calls nothing."""
        widths, word_bits = set(), self._word_bits
        for sample in part.samples:
            width = 0
            for component in sample.components:
                low, high = component.bits
                if not 0 < low <= high <= word_bits.get(component.subframe, high):
                    return 0
                width += high - low + 1 - component.overlap
            widths.add(width)
        return max(widths.pop(), 0) if len(widths) == 1 else 0


class Check(NamedTuple):
    rule: Rule
    run: Callable[[Any], Findings]
    blocks_decoding: bool = False

    def diagnostics(self, subject: object) -> list[Diagnostic]:
        return [
            self.rule.at(
                found.item.place,
                found.message,
                found.hint,
                parameter=getattr(found.item.owner, "name", None),
                related=found.related,
                severity=found.severity,
            )
            for found in self.run(subject)
        ]


CHECKS: list[Check] = []
"""These are given a `Context`."""

HEARINGS: list[Check] = []
"""These are given a `Witness`: a whole recording."""

CAUSES: list[Check] = []
SYMPTOMS: list[Check] = []
"""Both are given the `Evidence` on each parameter in turn."""

Register = Callable[[Callable[[Any], Findings]], Rule]


def rule_in(
    checks: list[Check],
    code: str,
    severity: Severity,
    clause: str = "",
    *,
    blocks_decoding: bool = False,
    doubts: bool = False,
) -> Register:
    def register(run: Callable[[Any], Findings]) -> Rule:
        declared = declare(code, severity, clause, doubts=doubts)(run)
        checks.append(Check(declared, run, blocks_decoding))
        return checks[-1].rule

    return register


rule = partial(rule_in, CHECKS)
"""A rule about the layout. With `blocks_decoding` its errors stop the decoder, and with `doubts`
its warnings are shown wherever the values are used."""
