"""A variant's entry for a parameter that it inherits: only the keys that it gives are changed."""

from dataclasses import replace
from typing import Any

from frcs.diagnostics import Place, Severity
from frcs.formats import codes
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.items import editable, parameter_items
from frcs.formats.yaml.nodes import Mapping, Node, Scalar, Sequence
from frcs.formats.yaml.parameters import read_parameter, with_part
from frcs.formats.yaml.parts import PartReader
from frcs.model import Parameter
from frcs.model.origin import Layered, Unread

_DISPLACES = {
    "bits": ("lsb", "msb"),
    "join": ("samples", "word", "lsb", "msb", "order", "overlap", "frame_offset"),
    "samples": tuple(keys.SAMPLES),
    "frame": ("counter", "cycle"),
    "cycle": ("frame",),
    "poly": ("gain", "bias"),
    "steps": ("pieces", *keys.STEP),
    "pieces": tuple(keys.STEPS),
}
"""The inherited keys of a part that a key says in another way."""


def overridden(old: Parameter, node: Mapping, parts: PartReader) -> Parameter | Unread:
    report, inherited = parts.report, old.place()._replace()  # a copy, to know it by its identity
    first_cycle = parts.first_cycle if parts.has_frames else None
    before = as_node(editable(parameter_items(old, parts.layout, first_cycle)), inherited)
    assert isinstance(before, Mapping)
    start = len(report.diagnostics)
    found: Parameter | Unread = Unread(old.name, old.record_identifier)
    with report.faults():
        found = read_parameter(_merged(before, with_part(node, always=True), keys.PARAMETER), parts)
    # What is inherited was judged in its own file. It can only be at odds with what is given here.
    hint = "The base has the other. Give it as ~ to drop it, or start afresh with replace: yes"
    report.diagnostics[start:] = [
        replace(each, place=node.place, hint=hint) if each.place is inherited else each
        for each in report.diagnostics[start:]
        if each.place is not inherited or each.severity is Severity.ERROR
    ]
    if isinstance(found, Parameter) and found.origin and old.origin:
        places = {path: None if p is inherited else p for path, p in found.origin.places.items()}
        found.origin = Layered(places, old.origin)
    return found


def as_node(value: Any, place: Place) -> Node:
    if isinstance(value, dict):
        return Mapping(place, [(as_node(k, place), as_node(v, place)) for k, v in value.items()])
    if isinstance(value, list | tuple):
        return Sequence(place, [as_node(item, place) for item in value])
    return Scalar(place, ("no", "yes")[value] if isinstance(value, bool) else str(value), "'")


def _merged(old: Mapping, new: Node, table: keys.Keys) -> Node:
    if not isinstance(new, Mapping):
        return new
    given = [(table.name(key.text), key, value) for key, value in values.entries(new, table.name)]
    kept = {table.name(key.text): (key, value) for key, value in values.entries(old, table.name)}
    pairs: list[tuple[Node, Node]] = []
    for name, key, value in given:
        _, before = kept.pop(name, (None, None))
        for other in (
            _DISPLACES.get(name, ()) if table is keys.PART and not values.is_empty(value) else ()
        ):
            kept.pop(other, None)
        if name == "part" and isinstance(before, Mapping):
            value = _merged(before, value, keys.PART)
        elif name == "dits" and isinstance(before, Mapping):
            value = _merged(before, value, keys.DITS)
        elif (
            name == "part"
            and isinstance(value, Mapping)
            and not _gives(value, "word", "join", "samples")
        ):
            message = "the base has several parts, so this does not say which one it changes."
            raise values.fault(value, message, "List them all.", codes.bad_key)
        if not values.is_empty(value) or name not in table:
            pairs.append((key, value))
    # A finding about the location points to whichever file gave it.
    place = (
        new.place if table is not keys.PART or _gives(new, *keys.SAMPLES, "samples") else old.place
    )
    return Mapping(place, [*kept.values(), *pairs])


def _gives(part: Mapping, *names: str) -> bool:
    return any(keys.PART.name(key.text) in names for key, _ in values.entries(part, keys.PART.name))
