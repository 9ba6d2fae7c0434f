"""Read one parameter."""

import re
from itertools import compress
from typing import Any

from pydantic import ValidationError

from frcs.formats.validation import explain
from frcs.formats.yaml import keys, values
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.fields import Fields, Report
from frcs.formats.yaml.nodes import Mapping, Node, Scalar, Sequence
from frcs.formats.yaml.parts import PartReader, Places
from frcs.formats.yaml.regulation import read_items
from frcs.model import Dits, Parameter
from frcs.model.origin import ItemPath, Origin, Unread

_MODEL_NAMES = {
    "labels": "interpretations",
    "fields": "user_fields",
    "part": "parts",
    "type": "text",
}


def read_parameter(node: Node, parts: PartReader) -> Parameter | Unread:
    report = parts.report
    errors, places = report.errors, parts.start_parameter()
    report.parameter = name_of(node)
    items: Items = {}
    with report.faults():
        items = _items(report.fields(with_part(node), keys.PARAMETER), parts, places)
    if report.errors == errors:
        try:
            return Parameter.model_validate(items).read_at(places)
        except ValidationError as error:
            for found in explain(error, Origin(places).place):
                report.add(found)
    return Unread(report.parameter, items.get("record_identifier", True))


def with_part(node: Node, always: bool = False) -> Node:
    """A parameter that has a word and no `part` is its own part. An override needs no word."""
    if not isinstance(node, Mapping):
        return node
    names = [keys.normal(values.text_of(key)) for key, _ in node.pairs]
    has_part = any(keys.PARAMETER.names.get(name) == "part" for name in names)
    located = always or any(keys.PART.names.get(name) in ("word", "join") for name in names)
    inside = [name in keys.PART.names and name not in keys.PARAMETER.names for name in names]
    if has_part or not located or not any(inside):
        return node
    outside = [pair for pair, is_part in zip(node.pairs, inside, strict=True) if not is_part]
    part = Mapping(node.place, list(compress(node.pairs, inside)))
    return Mapping(node.place, [*outside, (Scalar(node.place, "part"), part)])


def is_own_part(entry: Mapping) -> bool:
    """Whether the keys of its part stand directly in an entry."""
    return with_part(entry, always=True) is not entry


def name_of(node: Node) -> str | None:
    """The name, which findings need before the keys have been checked."""
    for key, value in node.pairs if isinstance(node, Mapping) else []:
        if isinstance(value, Scalar) and keys.normal(values.text_of(key)) == "name":
            return value.text
    return None


def _items(fields: Fields, parts: PartReader, places: Places) -> Items:
    report = fields.report
    fields.require("name")
    fields.require("part")
    for name in ("replace", "new"):
        fields.get(name, values.boolean, False)
    places[()] = fields.place("name")
    places |= {(_MODEL_NAMES.get(name, name),): node.place for name, node in fields.nodes.items()}
    texts = (*keys.PARAMETER_TEXT, *keys.PARAMETER_NOTES)
    items: Items = {name: fields.get(name, report.optional_text, "") for name in texts}
    items |= {
        "name": fields.get("name", report.text, ""),
        "text": fields.get("type", _is_text, False),
        "record_identifier": fields.get("record_identifier", values.boolean, False),
        "item": fields.each("item", read_items),
        "user_fields": fields.each("fields", lambda n: _user_fields(n, report)),
        "range": fields.get("range", lambda n: values.real_pair(n, "minimum and maximum"), None),
        "interpretations": fields.each("labels", lambda n: _labels(n, report, places)),
        "resolution": fields.get("resolution", report.optional_text, None),
        "accuracy": fields.get("accuracy", lambda n: _accuracy(n, report, places), None),
        "conversion_accuracy": fields.get("conversion_accuracy", _conversion_accuracy, None),
        "transport_delay": fields.get("transport_delay", values.real, None),
        "dits": fields.get("dits", lambda n: _dits(n, report, places), Dits()),
    }
    nodes = fields.each("part", values.items)
    read = []
    for i, node in enumerate(nodes):
        path: ItemPath = ("parts", i) if len(nodes) > 1 else ()
        places.setdefault(path, node.place)
        with report.faults():
            read.append(parts.part(node, path))
    items |= read[0] if len(read) == 1 else {"parts": read}
    for hint in ("sync", "unwrap"):
        for i in (i for i, part in enumerate(items.get("parts", [])) if part[hint]):
            places.setdefault((hint,), places["parts", i, hint])
    if fields.get("unwrap", values.boolean, False):
        items["unwrap"], places["unwrap",] = True, fields.place("unwrap")
    states = {(row["interval"].low, row["interval"].high) for row in items["interpretations"]}
    if len(read) == 1 and read[0]["samples"] and states == {(0, 0), (1, 1)} and parts.open_ended:
        (place, bit), (low, high) = parts.open_ended, read[0]["samples"][0]["components"][0]["bits"]
        if low < high:
            message = f"it has two states, but this takes bits {low} to {high}."
            report.doubt(place, message, f"For one bit, write lsb: {bit}, msb: {bit}")
    return items


