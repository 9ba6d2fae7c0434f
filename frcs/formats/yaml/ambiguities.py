"""Warn where a variant could mean two things, and give a spelling for each."""

import re
from collections.abc import Callable
from typing import Any

from frcs.diagnostics import Fix, Place
from frcs.formats import codes
from frcs.formats.yaml import keys, patching, values
from frcs.formats.yaml.emitter import Items, Verbatim, inline, scalar
from frcs.formats.yaml.fields import Fields, Report, with_bare_lists
from frcs.formats.yaml.items import Outline, counter_items, label_key
from frcs.formats.yaml.meanings import Meaning
from frcs.formats.yaml.nodes import Mapping, Node, Scalar, Sequence
from frcs.formats.yaml.parameters import with_part
from frcs.model import Layout
from frcs.wording import listed

_NEEDS_NO_QUOTES = re.compile(r"-?[\w.][-+\w./^* ]*")
_RECORD_DEFAULTS = {
    "bits_per_word": 12,
    "seconds_per_subframe": 1,
    "leading_bits": 0,
    "trailing_bits": 0,
}


def plain(node: Node, table: keys.Keys | None = None) -> Any:
    """A node as plain data. The keys of `table`, and of those under it, get their proper names."""
    if isinstance(node, Sequence):
        return [plain(item, table) for item in node.items]
    if isinstance(node, Scalar):
        as_it_is = not node.style and _NEEDS_NO_QUOTES.fullmatch(node.text)
        return None if values.is_empty(node) else Verbatim(node.text) if as_it_is else node.text
    if table is None:
        return {plain(key): plain(value) for key, value in values.pairs(node)}
    items = {}
    for name, _, value in values.named(with_bare_lists(node, table), table):
        inner = keys.NESTED.get(table[name].kind) if name in table else None
        items[name] = None if name == "bcd" and values.is_no(value) else plain(value, inner)
    return items


def blank(report: Report, key: Scalar, is_dropped: bool) -> None:
    message = f"{key.text} has no value, and the base's is {'dropped' if is_dropped else 'kept'}."
    hint = f"To keep it, remove this key. To drop it, write {key.text}: ~"
    report.add(codes.ambiguous_override.at(key.place, message, hint))


def check_entry(old: Items, entry: Mapping, report: Report) -> None:
    """An entry that has been read without a fault, over the keys of the inherited parameter."""
    whole = with_part(entry, always=True)
    assert isinstance(whole, Mapping)
    given = values.by_name(whole, keys.PARAMETER)
    if "part" in given:
        _check_part(old["part"], given["part"], entry, report)
    if isinstance(labels := given.get("labels"), Mapping) and "labels" in old:
        rows = _rows(labels, lambda key: label_key(values.interval(key)))
        _check(report, entry, "labels", labels.place, lambda m: m.table(dict(old["labels"]), rows))


def _check_part(old: Any, node: Node, entry: Mapping, report: Report) -> None:
    new = plain(node, keys.PART)
    if isinstance(old, dict) and isinstance(node, Mapping):
        for name, _, value in values.named(node, keys.PART):
            if values.is_blank(value) and name not in old:
                new.pop(name, None)  # it drops nothing
        _check_subframe(old, new, node.place, report)
    _check(report, entry, "part", node.place, lambda meaning: meaning.part(old, new))


def _check_subframe(old: Items, new: Items, place: Place, report: Report) -> None:
    subframes = {str(component.get("subframe")) for component in old.get("join", ())}
    if len(subframes) > 1 and new.get("subframe") and not new.keys() & {"join", "samples"}:
        join = [component | {"subframe": new["subframe"]} for component in old["join"]]
        message = "the base's components differ in their subframes, and each keeps its own."
        hint = (
            "If that is meant, remove this subframe.\n"
            f"To move them all, in its place write join: {inline(join)}"
        )
        report.add(codes.ambiguous_override.at(place, message, hint))


def _rows(table: Mapping, key: Callable[[Node], Any]) -> dict[Any, Any]:
    rows = values.pairs(table)
    return {key(k): None if values.is_tilde(v) else values.text_of(v) for k, v in rows}


