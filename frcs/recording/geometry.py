"""All that framing needs to know of a layout. Everything here counts from 0."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple


class BitField(NamedTuple):
    word: int
    shift: int
    width: int


class Subframe(NamedTuple):
    words: int
    identifier: tuple[BitField, ...]
    """Least significant first."""
    code: int
    word_bits: int = 12
    leading_bits: int = 0
    trailing_bits: int = 0
    seconds: float = 1.0


class FrameCounter(NamedTuple):
    """A field that steps in each frame, and starts again after `period` counts."""

    subframe: int
    field: BitField
    period: int
    name: str = ""
    """Of the cycle counter that it is, if it is one."""


@dataclass(frozen=True)
class Geometry:
    subframes: tuple[Subframe, ...]
    sequential: bool = True
    counter: FrameCounter | None = None

    @cached_property
    def first_words(self) -> list[int]:
        """Where each subframe starts among the words of a frame; the last entry is their number."""
        return [0, *accumulate(subframe.words for subframe in self.subframes)]

    @cached_property
    def starts(self) -> list[float]:
        """Likewise, in seconds."""
        return [0.0, *accumulate(subframe.seconds for subframe in self.subframes)]

    @cached_property
    def word_bits(self) -> int:
        return max(subframe.word_bits for subframe in self.subframes)
