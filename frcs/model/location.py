"""Where a parameter's bits lie (section 2.3.2)."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated

from pydantic import Field

from frcs import limits
from frcs.model.base import BitNumber, Count, Model


class TimeOffset(StrEnum):
    WORD_OFFSET = "WORD_OFFSET"
    EQUAL_SPACED = "EQUAL_SPACED"
    NOT_SPECIFIED = "NOT_SPECIFIED"


class Component(Model):
    """A run of bits, low to high, in one word. Everything counts from 1.

    Two fields go beyond FRCS. `overlap` is how many of its low bits repeat the top bits of
    the components before it. `frame_offset` is how many frames after the parameter's
    superframe cycle it is recorded.
    """

    subframe: Count
    word: Count
    bits: tuple[BitNumber, BitNumber] = (1, 12)
    overlap: BitNumber = 0
    frame_offset: int = Field(default=0, gt=-limits.SUPERFRAME_FRAMES, lt=limits.SUPERFRAME_FRAMES)

    @property
    def width(self) -> int:
        return abs(self.bits[1] - self.bits[0]) + 1

    @property
    def mask(self) -> int:
        low, high = self.bits
        return (1 << high) - (1 << low - 1) if 0 < low <= high else 0


class Sample(Model):
    """One reading of a parameter in a frame: its components, least significant first."""

    components: list[Component] = Field(min_length=1)
    time_offset: TimeOffset | Annotated[float, Field(ge=0)] = TimeOffset.WORD_OFFSET

    @property
    def width(self) -> int:
        width = 0
        for component in self.components:
            low, high = component.bits
            width += abs(high - low) + 1 - component.overlap
        return width

    @property
    def subframe(self) -> int:
        """The subframe that the sample's time is counted from."""
        return self.components[0].subframe

    @classmethod
    def at(
        cls,
        words: int | Iterable[int],
        bits: tuple[int, int] = (1, 12),
        subframes: int | Iterable[int] = (1, 2, 3, 4),
        time_offset: TimeOffset | float = TimeOffset.WORD_OFFSET,
    ) -> list["Sample"]:
        """A sample of one component for each of `words` in each of `subframes`."""
        word_list = [words] if isinstance(words, int) else list(words)
        return [
            cls(components=[Component(subframe=s, word=w, bits=bits)], time_offset=time_offset)
            for s in ([subframes] if isinstance(subframes, int) else subframes)
            for w in word_list
        ]


class Superframe(Model):
    """The frames that hold a parameter: those in which `counter` has one of `cycles`."""

    counter: str
    cycles: list[Count] = Field(min_length=1)


def merged(components: Iterable[Component]) -> list[Component]:
    """The same bits in as few components as possible."""
    result: list[Component] = []
    for new in components:
        if result and _continues(last := result[-1], new):
            result[-1] = last.replace(bits=(last.bits[0], new.bits[1]))
        else:
            result.append(new)
    return result


def _continues(last: Component, new: Component) -> bool:
    word, next_word = ((c.frame_offset, c.subframe, c.word) for c in (last, new))
    return word == next_word and new.bits[0] == last.bits[1] + 1 and not new.overlap
