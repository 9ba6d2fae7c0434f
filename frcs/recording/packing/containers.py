"""The ways that words lie in bytes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from frcs.arinc import PackingName
from frcs.array_types import Bytes, Integers

Order = Literal["little", "big"]

SLACK = 16
"""Bytes that readers may touch beyond the last word."""


def integer_type(bits: int) -> type[np.signedinteger[Any]]:
    """The smallest type that holds so many bits as a positive number."""
    return np.int16 if bits < 16 else np.int32 if bits < 32 else np.int64


@dataclass(frozen=True)
class Container(ABC):
    name: PackingName
    order: Order

    step = 1
    """Data may start at any multiple of this position."""

    @abstractmethod
    def size(self, bits: int) -> int:
        """The bits of the file that a word takes."""

    def padding(self, bits: int, word_bits: int) -> int:
        """The bits of the file that leading or trailing bits take."""
        return self.size(bits)

    def plausible(self, data: Bytes) -> bool:
        """False if these bytes plainly hold no data in this container."""
        return bool(data[2:].size and (data[2:] != data[:-2]).any())

    @abstractmethod
    def at(self, data: Bytes, positions: Integers, bits: int) -> Integers:
        """The words at any positions."""

    @abstractmethod
    def run(self, data: Bytes, position: int, bits: int, out: Integers) -> None:
        """Fill `out` with the words that follow one another from a position."""

    @abstractmethod
    def spell(self, words: Integers, bits: int) -> Bytes:
        """For rows of words, rows of the units that `pack` takes: bytes or single bits."""

    @abstractmethod
    def pack(self, pieces: Iterable[Bytes]) -> Iterator[bytes]:
        """Bytes for pieces of units; all pieces but the last fill whole bytes."""

    def _view(self, data: Bytes, size: int, offset: int = 0, stride: int = 1) -> Integers:
        """Numbers of `size` bytes that start every `stride` bytes."""
        kind = f"{'<' if self.order == 'little' else '>'}i{size}"
        count = (len(data) - offset - size) // stride + 1
        return np.ndarray(count, kind, data, offset, (stride,))


@dataclass(frozen=True)
class Aligned(Container):
    """One word in each slot, or in 32 bits if it needs them. The spare bits may hold tags."""

    slot: int = 16

    step = 8

    def size(self, bits: int) -> int:
        return self.slot if bits <= self.slot else 32

    def padding(self, bits: int, word_bits: int) -> int:
        size = self.size(word_bits)
        return size * (bits // word_bits if bits % word_bits == 0 else math.ceil(bits / size))

    def at(self, data: Bytes, positions: Integers, bits: int) -> Integers:
        size, places = self.size(bits) // 8, positions >> 3
        if size == 2 and places.size > 1024:  # NumPy is slow with numbers at odd addresses
            low, high = (data, data[1:]) if self.order == "little" else (data[1:], data)
            stored = high.take(places).astype(np.int16) << 8 | low.take(places)
        else:
            stored = self._view(data, size)[places]
        return stored.astype(integer_type(bits), copy=False) & (2**bits - 1)

    def run(self, data: Bytes, position: int, bits: int, out: Integers) -> None:
        size = self.size(bits) // 8
        stored = self._view(data, size, position >> 3, size)[: len(out)]
        np.bitwise_and(stored, out.dtype.type(2**bits - 1), out=out)

    def spell(self, words: Integers, bits: int) -> Bytes:
        kind = f"{'<' if self.order == 'little' else '>'}u{self.size(bits) // 8}"
        return words.astype(kind, order="C").view(np.uint8)

    def pack(self, pieces: Iterable[Bytes]) -> Iterator[bytes]:
        return (piece.tobytes() for piece in pieces)


class Packed(Container):
    """A stream of bits, with the least or the most significant first in bytes and words alike."""

    def size(self, bits: int) -> int:
        return bits

    def _shift(self, size: int, position: Any, bits: int) -> Any:
        return position & 7 if self.order == "little" else size * 8 - bits - (position & 7)

    def at(self, data: Bytes, positions: Integers, bits: int) -> Integers:
        stored = self._view(data, 8)[positions >> 3]
        words: Integers = (stored >> self._shift(8, positions, bits)) & (2**bits - 1)
        return words

    def run(self, data: Bytes, position: int, bits: int, out: Integers) -> None:
        # Every `period` words, the place within a byte comes round again.
        period = 8 // math.gcd(bits, 8)
        for i in range(period):
            start, target = position + i * bits, out[i::period]
            size = 2 if (start & 7) + bits <= 16 and bits < 16 else 4 if bits <= 25 else 8
            stored = self._view(data, size, start >> 3, bits * period // 8)[: len(target)]
            words = stored.astype(f"i{size}")
            words >>= self._shift(size, start, bits)
            words &= 2**bits - 1
            target[:] = words

    def spell(self, words: Integers, bits: int) -> Bytes:
        places = np.arange(bits, dtype=words.dtype)[:: 1 if self.order == "little" else -1]
        return ((words[:, :, None] >> places) & 1).astype(np.uint8).reshape(len(words), -1)

    def pack(self, pieces: Iterable[Bytes]) -> Iterator[bytes]:
        return (np.packbits(piece, bitorder=self.order).tobytes() for piece in pieces)


@dataclass(frozen=True)
class Biphase(Packed):
    """Harvard bi-phase: two levels for each bit, which differ for a 1, in either polarity.

    `order` is that of the bits in a word, and `level_order` that of the levels in a byte.
    """

    level_order: Order = "big"

    def size(self, bits: int) -> int:
        return 2 * bits

    def plausible(self, data: Bytes) -> bool:
        """The level changes between all bits, so it never stays for three halves."""
        same = ~(data ^ (data >> 1))
        valid = (same & (same >> 1) & 0x3F) == 0
        return bool(valid[: len(valid) // 16 * 16].reshape(-1, 16).all(axis=1).any())

    def at(self, data: Bytes, positions: Integers, bits: int) -> Integers:
        levels = np.unpackbits(data, bitorder=self.level_order)
        ones = levels[:-1] ^ levels[1:] if len(positions) > len(data) else None
        words = np.zeros(len(positions), integer_type(bits))
        for i in range(bits):
            half = positions + 2 * i
            bit = levels[half] ^ levels[half + 1] if ones is None else ones[half]
            words |= bit.astype(words.dtype) << (i if self.order == "little" else bits - 1 - i)
        return words

    def run(self, data: Bytes, position: int, bits: int, out: Integers) -> None:
        levels = np.unpackbits(data, bitorder=self.level_order)[position:]
        plain = np.packbits(levels[:-1:2] ^ levels[1::2], bitorder=self.order)
        super().run(np.concatenate([plain, np.zeros(SLACK, np.uint8)]), 0, bits, out)

    def pack(self, pieces: Iterable[Bytes]) -> Iterator[bytes]:
        level = 0
        for piece in pieces:
            changes = np.stack([np.ones_like(piece), piece], axis=1).ravel()
            levels = np.bitwise_xor.accumulate(changes) ^ level
            level = int(levels[-1])
            yield np.packbits(levels, bitorder=self.level_order).tobytes()


CONTAINERS: tuple[Container, ...] = (
    Aligned("aligned-le", "little"),
    Aligned("aligned-be", "big"),
    Packed("packed-le", "little"),
    Packed("packed-be", "big"),
    Biphase("biphase", "little", "big"),
    Biphase("biphase", "little", "little"),
    Biphase("biphase", "big", "big"),
    Biphase("biphase", "big", "little"),
)

WIDE_SLOTS = {
    "little": Aligned("aligned32-le", "little", 32),
    "big": Aligned("aligned32-be", "big", 32),
}
"""These are not searched for like the others, since they fit any aligned data at half its rate."""
