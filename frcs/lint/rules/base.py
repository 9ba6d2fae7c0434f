"""How a rule is written: a generator that yields a `Finding` for each fault.

It is given a `Context`. A rule that needs a recording is only declared in this package, so that its
code and its page are known without NumPy; `analysis` finds it.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from frcs.diagnostics import Diagnostic, Place, Related, Rule, Severity, declare
from frcs.model import Component, Layout, Parameter, Part, Record, TimeOffset
from frcs.model.conversion import Polynomial, Step
from frcs.model.origin import ItemPath
from frcs.semantics.ranges import Extent, extent
from frcs.semantics.timing import Timing

ERROR, WARNING, INFO = Severity
_BY_WORD = TimeOffset.WORD_OFFSET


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
        return Related(self.place, message, getattr(self.owner, "name", None))


def item(owner: Layout | Parameter, *path: str | int) -> Item:
    return Item(owner, path)


class Finding(NamedTuple):
    item: Item
    message: str
    hint: str
    related: Related | None = None
    severity: Severity | None = None
    proposal: str | None = None
    also_about: str | None = None


Findings = Iterator[Finding]


@dataclass(slots=True)
class Term:
    """A parameter's own bits, or one of its parts."""

    parameter: Parameter
    part: Part
    item: Item
    width: int
    """The bits of each sample; 0 if its location is faulty, which another rule reports."""
    simple: bool
    """Whether each sample is one run of bits inside the frame, timed by its word. Most are."""

    def spots(self) -> list["Spot"]:
        return [
            Spot(component, self, i, j)
            for i, sample in enumerate(self.part.samples)
            for j, component in enumerate(sample.components)
        ]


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
        self._sizes = {n: (r.words_per_subframe, r.bits_per_word) for n, r in self.records.items()}

    @cached_property
    def timing(self) -> Timing:
        return Timing(self.layout)

    @cached_property
    def terms(self) -> list[Term]:
        terms = []
        for p in self.parameters:
            for i, part in enumerate(p.terms):
                where, simple = Item(p, ("parts", i) if p.parts else ()), self._simple_width(part)
                terms.append(Term(p, part, where, simple or self._width(part), bool(simple)))
        return terms

    @cached_property
    def intricate(self) -> list[Term]:
        """The terms that are not simple. Only their locations can be faulty."""
        return [term for term in self.terms if not term.simple]

    @cached_property
    def spots(self) -> list[Spot]:
        """The components of the intricate terms."""
        return [spot for term in self.intricate for spot in term.spots()]

    @cached_property
    def crowded(self) -> list[Spot]:
        """The components in those few words where any bit is used twice, in whatever frames."""
        used: dict[tuple[int, int], int] = {}
        twice: set[tuple[int, int]] = set()
        words: list[list[tuple[int, int]]] = []
        for term in self.terms:
            words.append(own := [])
            for sample in term.part.samples:
                for c in sample.components:
                    low, high = c.bits
                    own.append(word := (c.subframe, c.word))
                    mask, before = (2 << high) - (1 << low), used.get(word, 0)
                    used[word] = before | mask
                    if before & mask or mask <= 0:
                        twice.add(word)
        return [
            spot
            for term, own in zip(self.terms, words, strict=True)
            if not twice.isdisjoint(own)
            for spot, word in zip(term.spots(), own, strict=True)
            if word in twice
        ]

    @cached_property
    def steps(self) -> list[tuple[Term, int, int, Step]]:
        """Every step but the polynomials, with the index of its conversion and its own."""
        return [
            (term, i, j, step)
            for term in self.terms
            for i, conversion in enumerate(term.part.conversions)
            for j, step in enumerate(conversion.steps)
            if type(step) is not Polynomial
        ]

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
        return 0 < low <= high <= self._sizes.get(component.subframe, (0, high))[1]

    def _simple_width(self, part: Part) -> int:
        """The width of a simple term, or 0. It runs on every component, so calls little."""
        if not (samples := part.samples):
            return 0
        low, high = bits = samples[0].components[0].bits
        for sample in samples:
            c, *others = sample.components
            words, word_bits = self._sizes.get(c.subframe, (0, 0))
            if others or c.overlap or c.frame_offset or sample.time_offset is not _BY_WORD:
                return 0
            if not (0 < c.word <= words and c.bits == bits and 0 < low <= high <= word_bits):
                return 0
        return high - low + 1

    def _width(self, part: Part) -> int:
        """The width that all samples share, or 0."""
        if not all(self.holds_bits(c) for sample in part.samples for c in sample.components):
            return 0
        widths = {sample.width for sample in part.samples}
        return max(widths.pop(), 0) if len(widths) == 1 else 0


class Check(NamedTuple):
    rule: Rule
    run: Callable[[Context], Findings]
    blocks_decoding: bool = False

    def diagnostics(self, context: Context) -> list[Diagnostic]:
        return [
            self.rule.at(
                found.item.place,
                found.message,
                found.hint,
                parameter=getattr(found.item.owner, "name", None),
                related=found.related,
                severity=found.severity,
                proposal=found.proposal,
                also_about=found.also_about,
            )
            for found in self.run(context)
        ]


CHECKS: list[Check] = []


def rule(
    code: str,
    severity: Severity,
    clause: str = "",
    *,
    blocks_decoding: bool = False,
    doubts: bool = False,
) -> Callable[[Callable[[Context], Findings]], Rule]:
    """With `blocks_decoding` its errors stop the decoder, and with `doubts` its warnings are shown
    wherever the values are used."""

    def register(run: Callable[[Context], Findings]) -> Rule:
        CHECKS.append(
            Check(declare(code, severity, clause, doubts=doubts)(run), run, blocks_decoding)
        )
        return CHECKS[-1].rule

    return register
