"""What was met in a recording, other than good subframes in order."""

from typing import Literal, NamedTuple

Kind = Literal[
    "corrupt",
    "short",
    "erased",
    "fill",
    "lost",
    "repeated",
    "skipped",
    "counter jump",
    "bad counter",
]


class Event(NamedTuple):
    """A stretch of damage, or a jump or a fault of a counter."""

    kind: Kind
    offset: int
    """The byte where it starts; in an archive, of the unpacked recording."""
    time: float
    """Seconds from the first good subframe."""
    length: int
    """Subframes: damaged, lost or repeated. Or the bad readings of a counter; 1 for a jump."""
    duration: float = 0.0
    """The seconds without data that it leaves."""
    size: int = 0
    """The bytes that it takes in the file."""
    detail: str = ""
