"""A variant's entry for a parameter that it inherits: only the keys that it gives are changed."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from itertools import pairwise
from typing import Any

from frcs.diagnostics import Place, Severity
from frcs.formats import codes
from frcs.formats.yaml import ambiguities, keys, values
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.items import editable, parameter_items, with_gain
from frcs.formats.yaml.meanings import SAME_THING, dropped_by
from frcs.formats.yaml.nodes import Mapping, Node, Scalar, Sequence
from frcs.formats.yaml.parameters import label_rows, read_parameter, with_part
from frcs.formats.yaml.parts import PartReader
from frcs.model import Parameter
from frcs.model.origin import Layered, Unread

_DISPLACES = SAME_THING | {
    "join": ("samples", "word", "lsb", "msb", "order", "overlap", "frame_offset"),
    "samples": tuple(keys.SAMPLES),
    "frame": ("counter", "cycle"),
    "steps": ("pieces", *keys.STEP),
    "pieces": tuple(keys.STEPS),
}
"""The inherited keys of a part that cannot stand beside a key, and so give way to it."""

Row = tuple[Node, Node]


def overridden(old: Parameter, entry: Mapping, parts: PartReader) -> Parameter | Unread:
    report = parts.report
    inherited = report.inherited = old.place()._replace()  # a copy, to know it by its identity
    first_cycle = parts.first_cycle if parts.has_frames else None
    before = editable(parameter_items(old, parts.layout, first_cycle))
    start, node = len(report.diagnostics), with_part(entry, always=True)
    found: Parameter | Unread = Unread(old.name, old.record_identifier)
    with report.faults():
        merged = _Override(parts, inherited).merged(before, node, keys.PARAMETER)
        found = read_parameter(merged, parts)
    # What is inherited was judged in its own file. It can only be at odds with what is given here.
    hint = "The base has the other. Give it as ~ to drop it, or start afresh with replace: yes"
    report.diagnostics[start:] = [
        replace(each, place=entry.place, hint=hint) if each.place is inherited else each
        for each in report.diagnostics[start:]
        if each.place is not inherited or each.severity is Severity.ERROR
    ]
    if isinstance(found, Unread):
        return found
    ambiguities.check_entry(before, entry, report)
    if found.origin and old.origin:
        places = {path: None if p is inherited else p for path, p in found.origin.places.items()}
        found.origin = Layered(places, old.origin)
    return found


def as_node(value: Any, place: Place) -> Node:
    if isinstance(value, dict):
        return Mapping(place, [(as_node(k, place), as_node(v, place)) for k, v in value.items()])
    if isinstance(value, list | tuple):
        return Sequence(place, [as_node(item, place) for item in value])
    if value is None:
        return Scalar(place, "~")
    return Scalar(place, ("no", "yes")[value] if isinstance(value, bool) else str(value), "'")


def table_over(old: Node, rows: list[Row], identity: Callable[[Node], Hashable]) -> list[Row]:
    """Labels or header fields take the place of the base's, unless they only drop some."""
    given = [row for row in rows if not values.is_tilde(row[1])]
    if given or not rows:
        return given
    gone = {identity(key) for key, _ in rows}
    return [row for row in values.pairs(old) if identity(row[0]) not in gone]


