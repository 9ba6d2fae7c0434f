"""A layout compiled into what to read, for file decoding, live decoding and encoding alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from typing import NamedTuple

from frcs import limits
from frcs.diagnostics import Diagnostic, errors
from frcs.errors import LayoutError, UnknownParameterError
from frcs.formats import codes
from frcs.lint.engine import decoding_errors
from frcs.memory import no_collection
from frcs.model import Component, Layout, Parameter, Part
from frcs.model.reach import identifier_code
from frcs.model.timing import Take, Timing, counter_name, weight
from frcs.recording.geometry import Counter, Field, Geometry, Subframe

Shape = tuple[tuple[int, int], ...]
"""The width and overlap of each component of a sample."""


class Read(NamedTuple):
    """One component: frames from its value's own, subframe and word of the frame, from 0."""

    frame: int
    subframe: int
    column: int
    shift: int


class Term(NamedTuple):
    """A part, and for each slot of its parameter the shape and the reads of its sample."""

    part: Part
    shapes: tuple[Shape, ...]
    reads: tuple[tuple[Read, ...], ...]


class Pattern(NamedTuple):
    """When a parameter's values recur. Parameters with the same pattern share the bookkeeping."""

    counter: str | None
    cycles: tuple[int | None, ...]
    subframes: tuple[int, ...]
    needs: tuple[tuple[tuple[int, int], ...], ...]
    """For each slot, the frames and subframes that it reads."""


@dataclass(frozen=True, eq=False)
class Channel:
    parameter: Parameter
    pattern: Pattern
    offsets: tuple[float, ...]
    terms: tuple[Term, ...]

    @property
    def converted(self) -> bool:
        return not any(term.part.conversions and term.part.described for term in self.terms)

    @property
    def unit(self) -> str:
        return self.parameter.unit if self.converted else ""

    @cached_property
    def coarse_to_fine(self) -> list[int]:
        """The terms by significance. Text has its first character first."""
        order = list(range(len(self.terms)))
        if len(order) == 1 or self.parameter.text:
            return order
        return sorted(order, key=lambda i: (weight(self.terms[i].part), i), reverse=True)

    def unwraps(self, index: int) -> bool:
        own = self.parameter.unwrap and index == self.coarse_to_fine[0]
        return (own or self.terms[index].part.unwrap) and not self.parameter.text


class Plan:
    @no_collection()
    def __init__(self, layout: Layout, wanted: Iterable[str] | None = None) -> None:
        self.layout, self.timing = layout, Timing(layout)
        chosen = layout.parameters if wanted is None else select(layout, wanted)
        names = {part.superframe.counter for p in chosen for part in p.terms if part.superframe}
        counters = [p for p in layout.parameters if p.name in names]
        _check(layout, [*chosen, *counters])
        self.too_wide = [p.name for p in chosen if _too_wide(p)]
        """Left out, unless they were asked for by name: then that is an error."""
        if needed := [
            p for p in (counters if wanted is None else chosen + counters) if _too_wide(p)
        ]:
            message = f"a sample is wider than the limit of {limits.SAMPLE_BITS} bits."
            raise LayoutError(
                codes.limit_exceeded.at(p.place(), message, parameter=p.name) for p in needed
            )
        self.geometry = _geometry(layout, self.timing)
        self._first_words = self.geometry.first_words
        self.channels = {p.name: self.compile(p) for p in chosen if not _too_wide(p)}
        self.counters = {p.name: self.channels.get(p.name) or self.compile(p) for p in counters}
        self.cycles = {name: self.timing.cycles(name) for name in self.counters}

    @cached_property
    def columns(self) -> list[int]:
        """The words of the frame that are read."""
        channels = [*self.channels.values(), *self.counters.values()]
        return sorted(
            {r.column for c in channels for t in c.terms for reads in t.reads for r in reads}
        )

    def compile(self, parameter: Parameter) -> Channel:
        slots = self.timing.slots(parameter)
        terms = tuple(
            self._term(part, [slot.takes[i] for slot in slots])
            for i, part in enumerate(parameter.terms)
        )
        needs = tuple(
            [
                (reads[0][0][:2],)
                if len(reads) == len(reads[0]) == 1
                else tuple(sorted({read[:2] for own in reads for read in own}))
                for reads in zip(*[term.reads for term in terms], strict=True)
            ]
        )
        counter = counter_name(parameter)
        cycles, subframes, offsets, _ = zip(*slots, strict=True)
        pattern = Pattern(counter, cycles, tuple(n - 1 for n in subframes), needs)
        return Channel(parameter, pattern, offsets, terms)

    def _term(self, part: Part, takes: list[Take]) -> Term:
        shapes: list[Shape] = []
        reads: list[tuple[Read, ...]] = []
        for sample, frame in takes:
            if len(components := sample.components) == 1:  # nearly all are
                low, high = components[0].bits
                shapes.append(((high - low + 1, 0),))
                reads.append((self.read(components[0], frame),))
            else:
                shapes.append(tuple([(c.width, c.overlap) for c in components]))
                reads.append(tuple([self.read(c, frame) for c in components]))
        return Term(part, tuple(shapes), tuple(reads))

    def read(self, component: Component, frame: int = 0) -> Read:
        subframe = component.subframe - 1
        column = self._first_words[subframe] + component.word - 1
        return Read(frame + component.frame_offset, subframe, column, component.bits[0] - 1)


