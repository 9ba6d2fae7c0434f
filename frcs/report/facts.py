"""What there is to say of a parameter, and who holds which bits of a word."""

from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from frcs.model import Layout, Parameter, Table
from frcs.semantics import phrases
from frcs.semantics.ranges import extent
from frcs.semantics.timing import Timing, advance
from frcs.wording import number, span


def facts(parameter: Parameter, timing: Timing) -> list[tuple[str, str]]:
    """Titles and texts; what the layout does not give is left out."""
    p, header = parameter, timing.layout.header
    reach, accuracy = extent(p), p.conversion_accuracy
    if isinstance(accuracy, list):
        fit = "; ".join(f"raw {span(*row.raw_range)}: ±{number(row.error)}" for row in accuracy)
    else:
        fit = "" if accuracy is None else f"correlation {number(accuracy)}"
    dits = [
        f"label {p.dits.label:03o}" if p.dits.label else "",
        phrases.bits(*p.dits.bits) if p.dits.bits else "",
        p.dits.coding,
    ]
    rows = [("Mnemonic", p.mnemonic), ("Identification", p.id), ("Comments", p.comments)]
    rows += [
        (
            "Kind",
            "record identifier" if p.record_identifier else "text, a character to a part" * p.text,
        )
    ]
    rows += [("Rate", phrases.rate(timing.rate(p))), ("Unit", p.unit)]
    for i, part in enumerate(p.terms, 1):
        title = f"Part {i} " if p.parts else ""
        offsets = dict.fromkeys(
            s.time_offset if isinstance(s.time_offset, str) else f"{number(s.time_offset)} s"
            for s in part.samples
        )
        tables = (step for c in part.conversions for step in c.steps if isinstance(step, Table))
        repairs = [hint for hint in ("sync", "unwrap") if getattr(part, hint) or getattr(p, hint)]
        own = [
            ("location", phrases.part_location(part, header.subframes_per_frame)),
            ("counter", part.superframe.counter if part.superframe else ""),
            ("timing", "" if list(offsets) == ["WORD_OFFSET"] else ", ".join(offsets)),
            (
                "count x",
                f"{part.width} {'bit' if part.width == 1 else 'bits'}, "
                f"{'signed' if part.signed else 'unsigned'}",
            ),
            ("value", "\n".join(phrases.formulas(part, p.unit))),
            *(
                ("table", ", ".join(f"{number(x)} → {number(y)}" for x, y in t.points))
                for t in tables
            ),
            ("repairs", ", ".join(repairs)),
        ]
        rows += [(f"{title}{name}".capitalize(), text) for name, text in own]
    rows += [
        ("Can hold", span(*reach) if reach and not p.record_identifier else ""),
        ("Range", span(*p.range, 15) if p.range else ""),
        ("Meaning", "\n".join(f"{row.interval}: {row.text}" for row in p.interpretations)),
        ("Resolution", p.resolution or ""),
        (
            "Accuracy",
            "; ".join(
                f"{b.interval}: ±{number(b.error)} {p.accuracy.kind}" for b in p.accuracy.bands
            )
            if p.accuracy
            else "",
        ),
        ("Conversion accuracy", fit),
        ("Transport delay", "" if p.transport_delay is None else f"{number(p.transport_delay)} ms"),
        ("Sensor", p.sensor_type),
        ("Signal", p.signal_type),
        ("Source", p.signal_source),
        ("ARINC 429", ", ".join(filter(None, dits))),
        *zip(header.parameter_field_names, p.user_fields, strict=False),
        ("Modified", p.modified),
    ]
    return [(title, text) for title, text in rows if text]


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
        (
            "Frame",
            f"{h.subframes_per_frame} subframes{'' if h.sequential else ', not in sequence'}",
        ),
        *(
            (f"Subframe {i}" if len(shapes) > 1 else "Subframe", shape)
            for i, shape in enumerate(shapes, 1)
        ),
        *h.user_fields,
        ("Comments", h.comments),
    ]
    return [(title, text) for title, text in rows if text]


class Claim(NamedTuple):
    parameter: int
    """Its index in the layout."""
    bits: tuple[int, int]
    cycles: frozenset[int] | None


class Run(NamedTuple):
    """Neighbouring bits with the same owners: none if they are free, several if contested."""

    low: int
    high: int
    owners: tuple[int, ...]


def claims(timing: Timing) -> dict[tuple[int, int], list[Claim]]:
    """By subframe and word."""
    found: dict[tuple[int, int], list[Claim]] = defaultdict(list)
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
                found[c.subframe, c.word].append(Claim(index, c.bits, cycles))
    return dict(found)


def runs(claims: list[Claim], word_bits: int) -> list[Run]:
    """The bits of a word, from the most significant."""

    def owners(bit: int) -> tuple[int, ...]:
        return tuple(dict.fromkeys(c.parameter for c in claims if c.bits[0] <= bit <= c.bits[1]))

    groups = ((own, list(bits)) for own, bits in groupby(range(word_bits, 0, -1), owners))
    return [Run(bits[-1], bits[0], own) for own, bits in groups]


def runs_by_cycle(claims: list[Claim], word_bits: int) -> list[tuple[int, list[Run]]]:
    """Empty unless it is a superframe word. A few owners of every frame stand for them all."""
    always = [claim for claim in claims if claim.cycles is None][: 2 * word_bits]
    by_cycle = defaultdict(list)
    for claim in claims:
        for cycle in claim.cycles or ():
            by_cycle[cycle].append(claim)
    return [
        (cycle, runs(sorted(always + by_cycle[cycle], key=lambda c: c.parameter), word_bits))
        for cycle in sorted(by_cycle)
    ]
