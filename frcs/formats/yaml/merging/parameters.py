"""The parameters of several bases as one list."""

from itertools import count

from frcs.diagnostics import Place, Related
from frcs.formats import codes
from frcs.formats.yaml import keys
from frcs.formats.yaml.bases import with_superframes
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.fields import Report
from frcs.formats.yaml.items import changes_entry
from frcs.formats.yaml.meanings import CONVERSION, LOCATION
from frcs.formats.yaml.merging.apart import unnumbered
from frcs.formats.yaml.merging.changes import (
    ChangedKeys,
    Sides,
    differing,
    flat_items,
    nested_items,
)
from frcs.formats.yaml.nodes import Mapping
from frcs.formats.yaml.overrides import as_node, overridden
from frcs.formats.yaml.parts import PartReader
from frcs.model import Layout, Parameter
from frcs.model.layout import COUNTER_NAME
from frcs.names import numbered
from frcs.wording import listed, quoted

_GROUPS = (
    ({*keys.PART, "part"}, {"part"}),
    ({*LOCATION}, {"join", "samples"}),
    ({*CONVERSION}, {*CONVERSION}),
)
"""Keys that count as one where two bases differ in kind, and the keys that show the kind."""


class MergedParameters:
    """`frame` has the merged top level. The keys that the variant has `given` settle a clash."""

    def __init__(self, frame: Layout, given: ChangedKeys, apart: set[str], report: Report) -> None:
        self.frame, self.given, self.apart, self.report = frame, given, apart, report
        self.combined: set[str] = set()
        """The unnumbered names that would be read otherwise if they were kept `apart`."""
        self.parameters: dict[int, Parameter] = {}
        """In order, each under a number that stays while others are removed."""
        self.numbers: dict[str, int] = {}
        self.merged_away: set[str] = set()
        """The names that merged copies would have had. Later copies keep their own numbers."""
        self.counter = count()
        self.identifiers: list[object] = []

    @property
    def all(self) -> list[Parameter]:
        return list(self.parameters.values())

    def append(self, parameters: list[Parameter]) -> None:
        for p, number in zip(parameters, self.counter, strict=False):
            self.parameters[number] = p
            self.numbers.setdefault(p.name, number)
            self.identifiers += [(p.samples, p.range)] if p.record_identifier else []

    def add(
        self, parameters: list[Parameter], place: Place, sides: dict[str | None, Sides]
    ) -> None:
        names, added = {p.name for p in parameters}, []
        renamed: dict[str, str] = {}
        for p in parameters:
            first = self.parameters.get(self.numbers.get(p.name, -1))
            if self._counts_once(first, p, place, sides[p.name]):
                continue
            if p.record_identifier and (p.samples, p.range) in self.identifiers:
                continue
            if first:
                taken = self.numbers, names, renamed.values(), self.merged_away
                renamed[p.name] = next(numbered(p.name, *taken))
                self._report_two(first, p, renamed[p.name], sides[p.name])
            added.append(p.replace(name=renamed[p.name]) if first else p)
        for name, own in sides.items():
            if name in self.numbers and name not in names and not self._is_apart(name):
                self._remove(name, place, own)
        self.append([_following(p, renamed) for p in added] if renamed else added)

    def _counts_once(
        self, first: Parameter | None, p: Parameter, place: Place, sides: Sides
    ) -> bool:
        """Take what a base changes in an earlier one's parameter. False if `p` is to be added."""
        is_apart = self._is_apart(p.name)
        if first is p or (first and _is_one_entry(first, p) and (is_apart or first == p)):
            return True
        is_removed = first is None and "name" in sides.ours - sides.theirs
        if is_apart:
            return False
        if is_removed and sides.theirs:
            self._report_stays(p, place)
            return False
        if both := first and self._both(first, p, sides):
            self.parameters[self.numbers[p.name]] = both
            self.merged_away.add(next(numbered(p.name, self.numbers, self.merged_away)))
        if both or is_removed:
            self.combined.add(unnumbered(p.name))
        return bool(both) or is_removed

    def _is_apart(self, name: str) -> bool:
        return bool(self.apart) and unnumbered(name) in self.apart

    def _remove(self, name: str, place: Place, sides: Sides) -> None:
        if not sides.ours:
            self.combined.add(unnumbered(name))
            del self.parameters[self.numbers.pop(name)]
        elif "name" not in sides.ours:
            self._report_stays(self.parameters[self.numbers[name]], place)

    def _report_stays(self, p: Parameter, place: Place) -> None:
        if p.name not in self.given:
            message = "one base removes it and another changes it. It stays, as changed."
            hint = "In this variant, remove it, or give it an entry."
            related = Related(p.place("name"), "the change")
            self.report.add(
                codes.base_clash.at(place, message, hint, parameter=p.name, related=related)
            )

    def _both(self, first: Parameter, other: Parameter, sides: Sides) -> Parameter | None:
        """One parameter with the changes of both bases. None if they are two, or clash."""
        if _are_two(sides):
            return None
        if first == other:
            return first
        if not sides.theirs:
            return first if sides.ours or first.place() == other.place() else None
        if not sides.ours:
            return other
        return None if self._clashing(first, other, sides) else self._combined(first, other, sides)

    def _combined(self, first: Parameter, other: Parameter, sides: Sides) -> Parameter | None:
        """The other's changes are read as an entry over the first."""
        old, new = flat_items(first, self.frame), flat_items(other, self.frame)
        taken = _widened(sides.theirs, old, new) - _widened(sides.ours, old, new)
        both = nested_items(old | {key: new.get(key) for key in taken})
        entry = as_node(changes_entry(nested_items(old), both), other.place("name"))
        assert isinstance(entry, Mapping)
        quiet = Report(entry.place.source)  # each base has been judged in its own file
        quiet.in_variant = True
        found = overridden(first, entry, PartReader(quiet, self.frame))
        return found if isinstance(found, Parameter) else None

    def _clashing(self, first: Parameter, other: Parameter, sides: Sides) -> list[str]:
        """The keys that both bases change, to other values, and that the variant does not give."""
        old, new = flat_items(first, self.frame), flat_items(other, self.frame)
        both = _widened(sides.ours, old, new) & _widened(sides.theirs, old, new)
        given = _widened(self.given.get(first.name, set()), old, new)
        return sorted(both & differing(old, new) - given)

    def _report_two(self, first: Parameter, other: Parameter, name: str, sides: Sides) -> None:
        if not _are_two(sides) and (clash := self._clashing(first, other, sides)):
            cause = f"two bases change the {listed(clash)} of {quoted(first.name)}"
            hint = (
                f"In the variant, give {quoted(first.name)} its {listed(clash)}, or remove {name}."
            )
        else:
            cause = f"two bases define {quoted(first.name)}"
            hint = "Remove one of them in the variant, or rename it in its base."
        found = codes.base_clash.at(
            other.place("name"),
            f"{cause}. This one is read as {quoted(name)}.",
            hint,
            parameter=name,
            related=Related(first.place("name"), "the other"),
            also_about=first.name,
        )
        self.report.add(found)


