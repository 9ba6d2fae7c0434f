"""How a recording stores its words: a container, and any of a few changes, which compose.

From the file inwards: block headers are taken out, pairs of bytes are swapped back, the container
gives the words, and each word is shifted, inverted and reversed as needed.
"""

import re
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from frcs.arinc import PACKING_NAMES
from frcs.array_types import Bytes, Integers
from frcs.errors import UsageError
from frcs.recording.files.dump import Dump
from frcs.recording.packing.containers import (
    CONTAINERS,
    WIDE_SLOTS,
    Aligned,
    Container,
    integer_type,
)
from frcs.wording import listed

_REVERSED_BYTES = np.array([int(f"{byte:08b}"[::-1], 2) for byte in range(256)])


class Blocks(NamedTuple):
    """Blocks of `size` bytes, from byte `start`, each of which begins with a header."""

    size: int
    header: int
    start: int = 0

    def payload_before(self, offset: Any) -> Any:
        """How many of the bytes before a place in the file are no header."""

        def from_grid(place: Any) -> Any:
            blocks, rest = np.divmod(place - self.start, self.size)
            return blocks * (self.size - self.header) + np.maximum(rest - self.header, 0)

        return from_grid(offset) - from_grid(0)

    def offset(self, payload: int) -> int:
        """Where a byte of the payload lies in the file."""
        lead = int(self.payload_before(self.start))
        blocks, rest = divmod(payload - lead, self.size - self.header)
        return self.start + blocks * self.size + self.header + rest