def check_top_level(fields: Fields, base: Layout) -> None:
    """The keys of a variant's top level, once they have been read without a fault."""
    report, root = fields.report, fields.node
    assert isinstance(root, Mapping)
    old = Outline.of(base).top
    old |= dict.fromkeys((*keys.LENGTHS, "sync_words"), True)
    old["frame_counter"] = counter_items(base)
    for name, node in fields.nodes.items():
        if values.is_blank(node) and old.get(name):
            blank(report, fields.keys[name], is_dropped=name not in keys.LENGTHS)
    if isinstance(own := fields.nodes.get("regulation"), Mapping):
        for name, key, node in values.named(own, keys.REGULATION):
            if values.is_blank(node) and name in old.get("regulation", ()):
                blank(report, key, is_dropped=True)

    def check(name: str, spell: Callable[[Meaning], Any]) -> None:
        _check(report, root, name, fields.place(name), spell, keys.LAYOUT)

    if isinstance(own := fields.nodes.get("header_fields"), Mapping):
        rows = _rows(own, values.text_of)
        check("header_fields", lambda m: m.table(dict(base.header.user_fields), rows))
    if isinstance(own := fields.nodes.get("frame_counter"), Mapping):
        counter, names = plain(own, keys.COUNTER), ("subframe", "lsb", "msb", "bias")
        check("frame_counter", lambda m: m.filled(old["frame_counter"], counter, names))
    if fields.each("records", values.items):
        check("records", lambda m: _records(m, old.get("records", [old]), fields))
    elif "records" not in fields:
        _check_seconds(fields, base)


def _records(meaning: Meaning, old: list[Items], fields: Fields) -> list[Items]:
    """In a record, ``~`` for the padding means unknown, so a key is dropped by its default."""
    names, records = [name for name in _RECORD_DEFAULTS if name not in fields], []
    for i, node in enumerate(values.items(fields.nodes["records"])):
        new = plain(node, keys.RECORD)
        filled = meaning.filled(old[min(i, len(old) - 1)], new, names)
        records.append(new | {k: filled[k] or _RECORD_DEFAULTS[k] for k in filled if k not in new})
    return records


def _check_seconds(fields: Fields, base: Layout) -> None:
    if (node := fields.nodes.get("seconds_per_subframe")) is None:
        return
    record, seconds = base.records[0], 1 if values.is_empty(node) else values.seconds(node)
    lengths = (fields.nodes[name] for name in keys.LENGTHS if name in fields)
    if seconds != record.seconds_per_subframe and all(map(values.is_blank, lengths)):
        words = record.words_per_subframe
        rate = scalar(float(words / (record.seconds_per_subframe or 1)))
        message = f"a subframe keeps the base's {words} words, so the words in a second change."
        hint = (
            f"If that is meant, add words_per_subframe: {words}\n"
            f"To keep the rate, add words_per_second: {rate}"
        )
        assert isinstance(fields.node, Mapping)
        at = list(fields.keys).index("seconds_per_subframe")
        fix = Fix("Keep the words", *patching.added(fields.node, {"words_per_subframe": words}, at))
        fields.report.add(codes.ambiguous_override.at(node.place, message, hint, fixes=(fix,)))


def _check(
    report: Report,
    parent: Mapping,
    name: str,
    place: Place,
    spell: Callable[[Meaning], Any],
    table: keys.Keys = keys.PARAMETER,
) -> None:
    """Warn if the value of a key leaves any of the base's open. The first fix is as it is read."""
    as_read = spell(read := Meaning())
    if not read.kept and not read.dropped:
        return
    effects = {"keeps": read.kept, "drops": read.dropped}
    said = [f"{verb} the base's {listed(map(_named, own))}" for verb, own in effects.items() if own]
    message = f"this {name} {' and '.join(said)}, without saying so."
    kept, dropped = spell(Meaning(keep=True)), spell(Meaning(keep=False))
    hint = (
        f"To keep the base's, write {name}: {inline(kept)}\n"
        f"To drop the base's, write {name}: {inline(dropped)}"
    )
    index = patching.find(parent, table, name)
    spellings = {inline(value): value for value in (as_read, kept, dropped)}
    fixes = tuple(
        Fix(f"Write {name}: {text}", *patching.rewritten(parent, index, value))
        for text, value in spellings.items()
        if index is not None
    )
    report.add(codes.ambiguous_override.at(place, message, hint, fixes=fixes))


def _named(key: Any) -> str:
    return key if isinstance(key, str) else scalar(key)
