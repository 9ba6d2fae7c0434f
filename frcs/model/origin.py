"""Where a layout or a parameter was read from. None of this counts when layouts are compared."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

from frcs.diagnostics import NOWHERE, Diagnostic, Place, Source

if TYPE_CHECKING:
    from frcs.model.parameter import Parameter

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


class Deferred(Origin):
    """Places that are worked out when the first is asked for. Most never are."""

    def __init__(self, find: Callable[[], dict[ItemPath, Place]]) -> None:
        self._find = find

    @cached_property
    def places(self) -> dict[ItemPath, Place]:  # type: ignore[override]
        return self._find()


class Layered(Origin):
    """The places of a variant's items. One that is missing here, or is None, is its base's."""

    def __init__(self, places: Mapping[ItemPath, Place | None], base: Origin) -> None:
        self._given, self.base = places, base

    def place(self, path: ItemPath) -> Place:
        nearest = (path[:length] for length in range(len(path), -(not path), -1))
        found = next((self._given[own] for own in nearest if own in self._given), None)
        return found or (path == ("name",) and self._given.get(())) or self.base.place(path)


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
    lacks_rate: bool = False
    """The words in a subframe are a default."""
    first_cycle: int = 0
    """The cycle counter's value in what YAML calls frame 1."""
    yaml: list[Source] = field(default_factory=list)
    """The YAML texts that it was read from, its own first."""
    bases: list[str] = field(default_factory=list)
    """As its `extends` names them."""
    inherited: frozenset[str] = frozenset()
    """The names of the parameters that it takes from them."""
    codings: dict[str, str] = field(default_factory=dict)
    """By name, the codings of a sheet that became conversions, such as sign and magnitude."""
    former: dict[str, "str | Parameter | None"] = field(default_factory=dict)
    """Names that release 0.2.0 gave to the rows of a sheet, and that variants may still use.

    Each has its present name, or the row if that is struck out, or None if it is only a sample.
    """

    def absorb(self, base: "Reading") -> None:
        """Take over what was met in a base."""
        self.diagnostics += base.diagnostics
        self.unread += base.unread
        self.yaml += base.yaml
        self.codings |= base.codings
        self.former |= base.former
        self.header_read &= base.header_read
        self.records_read &= base.records_read
        self.lacks_rate, self.first_cycle = base.lacks_rate, self.first_cycle or base.first_cycle

    def give_up(self) -> None:
        """Something is missing that may have held anything."""
        self.header_read = self.records_read = False
        self.unread.append(Unread())
