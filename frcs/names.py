"""New names for those that clash."""

from collections.abc import Container, Iterator
from itertools import count


def numbered(stem: str, *taken: Container[str], longest: int | None = None) -> Iterator[str]:
    """``stem_2``, ``stem_3`` and so on, passing over those that are taken by then."""
    for number in count(2):
        suffix = f"_{number}"
        name = stem[: longest and longest - len(suffix)] + suffix
        if not any(name in names for names in taken):
            yield name
