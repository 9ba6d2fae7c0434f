"""Where a layout or a parameter was read from. None of this counts when layouts are compared."""

from dataclasses import dataclass, field
from typing import NamedTuple, Self

from frcs.diagnostics import NOWHERE, Diagnostic, Place

ItemPath = tuple[str | int, ...]
"""The way to an item of a model: ``("samples", 0, "components", 1, "word")``."""


class Origin:
    """The places of a model's items in its source."""

    def __init__(self, places: dict[ItemPath, Place] | None = None) -> None:
        self.places = {} if places is None else places

    def place(self, path: ItemPath) -> Place:
        """The place of an item, or else of the nearest thing that holds it."""
        for length in range(len(path), -1, -1):
            if path[:length] in self.places:
                return self.places[path[:length]]
        return NOWHERE

    def __deepcopy__(self, memo: object) -> Self:
        return self


class Unread(NamedTuple):
    """What is known of a parameter that could not be read."""

    name: str | None = None
    may_be_identifier: bool = True


@dataclass
class Reading:
    """What a reader met on its way to a layout.

    Rules consult the gaps, so that one syntax error does not set off findings about
    things that are in the file but could not be read.
    """

    format: str = ""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    header_read: bool = True
    records_read: bool = True
    unread: list[Unread] = field(default_factory=list)
