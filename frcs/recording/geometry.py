"""All that framing needs to know of a layout. Everything here counts from 0."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple


class BitField(NamedTuple):
    word: int
    shift: int
    width: int

    @property
    def mask(self) -> int:
        return (1 << self.width) - 1 << self.shift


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
    """A field that steps in each frame. The layout says that it wraps after `period` counts."""

    subframe: int
    field: BitField
    period: int
    name: str = ""
    """Of the cycle counter that it is, if it is one."""

    def lies_in(self, other: "FrameCounter") -> bool:
        same_word = (self.subframe, self.field.word) == (other.subframe, other.field.word)
        return same_word and not self.field.mask & ~other.field.mask


@dataclass(frozen=True)
class Geometry:
    subframes: tuple[Subframe, ...]
    sequential: bool = True
    counter: FrameCounter | None = None
    """The one that shows whether frames are missing or repeated."""
    cycle_counters: tuple[FrameCounter, ...] = ()
    """Those that superframe parameters follow. They may lie within `counter`, or be that one."""

    @cached_property
    def counters(self) -> list[FrameCounter]:
        """The frame counter first, and then the cycle counters that lie outside it."""
        own = self.counter
        return [own, *(c for c in self.cycle_counters if not c.lies_in(own))] if own else []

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