def select(layout: Layout, wanted: Iterable[str]) -> list[Parameter]:
    """Parameters by name, by mnemonic, or by a pattern such as ``N1*``, in the order asked for."""
    chosen: dict[str, Parameter] = {}
    for name in [wanted] if isinstance(wanted, str) else wanted:
        exact = layout.get(name)
        found = [exact] if exact else [p for p in layout.parameters if _matches(p, name)]
        if not found:
            known = (text for p in layout.parameters for text in (p.name, p.mnemonic))
            raise UnknownParameterError.among(name, known)
        chosen |= {parameter.name: parameter for parameter in found}
    return list(chosen.values())


def _matches(parameter: Parameter, pattern: str) -> bool:
    texts = (text.casefold() for text in (parameter.name, parameter.mnemonic) if text)
    return bool(set(pattern) & set("*?[")) and any(
        fnmatchcase(t, pattern.casefold()) for t in texts
    )


def _too_wide(parameter: Parameter) -> bool:
    return any(part.width > limits.SAMPLE_BITS for part in parameter.terms)


def _check(layout: Layout, used: list[Parameter]) -> None:
    """Refuse a layout whose errors leave in doubt the framing, or the parameters that are used."""
    identifiers = [p for p in layout.parameters if p.record_identifier]
    names = {None, *(p.name for p in used + identifiers)}
    found = errors(layout._reading.diagnostics)
    found += [error for error in decoding_errors(layout) if error.parameter in names]

    def refuse(owner: Layout | Parameter, message: str) -> Diagnostic:
        return codes.limit_exceeded.at(owner.place(), message)

    if not found and not identifiers:
        message = "the layout has no record identifiers, so subframes cannot be found."
        found.append(codes.bad_value.at(layout.place(), message, "Add the sync codes."))
    if max(record.bits_per_word for record in layout.records) > limits.DECODED_WORD_BITS:
        found.append(
            refuse(layout, f"words of over {limits.DECODED_WORD_BITS} bits are not decoded.")
        )
    for p in identifiers if not found else []:
        if identifier_code(p) is None or any(c.overlap for c in p.samples[0].components):
            message = f"the raw code of the identifier {p.name} cannot be worked out."
            hint = "Give it no conversion, and its raw code as its range."
            found.append(codes.bad_value.at(p.place(), message, hint))
    if found:
        raise LayoutError(found)


def _field(component: Component) -> Field:
    return Field(component.word - 1, component.bits[0] - 1, component.width)


def _geometry(layout: Layout, timing: Timing) -> Geometry:
    identifiers = {p.samples[0].subframe: p for p in layout.parameters if p.record_identifier}
    subframes = tuple(
        Subframe(
            record.words_per_subframe,
            tuple(map(_field, identifiers[number].samples[0].components)),
            identifier_code(identifiers[number]) or 0,
            record.bits_per_word,
            record.leading_bits or 0,
            record.trailing_bits or 0,
            float(record.seconds_per_subframe),
        )
        for number, record in enumerate(layout.subframes, 1)
    )
    return Geometry(subframes, layout.header.sequential, _counter(layout, timing))


def _counter(layout: Layout, timing: Timing) -> Counter | None:
    """The field that shows whether frames are missing or repeated: the longest-running counter."""
    if whole := layout.frame_counter:
        return Counter(whole.subframe - 1, _field(whole), 2**whole.width)
    found = []
    for name in timing.counters:
        p = timing.by_name[name]
        if p.samples and not p.superframe and p.linear and p.linear[0] == 1:
            first, *others = p.samples[0].components
            if not others and timing.holds(first.subframe, first.word) and first.bits[0] > 0:
                found.append(Counter(first.subframe - 1, _field(first), len(timing.cycles(name))))
    return max(found, key=lambda counter: counter.period, default=None)
