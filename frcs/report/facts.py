"""What there is to say of a parameter, and who holds which bits of a word."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from frcs.formats.regulation_fields import to_texts
from frcs.model import Dits, Layout, Parameter, Part, Table
from frcs.semantics import phrases
from frcs.semantics.ranges import extent
from frcs.semantics.timing import Timing, advance
from frcs.wording import counted, number, span


def facts(parameter: Parameter, timing: Timing) -> list[tuple[str, str]]:
    """Titles and texts; what the layout does not give is left out."""
    p, header = parameter, timing.layout.header
    kind = "record identifier" if p.record_identifier else "text, a character to a part" * p.text
    reach = None if p.record_identifier else extent(p)
    rows = [
        ("Mnemonic", p.mnemonic),
        ("Identification", p.id),
        ("Comments", p.comments),
        ("Regulation item", ", ".join(p.item)),
        ("Kind", kind),
        ("Rate", phrases.rate(timing.rate(p))),
        ("Unit", p.unit),
        *(
            (f"Part {i} {title}" if p.parts else title.capitalize(), text)
            for i, part in enumerate(p.terms, 1)
            for title, text in _part_facts(part, p, header.subframes_per_frame)
        ),
        ("Can hold", span(*reach) if reach else ""),
        ("Range", span(*p.range, 15) if p.range else ""),
        ("Meaning", "\n".join(f"{row.interval}: {row.text}" for row in p.interpretations)),
        ("Resolution", p.resolution or ""),
        *_accuracies(p),
        ("Transport delay", "" if p.transport_delay is None else f"{number(p.transport_delay)} ms"),
        ("Sensor", p.sensor_type),
        ("Signal", p.signal_type),
        ("Source", p.signal_source),
        ("ARINC 429", _bus_word(p.dits)),
        *zip(header.parameter_field_names, p.user_fields, strict=False),
        ("Modified", p.modified),
    ]
    return [(title, text) for title, text in rows if text]


def _part_facts(part: Part, whole: Parameter, subframes: int) -> Iterator[tuple[str, str]]:
    offsets = (sample.time_offset for sample in part.samples)
    timing = ", ".join(
        dict.fromkeys(t if isinstance(t, str) else f"{number(t)} s" for t in offsets)
    )
    yield "location", phrases.part_location(part, subframes)
    yield "counter", part.superframe.counter if part.superframe else ""
    yield "timing", "" if timing == "WORD_OFFSET" else timing
    yield "count x", f"{counted(part.width, 'bit')}, {'signed' if part.signed else 'unsigned'}"
    yield "value", "\n".join(phrases.formulas(part, whole.unit))
    for table in (s for c in part.conversions for s in c.steps if isinstance(s, Table)):
        yield "table", ", ".join(f"{number(x)} → {number(y)}" for x, y in table.points)
    repairs = (hint for hint in ("sync", "unwrap") if getattr(part, hint) or getattr(whole, hint))
    yield "repairs", ", ".join(repairs)


def _accuracies(p: Parameter) -> Iterator[tuple[str, str]]:
    if p.accuracy:
        bands = (f"{b.interval}: ±{number(b.error)} {p.accuracy.kind}" for b in p.accuracy.bands)
        yield "Accuracy", "; ".join(bands)
    if isinstance(fit := p.conversion_accuracy, list):
        rows = (f"raw {span(*row.raw_range)}: ±{number(row.error)}" for row in fit)
        yield "Conversion accuracy", "; ".join(rows)
    elif fit is not None:
        yield "Conversion accuracy", f"correlation {number(fit)}"


def _bus_word(dits: Dits) -> str:
    label = f"label {dits.label:03o}" if dits.label else ""
    return ", ".join(filter(None, [label, dits.bits and phrases.bits(*dits.bits), dits.coding]))


def header_facts(layout: Layout) -> list[tuple[str, str]]:
    h = layout.header
    shapes = [
        f"{r.words_per_subframe} words of {r.bits_per_word} bits in {r.seconds_per_subframe} s"
        + "".join(
            f", {bits} {end} bits"
            for end, bits in (("leading", r.leading_bits), ("trailing", r.trailing_bits))
            if bits
        )
        for r in layout.records
    ]
    rows = [
        ("Aircraft", h.aircraft),
        ("Registration", h.registration),
        ("Tail number", h.tail_number),
        ("Serial number", h.serial_number),
        ("Recorder", h.fdr),
        ("Acquisition unit", h.fdau),
        ("File version", h.file_version),
        ("Modified", h.modified),
        ("Frame", f"{h.subframes_per_frame} subframes" + ", not in sequence" * (not h.sequential)),
        *(
            (f"Subframe {i}" if len(shapes) > 1 else "Subframe", shape)
            for i, shape in enumerate(shapes, 1)
        ),
        ("Regulation", _regulation(layout)),
        *h.user_fields,
        ("Comments", h.comments),
    ]
    return [(title, text) for title, text in rows if text]


def _regulation(layout: Layout) -> str:
    texts = to_texts(layout.regulation) if layout.regulation else {}
    facts = (f"{key.replace('_', ' ')} {text}" for key, text in texts.items())
    return "; ".join(facts).removeprefix("name ")


class Use(NamedTuple):
    """The bits of a word that one parameter uses."""

    parameter: int
    """Its index in the layout."""
    bits: tuple[int, int]
    cycles: frozenset[int] | None


class Run(NamedTuple):
    """Neighbouring bits with the same owners: none if they are free, several if contested."""

    low: int
    high: int
    owners: tuple[int, ...]


def uses(timing: Timing) -> dict[tuple[int, int], list[Use]]:
    """By subframe and word."""
    found: dict[tuple[int, int], list[Use]] = defaultdict(list)
    for index, parameter in enumerate(timing.layout.parameters):
        for part in parameter.terms:
            own = part.superframe
            for c in (c for sample in part.samples for c in sample.components):
                cycles = (
                    frozenset(
                        advance(n, c.frame_offset, timing.cycles(own.counter)) for n in own.cycles
                    )
                    if own
                    else None
                )
                found[c.subframe, c.word].append(Use(index, c.bits, cycles))
    return dict(found)


def runs(uses: list[Use], word_bits: int) -> list[Run]:
    """The bits of a word, from the most significant."""

    def owners(bit: int) -> tuple[int, ...]:
        return tuple(dict.fromkeys(c.parameter for c in uses if c.bits[0] <= bit <= c.bits[1]))

    groups = ((own, list(bits)) for own, bits in groupby(range(word_bits, 0, -1), owners))
    return [Run(bits[-1], bits[0], own) for own, bits in groups]


def runs_by_cycle(uses: list[Use], word_bits: int) -> list[tuple[int, list[Run]]]:
    """Empty unless it is a superframe word. A few owners of every frame stand for them all."""
    always = [use for use in uses if use.cycles is None][: 2 * word_bits]
    by_cycle = defaultdict(list)
    for use in uses:
        for cycle in use.cycles or ():
            by_cycle[cycle].append(use)
    return [
        (cycle, runs(sorted(always + by_cycle[cycle], key=lambda c: c.parameter), word_bits))
        for cycle in sorted(by_cycle)
    ]
