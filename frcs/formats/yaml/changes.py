"""Which keys a base changes in what it inherits."""

from weakref import WeakKeyDictionary

from frcs.formats.yaml import keys
from frcs.formats.yaml.bases import Base, with_fields
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.items import editable, parameter_items
from frcs.model import Layout, Parameter, Record
from frcs.model.origin import Reading

TOP = None
"""Stands for the top level, among the names of parameters."""

ChangedKeys = dict[str | None, set[str]]
"""By parameter. One that is added or removed has the one key ``name``."""

_FOUND: WeakKeyDictionary[Base, ChangedKeys] = WeakKeyDictionary()


def changed_keys(base: Base) -> ChangedKeys:
    if base not in _FOUND:
        _FOUND[base] = _between(base.inherited or _nothing(), base.layout)
    return _FOUND[base]


def _nothing() -> Layout:
    layout = Layout()
    layout.reading = Reading(lacks_rate=True)
    return layout


def _between(old: Layout, new: Layout) -> ChangedKeys:
    before = {p.name: p for p in with_fields(old, new.header.parameter_field_names)}
    after = {p.name: p for p in new.parameters}
    found: ChangedKeys = {
        name: {"name"} for name in before | after if (name in before) != (name in after)
    }
    for name, p in after.items():
        if (earlier := before.get(name, p)) is not p and earlier != p:
            found[name] = differing(flat_items(earlier, new), flat_items(p, new))
    return found | {TOP: differing(top_items(old), top_items(new))}


def differing(one: Items, other: Items) -> set[str]:
    return {key for key in one | other if one.get(key) != other.get(key)}


def top_items(layout: Layout) -> Items:
    """Each thing at the top level that a variant can change by itself."""
    items = {n: getattr(layout.header, n) for n in (*keys.HEADER_TEXT, *keys.HEADER_VALUES)}
    items |= {header_field(name): value for name, value in layout.header.user_fields}
    if layout.regulation:
        stated = layout.regulation.model_dump(exclude_defaults=True)
        items |= {"regulation": True} | {regulation_key(k): value for k, value in stated.items()}
    for name in Record.model_fields:
        each = [getattr(record, name) for record in layout.records]
        items[name] = each if len(set(each)) > 1 else each[0]
    if layout.reading.lacks_rate:
        del items["words_per_subframe"]
    return items | {
        "word_size": layout.packing,
        "frame_counter": layout.frame_counter,
        "bias": layout.reading.first_cycle,
    }


def header_field(name: str) -> str:
    return f"header field {name}"


def regulation_key(name: str) -> str:
    return f"regulation's {name}"


def flat_items(p: Parameter, layout: Layout) -> Items:
    """A parameter's keys, with those of a single part among them."""
    items = editable(parameter_items(p, layout, None))
    part = items.pop("part")
    return items | (part if isinstance(part, dict) else {"part": part})


def nested_items(flat: Items) -> Items:
    """The reverse."""
    items = {key: value for key, value in flat.items() if value is not None}
    part = {key: items.pop(key) for key in keys.PART if key in items and "part" not in items}
    return {"part": part} | items