class _Override:
    def __init__(self, parts: PartReader, inherited: Place) -> None:
        self.report, self.inherited = parts.report, inherited
        self.word_bits = parts.layout.records[0].bits_per_word

    def merged(self, old: Items, new: Node, table: keys.Keys) -> Node:
        """The inherited keys that stay, and then those that are given."""
        if not isinstance(new, Mapping):
            return new
        entries = values.named(new, table)
        given = {name: value for name, _, value in entries}
        if "join" in old and not given.keys() & {"join", "samples"}:
            old = self._as_written(old, given)
        for name, key, value in entries:
            if values.is_blank(value) and _without(old, dropped_by(name)) != old:
                ambiguities.blank(self.report, key, is_dropped=name in old)
        old = _without(old, _dropped(old, given))
        pairs = [
            (as_node(name, self.inherited), as_node(value, self.inherited))
            for name, value in _staying(old, given, table).items()
        ]
        for name, key, value in entries:
            if not values.is_empty(value) or name not in table:
                pairs.append((key, self._value(name, old.get(name), value)))
        # A finding about the location points to whichever file gave it.
        is_moved = table is not keys.PART or given.keys() & {*keys.SAMPLES, "samples"}
        return Mapping(new.place if is_moved else self.inherited, pairs)

    def _value(self, name: str, old: Any, new: Node) -> Node:
        if name in ("part", "dits") and isinstance(old, dict):
            return self.merged(old, new, keys.PART if name == "part" else keys.DITS)
        if name == "part" and isinstance(new, Mapping):
            given = values.by_name(new, keys.PART)
            if given.keys().isdisjoint(("word", "join", "samples")):
                message = "the base has several parts, so this does not say which one it changes."
                raise values.fault(new, message, "List them all.", codes.bad_key)
        if name == "labels":
            inherited = as_node(old or {}, self.inherited)
            rows = table_over(inherited, label_rows(new), lambda key: str(values.interval(key)))
            return Sequence(new.place, [Sequence(row[0].place, [*row]) for row in rows])
        return new

    def _as_written(self, part: Items, given: dict[str, Node]) -> Items:
        """A join with what its components share said once, so that one key can change that."""
        join: list[Items] = part["join"]
        shared = {k: v for k, v in join[0].items() if all(c.get(k) == v for c in join)}
        blank = {name for name, value in given.items() if values.is_blank(value)}
        outer = {key: shared[key] for key in shared.keys() & {"subframe", "order"} - blank}
        join = [{k: v for k, v in c.items() if k not in outer} for c in join]
        runs = [(c.get("lsb", 1), c.get("msb", self.word_bits)) for c in join]
        in_one_word = "word" in shared and all(c.keys() <= {"word", "lsb", "msb"} for c in join)
        has_holes = all(0 < a[0] <= a[1] < b[0] - 1 < b[1] for a, b in pairwise(runs))
        changes_mask = given.keys() & {"bits", "lsb", "msb"} - blank
        changes_word = "word" in given and not values.is_empty(given["word"])
        if in_one_word and has_holes and (changes_mask or changes_word):
            mask = sum((1 << high) - (1 << low - 1) for low, high in runs)
            return _without(part, {"join"}) | outer | {"word": shared["word"], "bits": bin(mask)}
        return part | outer | {"join": join}


def _dropped(old: Items, given: dict[str, Node]) -> set[str]:
    """The keys that go at every depth. A component or a sample cannot do without its place."""
    names = [name for name, value in given.items() if values.is_null(value)]
    dropped = {each for name in names for each in dropped_by(name)} - {"word", "join", "unwrap"}
    # A parameter's unwrap is its parts', unless the base has a sum that is unwrapped as a whole.
    unwrap = given.get("unwrap") if "unwrap" not in old else None
    return dropped | (
        {"unwrap"} if unwrap and (values.is_null(unwrap) or values.is_no(unwrap)) else set()
    )


def _without(value: Any, names: set[str]) -> Any:
    """Without those keys, however deep they lie."""
    if isinstance(value, dict):
        items = with_gain(value) if names & {"gain", "bias"} else value
        kept = {key: _without(item, names) for key, item in items.items() if key not in names}
        return kept if kept != items else value
    return [_without(item, names) for item in value] if isinstance(value, list) else value


def _staying(old: Items, given: dict[str, Node], table: keys.Keys) -> Items:
    with_value = {name for name, value in given.items() if not values.is_empty(value)}
    gone = set(given)
    if table is keys.PART:
        gone.update(other for name in with_value for other in _DISPLACES.get(name, ()))
        if "cycle" not in with_value and ("cycle" not in old or "cycle" in gone):
            gone.add("counter")
    return {name: value for name, value in old.items() if name not in gone}