def _is_one_entry(first: Parameter, other: Parameter) -> bool:
    """The cycle counter is one, whichever file's `frame_counter` makes it."""
    is_counter = first.name == COUNTER_NAME and first == other
    return is_counter or (first.place() == other.place() and first.samples == other.samples)


def _are_two(sides: Sides) -> bool:
    """Whether the bases mean different parameters by one name."""
    if "name" in sides.theirs and "remove" not in sides.theirs:
        return True
    one_is_as_shared = sides.is_shared and not (sides.ours and sides.theirs)
    return "name" in sides.ours | sides.theirs and not one_is_as_shared


def _widened(changed: set[str], one: Items, other: Items) -> set[str]:
    """Some keys, with the whole of each group of theirs in which two parameters differ in kind."""

    def kind(items: Items, marks: set[str]) -> set[str]:
        return {"gain" if key == "bias" else key for key in marks & items.keys()}

    groups = (own for own, marks in _GROUPS if kind(one, marks) != kind(other, marks))
    return changed.union(*(group for group in groups if group & changed))


def _following(p: Parameter, renamed: dict[str, str]) -> Parameter:
    """A parameter keeps its own base's counter, under that one's new name."""
    return with_superframes(p, lambda s: s.replace(counter=renamed.get(s.counter, s.counter)))