def _user_fields(node: Node, report: Report) -> list[str]:
    items = values.items(node)
    return ["" if report.in_variant and values.is_tilde(n) else report.text(n) for n in items]


def _is_text(node: Node) -> bool:
    spelling = {"bcd": "bcd: yes", "signed": "sign: yes", "unsigned": "sign: no"}
    if key := spelling.get(values.text_of(node).lower()):
        raise values.fault(node, "type says only whether it is text.", f"In the part, write {key}")
    return values.choice(node, keys.TYPES)


def _by_range(
    rows: list[tuple[Node, Node]], path: ItemPath, places: Places
) -> list[tuple[Any, Node]]:
    for i, (key, value) in enumerate(rows):
        places[*path, i], places[*path, i, "error"] = key.place, value.place
    return [(values.interval(key), value) for key, value in rows]


def label_rows(node: Node) -> list[tuple[Node, Node]]:
    """Each value and its label. A plain list labels 0, 1 and so on."""
    if isinstance(node, Scalar) and node.text.isdigit():
        hint = f"For an ARINC 429 label, write dits: {{label: '{node.text}'}}"
        raise values.fault(node, "labels say what values mean, as in {0: UP, 1: DOWN}.", hint)
    if isinstance(node, Sequence) and all(isinstance(item, Scalar) for item in node.items):
        return [(Scalar(n.place, str(i)), n) for i, n in enumerate(node.items)]
    return values.pairs(node)


def _labels(node: Node, report: Report, places: Places) -> list[Items]:
    rows = _by_range(label_rows(node), ("interpretations",), places)
    return [{"interval": interval, "text": report.text(text)} for interval, text in rows]


def _accuracy(node: Node, report: Report, places: Places) -> Items:
    fields = report.fields(node, keys.ACCURACY)
    fields.exclusive("rms", "percent")
    key, kind = ("percent", "Percent") if "percent" in fields else ("rms", "RMS")
    bands = values.pairs(fields.nodes[key]) if fields.require(key) else []
    rows = _by_range(bands, ("accuracy", "bands"), places)
    return {"kind": kind, "bands": [{"interval": i, "error": values.real(e)} for i, e in rows]}


def _conversion_accuracy(node: Node) -> float | list[Items]:
    if isinstance(node, Scalar):
        return values.real(node)
    rows = values.pairs(node)
    return [{"raw_range": values.integer_pair(raw), "error": values.real(e)} for raw, e in rows]


def _dits(node: Node, report: Report, places: Places) -> Items:
    fields = report.fields(node, keys.DITS)
    places |= {("dits", name): child.place for name, child in fields.nodes.items()}
    return {
        "label": fields.get("label", _octal, 0),
        "bits": fields.get("bits", values.integer_pair, None),
        "coding": fields.get("coding", report.optional_text, ""),
    }


def _octal(node: Node) -> int:
    if found := re.fullmatch("(?:0o)?([0-7]{1,4})o?", values.text_of(node)):
        return int(found[1], 8)
    raise values.unexpected(node, "up to four octal digits")
