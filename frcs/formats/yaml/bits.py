"""The keys that say which bits of a word a location takes."""

import re
from itertools import pairwise

from frcs.diagnostics import Fix
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.fields import Fields
from frcs.formats.yaml.nodes import Node, Scalar, Sequence
from frcs.wording import listed

_LARGEST_BIT_NUMBER = 32
"""A larger number can only be a mask."""


def bit_runs(fields: Fields, word_bits: int) -> list[tuple[int, int]] | None:
    """The low and high bit of each run that `bits` picks; None for all."""
    node = fields.nodes["bits"]
    if values.is_all(node):
        return None
    if ends := values.SPAN.fullmatch(values.text_of(node)):
        return [_ends([Scalar(node.place, end) for end in ends.groups()])]
    if isinstance(node, Sequence):
        if not node.items:
            raise values.fault(node, "this picks no bits.")
        low, high = _ends(node.items)
        if len(node.items) == 2 and high > low + 1:
            span = f"{low}-{high}"
            message = f"this is read as all the bits from {low} to {high}, and not as those two."
            hint = f"If that is meant, write bits: {span}"
            fields.report.doubt(node.place, message, hint, Fix.at(node.place, span))
        elif any(b != a + 1 for a, b in pairwise(sorted(map(values.integer, node.items)))):
            raise values.fault(node, "these bits are no run.", "Give a mask, as in bits: 0b1011")
        return [(low, high)]
    mask = _mask(node)
    plain = values.text_of(node).isdigit() and 1 < mask <= _LARGEST_BIT_NUMBER
    if plain and keys.normal(fields.keys["bits"].text) != "mask":
        picked = [bit + 1 for bit in range(mask.bit_length()) if mask >> bit & 1]
        message = f"this is read as a mask, which picks bit{'s' * (len(picked) > 1)} "
        hint = (
            f"For bit {mask} alone, write lsb: {mask}, msb: {mask}. For the lowest {mask} bits, "
            f"write bits: 1-{mask}. For the mask, write bits: {mask:#b}"
        )
        spans = [f"{mask}-{mask}", f"1-{mask}"] if mask <= word_bits else []
        fixes = [Fix.at(node.place, text, safe=not spans) for text in (*spans, f"{mask:#b}")]
        fields.report.doubt(node.place, f"{message}{listed(picked)}.", hint, *fixes)
    return [(run.start() + 1, run.end()) for run in re.finditer("1+", f"{mask:b}"[::-1])]


def _ends(nodes: list[Node]) -> tuple[int, int]:
    bits = [*map(values.integer, nodes)]
    return min(bits), max(bits)


def _mask(node: Node) -> int:
    if isinstance(node, Scalar) and re.fullmatch("[01_]{4,}", node.text):
        message = "this mask looks binary, but would be read as a decimal number."
        raise values.fault(node, message, f"Write 0b{node.text[:64]}")
    if (mask := values.integer(node)) <= 0:
        raise values.fault(node, "this mask picks no bits.", "Bits count from 1, as in bits: 1-12")
    return mask


def bit_number(node: Node) -> int:
    if isinstance(node, Scalar) and re.fullmatch(r"\d*\.\d+|\d+/\d+", node.text):
        hint = f"For what one count is worth, write gain: {node.text}"
        raise values.fault(node, "lsb and msb are bit numbers.", hint)
    return values.integer(node)