@dataclass(frozen=True)
class Packing:
    container: Container
    left: bool = False
    """Aligned words lie in the top bits."""
    shift: int = 0
    """Or so many bits up in their slots."""
    inverted: bool = False
    reversed: bool = False
    swapped: int | None = None
    """The bytes of each pair are swapped, from this byte on: 0 or 1."""
    status: bool = False
    """A word that is no data stands before each subframe."""
    blocks: Blocks | None = None

    @property
    def changes(self) -> list[str]:
        names = [name for name in ("left", "inverted", "reversed", "status") if getattr(self, name)]
        if self.shift:
            names.insert(0, f"shift={self.shift}")
        if self.swapped is not None:
            names.append("swapped" + "@1" * self.swapped)
        if blocks := self.blocks:
            start = f"@{blocks.start}" if blocks.start else ""
            names.append(f"blocks={blocks.size}/{blocks.header}{start}")
        return names

    @property
    def name(self) -> str:
        return "+".join([self.container.name, *self.changes])

    def view(self, dump: Dump) -> Dump:
        """The bytes that the container lies in."""
        dump = _Unblocked(dump, self.blocks) if self.blocks else dump
        return dump if self.swapped is None else _Unswapped(dump, self.swapped)

    def _stored_bits(self, bits: int) -> int:
        """The word, and the spare bits below it."""
        size = self.container.size(bits)
        return size if self.left else min(bits + self.shift, size)

    def at(self, data: Bytes, positions: Integers, bits: int) -> Integers:
        """The words at any positions."""
        words = self.container.at(data, positions, stored := self._stored_bits(bits))
        return self.turned(words >> (stored - bits) if stored > bits else words, bits)

    def run(self, data: Bytes, position: int, bits: int, out: Integers) -> None:
        """Fill `out` with the words that follow one another from a position."""
        stored = self._stored_bits(bits)
        words = np.empty(len(out), integer_type(stored)) if stored > bits else out
        self.container.run(data, position, stored, words)
        if stored > bits or self.inverted or self.reversed:
            out[:] = self.turned(words >> (stored - bits), bits)

    def turned(self, words: Integers, bits: int) -> Integers:
        """Inverted and reversed as this packing has it. Doing it again undoes it."""
        if self.inverted:
            words = words ^ (2**bits - 1)
        if self.reversed:
            count = -(-bits // 8)
            pieces = (
                _REVERSED_BYTES[words >> 8 * i & 255] << 8 * (count - 1 - i) for i in range(count)
            )
            words = np.asarray(sum(pieces)) >> (8 * count - bits)
        return words

    def spell(self, words: Integers, bits: int) -> Bytes:
        """For rows of words, rows of the units that the container packs."""
        stored, words = self._stored_bits(bits), self.turned(words, bits)
        words = words.astype(np.int64) << (stored - bits) if stored > bits else words
        return self.container.spell(words, bits)

    def wrapped(self, data: bytes) -> bytes:
        """The file that `view` would give these bytes for. Each header counts its block."""
        if self.swapped is not None:
            dump = _Unswapped(Dump(data, ""), self.swapped)
            data = dump.read(0, dump.size).tobytes()
        if self.blocks is None:
            return data
        size, header, start = self.blocks
        starts = enumerate(range(start, len(data), size - header))
        return data[:start] + b"".join(
            (n % 256**header).to_bytes(header, "little") + data[i : i + size - header]
            for n, i in starts
        )


class _View(Dump):
    def __init__(self, dump: Dump, size: int) -> None:
        self.inner, self.name, self.remarks, self.size = dump, dump.name, dump.remarks, size

    def offset(self, byte: int) -> int:
        return self.inner.offset(byte)


class _Unswapped(_View):
    def __init__(self, dump: Dump, first: int) -> None:
        super().__init__(dump, dump.size + (dump.size - first) % 2)
        self._first = first

    def read(self, start: int, stop: int) -> Bytes:
        low, high = start - (start - self._first) % 2, stop + (stop - self._first) % 2
        data = self.inner.read(max(low, 0), high)
        pairs = np.concatenate([data[: int(low < 0)], data])  # a first byte alone pairs with itself
        return pairs.view(np.uint16).byteswap().view(np.uint8)[start - low : stop - low]


class _Unblocked(_View):
    def __init__(self, dump: Dump, blocks: Blocks) -> None:
        super().__init__(dump, int(blocks.payload_before(dump.size)))
        self._blocks = blocks

    def offset(self, byte: int) -> int:
        return self._blocks.offset(byte)

    def read(self, start: int, stop: int) -> Bytes:
        size, header, origin = self._blocks
        first = self.offset(start)
        data = self.inner.read(first, self.offset(stop))
        is_payload = np.roll(np.arange(size) >= header, origin - first)
        return data[np.resize(is_payload, len(data))]


PLAIN = tuple(map(Packing, CONTAINERS))

_CHANGES = "left, shift=BITS, inverted, reversed, swapped, status or blocks=SIZE/HEADER"

_SHIFTS = {f"shift={bits}": bits for bits in range(1, 32)}


def packings_named(name: str) -> list[Packing]:
    """The variants that go by a name such as ``aligned-le+inverted``; the first is for writing."""
    base, *words = name.split("+")
    found = [Packing(c) for c in (*CONTAINERS, *WIDE_SLOTS.values()) if c.name == base]
    if not found:
        raise UsageError(f'The packing must be {listed(PACKING_NAMES, "or")}, not "{base}".')
    changes: dict[str, Any] = {}
    for word in words:
        blocks = re.fullmatch(r"blocks=(\d{1,7})/(\d{1,4})(?:@(\d{1,7}))?", word)
        if blocks and 0 < int(blocks[2]) < int(blocks[1]):
            size, header, start = map(int, blocks.groups("0"))
            changes["blocks"] = Blocks(size, header, start % size)
        elif word in _SHIFTS and found[0].container in WIDE_SLOTS.values():
            changes["shift"] = _SHIFTS[word]
        elif word in ("swapped", "swapped@1"):
            changes["swapped"] = int("@" in word)
        elif word in ("inverted", "reversed", "status") or (
            word == "left" and isinstance(found[0].container, Aligned)
        ):
            changes[word] = True
        else:
            raise UsageError(f'{base} cannot be changed by "{word}". The changes are {_CHANGES}.')
    return [replace(packing, **changes) for packing in found]


def lookalikes(packing: Packing) -> list[Packing]:
    """The other packings that can show the same sync words in the same bytes, but other data."""
    if isinstance(packing.container, Aligned):
        return []
    alike = [c for c in CONTAINERS if type(c) is type(packing.container)]
    every = (replace(packing, container=c, swapped=s) for c in alike for s in (None, 0, 1))
    return [other for other in every if other != packing]
