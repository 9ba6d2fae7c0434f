"""Parameters that look like the parts of one number, and the join where their rows settle it."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from frcs.formats import codes
from frcs.formats.importing import Importer, linear_steps, whole_range
from frcs.formats.sheet.grouping import Group
from frcs.formats.sheet.row import Row
from frcs.formats.signs import Coding
from frcs.formats.yaml import emitter
from frcs.formats.yaml.items import editable, parameter_items
from frcs.model import Layout, Parameter, Part, Sample
from frcs.semantics.ranges import extent
from frcs.semantics.units import same_unit
from frcs.wording import listed, number, quoted

DIGIT_BITS = 4
RANGE_TOLERANCE = 0.02
"""A stated range is often rounded, or ends one count past the last."""

_PART_WORDS = re.compile(
    r"(?i)\b(?:[ml]s(?:h|p|d|b|w|digit|data)?(?: ?\+ ?\d)?|coarse|fine)\b(?: bnr)?|x ?1[0.]*\b"
)
_HINT = "The rows do not settle how they join. If they do join, write that in a variant."

Piece = tuple[Row, Parameter]


def _stem(name: str) -> str:
    return " ".join(re.sub(r" [-/](?= |$)", " ", _PART_WORDS.sub("", name)).split())


def _gain(row: Row) -> float:
    return 1 if row.gain is None else row.gain


def candidates(groups: dict[str, Group]) -> dict[str, list[str]]:
    """The parameters of each stem whose rows have several names, and scales that all differ."""
    stems: dict[str, list[str]] = defaultdict(list)
    for name, (row, *_) in groups.items():
        if not row.is_spare and not row.columns.is_own:
            stems[_stem(row.name)].append(name)

    def are_parts(rows: list[Row]) -> bool:
        gains = {_gain(row) for row in rows} - {0}
        return len({row.name for row in rows}) > 1 and len(gains) == len(rows)

    return {s: names for s, names in stems.items() if are_parts([groups[n][0] for n in names])}


class Joins:
    def __init__(self, layout: Layout, groups: dict[str, Group], importer: Importer) -> None:
        self.layout, self.groups, self.importer = layout, groups, importer
        self.parameters = {p.name: p for p in layout.parameters}

    def report(self, stems: dict[str, list[str]]) -> None:
        for stem, names in stems.items():
            message = f"{listed(map(quoted, names))} look like the parts of one number."
            proposal, place = self._proposal(stem, names), self.groups[names[0]][0].place()
            with self.importer.parameter(names[0], place):
                said = f"{message} They stay apart."
                self.importer.report(
                    codes.parts_apart, place, said, _HINT * (not proposal), proposal
                )
        in_stems = {name for names in stems.values() for name in names}
        for name, names in self._clashes():
            others, place = listed(map(quoted, names[1:])), self.groups[names[1]][0].place()
            message = f"rows of this name are not samples of one value, so there is also {others}."
            proposal = None if name in in_stems else self._proposal(name, names)
            with self.importer.parameter(name, place):
                self.importer.report(codes.assumption, place, message, proposal=proposal)

    def _clashes(self) -> Iterator[tuple[str, list[str]]]:
        by_name: dict[str, list[str]] = defaultdict(list)
        for name, (row, *_) in self.groups.items():
            by_name[row.name] += [name] * (not row.is_spare)
        return ((name, names) for name, names in by_name.items() if len(names) > 1)

    def _proposal(self, name: str, names: list[str]) -> str | None:
        if not name or not self.parameters.keys() >= {*names}:
            return None
        pieces = [(self.groups[own][0], self.parameters[own]) for own in names]
        pieces.sort(key=lambda piece: abs(_gain(piece[0])))
        if (joined := _joined(name, pieces)) is None:
            return None
        entry = {"name": name} | ({"replace": True} if name in self.parameters else {})
        entry |= editable(parameter_items(joined, self.layout, 0))
        variant = {"remove": [own for own in names if own != name]}
        return "\n".join(emitter.lines(variant | {"parameters": [emitter.Stacked(entry)]})) + "\n"


def _joined(name: str, pieces: list[Piece]) -> Parameter | None:
    """`pieces` run from fine to coarse. Every range that they state must lie within the result."""
    rows = [row for row, _ in pieces]
    unit = next((row.unit for row in rows if row.unit), "")
    if not _are_alike(pieces, unit) or not (parts := _digits(pieces) or _binary(pieces)):
        return None
    joined = Parameter(name=name, unit=unit).with_parts(parts)
    low, high = extent(joined) or (math.nan, math.nan)
    slack = RANGE_TOLERANCE * (high - low)
    ends = (end for row in rows for end in row.range or ())
    return joined if all(low - slack <= end <= high + slack for end in ends) else None


def _are_alike(pieces: list[Piece], unit: str) -> bool:
    """In their rate and unit, and with no offset but that of the coarsest."""
    rates = {(len(p.samples), len(p.superframe.cycles) if p.superframe else 0) for _, p in pieces}
    agree = all(_gain(row) > 0 and same_unit(row.unit or unit, unit) for row, _ in pieces)
    return len(rates) == 1 and agree and not any(row.bias for row, _ in pieces[:-1])


def _digits(pieces: list[Piece]) -> list[Part]:
    """Decimal digits, each worth ten times the last. A wider one may be binary or BCD."""
    rows, first = [row for row, _ in pieces], pieces[0][1]
    are_tens = all(math.isclose(_gain(b), 10 * _gain(a)) for a, b in pairwise(rows))
    are_digits = all(row.width == DIGIT_BITS for row in rows[:-1]) and rows[-1].width <= DIGIT_BITS
    alike = all(r.coding is Coding.UNSIGNED and p.superframe == first.superframe for r, p in pieces)
    return [p for _, p in pieces] if are_tens and are_digits and alike else []


def _binary(pieces: list[Piece]) -> list[Part]:
    """One number, of which the coarse row may repeat some bits of the fine one.

    If the fine row is signed, its top bit only copies the sign of the coarse one, and is left out.
    """
    if len(pieces) != 2 or not all(p.linear and not p.text for _, p in pieces):
        return []
    (fine_row, fine), (coarse_row, coarse) = pieces
    data_bits = fine.width - fine.signed
    shift = round(math.log2(_gain(coarse_row)) - math.log2(_gain(fine_row)))
    shared = data_bits - shift
    gain = (
        _exact_gain(_gain(fine_row), _gain(coarse_row) / 2**shift)
        if 0 < shift <= data_bits
        else None
    )
    frames = _frame_offset(fine, coarse)
    if gain is None or frames is None or shared >= coarse.width or fine.signed > coarse.signed:
        return []
    samples = []
    for low, high in zip(_in_order(fine), _in_order(coarse), strict=True):
        (lower,), (upper,) = low.components, high.components
        lower = lower.replace(bits=(lower.bits[0], lower.bits[0] + data_bits - 1))
        upper = upper.replace(bits=(upper.bits[0] + shared, upper.bits[1]), frame_offset=frames)
        samples.append(low.replace(components=[lower, upper]))
    conversions = whole_range(linear_steps(gain, (coarse.linear or (1, 0))[1]))
    return [
        Part(
            samples=samples,
            superframe=fine.superframe,
            signed=coarse.signed,
            conversions=conversions,
        )
    ]


def _in_order(parameter: Parameter) -> list[Sample]:
    return sorted(
        parameter.samples, key=lambda sample: (sample.subframe, sample.components[0].word)
    )


def _frame_offset(fine: Parameter, coarse: Parameter) -> int | None:
    if not (fine.superframe and coarse.superframe):
        return 0
    pairs = zip(sorted(fine.superframe.cycles), sorted(coarse.superframe.cycles), strict=True)
    offsets = {b - a for a, b in pairs}
    return offsets.pop() if len(offsets) == 1 else None


def _exact_gain(stated: float, implied: float) -> float | None:
    """The longer of two figures for a gain, if the other is that rounded to two digits or more."""
    for short, long in ((stated, implied), (implied, stated)):
        roundings = (float(number(long, digits)) for digits in range(2, 16))
        if short == long or (short % 1 and short in roundings):
            return long
    return None
