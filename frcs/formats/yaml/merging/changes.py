"""Which keys each file changes in what it inherits."""

from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from frcs.formats.yaml import keys, values
from frcs.formats.yaml.ambiguities import plain
from frcs.formats.yaml.bases import Base, with_fields
from frcs.formats.yaml.emitter import Items
from frcs.formats.yaml.fields import Fields
from frcs.formats.yaml.items import editable, parameter_items
from frcs.formats.yaml.meanings import mentioned
from frcs.formats.yaml.merging.apart import entries
from frcs.formats.yaml.nodes import Malformed
from frcs.model import Layout, Parameter, Record
from frcs.model.origin import Reading

TOP = None
"""Stands for the top level, among the names of parameters."""

ChangedKeys = dict[str | None, set[str]]
"""By parameter. One that is added or removed has the key ``name``; if removed, also ``remove``."""

_FOUND: WeakKeyDictionary[Base, ChangedKeys] = WeakKeyDictionary()


class Sides(NamedTuple):
    """What has happened to a parameter, or to the top level, apart from the files in common."""

    ours: set[str]
    """The keys that the earlier bases change."""
    theirs: set[str]
    """Those that the next base changes."""
    is_shared: bool
    """Whether a file in common has it."""


class History:
    """The files of the bases that are merged so far."""

    def __init__(self) -> None:
        self.files: dict[Path, Base] = {}
        self._changed_by: dict[str | None, list[Base]] = defaultdict(list)

    def add(self, base: Base) -> None:
        for file in self._new_files(base):
            self.files[file.path] = file
            for name in _changed_keys(file):
                self._changed_by[name].append(file)

    def shares_a_file(self, base: Base) -> bool:
        return not self.files.keys().isdisjoint(base.files)

    def compare(self, base: Base) -> dict[str | None, Sides]:
        """For the top level of another base, and each parameter that it has or removes."""
        theirs: ChangedKeys = {TOP: set()} | {p.name: set() for p in base.layout.parameters}
        for file in self._new_files(base):
            for name, changed in _changed_keys(file).items():
                theirs.setdefault(name, set()).update(changed)
        found = {}
        for name, changed in theirs.items():
            own = [file for file in self._changed_by[name] if file.path not in base.files]
            ours = {key for file in own for key in _changed_keys(file)[name]}
            found[name] = Sides(ours, changed, len(own) < len(self._changed_by[name]))
        return found

    def _new_files(self, base: Base) -> list[Base]:
        return [file for path, file in base.files.items() if path not in self.files]


def given_keys(variant: Fields) -> ChangedKeys:
    """The keys that a variant gives itself. Its faults are reported when it is read."""
    found: ChangedKeys = {TOP: set(variant.nodes)}
    with suppress(Malformed):
        if node := variant.nodes.get("regulation"):
            own = plain(node, keys.REGULATION)
            names = own if isinstance(own, dict) else ["name"] if own else keys.REGULATION
            found[TOP] |= set(map(regulation_key, names))
    found |= {values.text_of(name): {"name"} for name in variant.each("remove", values.items)}
    for name, _, entry in entries(variant):
        part = entry["part"] if isinstance(entry.get("part"), dict) else {}
        afresh = {*keys.PARAMETER, *keys.PART} if "replace" in entry else set()
        found[name] = {*entry, *mentioned(part), *afresh}
    return found


def _changed_keys(base: Base) -> ChangedKeys:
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
    found: ChangedKeys = {name: {"name"} for name in after if name not in before}
    found |= {name: {"name", "remove"} for name in before if name not in after}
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
